# Mixed and composite levels, up to 13 columns, resolutions 2 to 4.
peer_arrays <- function() {
  names <- c(
    "L18", "L12.2.11", "L16.2.8.8.1", "L16.4.5", "L18.3.6.6.1", "L25.5.6",
    "L12.2.2.6.1", "L20.2.8.5.1", "L27.3.9.9.1", "L32.2.4.4.2", "L48.2.7.6.1",
    "L54.2.1.3.5"
  )
  arrays <- lapply(stats::setNames(nm = names), doe_array)
  withr::with_seed(30, c(arrays, list(
    balanced = balanced_codes(24, c(2, 3, 4, 6, 4)) + 1,
    supersaturated = balanced_codes(12, rep(2:3, 5)) + 1
  )))
}

# DoE.base takes seconds for a wide array.
narrow <- function(arrays) Filter(\(array) ncol(array) < 7, arrays)

# DoE.base rounds values to a few digits, so they are compared one by one.
expect_peer_table <- function(table, peer, digits) {
  ours <- rep(table$value, table$count)
  theirs <- sort(rep(unname(peer[, 1]), peer[, 2]))
  testthat::expect_identical(length(ours), length(theirs))
  testthat::expect_lt(max(abs(ours - theirs)), 10^-digits)
}
