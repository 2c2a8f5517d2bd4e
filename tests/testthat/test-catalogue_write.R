round_trip <- function(designs, extension = ".csv", read = read_design) {
  path <- withr::local_tempfile(fileext = extension)
  write_designs(designs, path)
  read(path)
}

test_that("designs come back from every format", {
  arrays <- example_designs("oa25")
  for (extension in c(".csv", ".oa", ".oab", ".csv.gz", ".oab.gz")) {
    expect_identical(round_trip(arrays$F1, extension), arrays$F1)
    back <- as.list(round_trip(arrays, extension, read_designs))
    expect_identical(unname(back), unname(as.list(arrays)))
  }
  expect_named(round_trip(arrays, read = read_designs), c("F1", "F2"))
})

test_that("the files have their documented form", {
  half <- as_coded_design(
    data.frame(A = c("=A1", "@x"), B = c(-1, 1), C = c("-", "+"))
  )
  expect_identical(
    round_trip(half, read = readLines), c("A,B,C", "'=A1,-1,-", "'@x,1,+")
  )
  expect_identical(
    round_trip(half, ".oa", readLines), c("3 2 1", "1", "0 0 0", "1 1 1", "-1")
  )
})

test_that("awkward labels and names come back", {
  skip_on_cran()
  labels <- list(
    c("=A1", "@x"), c("A", "a"), c("NA", "x"), c(" a", "a"), c("01", "1"),
    c("a \"b\"", "c,d"), c("'q", "q"), c("a\nb", "c;d"), c("1,5", "2,5"),
    c("z", "\u00e9"), c("-a", "-b"), c("a'", "b'"), c("A'", "a'"), c("# x", "y")
  )
  names <- c("Run", "Block", "1", "=B", "a", "x y", ".design", "'", "# n")
  pairs <- expand.grid(own = seq_along(labels), name = seq_along(names))
  # The sample still has every label and every name.
  for (i in thinned(seq_len(nrow(pairs)), 5)) {
    own <- labels[[pairs$own[[i]]]]
    design <- data.frame(factor(own, own), B = factor(c(0, 0, 1, 1)))
    names(design)[[1]] <- names[[pairs$name[[i]]]]
    design <- as_coded_design(design, 1:2)
    expect_identical(round_trip(design), design)
  }
  for (plan in list(
    data.frame(N = c("N", "0", "N", "0"), P = c("P", "P", "0", "0")),
    data.frame(A = c(10, 11, 10, 11)), data.frame(A = c("a \"b\"", "c, d"))
  )) {
    expect_identical(round_trip(plan), as_coded_design(plan))
  }
  sparse <- as_coded_design(cbind(A = 1:8, B = sqrt(1:8)), 1:2)
  expect_identical(round_trip(sparse), sparse)
})

test_that("what a format loses is said", {
  doses <- c("none", "low", "mid", "high")
  design <- data.frame(Dose = factor(rep(doses, 2), doses))
  expect_warning(round_trip(design), "order of the levels of \"Dose\"")
  expect_identical(codes_of(round_trip(design, ".oa")), codes_of(design))
  unused <- data.frame(A = factor(c(0, 1, 0, 1), 0:2))
  expect_warning(round_trip(unused), "unused levels")
  expect_warning(round_trip(unused, ".oa"), "unused levels")
})

test_that("a file is replaced only on request, and only by a whole one", {
  folder <- withr::local_tempdir()
  path <- file.path(folder, "plan.oa")
  writeLines("precious", path)
  expect_refusal(write_designs(paley(3), path), "file", "overwrite = TRUE")
  mixed <- list(paley(3), paley(7))
  expect_refusal(
    write_designs(mixed, path, overwrite = TRUE), "design", "\"2\""
  )
  expect_identical(readLines(path), "precious")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "plan.oa")
  write_designs(paley(3), path, overwrite = TRUE)
  expect_gwlp(read_design(path), c(0, 0, 1))
  expect_refusal(
    write_designs(mixed, file.path(folder, "a.csv")), "design", "same"
  )
  expect_refusal(
    write_designs(mixed, file.path(folder, "a.doc")), "argument", "format"
  )
  expect_refusal(
    write_designs(mixed, file.path(path, "a.csv")), "file", "no folder"
  )
})

test_that("no guess takes a written factor, even beside new columns", {
  skip_on_cran()
  design <- stored_designs()$suspect
  choice <- utils::read.csv(experiment_file("choice-index-a.csv"))
  copies <- utils::read.csv(experiment_file("label-column-b.csv"))
  for (table in list(design, choice, copies, design[c("A", "B", "Score")])) {
    own <- as_coded_design(table, names(table))
    expect_silent(expect_identical(round_trip(own), own))
    lines <- round_trip(own, read = readLines)
    numbered <- file_with(paste0(c("Run", seq_len(nrow(own))), ",", lines))
    expect_identical(quietly(read_design(numbered)), own)
  }
})

test_that("a binary file has OApackage's layout", {
  read <- function(path) readBin(path, "raw", 1e5)
  header <- c(65L, 8L, 2L, 2L, 1L, 1001L, 9999L, 9999L, 1L)
  expect_identical(
    round_trip(cbind(0:1, 1:0), ".oab", read),
    c(writeBin(header, raw(), endian = "little"), as.raw(c(0, 1, 1, 0)))
  )
  many <- as_coded_design(cbind(X1 = rep(0:199, 2), X2 = 0:1))
  expect_identical(round_trip(many, ".oab"), many)
})

test_that("a file that OApackage cannot read gets a warning", {
  skip_on_cran()
  wide <- function(factors) matrix(0:1, 2, factors)
  long <- function(runs) matrix(0:1, runs, 1)
  expect_warning(back <- round_trip(paley(3), ".oa.gz"), "gzipped text")
  expect_gwlp(back, c(0, 0, 1))
  expect_warning(round_trip(wide(512), ".oa"), "lines this long")
  expect_warning(round_trip(long(20002), ".oa"), "20,000 runs")
  expect_warning(round_trip(long(32768), ".oab"), "32,767 runs")
  expect_silent(round_trip(wide(511), ".oa"))
  expect_silent(round_trip(wide(512), ".oab.gz"))
})

test_that("what a spreadsheet would take for a value is written as text", {
  skip_on_cran()
  cells <- function(labels) {
    design <- data.frame(A = factor(labels, labels), B = c(0, 0, 1, 1))
    sub(",[01]$", "", round_trip(design, read = readLines)[2:3])
  }
  for (label in c(
    "1-2", "1/2", "3:1", "Mar-1", "SEPT2", "1.Okt", "2026-03-01", "5%", "$5",
    "(1)", "007", "1e5", "1.50", "true", "1PM"
  )) {
    expect_identical(cells(c(label, "x")), paste0("'", c(label, "x")))
  }
  for (label in c("T1", "10mg", "1a", "May", "Marker1", "1.5", "-1", "TRUE")) {
    expect_identical(cells(c(label, "x")), c(label, "x"))
  }
  named <- list(`1-2` = paley(3), b = paley(3))
  expect_match(round_trip(named, read = readLines)[[2]], "^'1-2,")
  expect_named(round_trip(named, read = read_designs), names(named))
})
