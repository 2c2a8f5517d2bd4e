test_that("no summary is a dump of a list", {
  results <- stored_results()
  plan <- find_design(c(2, 2, 3), 6)
  expect_identical(summary(plan), assess_design(plan))
  expect_identical(summary(results$columns)$gwlp, results$columns$gwlp)
  expect_identical(summary(results$coded_list)$designs, c(1L, 1L))
  expect_identical(summary(results$raw_list)$designs, 3L)
  for (result in c(results, list(
    plan, design_efficiency(plan), attr(results$mapping, "mapping")
  ))) {
    expect_false(
      any(grepl("-none-|Length +Class", capture.output(summary(result))))
    )
  }
})
