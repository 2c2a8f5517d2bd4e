test_that("the stored sizes are those of DoE.base's arrays", {
  skip_on_cran()
  quietly(skip_if_not_installed("DoE.base", "1.2.5"))
  theirs <- doe_base_sizes()
  ours <- known_sizes()
  key <- function(sizes) {
    counts <- sizes$counts[, seq_len(ncol(ours$counts))]
    paste(sizes$runs, sizes$strength, apply(counts, 1, toString))
  }
  expect_true(all(key(ours) %in% key(theirs)))
  withr::local_seed(1)
  for (i in c(1:12, sample(which(theirs$runs <= 256), 25)) |> thinned(3)) {
    array <- doe_base_array(theirs$name[[i]], theirs$counts[i, ])[[1]]
    levels <- apply(array, 2, max)
    expect_identical(nrow(array), theirs$runs[[i]])
    expect_identical(tabulate(levels, ncol(theirs$counts)), theirs$counts[i, ])
    expect_gte(design_strength(array), theirs$strength[[i]])
  }
})

test_that("a plan that falls short of a known array says so", {
  levels <- rep(c(2, 23), c(21, 1))
  advice <- 'find_design\\(..., runs = 92,\\s+start =\\s+"DoE.base"\\)'
  withr::local_options(width = 200, cli.width = 200)
  expect_message(plan <- find_design(levels, 92, effort = 1e-6), advice)
  expect_identical(plan$known_array, list(runs = 92L, strength = 2L))
  expect_output(print(plan), "DoE.base has an array of strength 2")
  skip_on_cran()
  need("DoE.base")
  for (runs in list(92, NULL)) {
    helped <- plan_for(levels, runs, start = "DoE.base", effort = 1e-6)
    expect_equal(ref_strength(codes_of(helped$design), levels, 2), 2)
    expect_identical(nrow(helped$design), 92L)
    expect_null(helped$known_array)
  }
})

test_that("the notice covers strength, chosen sizes and blocks, and no more", {
  known <- function(levels, runs, ..., is_chosen = FALSE, blocks = 1L) {
    request <- blocked_request(plan_request(levels, ...), blocks)
    cells <- vapply(column_levels(request), function(s) {
      rep_len(seq_len(s) - 1L, runs)
    }, integer(runs))
    unlist(better_known_array(request, cells, is_chosen))
  }
  expect_equal(known(rep(2, 16), 32), c(runs = 32, strength = 3))
  expect_equal(known(rep(2, 9), 16), c(runs = 16, strength = 2))
  expect_equal(known(rep(2, 4), 12, blocks = 3L), c(runs = 12, strength = 2))
  expect_equal(known(rep(2, 9), 14, is_chosen = TRUE)[["runs"]], 12)
  expect_null(known(rep(2, 9), 14))
  expect_null(known(rep(2, 5), 12, blocks = 3L))
  expect_null(known(c(2, 200), 400))
  expect_null(known(rep(2, 9), 16, regular = TRUE))
  expect_null(known(c(A = 2, B = 2, C = 2), 4, exclude = ~ A == 1 & B == 1))
  expect_null(plan_for(rep(2, 7), 8)$known_array)
})

test_that("DoE.base gives the start for blocks and models, or says why not", {
  skip_on_cran()
  need("DoE.base")
  from_doe <- function(...) plan_for(..., start = "DoE.base", effort = 1e-6)
  twos <- rep(2, if (is_sweep) 21 else 15)
  prime <- if (is_sweep) 23 else 11
  blocked <- from_doe(twos, 4 * prime, blocks = prime)
  expect_equal(ref_strength(codes_of(blocked$design), c(twos, prime), 2), 2)
  expect_equal(from_doe(c(twos, prime), model = ~.)$D, 1)
  expect_identical(nrow(from_doe(2:3)$design), 6L)
  expect_refusal(from_doe(rep(2, 9), 14), "argument", "in 14 runs.*have 12, 16")
  expect_refusal(from_doe(c(200, 3)), "argument", "DoE.base has no array")
})

test_that("a file named DoE.base is still a start", {
  withr::local_dir(withr::local_tempdir())
  utils::write.csv(paley(11), "DoE.base", row.names = FALSE)
  expect_identical(nrow(plan_for(rep(2, 3), start = "DoE.base")$design), 12L)
})

test_that("a search goes on while a stronger array is known", {
  skip_on_cran()
  levels <- rep(c(2, 5), c(12, 1))
  plan <- plan_for(levels, 80)
  expect_equal(ref_strength(codes_of(plan$design), levels, 3), 3)
})
