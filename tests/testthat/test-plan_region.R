# The mean of lm()'s prediction variances at the `points`.
mean_variance <- function(runs, model, points) {
  runs$y <- sin(seq_len(nrow(runs)))
  fit <- lm(update(model, y ~ .), runs)
  mean(predict(fit, points, se.fit = TRUE, scale = 1)$se.fit^2)
}

# Gauss's three points between the ends, each as often as its weight.
gauss_points <- function(low, high) {
  rep((low + high) / 2 + (high - low) / 2 * sqrt(0.6) * (-1:1), c(5, 8, 5))
}

surface <- ~ pH * Temp + I(pH^2) + I(Temp^2)
first_runs <- expand.grid(pH = c(6.6, 7, 7.4), Temp = c(33, 35, 37))

test_that("plans for ranges reach the best values known", {
  skip_on_cran()
  records <- list(
    list(3, 16, "I", 0.3405172), list(4, 16, "I", 0.5459523),
    list(3, 17, "A", 0.3245436), list(3, 12, "D", 0.4497609)
  )
  for (own in records) {
    plan <- plan_for(
      unit_ranges(own[[1]]), own[[2]],
      model = ~ quad(.), criterion = own[[3]]
    )
    expect_equal(plan$value, own[[4]], tolerance = 1e-6)
  }
})

test_that("a follow-up is the best for its own region", {
  skip_on_cran()
  region <- list(pH = c(7.2, 7.5, 7.8), Temp = c(34, 35, 36))
  plan <- plan_for(
    region, 12,
    keep = first_runs, model = ~ quad(.), criterion = "I"
  )
  runs <- as.data.frame(run_sheet(plan, seed = 1))[c("pH", "Temp")]
  expect_equal(runs[1:9, ], first_runs, ignore_attr = TRUE)
  expect_true(all(runs$pH[10:12] %in% region$pH))
  expect_true(all(runs$Temp[10:12] %in% region$Temp))
  points <- expand.grid(
    pH = gauss_points(7.2, 7.8), Temp = gauss_points(34, 36)
  )
  choices <- ref_layouts(1:9, rep(1, 3))
  values <- apply(choices, 2, function(rows) {
    runs <- rbind(first_runs, expand.grid(region)[rows, ])
    mean_variance(runs, surface, points)
  })
  expect_equal(mean_variance(runs, surface, points), min(values))
  expect_equal(plan$value, min(values))
  expect_lte(plan$value_bound, min(values))
})

test_that("only the new runs must obey the region, in every layout", {
  skip_on_cran()
  region <- list(pH = continuous(7.1, 7.9, 0.2), Temp = continuous(34, 40))
  layouts <- list(
    list(), list(blocks = data.frame(Day = rep(1:2, c(9, 6)))),
    list(blocks = list(Plot = 5), hard = "Temp")
  )
  for (layout in layouts) {
    for (model in c(~., ~ quad(.))) {
      plan <- do.call(plan_for, c(layout, list(
        levels = region, runs = 15, keep = first_runs, model = model,
        exclude = ~ pH < 7.5 & Temp > 36, effort = 0.05
      )))
      sheet <- run_sheet(plan, seed = 1)
      new <- as.data.frame(sheet)[sheet$Std > 9, ]
      expect_true(plan$estimable)
      expect_true(all(new$pH %in% region$pH & new$Temp %in% region$Temp))
      expect_false(any(new$pH < 7.5 & new$Temp > 36))
    }
  }
})

test_that("a tiny region claims no optimum that another plan beats", {
  region <- list(pH = continuous(7, 7.0004), Temp = continuous(35, 35.002))
  plan <- plan_for(
    region, 12,
    keep = first_runs, model = ~ quad(.), criterion = "I"
  )
  points <- expand.grid(lapply(region, function(own) {
    gauss_points(min(own), max(own))
  }))
  centre <- data.frame(pH = rep(7.0002, 3), Temp = 35.001)
  rival <- mean_variance(rbind(first_runs, centre), surface, points)
  expect_lte(plan$value, rival + 1e-7)
  expect_lte(plan$value_bound, rival)
})

test_that("a follow-up keeps the centre runs and the results of a sheet", {
  first <- plan_for(list(A = c(10, 20), B = c(1, 3)), 4, quantitative = TRUE)
  sheet <- run_sheet(first, seed = 1, center = 2)
  sheet$y <- c(1, 2, NA, 4, 5, 6)
  path <- tempfile(fileext = ".csv")
  write.csv(sheet, path, row.names = FALSE)
  for (keep in list(sheet, path)) {
    plan <- plan_for(
      list(A = continuous(16, 30), B = c(2.5, 3, 3.5)), 11,
      keep = keep, model = ~ quad(.), effort = 0.05
    )
    expect_identical(plan$kept, 5L)
    expect_equal(run_sheet(plan)$A[1:5], sheet$A[-3])
  }
})

test_that("kept runs outside the region are pointed out, above all if coded", {
  coded <- expand.grid(Temp = c(-1, 1), pH = c(-1, 1))
  follow <- function(...) find_design(list(...), 8, keep = coded, effort = 0.01)
  expect_warning(
    quietly(follow(Temp = continuous(20, 80), pH = continuous(5, 8))),
    "Temp look coded", class = "aberration_warning"
  )
  expect_no_warning(quietly(expect_message(
    follow(Temp = continuous(2, 4), pH = continuous(0, 2)),
    "4 of the 4 kept runs lie outside"
  )))
})

test_that("a kept value that is no level of a qualitative factor is refused", {
  expect_error(
    plan_for(
      list(pH = c(7, 7.4), Temp = c(33, 35, 37)), 12,
      keep = first_runs, model = ~.
    ),
    "6.6.*pH", class = "aberration_error_design"
  )
})

test_that("a constraint may take an end from a range", {
  plan <- plan_for(
    unit_ranges(2), 8,
    model = ~ quad(.), exclude = ~ A + B > -0.5, effort = 0.05
  )
  sheet <- run_sheet(plan)
  expect_true(plan$estimable)
  expect_lte(max(sheet$A + sheet$B), -0.5 + 1e-9)
})

test_that("a range that is cut short is planned as the shorter range", {
  screen <- function(ranges, ...) {
    plan_for(ranges, 9, model = ~ . + I(.^2), resolution = 4, ...)
  }
  cut <- screen(unit_ranges(4), exclude = ~ A > 0.2)
  expect_setequal(run_sheet(cut)$A, c(-1, -0.4, 0.2))
  expect_equal(cut$D, screen(unit_ranges(4))$D)
})

test_that("a range outside the model is orthogonal to it", {
  plan <- plan_for(unit_ranges(3), 8, model = ~ A + B, effort = 0.1)
  runs <- as.data.frame(run_sheet(plan))[c("A", "B", "C")]
  expect_equal(unname(crossprod(model.matrix(~ .^3, runs))), 8 * diag(8))
})

test_that("kept centre runs count in the test for curvature", {
  ranges <- list(Temp = continuous(20, 80), pH = continuous(5, 8))
  first <- run_sheet(plan_for(ranges, 8), center = 3, seed = 1)
  plan <- plan_for(ranges, 15, keep = first, effort = 0.05)
  for (center in c(0, 2)) {
    sheet <- run_sheet(plan, seed = 1, center = center)
    expect_identical(sheet$CenterPt == 0, sheet$Temp == 50)
    sheet$y <- sin(sheet$Run)
    path <- write_run_sheet(sheet, tempfile(fileext = ".csv"))
    fit <- quietly(fit_experiment(path, model = ~ . + CenterPt))
    expect_equal(
      sigma(fit), sigma(lm(y ~ Temp + pH + I(Temp == 50), as.data.frame(sheet)))
    )
  }
})

test_that("a gap in a range is no part of the region, also on a sheet", {
  plan <- plan_for(
    list(pH = continuous(6, 8, 0.1), Temp = continuous(34, 36)), 14,
    keep = first_runs, model = ~ quad(.), criterion = "I",
    exclude = ~ abs(pH - 7) < 0.55, effort = 0.05
  )
  path <- write_run_sheet(run_sheet(plan), tempfile(fileext = ".csv"))
  points <- expand.grid(pH = c(60:64, 76:80) / 10, Temp = gauss_points(34, 36))
  value <- mean_variance(as.data.frame(run_sheet(plan)), surface, points)
  expect_equal(plan$value, value)
  expect_equal(design_efficiency(path)$I, value)
  expect_gt(min(abs(prediction_variance(path)$pH - 7)), 0.55)
})

test_that("a region with too few points is an error that names its factors", {
  skip_on_cran()
  too_few <- function(exclude, pattern) {
    expect_error(
      find_design(unit_ranges(3), 14, model = ~ quad(.), exclude = exclude),
      pattern, class = "aberration_error_argument"
    )
  }
  too_few(~ abs(A) + abs(C) < 1.95, "\"A\" and \"C\" has too few")
  too_few(~ A != B, "\"A\" and \"B\" has too few")
  too_few(~ B > -0.85, "\"B\" needs at least 3")
  too_few(~ abs(B) < 0.95, "\"B\" has too few")
  too_few(~ B > -0.95, "\"B\" has too few")
})
