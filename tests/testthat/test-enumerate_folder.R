all_files <- function(path) {
  dir(dirname(path), all.files = TRUE, recursive = TRUE, include.dirs = TRUE)
}

test_that("a job leaves the user's files and folders alone", {
  path <- local_file("a.oa")
  job <- function() enumerate_designs(rep(2, 4), 12, 2, path, overwrite = TRUE)
  folder <- paste0(path, ".unfinished")
  writeLines("precious", folder)
  expect_refusal(job(), "file", "A file has that name")
  expect_identical(readLines(folder), "precious")

  file.remove(folder)
  dir.create(folder)
  expect_equal(job(), 1)
  expect_true(dir.exists(folder))
  dir.create(file.path(folder, "empty"))
  file.create(file.path(folder, c("partial", ".partial-notes")))
  before <- all_files(path)
  expect_equal(job(), 1)
  expect_identical(all_files(path), before)
})

test_that("a second job is refused while the first is alive", {
  skip_on_cran()
  path <- local_file("a.oa")
  job <- function() enumerate_designs(rep(2, 6), 20, path = path)
  refused <- 0
  count <- with_step_hook(function(done) {
    expect_refusal(job(), "file", "Another enumeration is still working")
    refused <<- refused + 1
  }, job())
  expect_equal(c(count, refused), c(75, 5))
  expect_identical(all_files(path), "a.oa")
})

test_that("a job that is killed in its last write leaves nothing for good", {
  skip_on_cran()
  path <- local_file("a.csv")
  signal <- local_file("writing")
  process <- local_job(function(path, signal) {
    pause <- bquote(Sys.sleep(600 * file.create(.(signal))))
    trace("catalogue_csv_lines", pause, where = asNamespace("aberration"))
    aberration::enumerate_designs(rep(2, 6), 20, path = path)
  }, list(path, signal), \() file.exists(signal))
  job <- function() enumerate_designs(rep(2, 6), 20, path = path)
  expect_refusal(job(), "file", "still working")
  process$kill()
  expect_match(all_files(path), "^a.csv.unfinished")
  expect_match(all_files(path), "partial", all = FALSE)
  expect_null(steps_of(job()))
  expect_length(read_designs(path), 75)
  expect_identical(all_files(path), "a.csv")
})

test_that("the name of a checkpoint's folder is a sum of defined bytes", {
  path <- local_file("a.oa")
  stop_early <- function(done) if (done == 2) stop("cut")
  expect_error(
    with_step_hook(stop_early, enumerate_designs(c(2, 2, 2), 4, path = path))
  )
  md5 <- function(bytes) unname(tools::md5sum(file_with(bytes)))
  key <- paste(md5(as.raw(c(0, 0, 1, 1))), "4 2 2 2 2 1 2 3")
  expect_identical(dir(paste0(path, ".unfinished")), md5(charToRaw(key)))
})
