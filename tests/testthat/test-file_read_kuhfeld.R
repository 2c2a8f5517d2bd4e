test_that("Kuhfeld's fixed widths are read", {
  runs <- sprintf("%d%2d", rep(0:1, each = 12), 0:11)
  lines <- c(
    "2^1 12^1     n=24", runs, "", "2^3   n=4", "000", "011", "101", "110"
  )
  arrays <- read_designs(file_with(lines))
  expect_named(arrays, c("2^1 12^1 n=24", "2^3 n=4"))
  expect_equal(codes_of(arrays[[1]]), cbind(rep(0:1, each = 12), 0:11))
  expect_gwlp(arrays[[2]], c(0, 0, 1))
  refuses <- function(lines, pattern) {
    expect_refusal(read_designs(file_with(lines)), "file", pattern)
  }
  refuses(lines[-3], "line 1 claims 24 runs, but has 23")
  refuses(replace(lines, 4, "012"), "Line 4")
  refuses(replace(lines, 28, "00"), "Line 2[78]")
  refuses(c("2^999999999 n=1", "0"), "Line 1 claims")
})
