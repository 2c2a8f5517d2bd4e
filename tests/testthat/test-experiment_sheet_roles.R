test_that("a CSV sheet alone still has its factors and blocks", {
  skip_on_cran()
  withr::local_seed(31)
  for (trial in thinned(1:60, 4)) {
    request <- random_request()
    runs <- quietly(run_sheet(request$plan, trial))
    runs$Gloss <- random_response(nrow(runs))
    edits <- c(sample(run_edits, sample(0:1, 1)), sample(tidy_edits[-7], 2))
    report <- quietly(assess_design(as_file(edited(runs, edits, request))))
    factors <- names(report$levels)
    # In rows and columns, a response of 0 and 1 can be just like a factor.
    if ("Row" %in% request$blocks && all(runs$Gloss %in% c(0:1, NA))) {
      expect_printed(report, "does not show where the factors end")
      factors <- utils::head(factors, length(request$settings))
    }
    expect_identical(factors, names(request$settings))
    expect_setequal(as.character(names(report$blocks)), request$blocks)
    expect_printed(report, "the model is not known")
  }
})

test_that("scores are no factor of a lattice", {
  skip_on_cran()
  withr::local_seed(32)
  plan <- find_design(list(Variety = 1:9), 27, list(Rep = 3, Block = 3))
  for (seed in thinned(1:30, 5)) {
    runs <- data.frame(run_sheet(plan, seed), Gloss = sample(9, 27, TRUE))
    expect_named(quietly(read_design(as_file(runs))), "Variety")
  }
})

test_that("results or dates between Run and Std are no blocks", {
  sheet <- run_sheet(find_design(bakery, 18, list(Day = 2)), 1)
  for (added in list(sin(1:18), as.Date("2026-03-01") + 1:18 %/% 4)) {
    runs <- merge(data.frame(Run = 1:18, Added = added), sheet)
    report <- assess_design(runs)
    expect_named(report$levels, names(bakery))
    expect_named(report$blocks, "Day")
  }
})

test_that("a factor with an empty cell is not passed over", {
  runs <- data.frame(run_sheet(find_design(bakery, 18), 1))
  runs$Yeast[[5]] <- NA
  expect_refusal(assess_design(runs), "design", "\"Yeast\" .* row 5")
})

test_that("the two orders show blocks and factors wherever they stand", {
  skip_on_cran()
  withr::local_seed(33)
  plan <- plan_for(bakery, 36, list(Week = 2, Shift = 2), effort = 0.002)
  for (seed in 1:10) {
    runs <- data.frame(run_sheet(plan, seed), Gloss = stats::rnorm(36))
    runs$Date <- as.Date("2026-03-01") + runs$Run %/% 5
    report <- quietly(assess_design(runs[sample(length(runs))]))
    expect_setequal(names(report$levels), names(bakery))
    expect_named(report$blocks, c("Week", "Shift"))
  }
})
