test_that("named pairs get a fraction that keeps them clear", {
  model <- ~ . + A:B + B:C
  plan <- find_design(two_level(5), 8, model = model)
  expect_equal(ref_plan_d(plan, model), 1)
  expect_identical(plan[c("D", "D_proved")], list(D = 1, D_proved = TRUE))

  model <- ~ . + A:B + A:C + B:C + D:E
  plan <- find_design(two_level(7), 16, model = model)
  expect_equal(ref_plan_d(plan, model), 1)
  expect_gwlp(plan$design, c(0, 0, 0, 7, 0, 0, 0))
  expect_true(plan$optimal)
})

test_that("a line takes the ends, and a parabola the middle too", {
  dose <- list(x = c(30, 0, 10, 20, 40))
  line <- find_design(dose, 10, quantitative = "x")
  expect_equal(as.vector(table(line$design$x)), c(0, 5, 0, 0, 5))
  for (model in list(~ x + I(x^2), ~ poly(x, 2), ~ quad(.))) {
    curve <- plan_for(dose, 9, model = model)
    expect_equal(as.vector(table(curve$design$x)), c(0, 3, 0, 3, 3))
    expect_equal(curve$D, (4 / 27)^(1 / 3))
    expect_identical(curve$quantitative, "x")
  }
})

test_that("D goes before even levels", {
  skip_on_cran()
  levels <- c(4, 4, 3, 3, 2)
  plan <- find_design(levels, 16, model = ~.)
  expect_gte(ref_plan_d(plan), 0.972)
  expect_gt(plan$gwlp[[1]], plan_for(levels, 16)$gwlp[[1]])
  expect_gte(
    ref_plan_d(find_design(rep(2, 6), 24, model = ~ .^2, effort = 0.1), ~ .^2),
    0.917
  )
})

test_that("plans for a model are the best of all designs, and claim no more", {
  skip_on_cran()
  withr::local_seed(1)
  constraints <- list(NULL, "exclude", "keep", c("exclude", "keep"))
  constraints <- rep(constraints, if (is_sweep) 12 else 5)
  plans <- lapply(constraints, expect_best_for_model, layout = "none")
  proved <- unlist(lapply(plans, `[[`, "D_proved"))
  expect_gt(sum(proved), 3)
  expect_gt(sum(!proved), 3)
})

test_that("a proved tie for a model ranks first among all arrays", {
  skip_on_cran()
  for (case in list(c(16, 10), c(20, 6), c(12, 5))) {
    levels <- rep(2, case[[2]])
    plan <- find_design(levels, case[[1]], model = ~.)
    arrays <- enumerate_designs(levels, case[[1]])
    first <- arrays[[as.integer(rank_designs(arrays, top = 1)$design[[1]])]]
    expect_true(plan$tie_proved)
    expect_identical(rank_designs(list(plan$design, first))$rank, c(1L, 1L))
  }
})

test_that("factors outside the model still get the least aberration", {
  plan <- find_design(two_level(4), 8, model = ~ A * B)
  expect_gwlp(plan$design, c(0, 0, 0, 1))
  expect_printed(plan, "Not in the model: C, D")
})

test_that("a model combines with exclude, keep, start and blocks", {
  skip_on_cran()
  model <- ~ Yeast * Heat + I(Heat^2) + Flour
  first <- plan_for(bakery, 6)
  plan <- plan_for(
    bakery, 18, 3,
    exclude = ~ Heat > 220 & Flour == "rye" & Yeast == "dry",
    keep = first$design[first$design$Flour != "rye", ], model = model,
    effort = 0.1
  )
  runs <- as.data.frame(plan)
  expect_false(
    any(runs$Heat == 240 & runs$Flour == "rye" & runs$Yeast == "dry")
  )
  expect_identical(
    codes_of(plan$design)[1:4, 1:3],
    codes_of(first$design[first$design$Flour != "rye", ])
  )
  expect_equal(plan$D, ref_plan_d(plan, model, "Heat", "Block"))

  array <- paley(23)
  plan <- plan_for(rep(2, 23), start = array, model = ~., effort = 1e-4)
  expect_equal(ref_plan_d(plan), 1)
})

test_that("a plan for a model depends on its arguments alone", {
  skip_on_cran()
  calls <- list(
    function() plan_for(rep(3, 4), 20, model = ~ quad(.), effort = 0.05),
    function() plan_for(12, 36, list(Rep = 3, Block = 3), effort = 0.05),
    function() plan_for(c(3, 2, 2), 18, 6, hard = "X1", effort = 0.05)
  )
  for (call in calls) {
    expected <- call()
    for_each_engine(function() expect_identical(call(), expected))
  }
})

test_that("more effort never lowers D", {
  skip_on_cran()
  d <- vapply(c(1e-4, 1e-3, 1e-2, 1e-1), function(effort) {
    find_design(rep(2, 8), 40, model = ~ .^2, effort = effort)$D
  }, 1)
  expect_false(is.unsorted(d))
  expect_gt(d[[4]], d[[1]])
})

test_that("the time limit leaves a whole plan that says so", {
  skip_on_cran()
  plan <- plan_for(
    rep(2, 12), 90,
    model = ~ .^2, effort = 1e6, time_limit = 0.3
  )
  expect_true(plan$timed_out)
  expect_equal(plan$D, ref_plan_d(plan, ~ .^2))
  expect_printed(plan, "until the time limit")
})

test_that("a model that no allowed design fits gives a warning", {
  expect_warning(
    plan <- find_design(
      two_level(2), 8,
      model = ~ A * B, exclude = ~ A == 1 & B == 1, effort = 0.1
    ),
    "No design was found that can fit", class = "aberration_warning"
  )
  expect_identical(
    plan[c("D", "D_proved", "estimable", "optimal")],
    list(D = 0, D_proved = FALSE, estimable = FALSE, optimal = FALSE)
  )
})

test_that("a model that cannot be planned is refused with the cause", {
  skip_on_cran()
  refuses <- function(pattern, ..., kind = "argument") {
    expect_refusal(find_design(...), kind, pattern)
  }
  refuses("22 parameters, so it needs at least 22 runs, not 20",
    rep(2, 6), 20,
    model = ~ .^2
  )
  refuses("blocks take 3 more, so it needs at least 12 runs in equal blocks",
    rep(2, 3), 8, 4,
    model = ~ .^2
  )
  refuses("529 parameters; the limit for a plan is 500",
    rep(2, 32), 600,
    model = ~ .^2, kind = "too_large"
  )
  refuses(
    "power 3 of \"Heat\" needs at least 4", bakery, model = ~ poly(Heat, 3)
  )
  refuses("\"Flour\" cannot be quantitative", bakery, quantitative = "Flour")
  refuses("\"Flour\" cannot be quantitative", bakery, model = ~ I(Flour^2))
  refuses("`quantitative`.*Time", bakery, quantitative = "Time")
  refuses("`quantitative` must be", bakery, quantitative = 2)
  refuses("`model`.*Time", bakery, model = ~ Heat + Time)
  refuses("must be a formula", bakery, model = "Heat")
  refuses("has `log\\(Heat\\)`", bakery, model = ~ log(Heat))
  refuses("needs its intercept", bakery, model = ~ Heat - 1)
  refuses("Write `I\\(Heat\\^2\\)`", bakery, model = ~ . + Heat^2)
  refuses("has no terms", bakery, model = ~1)
  refuses("in `blocks`", bakery, blocks = 2, model = ~ Block + Heat)
  refuses("`model`", rep(2, 4), 8, regular = TRUE, model = ~.)
})

test_that("a saved plan does not hold the caller's objects", {
  plan <- local({
    large <- stats::runif(1e5)
    find_design(two_level(3), 8, model = ~ .^2)
  })
  expect_lt(length(serialize(plan, NULL)), 1e4)
})

test_that("centre runs are kept where the model can use them", {
  cube <- find_design(list(x = c(10, 30), z = c(1, 3)), 4, quantitative = TRUE)
  sheet <- run_sheet(cube, seed = 1, center = 3)
  for (keep in list(sheet, as_file(sheet))) {
    kept <- function(x) {
      plan_for(
        list(x = x, z = 1:3), 12,
        model = ~ quad(.), keep = keep, effort = 0.01
      )$kept
    }
    expect_identical(c(kept(c(10, 20, 30)), kept(c(10, 15, 30))), c(7L, 4L))
  }
})

test_that("a plan says if a fit to its sheet would be another model", {
  text <- function(model) {
    printed(plan_for(bakery, 12, model = model, effort = 0.01))
  }
  expect_match(text(~ Flour / Yeast), "lacks lower terms of Flour:Yeast")
  expect_match(text(~ Yeast + I(Heat^2)), "lacks lower terms of I\\(Heat")
  expect_no_match(text(~ Yeast * poly(Heat, 2)), "lacks lower")
})
