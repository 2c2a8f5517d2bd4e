test_that("labels, vectors and matrices name the same terms", {
  design <- example_designs("oa25")$F1
  by_label <- term_counts(design, terms = c("X3^4 : X1", "X2", "1"))
  expect_identical(by_label$term, c("X1:X3^4", "X2", "1"))
  exponents <- rbind(c(1, 0, 4), c(0, 1, 0), 0)
  expect_identical(term_counts(design, terms = exponents), by_label)
  expect_identical(
    term_counts(design, terms = c(X3 = 4, X1 = 1))$term, "X1:X3^4"
  )
  expect_identical(by_label$counts[[3]], 25L)
})

test_that("labels made from odd names can be passed back", {
  design <- example_designs("oa18")$F1
  names(design) <- c("a b", "caf\u00e9", "x:y", "m^2", "{stop()}", "`\\", "1")
  rows <- term_aberrations(design, 1:3)
  expect_identical(term_aberrations(design, terms = rows$term), rows)
  expect_refusal(
    term_counts(design, terms = "{z}"), "term", "\\{z\\}.*\\{stop\\(\\)\\}"
  )
})

test_that("terms that do not fit are refused", {
  skip_on_cran()
  design <- example_designs("oa25")$F1
  refuses <- function(terms, pattern) {
    expect_refusal(term_counts(design, terms = terms), "term", pattern)
  }
  refuses("X1:Z", "unknown factor \"Z\".*X1, X2, X3")
  refuses("X1^5", "exponent 5")
  refuses("X1^a", "whole number")
  refuses("X1:X1", "twice")
  refuses("`X1", "never closed")
  refuses(c(1, 1), "each of the 3")
  refuses(c(1, 1, -1), "exponent -1")
  refuses(c(x3 = 1, x2 = 0, x1 = 0), "named by factor")
  refuses(NA, "must be labels")
  expect_refusal(term_counts(design, 1e10), "argument", "only 3 factors")
  expect_refusal(term_counts(design, 1, "X1"), "argument", "not both")
})
