test_that("the three measures match their definitions", {
  skip_on_cran()
  withr::local_seed(4)
  for (levels in mixed_cases) {
    codes <- random_codes(sample(c(10, 66, 260), 1), levels)
    design <- coded(codes, levels)
    orders <- seq_along(levels)
    rows <- term_aberrations(design, orders)
    rows <- rows[match(ref_labels(ref_terms(levels, orders)), rows$term), ]
    expected <- function(measure) ref_measure(codes, levels, orders, measure)
    expect_equal(rows$aberration, expected("aberration"), tolerance = 1e-12)
    expect_equal(rows$mean_aberration, expected("mean"), tolerance = 1e-12)
    expect_equal(rows$orbit_aberration, expected("orbit"), tolerance = 1e-12)
    sums <- as.vector(tapply(rows$orbit_aberration, rows$order, sum))
    expect_gwlp(design, sums)
  }
})

test_that("`top` and `nonzero` select from the full list", {
  withr::local_seed(5)
  for (levels in mixed_cases) {
    design <- coded(balanced_codes(24, levels), levels)
    all <- term_aberrations(design, seq_along(levels))
    ranked <- all$term[order(-all$mean_aberration)]
    for (top in c(1, 7, 40, 1e5)) {
      found <- term_aberrations(design, seq_along(levels), top = top)
      expect_identical(found$term, utils::head(ranked, top))
    }
    expect_identical(
      term_aberrations(design, seq_along(levels), nonzero = TRUE)$term,
      all$term[all$mean_aberration > 0]
    )
  }
})

test_that("a term may have far more levels than there are runs", {
  withr::local_seed(6)
  levels <- c(251, 241, 239, 233, 229)
  codes <- random_codes(30, levels)
  row <- term_aberrations(coded(codes, levels), terms = 1:5)
  expect_identical(row$levels, prod(levels))
  expect_equal(row$aberration, ref_aberration(codes, levels, 1:5))
  expect_equal(row$mean_aberration, 1 / 30)
})

test_that("too many rows are refused with the way out", {
  expect_refusal(
    term_aberrations(paley(67), 5), "too_large",
    "9,657,648 rows.*aberration_table.*top.*aberration.max_rows"
  )
  withr::local_options(aberration.max_rows = 10)
  expect_refusal(
    term_aberrations(paley(11), nonzero = TRUE), "too_large", "rows"
  )
  expect_identical(nrow(term_aberrations(paley(11), top = 10)), 10L)
})
