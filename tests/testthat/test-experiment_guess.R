guessed_call <- function(report) {
  lines <- utils::capture.output(print(report))
  testthat::expect_match(lines[[1]], "guessed")
  str2lang(paste(lines[2:(grep(" runs, ", lines)[[1]] - 1)], collapse = " "))
}

field_rows <- function() {
  plots <- expand.grid(col = 1:5, row = 1:4, rep = c("I", "II"))[3:1]
  measured(cbind(plots, gen = paste0("g", c(1:20, (1:20 * 8) %% 21))))
}

test_that("a report on a guess opens with the call that states it", {
  expect_identical(
    guessed_call(assess_design(npk)),
    quote(assess_design(npk, model = yield ~ N + P + K + Error(block)))
  )
  expect_match(
    said(as_experiment(npk)),
    "as_experiment(npk, model = yield ~ N + P + K + Error(block))",
    fixed = TRUE
  )
  expect_no_match(printed(assess_design(paley(11))), "guess")
})

test_that("that call gives the same report", {
  skip_on_cran()
  need("readxl")
  files <- utils::read.csv(experiment_file("expected.csv"))$file
  tables <- list(
    npk, CO2, ToothGrowth, composite(), composite()[-(1:8), ], field_rows(),
    transform(twice_cube, Rep = rep(1:2, each = 8), Block = A * B * C),
    transform(npk, yield = replace(yield, 3, NA), `my y` = sqrt(1:24))
  )
  parts <- c("runs", "levels", "gwlp", "blocks", "confounded", "D", "verdict")
  # Alternatives that are stacked have no columns to name.
  paths <- experiment_file(setdiff(files, "paired-choice-a.txt"))
  for (x in c(tables, thinned(paths, 5))) {
    report <- quietly(assess_design(x))
    expect_identical(quietly(eval(guessed_call(report)))[parts], report[parts])
    expect_identical(
      quietly(assess_design(as_experiment(x)))[parts], report[parts]
    )
  }
})

test_that("groups that a guess leaves out get the verdict as blocks", {
  plots <- field_rows()
  fit <- stats::lm(Gloss ~ rep / (factor(row) + factor(col)) + gen, plots)
  expect_printed(assess_design(plots), paste0(
    "100% and 19 residual df. The runs are also grouped by row, col.* ",
    "[0-9.]+% and ", fit$df.residual, " residual df"
  ))
  stated <- assess_design(plots, model = Gloss ~ gen + Error(rep))
  expect_no_match(printed(stated), "also grouped")
})

test_that("what is no factor causes no refusal", {
  for (column in list(c(1, 1, NA, NA), c(1, 2, 2, NA), as.list(1:4))) {
    table <- measured(twice_cube)
    table$Round <- rep(column, 4)
    expect_identical(factors_of(table), c("A", "B", "C"))
    expect_printed(assess_design(table[-4]), "Round .unusable.* Round: has")
  }
  halves <- transform(measured(twice_cube), Round = replace(A, 3, NA))
  expect_printed(assess_design(halves), "also grouped by Round.* Round")
  noted <- cbind(twice_cube, Seen = c("door open", rep("", 15)))
  expect_identical(factors_of(noted), c("A", "B", "C"))
})

test_that("factors that are named or numbered like units stay factors", {
  need("MASS")
  expect_identical(factors_of(MASS::genotype), c("Litter", "Mother"))
  press <- expand.grid(Force = 1:10, Depth = c(2, 4), Pot = c("a", "b"))
  expect_identical(factors_of(measured(press)), names(press))
})
