user_words <- c(0, 0, 1 / 2, 3 / 2)
clean_lines <- readLines(user_file("clean.csv"), encoding = "UTF-8")
read_lines <- function(lines, ...) quietly(read_design(file_with(lines), ...))

test_that("each user file gives the design, plain or gzipped", {
  for (name in list.files(user_file(""))) {
    expect_gwlp(read_design(user_file(name)), user_words)
    path <- withr::local_tempfile()
    connection <- gzfile(path, "wb")
    writeBin(readBin(user_file(name), "raw", 1e4), connection)
    close(connection)
    expect_gwlp(read_design(path), user_words)
  }
})

test_that("encodings and line ends change nothing", {
  clean <- read_design(user_file("clean.csv"))
  expect_identical(levels(clean$Temperature), c("9.5", "10", "12.5"))
  expect_true("M\u00fcller" %in% clean$Supplier)
  for (end in c("\n", "\r\n", "\r")) {
    text <- paste(clean_lines, collapse = end)
    for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "CP1252")) {
      for (mark in c("", if (encoding != "CP1252") "\ufeff")) {
        bytes <- iconv(paste0(mark, text), "UTF-8", encoding, toRaw = TRUE)[[1]]
        expect_identical(read_lines(bytes), clean)
      }
    }
  }
})

test_that("separators and layouts change nothing", {
  skip_on_cran()
  clean <- read_design(user_file("clean.csv"))
  separated <- function(separator) gsub(",", separator, clean_lines)
  forms <- list(
    separated("\t"), separated("  "), separated(" , "), separated("|"),
    chartr(".", ",", separated(";")), c("sep=;", separated(";")),
    c("Plan, as agreed", "", clean_lines, "", ",,,"),
    c("Plan for line 2", separated(" ")), c("Plan,,,", clean_lines),
    paste0(",", clean_lines, ",,"), paste0("\"", separated("\",\""), "\""),
    append(clean_lines, ",deg C,,", 1), c(clean_lines, "Made on a Monday"),
    append(clean_lines, clean_lines[[1]], 9),
    c(separated(" ")[[1]], paste(1:18, separated(" ")[-1]))
  )
  for (lines in forms) expect_identical(read_lines(lines), clean)
  expect_identical(codes_of(read_lines(clean_lines[-1])), codes_of(clean))
})

test_that("spellings of a level are merged, with a message", {
  lines <- clean_lines
  lines[[2]] <- sub("low", "Low ", lines[[2]])
  expect_message(design <- read_design(file_with(lines)), "\"Low\" as \"low\"")
  expect_identical(design, read_design(user_file("clean.csv")))
})

test_that("other ways to type a label are that label", {
  clean <- read_design(user_file("clean.csv"))
  for (line in c(
    "old,10,Mu\u0308ller,high", "old.,10,M\u00fcller,high",
    "\uff4fld,\uff11\uff10,M\u00fcller,high"
  )) {
    expect_identical(read_lines(replace(clean_lines, 5, line)), clean)
  }
  expect_identical(
    read_lines(paste0(clean_lines, c(",Notes", ",ok", rep(",", 17)))), clean
  )
  slip <- file_with(replace(clean_lines, 5, "old,ca. 10,Nord,high"))
  expect_message(read_design(slip), "\"ca. 10\" only in line 5")
})

test_that("headers are told from runs", {
  runs <- c("1 1 1", "1 2 2", "2 1 2", "2 2 1")
  expect_identical(nrow(read_lines(c("1 2 3", runs))), 4L)
  expect_identical(nrow(read_lines(c("1 2 3", runs), header = FALSE)), 5L)
  expect_named(read_lines(c("2 1 0", runs), header = TRUE), c("2", "1", "0"))
  expect_gwlp(read_lines(c("+++", "+--", "-+-", "--+")), c(0, 0, 1))
  expect_identical(
    dim(read_lines(c("Heat", rep(c(150, 175, 200), 2)))), c(6L, 1L)
  )
})

test_that("Minitab's centre runs and blocks are left out", {
  lines <- c(
    "STDORDER,CenterPt,Blocks,A,B", "1,1,1,-1,-1", "2,1,2,1,-1", "3,0,1,0,0",
    "4,1,2,-1,1", "5,1,1,1,1"
  )
  expect_gwlp(read_lines(lines), c(0, 0))
  expect_gwlp(read_lines(lines, blocks = TRUE), c(0, 0, 1))
  expect_named(read_lines(lines, factors = "B"), "B")
})

test_that("workbooks are read", {
  skip_on_cran()
  skip_if_not_installed("readxl")
  skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx")
  plan <- utils::read.csv(user_file("clean.csv"), encoding = "UTF-8")
  openxlsx::write.xlsx(list(plan = plan, two = plan[1:2]), path, startRow = 3)
  expect_message(design <- read_design(path), "sheet \"plan\"")
  expect_identical(design, read_design(user_file("clean.csv")))
  expect_length(read_design(path, sheet = "two"), 2)
  expect_refusal(read_design(path, sheet = 5), "file", "workbook")
  expect_refusal(read_lines(readBin(path, "raw", 900)), "file", "workbook")
})

test_that("broken tables name the file and the line", {
  skip_on_cran()
  with_line <- function(line) read_lines(replace(clean_lines, 5, line))
  expect_refusal(with_line("old,10"), "file", "[.]csv: Line 5 has 2 cells")
  expect_refusal(with_line("old,10,Nord,low,x"), "file", "Line 5 has 5 cells")
  expect_refusal(with_line("\"old,10,Nord,low"), "file", "Line 5.*quotation")
  expect_refusal(with_line("old,,Nord,low"), "design", "Temperature.*line 5")
  expect_refusal(with_line("old,NA,Nord,low"), "design", "Temperature.*line 5")
  expect_refusal(read_lines(c("0011", "0101", "011", "1001")), "file", "Line 3")
  cut <- charToRaw(paste(c(clean_lines, "old,10,Nord,hi"), collapse = "\n"))
  expect_refusal(read_lines(cut), "file", "Line 20 seems cut short")
  expect_refusal(read_lines(raw()), "file", "empty")
  expect_refusal(read_lines(c("", " ")), "file", "empty")
  expect_refusal(read_lines("A,B"), "file", "no runs")
  expect_refusal(read_lines(as.raw(0:200)), "file", "binary data")
  expect_refusal(read_design(tempfile()), "file", "no such file")
  expect_refusal(read_design(tempdir()), "file", "folder")
  expect_error(read_design(
    file.path(R.home("share"), "licenses", "license.db")
  ),
    class = "aberration_error"
  )
})

test_that("a long table keeps every label as written", {
  withr::local_seed(52)
  late <- c("0.5", "007", "1.50", "-3", "0.00001", "123456789012345678", "x")
  lines <- c(
    "Run,A,y", paste(1:6000, "a", round(stats::rnorm(6000), 5), sep = ",")
  )
  design <- read_lines(c(lines, paste(6001:6014, late, 1.5, sep = ",")))
  expect_identical(as.character(design$A), c(rep("a", 6000), late, late))
  expect_named(design, "A")
})

test_that("a workbook's dates are dates, and its hidden sheets do not count", {
  skip_on_cran()
  lapply(c("openxlsx", "readxl"), need)
  sown <- list(Sown = as.Date(c("2024-03-01", "2024-04-01")), Heat = 1:3 / 10)
  book <- openxlsx::createWorkbook()
  openxlsx::addWorksheet(book, "lists", visible = FALSE)
  openxlsx::writeData(book, 1, npk)
  openxlsx::addWorksheet(book, "plan")
  openxlsx::writeData(book, 2, expand.grid(sown))
  path <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::saveWorkbook(book, path)
  design <- expect_silent(read_design(path))
  expect_identical(lapply(design, levels), lapply(sown, as.character))
  expect_identical(find_design(sown, 12, keep = path)$kept, 6L)
  expect_identical(assess_design(path, sheet = "lists")$runs, 24L)
})

test_that("the files of other programs are named, with a way in", {
  binary <- function(text) c(charToRaw(text), as.raw(c(0, 1, 2)))
  refuses <- function(text, extension, pattern) {
    path <- file_with(binary(text), extension)
    expect_refusal(read_design(path), "file", pattern)
  }
  refuses("$FL2@(#) IBM SPSS", ".dat", "SPSS file.*read_sav")
  refuses("<stata_dta>", ".dat", "Stata file.*read_dta")
  refuses("PK\003\004", ".ods", "LibreOffice workbook.*xlsx")
  refuses("PK\003\004", ".mwx", "Minitab file.*xlsx")
  refuses("", ".JMP", "JMP file.*xlsx")
  expect_length(read_design(file_with(clean_lines, ".jmp")), 4)
})
