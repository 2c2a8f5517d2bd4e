test_that("a set's words are the aberrations of its terms", {
  withr::local_seed(31)
  for (levels in c(mixed_cases, list(c(16, 15, 14)))) {
    codes <- random_codes(20, levels)
    orders <- seq_along(levels)
    expected <- tapply(
      ref_measure(codes, levels, orders, "aberration"),
      ref_labels(sign(ref_terms(levels, orders))), sum
    )
    found <- projections(coded(codes, levels), orders)
    expect_identical(nrow(found), length(expected))
    expect_equal(found$words, as.vector(expected[found$factors]))
    expect_false(is.unsorted(rev(found$words)))
  }
})

test_that("`top` is the head of the list, for any number of threads", {
  design <- paley(43)
  all <- projections(design, 4)
  expect_equal(sum(all$words), gwlp(design)[[4]])
  for_each_engine(function() {
    expect_identical(
      projections(design, 4, top = 50)$factors, all$factors[1:50]
    )
  })
  expect_refusal(projections(design, 6), "too_large", "top.*max_rows")
})
