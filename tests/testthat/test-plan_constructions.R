# Some draft of the construction has that strength, before any search.
expect_draft <- function(origin, runs, levels, strength, keep = NULL) {
  request <- core_request(plan_request(levels, keep = keep), runs)
  reached <- 0
  for (seed in 1:20) {
    drafts <- cpp_drafts(request, seed)
    drafts <- Filter(Negate(anyNA), drafts[grepl(origin, names(drafts))])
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
  for (case in cases) {
    levels <- rep(case[[2]], case[[3]])
    expect_draft("regular", case[[1]], levels, case[[4]])
  }
  expect_draft("regular", 32, rep(c(8, 4), c(1, 8)), 2)
  expect_draft("regular", 36, c(6, 6, 6), 2)
})

test_that("codes over Z4 pass the linear ones", {
  skip_on_cran()
  expect_draft("^a code over Z4", 256, rep(2, 16), 5)
  expect_draft("^half.*Z4", 128, rep(2, 15), 4)
  expect_draft("^a code over Z4", 64, rep(2, 14), 3)
})

test_that("Hadamard matrices give saturated arrays", {
  skip_on_cran()
  # Paley's first kind, also over GF(27); his second, also over GF(25);
  # doubling; four circulants.
  for (runs in c(12, 20, 28, 36, 52, 40, 56, 92, 116, 156, 172)) {
    expect_draft("of a Hadamard", runs, rep(2, runs - 1), 2)
  }
  expect_draft("of a partial Hadamard", 188, rep(2, 91), 2)
  for (runs in c(10, 14, 18)) {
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
  for (case in cases) {
    levels <- rep(case[[2]], case[[3]])
    expect_draft("difference scheme", case[[1]], levels, 2)
  }
  for (runs in c(16, 24, 40)) {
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
  expect_draft("product of a regular", 192, rep(c(4, 2), c(3, 36)), 3)
})

test_that("cycles of factors give circulant arrays", {
  skip_on_cran()
  expect_draft("cycle of 11", 12, rep(2, 11), 2)
  expect_draft("cycle of 3", 18, c(6, rep(3, 6)), 2)
})
