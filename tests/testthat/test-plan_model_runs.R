test_that("without runs, the size leaves residual df and says why", {
  expect_message(
    plan <- find_design(two_level(4), model = ~ .^2), "11 parameters"
  )
  expect_identical(nrow(plan$design), 16L)
  expect_match(plan$why_runs, "leave 5 residual df")
  skip_on_cran()
  withr::local_seed(1)
  for (i in 1:15) {
    levels <- sample(2:4, sample(2:4, 1), TRUE)
    model <- sample(c(~., ~ . + X1:X2), 1)[[1]]
    plan <- plan_for(
      levels, blocks = sample(3, 1), model = model, effort = 0.01
    )
    sheet <- run_sheet(plan, seed = 1)
    sheet$y <- stats::rnorm(nrow(sheet))
    left <- stats::lm(formula(plan), sheet)$df.residual
    if (grepl("every treatment", plan$why_runs)) {
      expect_true(all(table(plan$design) == 1) && left > 0)
    } else {
      expect_gte(left, 4)
      expect_match(plan$why_runs, paste("leave", left, "residual df"))
    }
  }
})

test_that("without runs, each replicate has every treatment once", {
  skip_on_cran()
  plan <- plan_for(list(Variety = 1:9), blocks = list(Rep = 4, Block = 3))
  expect_true(all(table(plan$design$Rep, plan$design$Variety) == 1))
  plan <- plan_for(c(A = 3, B = 4), blocks = list(Rep = 4), model = ~ A * B)
  expect_true(all(table(plan$design) == 1))
})

test_that("run_sizes() counts the model's parameters and terms", {
  sizes <- run_sizes(rep(2, 6), model = ~ .^2)
  expect_identical(sizes$runs[[1]], 22L)
  expect_identical(sizes$residual_df, sizes$runs - 22L)
  expect_identical(sizes$runs[sizes$nonorthogonal == 0][[1]], 32L)

  chosen <- plan_for(rep(2, 5), model = ~ .^2, effort = 0.01)
  expect_true(nrow(chosen$design) %in% run_sizes(rep(2, 5), model = ~ .^2)$runs)

  numbers <- list(x = 1:7, z = 1:5)
  slopes <- run_sizes(numbers, quantitative = TRUE)
  expect_identical(slopes$residual_df, slopes$runs - 3L)
  expect_identical(slopes$runs[slopes$nonorthogonal == 0][[1]], 4L)
  curves <- run_sizes(numbers, model = ~ quad(.), quantitative = TRUE)
  expect_identical(curves$residual_df, curves$runs - 6L)
  expect_refusal(
    run_sizes(rep(2, 6), 20, model = ~ .^2), "too_large", "at least 22 runs"
  )
})
