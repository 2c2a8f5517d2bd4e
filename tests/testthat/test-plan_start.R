test_that("a plan is never worse than the best columns of its start", {
  # With next to no effort, the search alone does not reach these.
  array <- doe_array("L52.2.16.13.1")
  levels <- rep(c(2, 13), c(16, 1))
  plan <- plan_for(levels, start = array, effort = 0.001)
  expect_identical(nrow(plan$design), 52L)
  expect_equal(plan$gwlp, best_columns(array, levels)$gwlp)
  expect_match(plan$method, "start")
  expect_lt(plan_for(levels, 52, effort = 0.001)$strength, 2)
})

test_that("a start is improved, and meets blocks and exclusions", {
  arrays <- example_designs("oa18")
  plan <- quietly(find_design(
    rep(3, 4), 18, blocks = 3, exclude = ~ X1 + X2 + X3 == 0,
    start = c(arrays, paley(11))
  ))
  codes <- codes_of(plan$design)
  expect_equal(ref_strength(codes, rep(3, 5)), 2)
  expect_false(any(rowSums(codes[, 1:3]) == 0))
  poor <- ref_points(c(2, 2, 2))[, c(1, 1, 2, 3)]
  expect_equal(unname(plan_for(rep(2, 4), start = poor)$gwlp), c(0, 0, 0, 1))
})

test_that("a start that does not fit is refused", {
  arrays <- example_designs("oa18")
  expect_refusal(
    find_design(rep(3, 4), 27, start = arrays), "argument", "only of 18"
  )
  expect_refusal(
    find_design(c(2, 3), start = arrays), "argument", "`start`.*None of the"
  )
  expect_refusal(
    find_design(c(2, 3), start = arrays$F1), "argument",
    "1 column with 2 levels"
  )
})
