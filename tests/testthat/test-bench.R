# They share one environment, where a later file would hide an earlier one's.
test_that("the benchmark's files define each name once", {
  folder <- system.file("bench", package = "aberration")
  files <- list.files(folder, "[.]R$", full.names = TRUE)
  names <- unlist(lapply(do.call(c, lapply(files, parse)), function(line) {
    if (identical(line[[1]], quote(`<-`))) deparse1(line[[2]])
  }))
  expect_true("sections" %in% names)
  expect_identical(names[duplicated(names)], character())
})
