test_that("`factors` takes a formula", {
  skip_on_cran()
  npk_factors <- c("N", "P", "K")
  for (formula in c(
    ~ N + P + K, yield ~ ., yield ~ N * P * K - N:P:K, ~ (N + P + K)^2 - 1,
    log(yield) ~ factor(N) + P:K + Error(block), ~ . - yield, ~ -1 + .,
    yield ~ N / P + K + (1 | block)
  )) {
    expect_identical(factors_of(npk, formula), npk_factors)
  }
  expect_identical(factors_of(npk, ~ K + block), c("K", "block"))
  expect_identical(factors_of(npk, ~ . - P + block), c("N", "K", "block"))
  expect_length(factors_of(npk, yield ~ ., blocks = TRUE), 4)
  expect_silent(as_coded_design(warpbreaks, breaks ~ .))
  expect_refusal(as_coded_design(npk, yeild ~ .), "argument", "\"yeild\"")
  expect_refusal(as_coded_design(npk, ~1), "design", "no factors")
  expect_refusal(as_coded_design(npk, sum), "argument", "must be a formula")
  wide <- matrix(0:1, 2, 3000)
  all <- stats::reformulate(paste0("X", 1:3000))
  expect_length(as_coded_design(wide, all), 3000)
})

test_that("a formula serves every kind of file", {
  path <- experiment_file("tied-response-a.csv")
  expect_silent(expect_length(read_design(path, Score ~ .), 3))
  catalogue <- system.file("extdata", "oa18.oa", package = "aberration")
  expect_named(read_designs(catalogue, factors = ~ X2 + X1)[[3]], c("X2", "X1"))
})

test_that("declared levels make a column a factor", {
  table <- data.frame(A = 0:1, B = 1, Dose = c(1, 2, 5, 10))
  expect_identical(factors_of(table), "A")
  for (levels in list(4, c(2, 2, 4), c(B = 2, Dose = 4))) {
    expect_identical(factors_of(table, levels = levels), names(table))
  }
})
