# The plan's rank among these designs, from 1.
rank_among <- function(plan, designs, ...) {
  ranking <- quietly(rank_designs(c(list(plan$design), unclass(designs)), ...))
  ranking$rank[ranking$index == 1]
}

test_that("plans are the best arrays of the paper's case studies", {
  skip_on_cran()
  for (best in list(
    example_designs("oa16")$F5, example_designs("oa18")$F3,
    example_designs("oa25")$F1
  )) {
    plan <- find_design(levels_of(best), nrow(best))
    expect_true(is_isomorphic(plan, best))
    expect_true(plan$optimal && plan$tie_proved)
  }
})

test_that("no array of a complete catalogue ranks above the plan", {
  skip_on_cran()
  for (case in list(
    list(16, rep(2, 13), 2), list(16, c(4, rep(2, 9)), 2),
    list(16, rep(4, 3), 2), list(18, c(2, rep(3, 6)), 2),
    list(20, rep(2, 7), 2), list(24, c(6, rep(2, 5)), 2),
    list(32, rep(2, 12), 3), list(48, c(3, rep(2, 6)), 3),
    list(36, rep(6, 3), 2), list(125, rep(5, 4), 3)
  ) |> thinned(2)) {
    plan <- find_design(case[[2]], case[[1]])
    arrays <- enumerate_designs(case[[2]], case[[1]], case[[3]])
    expect_identical(rank_among(plan, arrays), 1L)
    expect_true(plan$tie_proved)
  }
})

test_that("saturated plans spread their words as Paley's matrices do", {
  skip_on_cran()
  cases <- list(c(24, 1 / 9), c(32, 1 / 16), c(48, 1 / 9), c(64, 1 / 4))
  for (case in cases[if (is_sweep) 1:4 else 1:2]) {
    runs <- case[[1]]
    plan <- find_design(rep(2, runs - 1), runs)
    signs <- 2 * codes_of(plan$design) - 1
    expect_equal(crossprod(signs), diag(runs, runs - 1))
    sums <- combn(runs - 1, 2, function(pair) {
      max(abs(crossprod(signs[, -pair], signs[, pair[1]] * signs[, pair[2]])))
    })
    expect_lte(max(sums / runs)^2, case[[2]] + 1e-12)
    expect_false(plan$tie_proved)
  }
})

test_that("trades of levels take a regular fraction's complete words apart", {
  skip_on_cran()
  for (case in thinned(list(c(27, 3, 13), c(64, 4, 21), c(32, 2, 24)), 3)) {
    levels <- rep(case[[2]], case[[3]])
    regular <- find_design(levels, case[[1]], regular = TRUE, effort = 0.1)
    plan <- find_design(levels, case[[1]], effort = 0.5)
    expect_equal(plan$gwlp, regular$gwlp)
    expect_identical(rank_among(regular, list(plan), max_order = 3), 2L)
  }
})

test_that("D goes before the tables", {
  skip_on_cran()
  # All pairs of seven treatments can meet once in blocks of three.
  plan <- find_design(7, 21, blocks = 7)
  expect_equal(plan$D, 7 * 2 / (3 * 6))
  for (case in list(list(8, c(4, 4)), list(12, c(6, 4, 2)))) {
    plan <- find_design(case[[2]], case[[1]])
    arrays <- as.list(enumerate_designs(case[[2]], case[[1]], 1))
    tied <- Filter(function(own) identical(gwlp(own), plan$gwlp), arrays)
    efficiencies <- vapply(tied, ref_efficiency, 1)
    expect_gt(diff(range(efficiencies)), 1e-3)
    expect_equal(plan$D, max(efficiencies))
    expect_identical(rank_among(plan, tied[efficiencies > plan$D - 1e-9]), 1L)
  }
})

test_that("the tie-break keeps the constraints and the words", {
  skip_on_cran()
  withr::local_seed(71)
  for (trial in 1:8) {
    levels <- c(2, 2, sample(2:4, 4, TRUE))
    keep <- random_codes(3, levels)[seq_len(trial %% 4), , drop = FALSE]
    keep[, 1] <- 0L
    request <- plan_request(
      lapply(levels, function(s) 1:s - 1),
      if (trial > 4) ~ X1 + X2 + X3 > levels[[3]], if (nrow(keep) > 0) keep
    )
    request <- quietly(blocked_request(request, 1 + trial %% 2))
    columns <- column_levels(request)
    request <- core_request(request, 24)
    effort <- if (is_sweep) 0.1 else 0.02
    plain <- cpp_find_design(request, list(), effort, 1, Inf, FALSE)$cells
    cells <- cpp_find_design(request, list(), effort, 1, Inf, TRUE)$cells
    expect_true(all(cells[seq_len(nrow(keep)), 1:6] == keep))
    if (trial > 4) expect_lte(max(rowSums(cells[, 1:3])), levels[[3]])
    aims <- ref_aims(rbind(
      point_counts(cells, columns), point_counts(plain, columns)
    ), columns, trial %% 2 == 1)
    expect_identical(do.call(order, asplit(aims, 2)), 1:2)
  }
})

test_that("ties depend on neither engine nor options, and gain with effort", {
  skip_on_cran()
  search <- function(effort) find_design(rep(2, 39), 40, effort = effort)
  plans <- lapply(c(1, 0.1, 0.01), search)
  for_each_engine(function() expect_identical(search(0.1), plans[[2]]))
  withr::with_options(
    list(aberration.invariant_budget = 1),
    expect_true(find_design(rep(5, 3), 25)$tie_proved)
  )
  ranking <- rank_designs(plans, max_order = 4)
  expect_identical(ranking$index, 1:3)
  expect_gt(ranking$rank[[3]], 1)
})

test_that("a tie is not proved while its tables are out of reach", {
  plan <- find_design(c(10, 10, 2), 100, effort = 0.001)
  expect_false(plan$tie_proved)
  expect_true(find_design(c(10, 2), 20)$tie_proved)
})
