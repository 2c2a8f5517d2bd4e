# The double sum, for a matrix with a row of counts per point of ref_points().
literal_residuals <- function(counts, levels) {
  s <- levels[[1]]
  terms <- ref_points(levels)
  residuals <- t(apply(terms, 1, function(alpha) {
    partners <- match(ref_labels(t(alpha - t(terms)) %% s), ref_labels(terms))
    vapply(seq_len(s) - 1, function(k) {
      sum(counts * counts[partners, (k - seq_len(s) + 1) %% s + 1])
    }, 1)
  }))
  `rownames<-`(nrow(terms) * counts - residuals, ref_labels(terms))
}

is_flat <- function(residuals) all(residuals == residuals[, 1])

test_that("residuals of designs equal the double sum", {
  skip_on_cran()
  withr::local_seed(21)
  for (levels in list(rep(2, 4), rep(3, 3), c(5, 5), 7)) {
    points <- ref_points(levels)
    for (rows in list(c(1, 4, 6, 7), c(1, 4, 4, 7))) {
      codes <- points[rows, , drop = FALSE]
      counts <- t(apply(points, 1, function(alpha) {
        tabulate(codes %*% alpha %% levels[[1]] + 1, levels[[1]])
      }))
      design <- coded(codes, levels)
      found <- convolution_residuals(design)
      expect_equal(
        found, literal_residuals(counts, levels)[rownames(found), ],
        ignore_attr = TRUE
      )
      expect_identical(is_flat(found), !anyDuplicated(rows))
      all <- term_counts(design, seq_along(levels))
      expect_identical(convolution_residuals(all), found)
      expect_identical(rownames(found), c("1", all$term))
    }
  }
})

test_that("counts that no design has give uneven rows", {
  withr::local_seed(22)
  levels <- c(3, 3, 3)
  counts <- rbind(c(9, 0, 0), t(stats::rmultinom(26, 9, 1:3)))
  given <- stats::setNames(
    lapply(1:27, function(i) counts[i, ]), ref_labels(ref_points(levels))
  )
  found <- convolution_residuals(given, levels)
  expect_equal(
    found, literal_residuals(counts, levels)[rownames(found), ],
    ignore_attr = TRUE
  )
  expect_false(is_flat(found))
  expect_refusal(
    convolution_residuals(given[-2], levels), "argument", "Missing: X1"
  )
  given$X2 <- c(1, 1, 1)
  expect_refusal(
    convolution_residuals(given, levels), "argument", "\"X2\" has 3"
  )
})

test_that("3^10 is within reach", {
  withr::local_seed(23)
  design <- ref_points(rep(3, 10))[sample(3^10, 20000), ]
  expect_true(is_flat(convolution_residuals(design)))
})

test_that("other level numbers are refused with the reason", {
  expect_refusal(
    convolution_residuals(ref_points(c(4, 4))), "argument", "prime"
  )
  expect_refusal(convolution_residuals(ref_points(2:3)), "argument", "2 x 3")
})
