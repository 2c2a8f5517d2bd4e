test_that("the report on L18 has its size, strength and pattern", {
  report <- assess_design(doe_array("L18"))
  expect_equal(unname(report$gwlp), unname(DoE.base::GWLP(DoE.base::L18)[-1]))
  expect_printed(report, "18 runs, 8 factors \\(2 x 3\\^7\\), strength 2")
  expect_printed(report, "shares of A3: B:D:E \\(2\\)")
  expect_identical(as.data.frame(report)$A3, 28)
})

test_that("unbalanced factors and non-orthogonal pairs are named", {
  design <- expand.grid(A = c(0, 0, 1), B = c(0, 1, 1), C = 0:1)
  design$D <- design$C
  report <- assess_design(design)
  expect_identical(report$unbalanced, c("A", "B"))
  expect_identical(report$nonorthogonal, "C:D")
  expect_printed(report, "Unbalanced .*: A, B\\. Not orthogonal .*: C:D\\.")
})

test_that("a full factorial has nothing aliased", {
  expect_printed(assess_design(ref_points(2:4)), "nothing is aliased")
  expect_printed(assess_design(cbind(0:1)), "nothing is aliased")
})

test_that("a report says what it leaves out", {
  withr::local_seed(14)
  report <- assess_design(balanced_codes(20, rep(2, 1100)))
  expect_printed(report, "Orders above 9 are left to gwlp")
  withr::local_options(aberration.max_terms = 100)
  expect_printed(assess_design(paley(11)), "too many terms")
})
