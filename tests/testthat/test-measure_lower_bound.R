test_that("bounds agree with DoE.base", {
  local_peer()
  cases <- list(
    list(18, c(2, 3, 3, 3), 3), list(36, rep(2:3, 3), 3),
    list(12, rep(2:3, 6), 2),
    list(24, c(2, 3, 4, 6, 4), 2), list(32, c(2, 2, 2, 4, 4), 4),
    list(8, rep(2, 12), 2),
    list(20, rep(2, 5), 3), list(16, rep(4, 5), 3)
  )
  for (case in cases) {
    expect_equal(
      do.call(gwlp_lower_bound, case),
      DoE.base::lowerbound_AR(case[[1]], case[[2]], case[[3]])
    )
  }
})

test_that("Latin squares attain the bound", {
  expect_identical(gwlp_lower_bound(25, c(5, 5, 5), 3), 4)
  expect_refusal(
    gwlp_lower_bound(10, c(2, 2, 2), 3), "argument", "multiple of 4"
  )
  expect_refusal(gwlp_lower_bound(8, c(2, 2), 3), "argument", "only 2 factors")
})
