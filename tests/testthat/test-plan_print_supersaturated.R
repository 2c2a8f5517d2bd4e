count_different <- function(design) {
  length(unique(lapply(design, function(own) match(own, unique(own)))))
}

test_that("copies of a saturated array have no equivalent factors", {
  skip_on_cran()
  cases <- list(c(49, 7, 32), c(25, 5, 12), c(121, 11, 24), c(8, 2, 35))
  for (case in thinned(cases, 3)) {
    s <- case[[2]]
    plan <- plan_for(rep(s, case[[3]]), case[[1]], effort = 0.5)
    expect_identical(count_different(plan$design), as.integer(case[[3]]))
    # Each two copies add the words of one array's equivalent pairs.
    copies <- case[[3]] * (s - 1) / (case[[1]] - 1)
    expect_equal(plan$gwlp[["A2"]], choose(copies, 2) * (case[[1]] - 1))
  }
})

test_that("kept runs, blocks and exclusions outlast the trades of runs", {
  skip_on_cran()
  keep <- matrix(0L, 1, 21)
  plan <- plan_for(
    rep(list(0:1), 21), 8, 2,
    keep = keep, exclude = ~ X1 + X2 + X3 == 3, effort = 0.3
  )
  codes <- codes_of(plan$design)
  expect_true(all(codes[1, 1:21] == 0) && all(rowSums(codes[, 1:3]) < 3))
  expect_identical(tabulate(codes[, 22] + 1), c(4L, 4L))
  expect_identical(count_different(plan_factors(plan)), 21L)
})

test_that("66 factors in 12 runs have no correlation over 1/3", {
  skip_on_cran()
  plan <- plan_for(rep(2, 66), 12, effort = 0.3)
  correlations <- stats::cor(codes_of(plan$design))
  expect_equal(max(abs(correlations[upper.tri(correlations)])), 1 / 3)
  # Nguyen's bound.
  least <- 12^2 * (66 - 11) / (11 * 65)
  expect_printed(plan, paste0(
    "E\\(s\\^2\\) = ", signif(least, 5), ", which is its lower bound.* is 1/3"
  ))
})

test_that("no design has a lower E(s^2) than the printed bound", {
  skip_on_cran()
  squares <- function(signs) {
    products <- crossprod(signs)
    mean(products[upper.tri(products)]^2)
  }
  for (case in list(c(6, 7), c(5, 6), c(4, 5))) {
    runs <- case[[1]]
    columns <- 2 * ref_points(rep(2, runs)) - 1
    columns <- t(columns[abs(rowSums(columns)) < 2 & columns[, 1] == 1, ])
    chosen <- combn(ncol(columns) + case[[2]] - 1, case[[2]]) - 1:case[[2]] + 1
    least <- min(apply(chosen, 2, function(own) squares(columns[, own])))
    for (criterion in c("gma", "resolution")) {
      plan <- plan_for(rep(2, case[[2]]), runs, criterion = criterion)
      own <- squares(2 * codes_of(plan$design) - 1)
      expect_printed(plan, paste0("E\\(s\\^2\\) = ", signif(own, 5)))
      expect_lte(least_square_products(plan, runs, case[[2]]), least + 1e-9)
    }
  }
  expect_no_match(printed(plan_for(rep(3, 4), 6)), "E\\(s")
  expect_no_match(printed(find_design(rep(2, 7), 8)), "E\\(s")
})
