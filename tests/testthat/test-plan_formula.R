test_that("the formula has the blocks first, and labels as factors", {
  text <- function(...) deparse1(formula(plan_for(..., effort = 0.01)))
  expect_identical(text(bakery, 12), "y ~ Yeast + factor(Heat) + Flour")
  expect_identical(
    text(
      bakery, 12, list(Rep = 2, Day = 2), model = ~ Yeast * Heat,
      quantitative = TRUE
    ),
    "y ~ factor(Rep) + factor(Day) + Yeast * Heat"
  )
  expect_identical(
    text(bakery, 12, 4, hard = "Yeast", quantitative = "Heat"),
    "y ~ Yeast + Heat + Flour + (1 | Block)"
  )
  expect_identical(text(list(y = c("a", "b")), 4), "y.1 ~ y")
})

test_that("the formula and the fit of a sheet have the printed df", {
  skip_on_cran()
  withr::local_seed(1)
  odd <- list(`oven heat` = 1:3, `if` = c(5, 7, 20), z = c("a", "b"))
  plans <- list(
    plan_for(odd, 18, model = ~ quad(.), effort = 0.01),
    plan_for(odd, 18, 3, model = ~ . + poly(`if`, 2), effort = 0.01),
    plan_for(odd, 24, expand.grid(R = 1:4, K = 1:6), effort = 0.01),
    plan_for(rep(2, 30), 40, 2, model = ~ . + X1:X2, effort = 0.01)
  )
  for (plan in plans) {
    sheet <- run_sheet(plan, seed = 1)
    sheet$y <- stats::rnorm(nrow(sheet))
    sheet <- utils::read.csv(as_file(sheet), check.names = FALSE)
    fit <- stats::aov(formula(plan), sheet)
    advised <- quietly(fit_experiment(sheet, "y", plan = plan))
    expect_equal(stats::residuals(advised), stats::residuals(fit))
    expect_printed(plan, paste0(" ", fit$df.residual, " residual df"))
    expect_equal(quietly(design_efficiency(plan))$residual_df, fit$df.residual)
  }
})

test_that("a response must be a new name", {
  plan <- find_design(two_level(2), 4)
  expect_identical(formula(plan, response = "my y")[[2]], quote(`my y`))
  expect_refusal(formula(plan, response = "A"), "argument", "new column name")
  expect_refusal(formula(plan, response = 1), "argument", "new column name")
})
