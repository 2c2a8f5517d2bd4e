test_that("orthogonal sizes have the power of the textbook", {
  skip_on_cran()
  for (effect in c(1.5, 0.4)) {
    sizes <- run_sizes(rep(2, 3), effect = effect)
    expect_true(all(run_sizes(rep(2, 3))$runs %in% sizes$runs))
    expect_identical(sizes$power[[1]], NA_real_)
    expect_gte(max(sizes$power[-1]), 0.9)
    expect_true(any(sizes$power > 0.75 & sizes$power < 0.9))
    own <- sizes[sizes$strength >= 2 & sizes$runs > 4, ]
    df <- own$runs - 4
    expect_equal(
      own$power, 1 - pf(qf(0.95, 1, df), 1, df, own$runs * effect^2 / 4)
    )
  }
})

test_that("ranges have the power of their weakest term, up to max_runs", {
  sizes <- run_sizes(
    list(x = continuous(0, 7)), 15, model = ~ quad(.), effect = 2
  )
  expect_identical(max(sizes$runs), 15L)
  # A third of the runs at each of -1, 0 and 1 gives the square 4.5 / n.
  own <- sizes[sizes$runs %in% c(6, 9, 12, 15), ]
  df <- own$runs - 3
  expect_equal(own$power, 1 - pf(qf(0.95, 1, df), 1, df, own$runs / 4.5))
  expect_output(print(sizes), "effect of 2 standard")
  skip_if_not_installed("ggplot2")
  expect_equal(ggplot2::layer_data(plot(sizes), 3)$y, sizes$power[-1])
})

test_that("the power needs an effect above 0", {
  expect_null(run_sizes(c(2, 3))$power)
  expect_error(plot(run_sizes(c(2, 3))), class = "aberration_error_argument")
  expect_error(
    run_sizes(c(2, 3), effect = 0),
    class = "aberration_error_argument"
  )
})
