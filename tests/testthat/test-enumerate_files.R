parent_files <- function(envir = parent.frame()) {
  arrays <- enumerate_designs(rep(2, 6), 20)
  paths <- local_file(c("a.oa", "b.oab.gz", "c.csv"), envir)
  Map(write_designs, lapply(list(1:30, 31:74, 75), \(i) arrays[i]), paths)
  paths
}

test_that("a file holds what memory would", {
  skip_on_cran()
  levels <- c(2, 4, 2, 2, 2)
  expected <- lapply(enumerate_designs(levels, 16), codes_of)
  for (name in c("a.oa", "a.oab", "a.oab.gz", "a.csv.gz", "arrays")) {
    path <- local_file(name)
    expect_equal(enumerate_designs(levels, 16, path = path), 28)
    expect_identical(unname(lapply(read_designs(path), codes_of)), expected)
    expect_identical(dir(dirname(path), all.files = TRUE, no.. = TRUE), name)
  }
  expect_refusal(enumerate_designs(levels, 16, path = path), "file", "exists")
  for (path in local_file(c("none.oa", "none.oab", "none.csv"))) {
    expect_equal(quietly(enumerate_designs(levels, 12, path = path)), 0)
    expect_length(read_designs(path), 0)
  }
  expect_equal(enumerate_designs(levels, 16, path = path, overwrite = TRUE), 28)
})

test_that("a stopped job leaves no result, and goes on from its last column", {
  path <- local_file("a.oa")
  job <- function(...) enumerate_designs(rep(2, 8), 20, path = path, ...)
  expect_refusal(job(time_limit = 0), "time_limit", "no new column")
  expect_length(dir(dirname(path)), 0)
  expect_error(with_step_hook(\(done) if (done == 6) stop("cut"), job()), "cut")
  expect_identical(dir(dirname(path)), "a.oa.unfinished")
  expect_refusal(job(time_limit = 0), "time_limit", "Column 6 gave 75 arrays")
  expect_refusal(job(1, time_limit = 0), "time_limit", "at column 2")
  enumerate_designs(c(2, 2), 4, path = path)
  file.remove(path)

  expect_equal(steps_of(job()), 6:7)
  expect_identical(read_designs(path), enumerate_designs(rep(2, 8), 20))
  expect_identical(dir(dirname(path)), "a.oa")
})

test_that("an interrupt within a column leaves no part of it", {
  skip_on_cran()
  skip_on_os("windows")
  path <- local_file("a.oab")
  files <- function() dir(dirname(path), all.files = TRUE, recursive = TRUE)
  is_under_way <- function() {
    any(grepl("partial", files())) && any(grepl("/7-columns", files()))
  }
  # The eighth column takes seconds. A ninth would fill gigabytes.
  process <- local_job(function(path) {
    tryCatch(
      aberration::enumerate_designs(rep(2, 8), 24, path = path),
      interrupt = function(condition) "interrupted"
    )
  }, list(path), is_under_way)
  expect_identical(result_after_interrupt(process), "interrupted")
  expect_match(files(), "unfinished/.*/[67]-columns.oab$")
  expect_length(read_designs(file.path(dirname(path), files()[[2]])), 57389)
})

test_that("files of parents are extended one by one", {
  paths <- parent_files()
  expect_identical(
    extend_designs(paths, c(2, 2)), enumerate_designs(rep(2, 8), 20)
  )
  expect_refusal(extend_designs(paths[c(1, 1)], 2), "argument", "repeats")
  expect_refusal(
    extend_designs(c(paths, catalogue_path("oa16_4-3")), 2), "design",
    "oa16_4-3.*Design 1 has 16 runs"
  )
})

test_that("a cluster gives the same, and names a file that fails", {
  skip_on_cran()
  paths <- parent_files()
  expected <- extend_designs(paths, c(2, 2))
  local_workers()
  expect_identical(extend_designs(paths, c(2, 2)), expected)
  path <- local_file("all.oab")
  expect_equal(extend_designs(paths, c(2, 2), path = path), 1603)
  expect_identical(read_designs(path), expected)

  writeLines(utils::head(readLines(paths[[1]]), -5), paths[[1]])
  expect_refusal(extend_designs(paths, 2), "file", "a[.]oa: Line")
})
