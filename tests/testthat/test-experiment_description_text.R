test_that("a description comes back from its text, whatever its labels", {
  withr::local_seed(40)
  for (trial in 1:10) {
    settings <- awkward_settings()
    names(settings)[[1]] <- "a \"b\" %22 \u00e9"
    description <- attr(run_sheet(plan_for(
      settings, 12, list(Day = 3),
      model = ~ . - Q, variance_ratio = 1 / 3, effort = 0.001
    ), 1), "experiment")
    expect_equal(
      parse_description(description_lines(description), ""), description
    )
  }
})

test_that("a damaged description is an error that a plan gets round", {
  skip_on_cran()
  sheet <- split_sheet()
  path <- filled_csv(sheet)
  beside <- file.path(dirname(path), "sheet-description.txt")
  lines <- readLines(beside)
  damaged <- list(
    "cut short" = lines[1:5], "been changed" = lines[-5],
    "been changed" = sub("220", "202", lines), "does not start" = character(),
    "does not start" = "Dear colleague,"
  )
  for (i in seq_along(damaged)) {
    writeLines(damaged[[i]], beside)
    cause <- paste0("description.txt is damaged: it .*", names(damaged)[[i]])
    expect_refusal(read_design(path), "file", cause)
    expect_equal(judgement(path, plan = sheet), judgement(sheet))
  }
  writeLines(sub("\"4\"$", "\"5\"", lines), beside)
  expect_refusal(read_design(path), "design", "format 5, by a later version")
  # As a mail program or an editor may leave it.
  text <- paste0("\ufeff", paste0(lines, " \r\n", collapse = ""))
  writeBin(charToRaw(text), beside)
  expect_equal(judgement(path), judgement(sheet))
  for (part in c("layout", "planned", "model", "factors")) {
    broken <- sheet
    attr(broken, "experiment")[[part]] <- "?"
    expect_refusal(gwlp(broken[1:12, ]), "design", "experiment is damaged")
  }
})

test_that("a workbook's description is checked, and holds long labels", {
  skip_on_cran()
  lapply(c("openxlsx", "readxl"), need)
  long <- list(Entry = paste(1:200, strrep("x", 200)))
  sheet <- run_sheet(plan_for(long, 200, effort = 0.001), 1)
  path <- withr::local_tempfile(fileext = ".xlsx")
  write_run_sheet(sheet, path)
  expect_identical(levels(quietly(read_design(path))$Entry), long$Entry)
  book <- openxlsx::loadWorkbook(path)
  openxlsx::writeData(book, 2, "basis \"guess\"", 1, 3)
  openxlsx::saveWorkbook(book, path, overwrite = TRUE)
  expect_refusal(read_design(path), "file", "hidden sheet is damaged")
})

test_that("only a description is replaced unasked", {
  sheet <- split_sheet()
  path <- filled_csv(sheet)
  unlink(path)
  expect_identical(write_run_sheet(sheet, path), path)
  unlink(path)
  writeLines("precious", file.path(dirname(path), "sheet-description.txt"))
  expect_refusal(write_run_sheet(sheet, path), "file", "txt.* exists")
  expect_false(file.exists(path))
})
