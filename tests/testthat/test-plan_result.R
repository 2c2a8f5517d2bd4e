test_that("a plan is a design, with its settings in the order given", {
  plan <- find_design(bakery, 12)
  expect_identical(lapply(plan$design, levels), lapply(bakery, as.character))
  expect_identical(as_coded_design(plan), plan$design)
  expect_identical(class(as.data.frame(plan)), "data.frame")
  expect_identical(assess_design(plan)$gwlp, plan$gwlp)
  expect_named(find_design(bakery, 12, max_order = 2)$gwlp, c("A1", "A2"))
})

test_that("a size that has no array is not advised", {
  expect_null(find_design(c(rep(2, 5), 3), 10)$orthogonal_runs)
  expect_identical(find_design(c(rep(2, 4), 3), 10)$orthogonal_runs, 12L)
})

test_that("too few runs give a warning, and a supersaturated design", {
  expect_warning(
    plan <- find_design(rep(2, 10), 6), "at least 11 runs",
    class = "aberration_warning"
  )
  # All ten balanced columns of six runs, whose correlations are all 1/3.
  expect_equal(unname(plan$gwlp[1:2]), c(0, 45 / 9))
  expect_false(plan$estimable)
  expect_identical(plan$D, 0)
})

test_that("D is that of the main effects, within any blocks", {
  for (blocks in c(1, 2, 5)) {
    plan <- find_design(bakery, 10, blocks, effort = 0.05)
    expect_equal(plan$D, ref_efficiency(plan$design, blocks > 1))
  }
  expect_identical(find_design(bakery, 18)$D, 1)
})
