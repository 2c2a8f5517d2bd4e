test_that("runs without a response are not done", {
  six <- rlang::rep_named(LETTERS[1:6], list(c(-1, 1)))
  sheet <- run_sheet(find_design(six, 8), 1)
  path <- filled_csv(sheet, function(runs) {
    runs$Gloss[c(2, 5)] <- c(NA, "lost")
    runs
  })
  expect_match(said(report <- assess_design(path)), "\"lost\" in line 6")
  expect_printed(report, "2 runs of 8 have no response.* line 3, line 6")
  expect_match(report$verdict, "cannot be fitted: it has 7 .* rank 6")
  expect_identical(nrow(quietly(read_design(path))), 8L)
  expect_identical(which(is.na(quietly(as_experiment(path))$Gloss)), c(2L, 5L))
  plan <- plan_for(six, 10, keep = path, effort = 0.01)
  expect_identical(plan$kept, 6L)
  expect_equal(
    data.matrix(plan$design[1:6, ]) * 2 - 3,
    data.matrix(sheet[-c(2, 5), names(six)]),
    ignore_attr = TRUE
  )
})

test_that("a sheet with no response at all is judged as planned", {
  sheet <- split_sheet()
  path <- filled_csv(sheet, function(runs) transform(runs, Gloss = NA, Day = 3))
  expect_equal(judgement(path), judgement(sheet))
})

test_that("one response is enough, and the others get their own verdict", {
  table <- cbind(twice_cube, y = sin(1:16), z = cos(1:16))
  table$z[table$A == 1 & table$B == 1] <- NA
  table$y[[1]] <- table$z[[1]] <- NA
  report <- assess_design(table, model = cbind(y, z) ~ A * B)
  expect_identical(report$runs, 15L)
  expect_printed(report, "11 residual df. For z alone, .* 5 runs: .*cannot be")
  expect_true(anyNA(stats::coef(stats::lm(z ~ A * B, table))))
  expect_identical(assess_design(table, model = z ~ A * B)$runs, 11L)
})

test_that("a response of categories is no text among numbers", {
  path <- filled_csv(split_sheet(), function(runs) {
    transform(runs, Gloss = c(NA, rep_len(c("dull", "shiny"), 23)))
  })
  expect_identical(expect_silent(assess_design(path))$runs, 23L)
  expect_identical(as_experiment(path)$Gloss[1:3], c(NA, "dull", "shiny"))
})

test_that("a planned setting that has no result cannot be estimated", {
  path <- filled_csv(split_sheet(), function(runs) {
    transform(runs, Gloss = replace(Gloss, Flour == "rye", NA))
  })
  expect_match(said(report <- assess_design(path)), "has \"rye\" for Flour")
  expect_match(report$verdict, "Not wholly estimable: .*Flour")
})

test_that("a run that is not done may lack its settings", {
  path <- filled_csv(split_sheet(), function(runs) {
    runs[7, c("Load", "Yeast", "Gloss")] <- NA
    runs
  })
  expect_identical(assess_design(path)$runs, 23L)
  for (name in c("Load", "Yeast")) {
    path <- filled_csv(split_sheet(), function(runs) `[<-`(runs, 7, name, NA))
    expect_refusal(assess_design(path), "design", paste0(name, ".* line 8"))
  }
})

test_that("a sheet that lists no responses tells them from numbers of days", {
  sheet <- run_sheet(find_design(bakery, 12), 1)
  sheet$Operator <- c(1, 1, 2, 2, rep(NA, 8))
  expect_identical(assess_design(sheet)$runs, 12L)
  sheet <- cbind(
    sheet,
    Day = rep(1:2, each = 6), Oven = 1:2, Lot = gl(3, 1, 12),
    Rise = c(NA, NA, sin(1:10))
  )
  expect_identical(formula(sheet)[[2]], quote(Rise))
  expect_identical(plan_for(bakery, 18, keep = sheet, effort = 0.01)$kept, 10L)
  sheet$Mass <- cos(1:12)
  expect_match(said(design_power(sheet)), "lack Rise count as done")
})

test_that("what could be misread of a response is named", {
  sheet <- split_sheet()
  lost <- filled_csv(sheet, function(runs) {
    transform(runs, Gloss = c("lost", rep(NA, 23)))
  })
  expect_match(said(report <- assess_design(lost)), "\"lost\" in line 2")
  expect_identical(report$runs, 24L)
  large <- filled_csv(sheet, function(runs) {
    transform(runs, Gloss = c("1,250", 971:993))
  })
  expect_match(said(as_experiment(large)), "\"1,250\" as a number with three")
  expect_match(said(design_power(large, gloss ~ .)), "gloss .* is no column")
})

test_that("a response may have decimal commas and spaced thousands", {
  sheet <- run_sheet(find_design(two_level(2), 4), 1)
  sheet$Mass <- c("1 252,4", "980", "1\u00a0100,5", "lost")
  expect_identical(
    quietly(as_experiment(sheet))$Mass, c(1252.4, 980, 1100.5, NA)
  )
})

test_that("columns that a description has passed over are no responses", {
  table <- cbind(twice_cube, Age = c(NA, sin(1:15)))
  runs <- as_experiment(table, ~ A + Error(1))
  expect_identical(assess_design(runs)$runs, 16L)
})

test_that("an added column is never fixed as the response", {
  sheet <- cbind(run_sheet(find_design(two_level(3), 8), 1), Cost = 12)
  runs <- quietly(as_experiment(sheet))
  runs$Rise <- c(NA, NA, NA, sin(1:5))
  expect_identical(assess_design(runs)$runs, 5L)
  path <- file.path(withr::local_tempdir(), "sheet.csv")
  write_run_sheet(runs, path, "Taste")
  expect_identical(assess_design(path)$runs, 5L)
  expect_identical(assess_design(path, plan = as_experiment(runs))$runs, 5L)
})
