ranks_of <- function(designs, ...) {
  ranking <- rank_designs(designs, ...)
  ranking$rank[order(ranking$index)]
}

test_that("the paper's arrays have their ranks", {
  expect_equal(ranks_of(example_designs("oa16")), c(6, 4, 5, 3, 1, 2))
  expect_equal(ranks_of(example_designs("oa18")), c(2, 3, 1))
  expect_equal(ranks_of(example_designs("oa25")), 1:2)
  expect_equal(
    ranks_of(example_designs("oa16"), max_order = 3), c(3, 2, 2, 1, 1, 1)
  )
  expect_equal(ranks_of(example_designs("oa16"), tie_break = FALSE), rep(1, 6))
  expect_printed(
    rank_designs(example_designs("oa18")),
    "F3 is the best of 3.*F1, has the same GWLP.*1/4.*48 against 32"
  )
})

test_that("the catalogues have their classes and winners", {
  cases <- list(
    list(
      "oa16_2-10", 10, c(15, 23, 49, 67, 72, 77),
      c(0, 0, 8, 18, 16, 8, 8, 5, 0, 0)
    ),
    list("oa27_3-4", 87, 711, c(0, 0, 0, 2)),
    list("oa16_4-2_2-6", 8, c(12, 19), c(0, 0, 14, 21, 12, 10, 6, 0)),
    list("oa16_4-3", 1, 1:2, c(0, 0, 3))
  )
  for (case in cases) {
    ranking <- rank_designs(catalogue_path(case[[1]]), tie_break = FALSE)
    expect_equal(max(ranking$gma_rank), case[[2]])
    expect_equal(ranking$index[ranking$rank == 1], case[[3]])
    expect_identical(unlist(ranking[1, -(1:4)], use.names = FALSE), case[[4]])
  }
  expect_identical(max(ranks_of(catalogue_path("oa16_2-10"))), 75L)
  expect_identical(max(ranks_of(catalogue_path("oa27_3-4"))), 268L)
})

test_that("so have the large catalogues, as in OApackage's", {
  for (case in list(
    list(24, rep(2, 7), 909, 1, c(0, 0, 0, 35 / 9, 0, 4 / 9, 0)),
    list(27, rep(3, 5), 466, 4, c(0, 0, 2, 6, 0))
  )) {
    ranking <- rank_designs(large_catalogue(case[[1]], case[[2]]), FALSE)
    expect_equal(max(ranking$gma_rank), case[[3]])
    expect_equal(sum(ranking$rank == 1), case[[4]])
    expect_identical(unlist(ranking[1, -(1:4)], use.names = FALSE), case[[5]])
  }
})

test_that("ranks follow the defined patterns, on every engine", {
  skip_on_cran()
  withr::local_seed(26)
  for (levels in list(c(2, 3, 4), rep(2, 5), c(3, 3, 2, 2), c(17, 2))) {
    codes <- lapply(sample(c(5, 12, 70), 30, TRUE), random_codes, levels)
    words <- t(vapply(codes, ref_gwlp, levels + 0, levels))
    for_each_engine(function() {
      ranking <- quietly(rank_designs(lapply(codes, coded, levels), FALSE))
      expect_identical(
        ranking$index, do.call(order, asplit(round(words, 9), 2))
      )
      expect_equal(unname(as.matrix(ranking[-(1:4)])), words[ranking$index, ])
    })
  }
})

test_that("patterns are right at the edges of the lanes, with equal runs", {
  skip_on_cran()
  withr::local_seed(43)
  for (levels in list(c(2, 2), c(2, 3, 4, 5), c(2, 2, 3, 3, 4, 4, 5))) {
    runs <- c(5, 15:17, 31:33, 64, 65, 100, 130, 228, 229)
    codes <- lapply(runs, balanced_codes, levels)
    words <- t(vapply(codes, function(own) {
      vapply(1:2, function(k) sum(ref_measure(own, levels, k, "aberration")), 1)
    }, c(0, 0)))
    raws <- lapply(codes, function(own) array(as.raw(own), dim(own)))
    ranking <- quietly(rank_designs(raws, FALSE, 2))
    expect_equal(unname(as.matrix(ranking[-(1:4)])), words[ranking$index, ])
  }
})

test_that("ties fall by the defined tables, on every engine", {
  skip_on_cran()
  withr::local_seed(44)
  for (levels in list(rep(2, 5), rep(3, 4), c(2, 3, 2, 3))) {
    # Copies of all runs keep the aberrations, and fill more words.
    small <- replicate(60, balanced_codes(6, sample(levels)), FALSE)
    expected <- ref_ranks(small)
    for (copies in list(1, 10, 11, 32, 42, 43, 1:2)) {
      arrays <- Map(function(codes, times) {
        cells <- codes[sample(rep(1:6, times)), ]
        array(as.raw(cells + sample(0:1, 1)), dim(cells))
      }, small, copies)
      found <- engine_values(\() quietly(ranks_of(arrays)))
      expect_identical(found, list(expected))
    }
  }
})

test_that("orthogonal arrays have their defined ranks", {
  skip_on_cran()
  for (size in list(list(rep(2, 6), 16), list(c(2, 3, 3, 3), 18))) {
    arrays <- enumerate_designs(size[[1]], size[[2]])
    expect_identical(ranks_of(arrays), ref_ranks(lapply(arrays, codes_of)))
  }
})

test_that("limits on tables hold in the tie-break", {
  withr::local_options(aberration.max_rows = 1)
  expect_refusal(
    rank_designs(example_designs("oa16")), "too_large", "distinct values"
  )
})

test_that("a renumbered copy ties with its original", {
  skip_on_cran()
  withr::local_seed(27)
  for (name in c("oa16_4-2_2-6", "oa16_4-3")) {
    arrays <- read_designs(catalogue_path(name))
    ranks <- ranks_of(c(arrays, lapply(arrays, scramble)))
    expect_identical(ranks, rep(ranks_of(arrays), 2))
  }
})

test_that("a tie that is over the budget stays, and is said", {
  withr::local_options(aberration.invariant_budget = 100)
  expect_message(ranking <- rank_designs(example_designs("oa25")), "Ties stay")
  expect_identical(ranking$rank, c(1L, 1L))
  expect_identical(attr(ranking, "unresolved_order"), 3L)
  expect_printed(ranking, "over the budget")
})

test_that("other levels are an error, and other run sizes are pointed out", {
  designs <- list(
    a = ref_points(2:3), b = ref_points(3:2), c = paley(3), d = paley(7)
  )
  expect_refusal(
    rank_designs(designs), "design", "\"c\" has the levels 2\\^3.*2 x 3"
  )
  expect_message(rank_designs(list(paley(3), ref_points(c(2, 2, 2)))), "4, 8")
  constant <- file_with(c("2 2 2", "1", "0 1", "1 0", "2", "0 0", "1 0", "-1"))
  expect_refusal(rank_designs(constant), "design", "Design 2.*one level")
})
