# The whole drafts of a construction, before any search.
drafts_of <- function(origin, runs, levels, seed, keep = NULL) {
  request <- core_request(plan_request(levels, keep = keep), runs)
  drafts <- cpp_drafts(request, seed)
  Filter(Negate(anyNA), drafts[grepl(origin, names(drafts))])
}

# Some draft of the construction has that strength.
expect_draft <- function(origin, runs, levels, strength, keep = NULL) {
  reached <- 0
  for (seed in 1:20) {
    drafts <- drafts_of(origin, runs, levels, seed, keep)
    reached <- max(reached, vapply(drafts, ref_strength, 1, levels, strength))
    if (reached == strength) break
  }
  expect_equal(reached, strength, label = paste(origin, "in", runs, "runs"))
}

test_that("regular fractions have the strength of the known codes", {
  skip_on_cran()
  # Runs, levels, factors, strength: simplex, Golay, hexacode and ovoid codes.
  cases <- list(
    c(16, 2, 15, 2), c(27, 3, 13, 2), c(64, 4, 21, 2), c(49, 7, 8, 2),
    c(81, 9, 10, 2), c(32, 2, 16, 3), c(64, 4, 6, 3), c(81, 3, 10, 3),
    c(125, 5, 6, 3), c(64, 2, 8, 4), c(243, 3, 11, 4)
  )
  cases <- thinned(cases, 3)
  for (case in cases) {
    levels <- rep(case[[2]], case[[3]])
    expect_draft("regular", case[[1]], levels, case[[4]])
  }
  expect_draft("regular", 32, rep(c(8, 4), c(1, 8)), 2)
  expect_draft("regular", 36, c(6, 6, 6), 2)
})

test_that("codes over Z4 pass the linear ones", {
  skip_on_cran()
  if (is_sweep) expect_draft("^a code over Z4", 256, rep(2, 16), 5)
  expect_draft("^half.*Z4", 128, rep(2, 15), 4)
  expect_draft("^a code over Z4", 64, rep(2, 14), 3)
})

test_that("Hadamard matrices give saturated arrays", {
  skip_on_cran()
  # Paley's first kind, also over GF(27); his second, also over GF(25);
  # doubling; four circulants.
  sizes <- c(12, 28, 52, 40, 92, if (is_sweep) c(20, 36, 56, 116, 156, 172))
  for (runs in sizes) {
    expect_draft("of a Hadamard", runs, rep(2, runs - 1), 2)
  }
  if (is_sweep) expect_draft("of a partial Hadamard", 188, rep(2, 91), 2)
  for (runs in thinned(c(10, 14, 18), 2)) {
    expect_draft("half the runs", runs, rep(2, 2 * runs - 2), 1)
    expect_draft("nearly that size", runs, rep(2, runs - 3), 1)
  }
})

test_that("difference schemes develop into orthogonal arrays", {
  skip_on_cran()
  # Products, quadratics, both in larger fields, a Kronecker sum, a stack,
  # Scarpis's step, and blocks over a plane.
  cases <- list(
    c(25, 5, 5), c(32, 4, 8), c(18, 3, 6), c(50, 5, 10), c(98, 7, 14),
    c(54, 3, 18), c(162, 9, 18), c(108, 3, 36), c(45, 3, 6),
    c(48, 4, 12), c(90, 3, 30), c(100, 5, 20), c(36, 3, 12), c(72, 3, 24),
    c(144, 4, 36)
  )
  if (!is_sweep) cases <- Filter(\(case) case[[1]] <= 54, cases)
  for (case in cases) {
    levels <- rep(case[[2]], case[[3]])
    expect_draft("difference scheme", case[[1]], levels, 2)
  }
  for (runs in thinned(c(16, 24, 40), 3)) {
    expect_draft("fold-over", runs, rep(2, runs / 2), 3)
  }
})

test_that("full factorials and fold-overs have their strength", {
  for (levels in list(c(2, 3), c(4, 2, 3), c(5, 2, 2, 3))) {
    expect_draft("full factorial", 2 * prod(levels), levels, length(levels))
  }
  for (prime in c(7, 11, 19)) {
    expect_draft("kept", 2 * prime + 2, rep(2, prime), 3, paley(prime))
  }
})

test_that("a Hadamard matrix multiplies the two-level factors of a fraction", {
  skip_on_cran()
  expect_draft("product of a regular", 96, rep(c(4, 2), c(2, 20)), 3)
  if (is_sweep) {
    expect_draft("product of a regular", 192, rep(c(4, 2), c(3, 36)), 3)
  }
})

test_that("cycles of factors give circulant arrays", {
  skip_on_cran()
  expect_draft("cycle of 11", 12, rep(2, 11), 2)
  expect_draft("cycle of 3", 18, c(6, rep(3, 6)), 2)
})

# A_k of two-level codes, by the products of all sets of k columns.
ref_sign_words <- function(codes, k) {
  sets <- combn(ncol(codes), k)
  signs <- 1 - 2 * codes
  products <- Reduce(`*`, lapply(seq_len(k), function(i) signs[, sets[i, ]]))
  sum(colMeans(products)^2)
}

test_that("even-odd arrays have strength 3, and words of five factors", {
  skip_on_cran()
  # A fold-over would have none. The first two fill their arrays.
  cases <- list(list(48, 14, 1), list(96, 28, 1), list(96, 12, 1:6))
  cases <- thinned(cases, 2)
  origins <- character()
  for (case in cases) {
    for (seed in case[[3]]) {
      drafts <- drafts_of(
        "concatenated|four copies", case[[1]], rep(2, case[[2]]), seed
      )
      words <- vapply(c(1:3, 5), ref_sign_words, 1, codes = drafts[[1]])
      expect_identical(words > 0, c(FALSE, FALSE, FALSE, TRUE))
      origins <- c(origins, names(drafts))
    }
  }
  for (way in c("^two concatenated", "^four copies", "^the double of")) {
    expect_match(origins, way, all = FALSE)
  }
})

test_that("concatenation matches that of Vazquez, Goos and Schoen", {
  skip_on_cran()
  for (seed in 1:6) {
    drafts <- drafts_of("^two concatenated", 80, rep(2, 18), seed)
    words <- vapply(drafts, ref_sign_words, 1, 4)
    if (any(words <= 64.88 + 1e-9)) break
  }
  expect_lte(min(words), 64.88 + 1e-9)
})

test_that("halves side by side meet the bound on A2, and repeat no column", {
  skip_on_cran()
  for (case in list(c(30, 116), c(22, 126), c(28, 81))) {
    n <- case[[1]]
    m <- case[[2]]
    draft <- drafts_of("half the runs", n, rep(2, m), 1)[[1]]
    products <- crossprod(1 - 2 * draft)[upper.tri(diag(m))] / n
    expect_equal(colSums(draft), rep(n / 2, m))
    expect_equal(sum(products^2), m * (m - n + 1) / (2 * (n - 1)))
    expect_lt(max(abs(products)), 1)
  }
})

test_that("a cyclic code leaps to Chen's, of length 33 and distance 5", {
  skip_on_cran()
  plan <- plan_for(
    rep(2, 33), 1024,
    regular = TRUE, effort = 0.02, time_limit = Inf
  )
  signs <- 1 - 2 * codes_of(plan$design)
  pairs <- combn(33, 2, function(set) signs[, set[[1]]] * signs[, set[[2]]])
  expect_equal(crossprod(cbind(1, signs, pairs)), diag(1024, 562))
})

test_that("circulant blocks reach the greatest determinants", {
  skip_on_cran()
  # OEIS A003432 for 22 runs, then Barba's bound, and Ehlich's and Wojtas's.
  determinants <- c(
    `22` = 195312500 * 2^21, `25` = 7 * 24^12, `26` = 50 * 24^12,
    `38` = 74 * 36^18
  )
  for (runs in as.numeric(thinned(names(determinants), 2))) {
    plan <- plan_for(
      rep(2, runs - 1), runs,
      model = ~., effort = 0.15, time_limit = Inf
    )
    signs <- cbind(1, 1 - 2 * codes_of(plan$design))
    expect_equal(abs(det(signs)), determinants[[as.character(runs)]])
    expect_match(plan$method, "circulant blocks")
    expect_identical(plan$value_proved, runs != 22)
  }
})

test_that("circulant blocks serve slopes, and a factor less", {
  skip_on_cran()
  levels <- stats::setNames(rep(list(c(5, 1, 9)), 28), paste0("X", 1:28))
  plan <- plan_for(
    levels, 30,
    quantitative = names(levels), effort = 0.05, time_limit = Inf
  )
  expect_match(plan$method, "circulant blocks")
  expect_equal(
    ref_plan_d(plan, quantitative = names(levels)),
    (28^27 * 56 * 58)^(1 / 29) / 30
  )
  expect_true(plan$D_proved)
})
