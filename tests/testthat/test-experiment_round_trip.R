test_that("an edited sheet has its plan's experiment, in every form", {
  skip_on_cran()
  lapply(c("openxlsx", "readxl"), need)
  withr::local_seed(as.integer(Sys.getenv("SHEET_SEED", "30")))
  folder <- withr::local_tempdir()
  for (trial in 1:25) {
    request <- random_request()
    plan <- request$plan
    sheet <- quietly(run_sheet(plan, trial))
    runs <- sheet
    runs$Gloss <- random_response(nrow(sheet))
    changes <- sample(run_edits, sample(0:2, 1))
    runs <- edited(runs, c(changes, sample(tidy_edits, 3)), request)

    # The plan's own results, or those of the runs that were done, all stated.
    expected <- judgement(plan)
    if (length(changes) > 0) {
      done <- done_runs(runs, request)
      arguments <- list(
        done,
        factors = names(request$settings), model = plan$model,
        quantitative = plan$quantitative,
        blocks = stats::reformulate(c("1", request$blocks))
      )
      expected <- do.call(judgement, arguments)
      expected$power <- as.list(quietly(do.call(
        design_power, c(arguments, request["variance_ratio"])
      )))[1:5]
      expect_identical(
        utils::tail(expected$strata$df, 1), ref_residual_df(done, request)
      )
    }

    paths <- filled_files(sheet, runs, folder)
    for (x in c(list(runs), paths)) expect_equal(judgement(x), expected)
    expect_equal(judgement(quietly(as_experiment(paths[[3]]))), expected)
    unlink(file.path(folder, "comma-description.txt"))
    expect_equal(judgement(paths[[2]], plan = plan), expected)
    expect_equal(judgement(utils::read.csv(paths[[2]]), plan = plan), expected)
  }
})

test_that("a CSV sheet alone still has its factors and blocks", {
  skip_on_cran()
  withr::local_seed(as.integer(Sys.getenv("SHEET_SEED", "31")))
  for (trial in 1:60) {
    request <- random_request()
    runs <- quietly(run_sheet(request$plan, trial))
    runs$Gloss <- random_response(nrow(runs))
    edits <- c(sample(run_edits, sample(0:1, 1)), sample(tidy_edits[-7], 2))
    report <- quietly(assess_design(as_file(edited(runs, edits, request))))
    factors <- names(report$levels)
    # In rows and columns, a response of 0 and 1 can be just like a factor.
    if ("Row" %in% request$blocks && setequal(stats::na.omit(runs$Gloss), 0:1)) {
      expect_printed(report, "does not show where the factors end")
      factors <- utils::head(factors, length(request$settings))
    }
    expect_identical(factors, names(request$settings))
    expect_setequal(as.character(names(report$blocks)), request$blocks)
    expect_printed(report, "the model is not known")
  }
})
