test_that("an edited sheet has its plan's experiment, in every form", {
  skip_on_cran()
  lapply(c("openxlsx", "readxl"), need)
  withr::local_seed(30)
  folder <- withr::local_tempdir()
  for (trial in seq_len(if (is_sweep) 25 else 4)) {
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
      # The report's df depend on the variance ratio, which it has no argument
      # for.
      if (request$variance_ratio != 1) {
        stated <- quietly(do.call(as_experiment, arguments))
        attr(stated, "experiment")$layout$variance_ratio <-
          request$variance_ratio
        expected$verdict <- quietly(assess_design(stated))$verdict
      }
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
