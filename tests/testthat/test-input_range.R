test_that("a range has round settings, with its ends and its middle", {
  expect_identical(unclass(continuous(-1, 1)), (-10:10) / 10)
  expect_identical(unclass(continuous(20, 80, 15)), c(20, 35, 50, 65, 80))
  expect_identical(unclass(continuous(-0.3, 0.3, 0.1)), (-3:3) / 10)
  set.seed(1)
  found <- replicate(200, {
    scale <- 10^sample(-6:6, 1)
    ends <- sort(sample(-300:999, 2)) * scale
    settings <- unclass(continuous(ends[[1]], ends[[2]]))
    c(
      count = length(settings),
      ends = max(abs(range(settings) - ends)) / scale,
      middle = min(abs(settings - mean(ends))) / scale,
      digits = sum(settings != signif(settings, 5)),
      steps = max(diff(settings)) / min(diff(settings))
    )
  })
  expect_true(all(found["count", ] %in% 21:101))
  expect_lt(max(found["ends", ]), 1e-9)
  expect_lt(max(found["middle", ]), 1e-9)
  expect_identical(sum(found["digits", ]), 0)
  expect_lt(max(found["steps", ]), 3.01)
  expect_output(print(continuous(5, 8)), "from 5 to 8, with 31 settings")
})

test_that("a bad range is an error that names its factor", {
  skip_on_cran()
  refuses <- function(code, pattern) {
    expect_error(code, pattern, class = "aberration_error_argument")
  }
  refuses(find_design(list(Temp = continuous(80, 20))), "Temp.*reversed")
  refuses(run_sizes(list(A = 1:2, pH = continuous(7, 7))), "pH.*empty")
  refuses(find_design(list(Time = continuous(0, 1, 0.3))), "Time.*not fit")
  refuses(find_design(list(Time = continuous(0, 1, -1))), "Time.*not fit")
  refuses(find_design(list(Time = continuous(0, 1, 2))), "Time.*not fit")
  refuses(find_design(list(Time = continuous(0, 1, 0))), "Time.*not fit")
  refuses(find_design(list(Time = continuous(0, 300, 1))), "Time.*301")
  refuses(continuous(NA, 1), "continuous\\(NA, 1\\).*`low`")
  refuses(continuous(0, "1"), "`high`")
  refuses(continuous(0, 1, 1:2), "`step`")
  refuses(c(A = continuous(2, 4), B = continuous(0, 1)), "list")
  expect_identical(c(continuous(0, 1, 0.5), 2), c(0, 0.5, 1, 2))
  refuses(continuous(0), "`high` is missing")
})

test_that("a range is quantitative, and implies a model", {
  factors <- list(Temp = continuous(20, 80), Tin = 1:3, Time = c(10, 20, 40))
  plan <- plan_for(factors, 12, effort = 0.05)
  expect_identical(plan$quantitative, "Temp")
  expect_equal(plan$D, ref_plan_d(plan, ~., "Temp"))
  expect_setequal(run_sheet(plan)$Temp, c(20, 80))
  curved <- plan_for(factors, 20, model = ~ quad(.), effort = 0.05)
  expect_identical(curved$quantitative, c("Temp", "Time"))
  named <- plan_for(factors, 12, quantitative = "Tin", effort = 0.05)
  expect_identical(named$quantitative, c("Temp", "Tin"))
  expect_error(
    find_design(factors, 12, criterion = "gma"),
    class = "aberration_error_argument"
  )
})

test_that("I(.^2) has the squares of all quantitative factors", {
  factors <- c(unit_ranges(2), list(C = c("a", "b", "c")))
  plan <- plan_for(factors, 10, model = ~ . + I(.^2), effort = 0.05)
  spelled <- ~ A + B + C + I(A^2) + I(B^2)
  expect_equal(plan$D, ref_plan_d(plan, spelled, c("A", "B")))
  sheet <- run_sheet(plan, seed = 1)
  sheet$y <- sin(1:10)
  reference <- fitted(lm(update(spelled, y ~ .), as.data.frame(sheet)))
  expect_equal(fitted(quietly(fit_experiment(sheet))), reference)
  table <- data.frame(A = sheet$A, B = sheet$B, C = sheet$C, y = sheet$y)
  stated <- quietly(fit_experiment(table, model = y ~ . + I(.^2)))
  expect_equal(fitted(stated), reference)
})

test_that("a square that two settings cannot show is not dropped silently", {
  two <- list(Temp = c(20, 80), pH = c(5, 6, 8))
  for (model in c(~ quad(.), ~ . + I(.^2))) {
    expect_warning(
      quietly(find_design(two, 6, model = model)),
      "square of Temp,.*continuous\\(20, 80\\)",
      class = "aberration_warning"
    )
  }
  expect_no_warning(quietly(find_design(two, 6, model = ~ Temp + quad(pH))))
  expect_error(
    find_design(list(Dose = continuous(0, 1, 1)), 6, model = ~ quad(.)),
    "Dose", class = "aberration_error_argument"
  )
})
