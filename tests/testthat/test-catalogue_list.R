test_that("a design list works as a list of designs", {
  arrays <- example_designs("oa18")
  expect_named(arrays, c("F1", "F2", "F3"))
  expect_s3_class(arrays[[2]], "coded_design")
  expect_identical(arrays[-1][["F3"]], arrays$F3)
  expect_identical(lapply(arrays, identity)$F2, arrays[[2]])
  joined <- c(arrays, example_designs("oa25")[1], own = paley(3))
  expect_identical(as.data.frame(joined)$levels, c(rep("3^7", 3), "5^3", "2^3"))
  expect_identical(rev(joined)[[1]], joined$own)
  expect_printed(joined, "5 designs.*own 4 2\\^3")
  expect_refusal(arrays[[4]], "argument", "3 designs.*F1, F2, F3")
  expect_refusal(arrays["F9"], "argument", "F9")
  expect_refusal(gwlp(arrays), "design", "list of 3 designs")
  expect_refusal(example_designs("oa99"), "argument", "oa16")
})

test_that("a saved design list opens in this version", {
  square <- matrix(as.raw(c(0, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0)), 4)
  stored <- structure(list(a = square), class = "design_list")
  expect_gwlp(stored$a, c(0, 0, 1))
})

test_that("a large catalogue is compact", {
  arrays <- read_designs(large_catalogue(27, rep(3, 5)))
  expect_length(arrays, 187188)
  expect_lt(as.numeric(utils::object.size(arrays)), 100e6)
})
