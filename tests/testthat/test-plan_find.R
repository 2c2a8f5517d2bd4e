test_that("plans have the least GWLP of each complete catalogue", {
  skip_on_cran()
  cases <- list(
    list(16, rep(2, 10), c(0, 0, 8, 18, 16, 8, 8, 5, 0, 0)),
    list(16, rep(c(4, 2), c(2, 6)), c(0, 0, 14, 21, 12, 10, 6, 0)),
    list(16, rep(4, 3), c(0, 0, 3)),
    list(24, rep(2, 7), c(0, 0, 0, 35 / 9, 0, 4 / 9, 0)),
    list(27, rep(3, 4), c(0, 0, 0, 2)), list(27, rep(3, 5), c(0, 0, 2, 6, 0))
  )
  for (case in thinned(cases, 2)) {
    plan <- find_design(case[[2]], case[[1]])
    expect_equal(ref_gwlp(codes_of(plan$design), case[[2]]), case[[3]])
    expect_equal(unname(plan$gwlp), case[[3]])
    expect_gte(plan$proved, 2)
  }
})

test_that("tiny plans are those of brute force, and no proof is wrong", {
  skip_on_cran()
  withr::local_seed(41)
  kinds <- c("exclude", "keep", "blocks")
  for (wanted in asplit(ref_points(c(2, 2, 2)) == 1, 1)) {
    plans <- replicate(
      if (is_sweep) 12 else 2, simplify = FALSE,
      expect_brute_force(kinds[wanted], if (is_sweep) 20000 else 3000)
    )
    if (!any(wanted)) expect_true(any(vapply(plans, `[[`, NA, "optimal")))
  }
})

test_that("known optima are found and proved", {
  skip_on_cran()
  # Each of the three pairs of two-level factors leaves 8 of 72 runs over.
  plan <- find_design(c(2, 2, 2, 3, 3, 4), 72)
  expect_equal(plan$gwlp[["A3"]], 3 * 8 * 8 / 72^2)
  expect_gte(plan$proved, 3)
  # Saturated arrays have one GWLP; the first code is Nordstrom and Robinson's.
  cases <- list(c(256, 2, 16), c(100, 2, 99), c(81, 3, 40), c(64, 8, 9))
  for (case in thinned(cases, 3)) {
    plan <- find_design(rep(case[[2]], case[[3]]), case[[1]])
    expect_true(plan$optimal)
    expect_identical(plan$proved, as.integer(case[[3]]))
    expect_identical(plan$strength, if (case[[1]] == 256) 5L else 2L)
  }
})

test_that("any size has even levels, and main effects if it has room", {
  skip_on_cran()
  withr::local_seed(42)
  for (i in 1:25) {
    levels <- sample(2:6, sample(7, 1), TRUE)
    runs <- max(2, 1 + sum(levels - 1) + sample(-3:9, 1))
    plan <- plan_for(levels, runs, effort = 0.02)
    codes <- codes_of(plan$design)
    expect_identical(dim(codes), as.integer(c(runs, length(levels))))
    spreads <- vapply(plan$design, function(own) diff(range(table(own))), 1)
    expect_lte(max(spreads), 1)
    expect_identical(has_main_effects(codes, levels), runs > sum(levels - 1))
    expect_equal(plan$gwlp, gwlp(plan))
  }
})

test_that("many kinds of factor are searched as well", {
  skip_on_cran()
  levels <- 2:16
  plan <- find_design(levels, 130, effort = 0.01, max_order = 2)
  withr::local_seed(43)
  random <- replicate(20, gwlp(coded(balanced_codes(130, levels), levels), 2))
  expect_equal(plan$gwlp[["A1"]], random[[1, 1]])
  expect_lt(plan$gwlp[["A2"]], 0.6 * min(random[2, ]))
})

test_that("a seed gives one design on every engine, and leaves R's alone", {
  skip_on_cran()
  effort <- if (is_sweep) 0.03 else 0.005
  search <- function(seed = 1) {
    list(
      find_design(rep(2:4, c(4, 3, 1)), 36, effort = effort, seed = seed),
      find_design(rep(2, 9), 32, blocks = 4, effort = effort, seed = seed)
    )
  }
  withr::local_seed(44)
  before <- .Random.seed
  expected <- search()
  expect_identical(.Random.seed, before)
  for_each_engine(function() expect_identical(search(), expected))
  expect_false(identical(search(2)[[1]]$design, expected[[1]]$design))
})

test_that("more effort never gives a worse design", {
  skip_on_cran()
  words <- t(vapply(c(0.001, 0.02, 0.05, 0.1), function(effort) {
    find_design(rep(2:4, c(4, 3, 3)), 28, effort = effort)$gwlp
  }, numeric(10)))
  expect_identical(do.call(order, asplit(words[4:1, ], 2)), 1:4)
  expect_false(identical(words[4, ], words[1, ]))
})

test_that("a time limit that strikes is reported, with a valid design", {
  quietly(expect_message(
    plan <- find_design(rep(2:3, 6), 36, time_limit = 0), "time limit"
  ))
  expect_true(plan$timed_out)
  expect_identical(plan$gwlp[["A1"]], 0)
  expect_printed(plan, "time limit")
  expect_false(find_design(bakery, 12)$timed_out)
})

test_that("a long search shows the best so far", {
  skip_on_cran()
  local_progress_bars()
  shown <- capture_messages(
    find_design(rep(2:4, 4), 60, effort = 1e6, time_limit = 3)
  )
  expect_match(shown, "best so far: A[23] = [0-9]", all = FALSE)
})

test_that("blocks are equal, and take the highest interactions", {
  plan <- find_design(c(A = 2, B = 2, C = 2), 8, blocks = 2)
  expect_named(plan$design, c("A", "B", "C", "Block"))
  codes <- codes_of(plan$design)
  expect_length(unique(rowSums(codes) %% 2), 1)
  expect_equal(unname(plan$gwlp), c(0, 0, 0))
  expect_equal(unname(plan$block_words), c(0, 0, 0, 1))
  expect_true(plan$optimal)
  # The usual blocking of 2^5 in four: two triples and one set of four.
  plan <- find_design(rep(2, 5), 32, blocks = 4)
  expect_equal(
    ref_gwlp(codes_of(plan$design), c(rep(2, 5), 4))[1:5], c(0, 0, 0, 2, 1)
  )
  expect_output(print(assess_design(plan)), "Blocks: Block \\(4 groups")
  expect_identical(ncol(as_coded_design(plan, blocks = TRUE)), 6L)
})

test_that("bad requests name the way out", {
  skip_on_cran()
  refuses <- function(pattern, ..., kind = "argument") {
    expect_refusal(find_design(...), kind, pattern)
  }
  refuses("must give the factors")
  refuses("\"B\" has only one level.*leave it out", c(A = 2, B = 1))
  refuses("only one level.*go in a vector", list(A = 2, B = 3))
  refuses(
    "\"Tin\" has the setting \"a\" more than once", list(Tin = c("a", "b", "a"))
  )
  refuses("two or more different levels", list(A = c(1, NA)))
  refuses("two or more different levels", list(A = NULL, B = 1:2))
  refuses("2,001 settings", list(A = 1:2001))
  refuses("number of levels", c(2, 2.5))
  refuses("named \"A\"", c(A = 2, A = 2), kind = "design")
  refuses("5 equal blocks.*10 or 15", bakery, 12, blocks = 5)
  refuses("Rename the factor", c(Block = 2, B = 2), 8, blocks = 2)
  refuses("`runs` must be one whole number from 2", bakery, 1)
  refuses("`effort` must be", bakery, effort = 0)
  refuses("`seed` must be", bakery, seed = NA)
  refuses("only 3 factors", bakery, max_order = 4)
  refuses("`keep` and `start` cannot", bakery, keep = diag(3), start = diag(3))
  refuses("limit for a plan is 2,000", bakery, 1e12, kind = "too_large")
  refuses("limit for a plan is 200", rep(2, 201), kind = "too_large")
  refuses("at least 2,541 runs", rep(255, 10), kind = "too_large")
})

test_that("enumeration proves what the bounds leave open", {
  skip_on_cran()
  plan <- quietly(find_design(rep(2, 6), 20))
  best <- rank_designs(enumerate_designs(rep(2, 6), 20), FALSE)[1, -(1:4)]
  expect_true(plan$optimal)
  expect_equal(plan$gwlp, unlist(best))
  # The best of OApackage's 25 arrays.
  plan <- find_design(rep(c(2, 4), c(6, 2)), 16)
  expect_true(plan$optimal)
  expect_gwlp(plan, c(0, 0, 14, 21, 12, 10, 6, 0))
})

test_that("a huge plan is the same on any number of threads", {
  skip_on_cran()
  on_threads <- function(threads) {
    withr::local_options(aberration.threads = threads)
    effort <- if (is_sweep) 0.1 else 0.005
    plan_for(rep(2, 60), 640, effort = effort, time_limit = Inf)
  }
  plan <- on_threads(2)
  expect_identical(on_threads(1), plan)
  signs <- 2 * codes_of(plan$design) - 1
  expect_equal(crossprod(signs), diag(640, 60), ignore_attr = TRUE)
  expect_true(all(crossprod(signs[, 1] * signs, signs) == 0))
})
