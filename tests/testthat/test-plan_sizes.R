test_that("sizes follow divisibility and Rao's bound", {
  sizes <- run_sizes(c(2, 2, 2, 3, 3, 3))
  expect_named(sizes, c(
    "runs", "strength", "unbalanced", "nonorthogonal", "residual_df",
    "first_found"
  ))
  expect_equal(sizes$runs, c(10, 12, 18, 24, 36, 72, 108, 144, 180, 216))
  expect_equal(sizes$strength, c(0, 1, 1, 1, 2, 2, 2, 2, 2, 6))
  expect_equal(sizes$unbalanced[1:2], c(3, 0))
  expect_equal(sizes$nonorthogonal[1:5], c(15, 3, 3, 3, 0))
  expect_equal(sizes$residual_df, sizes$runs - 10)
  # Strength 3 takes twice as many runs as factors, and strength 4 takes 46.
  sizes <- run_sizes(rep(2, 9), max_runs = 48)
  expect_equal(
    sizes$strength[match(c(16, 24, 32, 48), sizes$runs)], c(2, 3, 3, 4)
  )
  expect_printed(sizes, "need not exist")
  expect_identical(run_sizes(bakery), run_sizes(c(2, 3, 3)))
  expect_identical(run_sizes(5)$runs, 5L)
  expect_refusal(run_sizes(), "argument", "must give the factors")
  expect_refusal(run_sizes(bakery, 5), "too_large", "at least 6 runs")
})

test_that("the table reaches the first size of each strength up to 4", {
  skip_on_cran()
  # Rao's bound is 67 for strength 4, but the smallest array has 128 runs.
  sizes <- run_sizes(rep(2, 11))
  expect_identical(sizes$runs, c(12L, 16L, 20L, 24L, 80L, 128L))
  expect_identical(sizes$first_found, c(2L, NA, NA, 3L, NA, 4L))
  expect_printed(sizes, "128 runs for strength 4 \\(resolution V\\)")
  expect_no_match(printed(sizes["runs"]), "first found")
  expect_identical(max(run_sizes(rep(2, 11), 100)$runs), 100L)
  sizes <- run_sizes(rep(3, 7))
  expect_identical(sizes$runs[match(2:4, sizes$first_found)], c(18L, 81L, 243L))
})

test_that("without runs, a plan takes the smallest sensible size", {
  skip_on_cran()
  runs_for <- function(...) nrow(plan_for(..., effort = 0.001)$design)
  expect_identical(runs_for(rep(2, 7)), 8L)
  expect_identical(runs_for(rep(2, 8)), 12L)
  expect_identical(runs_for(c(2, rep(3, 7))), 18L)
  expect_identical(runs_for(rep(2:3, 3)), 36L)
  expect_identical(runs_for(rep(2, 3), blocks = 2), 8L)
  # Twelve runs pass the arithmetic, but there is no such array.
  expect_identical(runs_for(c(rep(2, 5), 3)), 24L)
  expect_match(
    said(find_design(c(5, 3, 2, 2), effort = 0.01)),
    "Chose 12 runs: no orthogonal design.*fewest factors unbalanced \\(X1\\)"
  )
  expect_match(
    said(find_design(c(4, 4, 6, 6, 3), effort = 0.01)),
    "Chose 24 runs: .*balances every factor"
  )
})
