split_catalogue <- function(envir = parent.frame()) {
  arrays <- read_designs(catalogue_path("oa27_3-4"))
  folder <- withr::local_tempdir(.local_envir = envir)
  paths <- file.path(folder, c("a.oa", "b.oab.gz", "c.oa"))
  Map(
    function(rows, path) write_designs(arrays[rows], path),
    list(1:200, 201:650, 651:711), paths
  )
  paths
}

numbers_of <- function(ranking) as.list(ranking[-1])

test_that("files and `top` give the rows of the whole ranking", {
  paths <- split_catalogue()
  whole <- rank_designs(read_designs(paths))
  expect_identical(numbers_of(rank_designs(paths)), numbers_of(whole))
  for (top in c(1, 17, 1000)) {
    expect_identical(
      numbers_of(rank_designs(paths, top = top)),
      numbers_of(utils::head(whole, top))
    )
  }
  expect_identical(rank_designs(paths, top = 1)$design, "c.oa:61")
})

test_that("a catalogue of many chunks streams to the same best designs", {
  path <- large_catalogue(24, rep(2, 7))
  expect_identical(
    as.list(rank_designs(path, top = 40)[TRUE]),
    as.list(rank_designs(path)[1:40, ][TRUE])
  )
})

test_that("a two-worker cluster gives the one-process result", {
  skip_on_cran()
  paths <- split_catalogue()
  alone <- list(rank_designs(paths), rank_designs(paths, top = 9))
  local_workers()
  expect_identical(
    list(rank_designs(paths), rank_designs(paths, top = 9)), alone
  )

  writeLines(utils::head(readLines(paths[[3]]), -5), paths[[3]])
  expect_refusal(rank_designs(paths), "file", "c[.]oa: Line")
})

test_that("a worker that dies is an error with its file", {
  skip_on_cran()
  paths <- split_catalogue()
  local_workers(quote(trace(
    "field_of_file", quote(if (endsWith(path, "b.oab.gz")) quit("no")),
    where = asNamespace("aberration"), print = FALSE
  )))
  error <- expect_error(
    quietly(rank_designs(paths[1:2])), class = "aberration_error_file"
  )
  expect_match(error$message, "b.oab.gz", fixed = TRUE)
  expect_false(grepl("a.oa", error$message, fixed = TRUE))
})

test_that("a file with other levels is named", {
  paths <- catalogue_path(c("oa16_4-3", "oa27_3-4"))
  expect_refusal(
    rank_designs(paths), "design", "oa27_3-4.*\"1\" has the levels 3\\^4"
  )
  expect_refusal(rank_designs(c(paths, "absent.oa")), "file", "absent.oa")
})
