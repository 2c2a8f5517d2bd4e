slopes_sheet <- function(center = 0) {
  settings <- list(
    Dose = c(1.125, 2.5, 4), Time = c(0.25, 2), Lid = c("T", "F")
  )
  run_sheet(plan_for(
    settings, 12,
    model = ~ quad(.), quantitative = c("Dose", "Time"), effort = 0.002
  ), 1, center)
}

test_that("settings that a spreadsheet has changed are restored", {
  sheet <- slopes_sheet(center = 2)
  # A German spreadsheet saves them so. read.csv() makes TRUE of T.
  path <- filled_csv(sheet, function(runs) {
    runs$Dose <- sub("^2.5$", "02.05.26", sub("^1.125", "1125", runs$Dose))
    runs$Time <- sub("^1.125", "1125", runs$Time)
    runs
  })
  messages <- said(runs <- as_experiment(path))
  for (label in c("Dose has \"1125", "Time has \"1125", "02.05.26", "TRUE")) {
    expect_match(messages, paste0(label, "\", a spreadsheet's form"))
  }
  names <- c("Dose", "Time", "Lid")
  expect_identical(as.list(runs[names])[names], as.list(sheet[names])[names])
  expect_equal(judgement(path), judgement(sheet))
})

test_that("a quantity takes the setting that was run, in the planned model", {
  sheet <- slopes_sheet()
  sheet$Time[[2]] <- 1.75
  expect_match(said(found <- design_efficiency(sheet)), "\"1.75\" in row 2")
  model <- ~ (Dose + Time + Lid)^2 + I(Dose^2)
  runs <- data.frame(lapply(sheet[c("Dose", "Time", "Lid")], factor))
  expect_equal(
    found$D, ref_d(ref_columns(runs, model, c("Dose", "Time")), diag(12))
  )
  expect_identical(sum(all.names(formula(sheet)) == "I"), 1L)
  measured <- slopes_sheet()
  measured$Dose <- measured$Dose + seq_len(12) / 100
  expect_match(quietly(assess_design(measured))$verdict, "quad.* can be fitted")
})

test_that("an unknown level is named, and one that replaces another too", {
  sheet <- split_sheet()
  slip <- filled_csv(sheet, function(runs) `[<-`(runs, 3, "Flour", "ryee"))
  expect_match(said(report <- assess_design(slip)), "\"ryee\" in line 4")
  expect_printed(report, "Flour \\(4\\).* not among its settings")
  cooler <- filled_csv(sheet, function(runs) {
    transform(runs, Heat = pmin(Heat, 235))
  })
  expect_match(said(runs <- as_experiment(cooler)), "\"235\" wherever \"240\"")
  expect_setequal(runs$Heat, c(200, 220, 235))
  expect_equal(judgement(runs), judgement(sheet))
})

test_that("a repeated run needs no number", {
  sheet <- split_sheet()
  for (number in c(NA, "4b")) {
    path <- filled_csv(sheet, function(runs) {
      rbind(runs, transform(runs[4, ], Run = number, Std = NA, Gloss = 48.2))
    })
    expect_identical(expect_silent(assess_design(path))$runs, 25L)
  }
})

test_that("the description of another sheet is set aside with the cause", {
  skip_on_cran()
  sheet <- split_sheet()
  other <- run_sheet(plan_for(bakery, 24, list(Load = 6), effort = 0.002), 1)
  edits <- list(
    "no column Flour" = function(runs) runs[names(runs) != "Flour"],
    "Yeast has none of" = function(runs) transform(runs, Yeast = c("a", "b")),
    "runs that were compared" = function(runs) other
  )
  for (cause in names(edits)) {
    path <- filled_csv(sheet, edits[[cause]])
    expect_warning(
      report <- quietly(assess_design(path)), gsub(" ", "\\\\s", cause),
      class = "aberration_warning"
    )
    expect_printed(report, paste("set aside: .*", cause, sep = ""))
    expect_no_match(report$verdict, "Yeast:Heat")
    expect_refusal(assess_design(path, plan = sheet), "design", cause)
  }
})

test_that("the description of a smaller plan does not fit", {
  sheet <- run_sheet(find_design(bakery, 18), 1)
  expect_refusal(
    assess_design(sheet, plan = find_design(bakery[1:2], 6)), "design",
    "Std goes up to 18 in a plan of 6 runs"
  )
})

test_that("centre runs that are typed in need no mark", {
  sheet <- run_sheet(find_design(list(A = c(10, 20), B = 1:2), 8), 1)
  for (numbers in list(NA, 9:11)) {
    runs <- rbind(sheet, data.frame(Run = 9:11, Std = numbers, A = 15, B = 1.5))
    expect_printed(expect_silent(assess_design(runs)), "3 centre runs")
    expect_gwlp(runs, c(0, 0))
    slopes <- quietly(design_efficiency(runs, quantitative = TRUE))
    expect_identical(slopes$residual_df, 8L)
  }
})

test_that("a setting whose rows are all taken out is left out", {
  part <- subset(run_sheet(find_design(bakery, 18), 1), Heat != 220)
  expect_match(said(gwlp(part)), "No row has the setting \"220\" of Heat")
  expect_gwlp(part, c(0, 0, 0))
})

test_that("a sheet that has lost its runs or a column's cells is refused", {
  sheet <- split_sheet()
  model <- ~ Yeast + Heat + Error(Load)
  expect_refusal(assess_design(sheet[0, ], model = model), "design", "no runs")
  for (column in list(NA, as.list(1:24))) {
    sheet$Yeast <- column
    expect_warning(
      expect_refusal(assess_design(sheet, model = model), "design", "Yeast"),
      "does not fit"
    )
  }
})

test_that("a setting that is a thousand times another is not changed", {
  sheet <- run_sheet(find_design(list(Dose = c(1, 1000), G = 1:2), 4), 1)
  added <- data.frame(Run = 5:6, Std = 5:6, Dose = c(0.001, 1e6), G = 1:2)
  runs <- rbind(sheet, added)
  expect_identical(quietly(as_experiment(runs))$Dose, runs$Dose)
})
