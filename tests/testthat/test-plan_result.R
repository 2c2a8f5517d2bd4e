test_that("a plan is a design, with its settings in the order given", {
  plan <- find_design(bakery, 12)
  expect_identical(lapply(plan$design, levels), lapply(bakery, as.character))
  expect_identical(as_coded_design(plan), plan$design)
  expect_identical(class(as.data.frame(plan)), "data.frame")
  expect_identical(assess_design(plan)$gwlp, plan$gwlp)
  expect_named(find_design(bakery, 12, max_order = 2)$gwlp, c("A1", "A2"))
})

test_that("it prints what is proved, and no more", {
  plan <- find_design(bakery, 12)
  expect_printed(plan, "12 runs for 3 factors \\(2 x 3\\^2\\), strength 1")
  expect_printed(plan, "Method: .* 0 1/8 3/8 .*Proved optimal: A1 to A3")
  expect_printed(plan, "6 more runs \\(runs = 18\\), the design can be orth")

  plan <- find_design(rep(2:3, 3), 36, effort = 0.05)
  expect_false(plan$optimal)
  expect_identical(plan$proved, 2L)
  expect_gte(plan$gap$bound, gwlp_lower_bound(36, rep(2:3, 3), 3))
  expect_identical(plan$gap$value, plan$gwlp[["A3"]])
  expect_printed(plan, "A1 and A2 are proved.*A3 is not proved least.*bound of")
  expect_null(plan$orthogonal_runs)

  plan <- find_design(rep(2, 3), 8, blocks = 4)
  expect_printed(plan, "8 runs in 4 blocks.*block's part.* 0 0 3 0")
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
  expect_printed(plan, "Not all main effects")
})
