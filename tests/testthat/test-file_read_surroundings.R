half <- c(
  "0 0 0 0", "1 0 0 1", "0 1 0 1", "1 1 0 0", "0 0 1 1", "1 0 1 0", "0 1 1 0",
  "1 1 1 1"
)
read_lines <- function(...) quietly(read_design(file_with(c(...))))

test_that("prose around an array is passed over", {
  letter <- c(
    "Dear all,", "12 March 2024", "", "this is \"the\" one; it has 8 runs, and",
    rep("one more line, of no use, to anyone at all", 40), "Here is the array:"
  )
  ending <- c("", "Best wishes from us", "Phone 555 1234", "", "2024", letter)
  signs <- chartr("01", "-+", half)
  for (runs in list(
    half, gsub(" ", "\t", half), gsub(" ", "", half), signs,
    gsub("0", "lo", gsub("1", "hi", half))
  )) {
    expect_gwlp(read_lines(letter, runs, ending), c(0, 0, 0, 1))
  }
  expect_named(read_lines(letter, "", "A B C D", half, ending), LETTERS[1:4])
  expect_message(read_design(file_with(c(half, ending))), "Passed over")
})

test_that("a damaged run is not prose", {
  for (line in c(1, 4, 8)) {
    expect_refusal(
      read_lines(
        "A note on it all.", "", "A B C D", replace(half, line, "0 1")
      ),
      "file", "has 2 cells"
    )
  }
})

test_that("a table beside the runs is left out", {
  skip_on_cran()
  runs <- gsub(" ", ",", c("A B C D", half))
  beside <- function(side, gap, is_left = FALSE) {
    rows <- seq_len(max(length(runs), length(side)))
    parts <- list(c(runs, rep(",,,", 20))[rows], c(side, rep(",", 20))[rows])
    read_lines(do.call(paste, c(if (is_left) rev(parts) else parts, sep = gap)))
  }
  for (rows in c(3, 8, 9, 14)) {
    side <- c("Source,SS", paste0("item ", 1:rows, ",", sqrt(1:rows)))
    for (design in list(
      beside(side, ",,"), beside(side, ","), beside(side, ",,", TRUE),
      beside(c(",", ",", ",", side), ",,,")
    )) {
      expect_named(design, LETTERS[1:4])
      expect_gwlp(design, c(0, 0, 0, 1))
    }
  }
  more <- c("E,F", rep(c("a,x", "b,y"), 4))
  expect_length(beside(more, ",,"), 6)
  expect_refusal(beside(more[-9], ",,"), "design", "missing value.*line 9")
})

test_that("factors with totals below, or cut short, are no table beside", {
  runs <- gsub(" ", ",", c("A B C D", half))
  gapped <- sub("^(.,.),", "\\1,,", runs)
  for (lines in list(
    c(runs, ",,Mean,50.1", ",,SD,2.2"), c(gapped, ",,,Total,4"),
    replace(gapped, 8:9, substr(gapped[8:9], 1, 4))
  )) {
    expect_error(read_lines(lines), "[Ll]ine", class = "aberration_error")
  }
})

test_that("a header is not prose", {
  for (header in c(
    "Temp time pH conc.", "\"Feed rate\" \"Oven heat\" \"Tool\" \"Cut depth\""
  )) {
    names <- scan(text = header, what = "", quiet = TRUE)
    expect_named(read_lines(header, half), names)
    expect_named(read_lines("Here it is, as you asked.", header, half), names)
  }
  labelled <- gsub("0", "lo", gsub("1", "hi", half))
  expect_refusal(
    read_lines("A B C D", labelled, "lo very high lo very low"),
    "file", "6 cells"
  )
})

test_that("a legend below blank lines is no run, but further runs are", {
  runs <- c("Lye,Oil,Hard", "5,a,59.3", "9,a,47.8", "5,b,42.7", "9,b,51.1")
  read <- function(...) read_design(file_with(c(runs, "", ...)))
  expect_match(said(x <- read("Name,Low,High", "Lye,5 %,9 %")), "lines 7, 8")
  expect_identical(nrow(x), 4L)
  expect_identical(nrow(quietly(read("5,a,50.2", "9,a,44"))), 6L)
  expect_identical(nrow(quietly(read(sub("[.]", ".0", runs)))), 8L)
})

test_that("columns may be lined up with several tabs", {
  lines <- c(
    "Pressure\tHeat", "low\t\t1", "very high\t1", "low\t\t2", "very high\t2"
  )
  expect_gwlp(read_design(file_with(lines)), c(0, 0))
  gap <- c("A\tB\tC", "1\t1\t1", "2\t\t1", "1\t2\t2", "2\t2\t2")
  expect_refusal(read_design(file_with(gap)), "design", "missing value")
})

test_that("a row of totals is no run, unless it has a run's settings", {
  runs <- c("Kind,Lye,Oil", "low,5,10", "low,9,20", "high,5,20", "high,9,10")
  rows <- function(last) nrow(quietly(read_design(file_with(c(runs, last)))))
  expect_identical(rows("Total,28,60"), 4L)
  expect_identical(rows("average,5,10"), 5L)
})

test_that("a table reads and is judged in an ASCII locale", {
  path <- experiment_file("plot-number-a.csv")
  withr::local_locale(c(LC_CTYPE = "C"))
  expect_named(quietly(read_design(path)), c("Prune", "Feed"))
  expect_named(assess_design(path, model = ~ .^2)$blocks, "Blocks")
})
