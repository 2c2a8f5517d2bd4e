sheet_file <- function(sheet, extension, ..., envir = parent.frame()) {
  if (extension == ".xlsx") lapply(c("openxlsx", "readxl"), need)
  path <- withr::local_tempfile(fileext = extension, .local_envir = envir)
  write_run_sheet(sheet, path, ...)
}

as_text <- function(columns) lapply(as.list(columns), as_labels)

test_that("a CSV sheet has its documented form", {
  sheet <- data.frame(
    Run = 1:2, Std = 2:1, Feed = factor(c("-N", "none")),
    Weeks = factor(c("1-2", "all")), Heat = c(-0.5, 200)
  )
  expect_identical(
    readLines(sheet_file(sheet, ".csv", c("Yield", "Dry mass"))),
    c(
      "Run,Std,Feed,Weeks,Heat,Yield,\"Dry mass\"", "1,2,'-N,'1-2,-0.5,,",
      "2,1,none,'all,200,,"
    )
  )
  levels(sheet$Feed)[[1]] <- "\u00e9"
  start <- readBin(sheet_file(sheet, ".csv"), "raw", 4)
  expect_identical(start, as.raw(c(0xef, 0xbb, 0xbf, 0x52)))
})

test_that("awkward labels read back as they were", {
  skip_on_cran()
  withr::local_seed(62)
  for (trial in thinned(1:20, 4)) {
    settings <- awkward_settings()
    sheet <- awkward_sheet(settings)
    for (extension in c(".csv", ".xlsx")) {
      path <- sheet_file(sheet, extension, "Yield")
      expected <- as_text(sheet[names(settings)])
      expect_identical(as_text(quietly(read_design(path))), expected)
      plan <- find_design(settings, 12, keep = path)
      expect_identical(as_text(plan$design), expected)
    }
  }
})

test_that("cells that are typed in later need no apostrophe", {
  for (labels in list(c("1-2", "3-4", "control"), c("01", "1", "1.0"))) {
    sheet <- run_sheet(find_design(list(Weeks = labels, B = 1:2), 12), 1)
    path <- sheet_file(sheet, ".csv")
    cat("13,13,", labels[[1]], ",1\n", file = path, sep = "", append = TRUE)
    expect_identical(
      as.character(quietly(read_design(path))$Weeks),
      c(as.character(sheet$Weeks), labels[[1]])
    )
  }
  lines <- c("Run,Weeks", paste0(1:6, ",'", c("1-2", "control")))
  lines[[3]] <- "2,'contrlo"
  expect_match(said(read_design(file_with(lines))), "contrlo. only in line 3")
  own <- file_with(c("Run,Town", paste0(1:4, ",", c("'s Hoek", "Ede"))))
  expect_identical(levels(quietly(read_design(own))$Town), c("'s Hoek", "Ede"))
})

test_that("a workbook has text cells, and remembers order and roles", {
  settings <- list(Feed = c("-N", "+N"), Weeks = c("5-6", "1-2", "03"))
  sheet <- run_sheet(find_design(settings, 12, blocks = 2), seed = 1)
  path <- sheet_file(sheet, ".xlsx", "Alive")
  cells <- readxl::read_excel(path)
  expect_identical(cells$Weeks, as.character(sheet$Weeks))
  expect_identical(cells$Std, as.numeric(sheet$Std))

  # By its values alone, this response would be a factor.
  book <- openxlsx::loadWorkbook(path)
  openxlsx::writeData(book, 1, rep(0:1, 6), ncol(cells), 2)
  openxlsx::saveWorkbook(book, path, overwrite = TRUE)
  messages <- said(design <- read_design(path))
  expect_match(messages, "Alive \\(response\\)")
  expect_no_match(messages, "Reading the sheet")
  expect_identical(as.list(design), as.list(sheet[names(settings)]))
  plan <- find_design(settings, 18, blocks = 3, keep = path)
  expect_identical(as_text(plan$design[1:12, ])$Block, as_text(sheet)$Block)
})

test_that("a factor reads back whatever its name", {
  settings <- list(Notes = c("a", "b"), `1-2` = 1:2, `=x` = c("u", "v"))
  sheet <- run_sheet(find_design(settings, 8))
  for (extension in c(".csv", ".xlsx")) {
    design <- quietly(read_design(sheet_file(sheet, extension, "y")))
    expect_named(design, names(settings))
  }
})

test_that("a sheet that cannot be written is refused", {
  plan <- find_design(bakery, 6)
  sheet <- run_sheet(plan)
  path <- sheet_file(sheet, ".csv")
  expect_refusal(write_run_sheet(sheet, path), "file", "overwrite = TRUE")
  write_run_sheet(sheet[1:2, ], path, overwrite = TRUE)
  expect_length(readLines(path), 3)
  expect_refusal(sheet_file(plan, ".csv"), "argument", "run_sheet\\(\\)")
  expect_refusal(sheet_file(sheet, ".txt"), "argument", "must end in")
  expect_refusal(sheet_file(sheet, ".csv", 1), "argument", "`responses`")
  expect_refusal(sheet_file(sheet, ".csv", "Heat"), "argument", "two columns")
  expect_refusal(sheet_file(sheet, ".csv", "a\ab"), "argument", "control")
})

test_that("a plain table is written with the factors that it has", {
  table <- expand.grid(A = c("a", "b"), B = 1:2, C = c("p", "q"))
  table$Seen <- factor(c("door open", rep(NA, 7)))
  path <- sheet_file(table, ".csv", "y")
  expect_named(quietly(read_design(path)), c("A", "B", "C"))
})
