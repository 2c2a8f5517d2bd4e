test_that("a file comes back with each column in its own type", {
  sheet <- split_sheet()
  days <- as.Date("2026-03-01") + seq_len(24) %/% 5
  runs <- as_experiment(filled_csv(sheet, function(runs) {
    cbind(runs, Date = days, Seen = c("door open", rep(NA, 23)))
  }))
  expect_equal(data.frame(runs)[names(sheet)], data.frame(sheet))
  expect_identical(runs$Gloss, stored_yield(24))
  expect_identical(runs$Date, days)
  expect_identical(runs$Seen[1:2], c("door open", NA))
  expect_identical(
    deparse1(formula(runs)),
    "Gloss ~ Yeast + factor(Heat) + Flour + Yeast:factor(Heat) + Error(Load)"
  )
  expect_equal(
    unname(aov_df(stats::aov(formula(runs), runs))), unname(strata_df(sheet))
  )
})

test_that("the description stays through the edits of base R", {
  sheet <- split_sheet()
  expected <- strata_df(sheet)
  add <- function(scale) transform(sheet, y = scale * Run)
  for (runs in list(
    rev(sheet), sheet[24:1, -1], subset(sheet, Run > 0), add(2),
    cbind(Day = 1, sheet), merge(sheet, data.frame(Run = 1:24, y = 0)),
    rbind(sheet[1:5, ], sheet[-(1:5), ]), within(sheet, y <- Run)
  )) {
    expect_identical(strata_df(runs), expected)
  }
  expect_identical(class(sheet[c("Heat", "Flour")]), "data.frame")
  expect_named(expect_silent(as_coded_design(sheet[4:5])), c("Yeast", "Heat"))
})

test_that("what an object records becomes columns", {
  need("FrF2")
  designs <- quietly(list(
    FrF2::FrF2(16, 4, WPs = 4, nfac.WP = 2), FrF2::FrF2(8, 4, ncenter = 3)
  ))
  for (design in designs) {
    runs <- quietly(as_experiment(design))
    expect_equal(judgement(runs[order(runs$C), ]), judgement(design))
  }
  expect_identical(sum(runs$CenterPt == 0), 3L)
})

test_that("a fit gives the terms that a description can hold", {
  fit <- stats::aov(yield ~ N * P + Error(block), npk)
  expect_equal(strata_df(as_experiment(fit)), aov_df(fit))
  fit <- stats::lm(mpg ~ wt + factor(cyl) + am, mtcars)
  expect_match(said(runs <- as_experiment(fit)), "leaves out wt")
  expect_identical(assess_design(runs)$quantitative, "am")
})

test_that("value labels are levels, unless the factor is quantitative", {
  table <- data.frame(B = rep(1:2, each = 3))
  table$A <- structure(
    c(3, 1, 2, 3, 1, 2),
    labels = c(none = 9, high = 3, low = 1), class = "haven_labelled"
  )
  expect_identical(levels(as_coded_design(table)$A), c("low", "2", "high"))
  expect_identical(design_efficiency(table, ~A, "A")$terms$df, 1L)
})

test_that("a block that the model has as a term is not in Error() too", {
  runs <- cbind(run_sheet(find_design(bakery, 18, 2), 1), y = sin(1:18))
  runs <- as_experiment(runs, y ~ Block + Yeast)
  expect_identical(deparse1(formula(runs)), "y ~ Block + Yeast")
})

test_that("declared levels and counted centre runs are carried", {
  sheet <- split_sheet()
  runs <- as_experiment(sheet, levels = list(Yeast = c("fresh", "dry")))
  expect_identical(expect_silent(strata_df(runs)), strata_df(sheet))
  expect_identical(levels(quietly(as_coded_design(runs))$Yeast)[[1]], "fresh")
  wider <- quietly(as_experiment(twice_cube, levels = list(A = -1:1)))
  expect_identical(quietly(assess_design(wider))$unbalanced, "A")
  plan <- find_design(list(A = c(10, 20), B = c("x", "y")), 8)
  centred <- quietly(run_sheet(plan, 1, center = 2))
  runs <- quietly(as_experiment(centred, center = TRUE))
  expect_equal(strata_df(runs, ~A), c(`Within A` = 2, `Within Residual` = 7))
  again <- quietly(run_sheet(centred, 2, center = 1))
  expect_identical(again$CenterPt == 0, again$A == 15)
})
