test_that("a damaged checkpoint is named, and its step is done again", {
  skip_on_cran()
  levels <- c(2, 2, 4, 2, 2)
  expected <- enumerate_designs(levels, 16)
  zero <- function(positions) function(bytes) replace(bytes, positions, raw(1))
  damages <- list(
    function(bytes) raw(), function(bytes) raw(length(bytes)),
    function(bytes) bytes[1:32], function(bytes) utils::head(bytes, -1),
    function(bytes) zero(17:20)(bytes[1:32]),
    # A whole array of four or five columns.
    function(bytes) utils::head(bytes, -4 - 16 * as.integer(bytes[[13]])),
    function(bytes) c(bytes, bytes), zero(17:20), zero(100:300),
    function(bytes) replace(bytes, 200, xor(bytes[[200]], as.raw(1)))
  )
  stop_late <- function(done) if (done == 4) stop("cut")
  for (damage in damages) {
    for (column in 4:5) {
      path <- local_file("a.oab")
      job <- function() enumerate_designs(levels, 16, path = path)
      expect_error(if (column == 4) {
        with_step_hook(stop_late, job())
      } else {
        with_trace("write_catalogues", quote(stop("cut")), job())
      }, "cut")
      name <- paste0(column, "-columns")
      file <- dir(dirname(path), name, recursive = TRUE, full.names = TRUE)
      writeBin(damage(readBin(file, "raw", 1e5)), file)
      messages <- said(steps <- steps_of(job()))
      expect_match(messages, paste("damaged, so column", column, "is done"))
      expect_no_match(messages, "no such array")
      expect_equal(steps, (column - 1):4)
      expect_identical(read_designs(path), expected)
    }
  }
})

test_that("a sound checkpoint without arrays ends the job", {
  path <- local_file("a.oa")
  job <- function() enumerate_designs(c(3, rep(2, 5)), 12, path = path)
  expect_error(
    quietly(with_trace("write_catalogues", quote(stop("cut")), job())), "cut"
  )
  expect_message(expect_null(steps_of(job())), "There is no such array")
  expect_identical(dir(dirname(path)), "a.oa")
})
