test_that("the report on L18 has its size, strength and pattern", {
  report <- assess_design(doe_array("L18"))
  expect_equal(unname(report$gwlp), unname(DoE.base::GWLP(DoE.base::L18)[-1]))
  expect_printed(report, "18 runs, 8 factors \\(2 x 3\\^7\\), strength 2")
  expect_printed(report, "contributions to A3: B:D:E \\(2\\)")
  expect_identical(as.data.frame(report)$A3, 28)
})

test_that("unbalanced factors and non-orthogonal pairs are named", {
  design <- expand.grid(A = c(0, 0, 1), B = c(0, 1, 1), C = 0:1)
  design$D <- design$C
  report <- assess_design(design)
  expect_identical(report$unbalanced, c("A", "B"))
  expect_identical(report$nonorthogonal, "C:D")
  expect_printed(report, "Unbalanced .*: A, B\\. Pairs .* orthogonal: C:D\\.")
})

test_that("a full factorial has nothing aliased", {
  expect_printed(assess_design(ref_points(2:4)), "nothing is aliased")
  expect_printed(assess_design(cbind(0:1)), "nothing is aliased")
})

test_that("a report says what it leaves out", {
  skip_on_cran()
  withr::local_seed(14)
  report <- assess_design(balanced_codes(20, rep(2, 1100)))
  expect_printed(report, "Orders above 9 are left to gwlp")
  withr::local_options(aberration.max_terms = 100)
  expect_printed(assess_design(paley(11)), "too many terms")
})

test_that("the report takes the arguments of coding, and a path", {
  report <- quietly(assess_design(npk))
  expect_identical(report$left_out$column, c("block", "yield"))
  expect_identical(report$left_out$role, c("block", "response"))
  expect_printed(report, "Blocks: block .* Left out: yield \\(response\\)")
  expect_printed(assess_design(npk, ~ N + P), "K \\(not in `factors`\\)")
  expect_length(quietly(assess_design(npk, blocks = TRUE))$levels, 4)
  expect_identical(quietly(assess_design(as_file(npk)))$gwlp, report$gwlp)
  expect_identical(assess_design(cbind(0:1), levels = 3)$unbalanced, "X1")
  centred <- data.frame(CenterPt = c(1, 1, 0), A = c(-1, 1, 0))
  expect_printed(quietly(assess_design(centred)), "1 centre run")
  expect_identical(quietly(assess_design(centred, center = TRUE))$runs, 3L)
  expect_identical(assess_design(user_file("taguchi.oa"))$runs, 18L)
  expect_printed(
    quietly(assess_design(experiment_file("tied-response-a.csv"))),
    "perhaps .*Score.*factors = c\\(\"Oven\", \"Yeast\", \"Salt\"\\)"
  )
  expect_refusal(assess_design("none.csv"), "file", "no such file")
})

test_that("the report uses another package's method of coding", {
  withr::local_environment(list2env(list(
    as_coded_design.wrapped = function(x, ...) as_coded_design(x$runs, ...)
  )))
  registerS3method("as_coded_design", "wrapped", as_coded_design.wrapped)
  wrapped <- structure(list(runs = npk), class = "wrapped")
  expect_named(assess_design(wrapped, ~ N + K)$levels, c("N", "K"))
})

test_that("the report says what the design is without a lone spoiler", {
  report <- assess_design(experiment_file("lopsided-a.csv"))
  expect_printed(report, "Speed alone .* others are a full factorial")
  spoiled <- cbind(paley(7), c(0, 0, 0, 1, 1, 1, 1, 1))
  expect_printed(assess_design(spoiled), "X8 alone .* strength 2 and A3 = 7")
  expect_null(assess_design(paley(7)[-1, ])$spoiler)
})

test_that("non-orthogonal pairs above A2 = 0 are explained", {
  report <- assess_design(cbind(A = c(0, 0, 0, 1), B = c(0, 0, 1, 0)))
  expect_identical(report$gwlp[["A2"]], 0)
  expect_printed(report, "not orthogonal.*A2 is 0 all the same")
})

test_that("the report has the main-effects model and the first chains", {
  skip_on_cran()
  design <- transform(twice_cube, D = A * B, E = A * C)
  expect_printed(
    assess_design(design), "D-efficiency of 100%.* A = B:D = C:E; B = A:D\\."
  )
  for (runs in list(1:8, 2:8, 1:4)) {
    own <- as_coded_design(design)[runs, ]
    report <- assess_design(own)
    expect_equal(report$efficiency, unclass(design_efficiency(own))[1:5])
    expect_lte(length(capture.output(report)), 24)
  }
  expect_length(assess_design(paley(11))$chains, 0)
  wide <- as.matrix(expand.grid(rep(list(0:1), 7)))
  expect_match(
    assess_design((wide %*% t(wide[-1, ])) %% 2)$chains[[1]], "^X1 = X2:X3 = "
  )
})
