samples <- data.frame(
  Sample = sprintf("%03d", 1:14), Group = rep(c("case", "control"), each = 7),
  Age = c(34, 51, 47, NA, 62, 29, 58, 41, 36, 66, 45, 53, 71, 23),
  Sex = c(NA, rep(c("f", "m"), 6), "f"), Taken = as.Date("2024-01-01") + 1:14,
  Notes = c("NA", "=1, or 2", rep(NA, 12)), Yield = round(sin(1:14), 3),
  ID = 101:114
)
assign_quickly <- function(...) quietly(assign_blocks(..., effort = 0.02))
as_text <- function(x) lapply(x, paste)

test_that("samples keep their columns, and Std is their row", {
  expect_message(
    plan <- assign_blocks(samples, 3, effort = 0.02), "their means: Age"
  )
  expect_identical(
    as_text(as.data.frame(plan)[names(samples)]), as_text(samples[plan$rows, ])
  )
  sheet <- run_sheet(plan, 1)
  expect_identical(
    as_text(sheet[names(samples)]), as_text(samples[sheet$Std, ])
  )
  filled <- transform(
    sheet,
    Age = replace(Age, is.na(Age), mean(Age, na.rm = TRUE)), Sex = addNA(Sex)
  )
  columns <- model.matrix(~ Group + Age + Sex, filled)[, -1]
  left <- resid(lm(columns ~ sheet$Block))
  expect_equal(plan$D_relative, (det(cov(left)) / det(cov(columns)))^(1 / 4))
  expect_output(print(plan), "relative to.*Group = case")
})

test_that("carried columns come back from files in their types", {
  skip_on_cran()
  plan <- assign_quickly(samples, 2)
  sheet <- run_sheet(plan, 1)
  sheet$Signal <- round(cos(1:14), 3)
  has_excel <- rlang::is_installed(c("openxlsx", "readxl"))
  for (extension in c(".csv", if (has_excel) ".xlsx")) {
    path <- withr::local_tempfile(fileext = extension)
    write_run_sheet(sheet, path)
    back <- quietly(as_experiment(path))
    expect_equal(as.list(back)[names(sheet)], as.list(sheet)[names(sheet)])
    expect_identical(formula(back)[[2]], quote(Signal))
  }
  path <- withr::local_tempfile(fileext = ".csv")
  write_run_sheet(sheet, path)
  unlink(sub("[.]csv$", "-description.txt", path))
  lent <- quietly(as_experiment(path, plan = plan))
  expect_identical(lent$Sample, sheet$Sample)
  expect_identical(formula(lent)[[2]], quote(Signal))
})

test_that("columns that overlap are balanced as far as they can be fitted", {
  runs <- data.frame(
    Name = letters[1:16], Sex = c("x", "x", rep(c("f", "m"), 7)),
    Diet = c("x", "x", rep(c("a", "b"), each = 7))
  )
  plan <- assign_quickly(runs, 2, ~ Sex + Diet)
  expect_false(plan$estimable)
  columns <- model.matrix(~ Sex + Diet, runs[plan$rows, ])[, 2:4]
  left <- resid(lm(columns ~ plan$design$Block))
  expect_equal(plan$D_relative, (det(cov(left)) / det(cov(columns)))^(1 / 3))
  expect_gt(plan$D_relative, 0.98)

  runs[runs == "x"] <- NA
  sheet <- run_sheet(assign_quickly(runs, 2), 1)
  expect_identical(as_text(sheet[names(runs)]), as_text(runs[sheet$Std, ]))
  sheet$y <- sin(1:16)
  expect_equal(
    deviance(quietly(fit_experiment(sheet))),
    deviance(lm(y ~ Block + addNA(Sex) + addNA(Diet), sheet))
  )
})

test_that("a breeder's table needs no model", {
  entry <- c(1:260, 1:20, rep(261:262, 10))
  table <- data.frame(Entry = entry, Check = entry > 260, Family = entry %% 7)
  plan <- assign_quickly(table, 5)
  expect_named(plan$design, c("Entry", "Block"))
  columns <- model.matrix(~Entry, plan$design)[, -1]
  left <- resid(lm(columns ~ plan$design$Block))
  logs <- determinant(cov(left))$modulus - determinant(cov(columns))$modulus
  expect_equal(plan$D_relative, exp(as.vector(logs) / 261))
})

test_that("candidates and mixtures survive a file", {
  blends <- expand.grid(A = 0:3, B = 0:3, C = 0:3) / 3
  blends <- blends[abs(rowSums(blends) - 1) < 1e-9, ]
  plan <- select_runs(blends, 7, ~ 0 + .^2, effort = 0.02)
  printed <- paste(capture.output(print(plan)), collapse = " ")
  expect_match(printed, "chosen from 10 candidates")
  expect_no_match(printed, "out of reach")
  path <- withr::local_tempfile(fileext = ".csv")
  write_run_sheet(run_sheet(plan, 1), path)
  described <- attr(as_experiment(path), "experiment")
  expect_equal(described$candidates, blends, ignore_attr = TRUE)
  expect_identical(deparse1(described$model), "~0 + .^2")

  many <- data.frame(x = sin(1:2001), Kind = rep_len(c("a", "b"), 2001))
  plan <- select_runs(many, 6, effort = 0.02)
  write_run_sheet(run_sheet(plan, 1), path, overwrite = TRUE)
  rows <- function(...) {
    nrow(attr(as_experiment(path, ...), "experiment")$candidates)
  }
  expect_identical(c(rows(), rows(plan = plan)), c(0L, 2001L))
})

test_that("the table of balance has each block's counts and means", {
  plan <- assign_quickly(samples, 3)
  rows <- samples[plan$rows, ]
  blocks <- as.data.frame(plan)$Block
  lines <- utils::capture.output(print(plan))
  first <- grep("Balance by Block", lines) + 2
  shown <- as.matrix(utils::read.table(text = lines[first + 0:2])[-1])
  has_column <- function(values) any(colSums(abs(shown - values) > 0.06) == 0)
  expect_true(has_column(c(tapply(rows$Age, blocks, mean, na.rm = TRUE))))
  expect_true(has_column(c(table(blocks, rows$Group)[, 1])))
})
