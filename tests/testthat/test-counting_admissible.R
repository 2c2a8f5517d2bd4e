count_keys <- function(counts) {
  do.call(paste, counts[names(counts) != "designs"])
}

expect_design_with <- function(answer, counts, levels, strength) {
  expect_true(answer)
  codes <- codes_of(attr(answer, "design"))
  expect_identical(anyDuplicated(codes), 0L)
  terms <- ref_points(levels)
  own <- terms[match(names(counts), ref_labels(terms)), , drop = FALSE]
  found <- lapply(asplit(own, 1), ref_counts, codes = codes, levels = levels)
  expect_equal(found, unname(counts), ignore_attr = TRUE)
  expect_lt(sum(ref_gwlp(codes, levels)[seq_len(strength)]), 1e-12)
}

test_that("3^3 in 9 runs has the paper's four count vectors", {
  counts <- admissible_counts("A:B:C", c(3, 3, 3), 9, 2)
  expect_identical(count_keys(counts), c("0 0 9", "0 9 0", "3 3 3", "9 0 0"))
  expect_identical(counts$designs, c(1L, 1L, 9L, 1L))
})

test_that("5^3 in 25 runs has 396, from all Latin squares", {
  counts <- admissible_counts(c(1, 1, 1), c(5, 5, 5), 25, 2)
  expect_identical(nrow(counts), 396L)
  expect_identical(sum(counts$designs), 161280L)
  expect_identical(ncol(unique(apply(counts[1:5], 1, sort), MARGIN = 2)), 27L)
  withr::with_options(list(aberration.threads = 1), {
    expect_identical(admissible_counts(c(1, 1, 1), c(5, 5, 5), 25, 2), counts)
  })
  given <- list("X1:X2:X3" = c(17, 2, 2, 2, 2))
  expect_design_with(
    is_admissible(given, c(5, 5, 5), 25, 2), given, c(5, 5, 5), 2
  )
  answer <- is_admissible(
    list("X1:X2:X3" = c(21, 1, 1, 1, 1)), c(5, 5, 5), 25, 2
  )
  expect_false(answer)
  expect_match(attr(answer, "reason"), "exhaustive")
})

test_that("the search agrees with all subsets", {
  skip_on_cran()
  cases <- list(
    list(c(2, 2, 3), c(1, 1, 2), 6, 1),
    list(c(2, 2, 2, 2), c(1, 1, 1, 0), 8, 2),
    list(c(4, 4), c(1, 2), 4, 1), list(c(4, 3), c(2, 1), 5, 0),
    list(c(2, 2, 4), c(1, 0, 3), 12, 1), list(c(3, 3), c(1, 0), 7, 0)
  )
  for (case in cases) {
    levels <- case[[1]]
    points <- ref_points(levels)
    subsets <- combn(nrow(points), case[[3]])
    for (alpha in asplit(ref_terms(levels, seq_len(case[[4]])), 1)) {
      sums <- colSums(
        matrix(ref_values(points, levels, alpha)[subsets], case[[3]])
      )
      subsets <- subsets[, Mod(sums) < 1e-9, drop = FALSE]
    }
    expected <- table(apply(subsets, 2, function(rows) {
      paste(ref_counts(points[rows, ], levels, case[[2]]), collapse = " ")
    }))
    found <- admissible_counts(case[[2]], levels, case[[3]], case[[4]])
    expect_identical(nrow(found), length(expected))
    expect_equal(found$designs, as.vector(expected[count_keys(found)]))

    withr::local_seed(25)
    for (trial in 1:15) {
      counts <- stats::rmultinom(1, case[[3]], rep(1, length(found) - 1))[, 1]
      given <- stats::setNames(list(counts), ref_labels(t(case[[2]])))
      answer <- is_admissible(given, levels, case[[3]], case[[4]])
      expect_identical(
        isTRUE(answer), paste(counts, collapse = " ") %in% names(expected)
      )
      if (answer) expect_design_with(answer, given, levels, case[[4]])
    }
  }
})

test_that("the counts of all terms give back the design", {
  design <- example_designs("oa18")$F2
  answer <- is_admissible(term_counts(design, 1:7), strength = 2)
  expect_identical(table(attr(answer, "design")), table(design))
  some <- term_counts(design[1:4], 3)
  expect_identical(
    term_counts(attr(is_admissible(some, strength = 2), "design"), 3), some
  )
  expect_false(is_admissible(term_counts(design[c(1:18, 1), 1:4], 1:4)))
})

test_that("the constraint that fails is named", {
  reason <- function(...) attr(is_admissible(...), "reason")
  expect_match(
    reason(list(), rep(2, 5), 17, 2), "multiple of 4 = 2 x 2, and 17"
  )
  expect_match(reason(list(), c(2, 3, 2), 6, 2), "multiple of 4")
  expect_match(reason(list(), c(2, 2), 5), "only 4 points")
  expect_match(reason(list(), rep(2, 8), 8, 2), "Rao")
  expect_match(reason(list(X1 = 1:3), c(3, 3), 5), "sum to 6")
  expect_match(reason(list(X1 = 1:3), c(3, 3), 6, 1), "X1 to be balanced")
  expect_match(
    reason(list(X1 = 1:3, "X1^2" = 1:3), c(3, 3)), "different counts"
  )
  expect_match(reason(list(X1 = c(4, 0, 0)), c(3, 3)), "sum to more")
  none <- admissible_counts(c(1, 1, 1), c(2, 2, 2), 17, 2)
  expect_identical(dim(none), c(0L, 3L))
  expect_printed(none, "multiple of 4")
})

test_that("running out of time is an error", {
  expect_refusal(
    admissible_counts(c(1, 1, 1), c(7, 7, 7), 49, 2, time_limit = 0.05),
    "time_limit", "time_limit"
  )
  expect_refusal(
    is_admissible(list(), rep(6, 4), 36, 2, time_limit = 0.05), "time_limit",
    "time"
  )
})

test_that("malformed questions are errors, not FALSE", {
  expect_refusal(is_admissible(c(3, 3), 2), "argument", "list named by term")
  expect_refusal(
    is_admissible(list(X1 = 1:2), 3), "term", "3 levels, but 2 counts"
  )
  expect_refusal(is_admissible(list(X1 = c(-1, 2)), 2), "argument", "negative")
  expect_refusal(is_admissible(list("A:B" = 1:6), 2:3), "term", "Name it")
  expect_refusal(admissible_counts(1, 2, 2, 2), "argument", "strength")
  expect_refusal(admissible_counts("X1", rep(2, 40), 8), "too_large", "points")
})
