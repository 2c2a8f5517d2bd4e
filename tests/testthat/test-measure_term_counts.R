test_that("every engine counts as the roots of unity do", {
  skip_on_cran()
  withr::local_seed(3)
  sizes <- c(1, 7, 63, 64, 65, 129, 255, 256, 257, 2100)
  for (levels in mixed_cases) {
    terms <- ref_terms(levels, seq_along(levels))
    for (runs in sample(sizes, 4)) {
      codes <- random_codes(runs, levels)
      expected <- lapply(
        asplit(terms, 1), ref_counts, codes = codes, levels = levels
      )
      names(expected) <- ref_labels(terms)
      design <- coded(codes, levels)
      for (found in engine_values(\() term_counts(design, seq_along(levels)))) {
        expect_identical(nrow(found), length(expected))
        expect_identical(unclass(found$counts), unname(expected[found$term]))
      }
      given <- term_counts(design, terms = terms)
      expect_identical(unclass(given$counts), unname(expected))
      expect_identical(given$levels, unname(lengths(expected)))
    }
  }
})

test_that("terms are listed by order, factors and exponents", {
  design <- coded(ref_points(c(2, 3, 2)), c(2, 3, 2))
  expect_identical(
    term_counts(design, 2:1)$term,
    c("X1", "X2", "X2^2", "X3", "X1:X2", "X1:X2^2", "X1:X3", "X2:X3", "X2^2:X3")
  )
  expect_identical(unique(term_counts(design)$order), 3L)
})

test_that("counts go into a CSV file as text", {
  path <- withr::local_tempfile()
  counts <- term_counts(example_designs("oa18")$F1, 1)
  utils::write.csv(counts, path, row.names = FALSE)
  expect_identical(utils::read.csv(path)$counts, rep("6 6 6", 14))
  expect_printed(counts, "X7\\^2 1 3 6 6 6")
})
