test_that("generalized resolutions agree with DoE.base", {
  skip_on_cran()
  local_peer()
  for (array in if (is_sweep) peer_arrays() else narrow(peer_arrays())) {
    peer <- DoE.base::GRind(array, digits = 8, arft = FALSE, scft = FALSE)
    found <- generalized_resolution(array)
    expect_equal(
      c(found$total, found$individual), unname(peer$GRs), tolerance = 1e-6
    )
    expect_equal(
      unname(t(found$by_factor[-1])), unname(peer$GR.i), tolerance = 1e-6
    )
  }
})

test_that("the ends of the scale are defined", {
  expect_equal(generalized_resolution(paley(11))$total, 4 - 1 / 3)
  expect_identical(generalized_resolution(ref_points(2:3))$total, Inf)
  unbalanced <- generalized_resolution(cbind(c(0, 0, 0, 1), 0:1))
  expect_identical(as.data.frame(unbalanced)$total, c(1.5, 2))
  expect_identical(unbalanced$individual, NA_real_)
  expect_equal(generalized_resolution(cbind(c(rep(0, 8), 1, 2)))$total, 1.3)
  expect_printed(unbalanced, "resolution 1.5")
})
