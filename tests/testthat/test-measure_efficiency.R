# The model matrix with contrasts of mean square 1, by R's own rules.
scaled_model <- function(design, model) {
  used <- design[all.vars(stats::terms(model, data = design))]
  contrasts <- lapply(used, function(column) {
    stats::contr.poly(nlevels(column)) * sqrt(nlevels(column))
  })
  stats::model.matrix(model, design, contrasts.arg = contrasts)
}

test_that("D and A are those of AlgDesign, however levels are numbered", {
  skip_on_cran()
  need("AlgDesign")
  withr::local_seed(64)
  for (levels in list(c(2, 3, 4), c(2, 2, 2, 2), c(5, 3, 2))) {
    design <- coded(balanced_codes(2500, levels), levels)[sample(2500, 2100), ]
    for (model in c(~., ~ .^2, ~ X1 * X2 + X3)) {
      columns <- scaled_model(design, model)
      theirs <- AlgDesign::eval.design(~., as.data.frame(columns[, -1]))
      ours <- design_efficiency(design, model)
      expect_equal(c(ours$D, ours$A), c(theirs$determinant, 1 / theirs$A))
      variances <- diag(solve(crossprod(columns) / nrow(design)))
      expect_equal(
        ours$terms$efficiency,
        as.vector(1 / tapply(variances, attr(columns, "assign"), mean))[-1]
      )
      design[] <- lapply(design, function(own) factor(own, sample(levels(own))))
      expect_equal(design_efficiency(design, model), ours)
    }
  }
})

test_that("what is estimable is what lm() finds", {
  skip_on_cran()
  withr::local_seed(65)
  levels <- c(2, 3, 3, 4)
  for (runs in c(4, 8, 12, 20, 30, 45)) {
    design <- coded(random_codes(runs, levels), levels)
    y <- stats::rnorm(runs)
    for (model in c(~., ~ .^2, ~ . + X1:X2)) {
      columns <- scaled_model(design, model)
      term <- attr(columns, "assign")
      fit <- lm(y ~ columns - 1)
      ours <- design_efficiency(design, model)
      expect_identical(
        c(ours$parameters, ours$rank, ours$residual_df),
        c(ncol(columns), fit$rank, fit$df.residual)
      )
      lost <- vapply(seq_len(max(term)), function(own) {
        fit$rank - lm(y ~ columns[, term != own] - 1)$rank
      }, 1L)
      expect_identical(ours$terms$estimable_df, lost)
      expect_identical(ours$terms$efficiency > 0, lost == ours$terms$df)
      expect_identical(ours$D == 0, anyNA(coef(fit)))
    }
  }
})

test_that("an orthogonal design has efficiency 1, and a block can be a term", {
  ours <- design_efficiency(example_designs("oa18")$F1)
  expect_identical(c(ours$D, ours$A, ours$terms$efficiency), rep(1, 9))
  expect_printed(ours, "D-efficiency 100%, A-efficiency 100%, 3 residual df")
  blocked <- design_efficiency(npk, yield ~ block + N * P * factor(K))
  expect_identical(blocked$terms$estimable_df, c(4L, rep(1L, 6), 0L))
  expect_identical(blocked$terms$efficiency, c(0, rep(1, 6), 0))
  expect_printed(
    blocked, "cannot be fitted.*Not wholly estimable: block, N:P:K"
  )
  expect_identical(
    quietly(design_efficiency(npk, ~ . - K + N:K))$terms$term,
    c("N", "P", "N:K")
  )
  odd <- data.frame(`Oven heat` = 0:1, B = c(0, 0, 1, 1), check.names = FALSE)
  expect_identical(design_efficiency(odd, ~ .^2)$rank, 4L)
})

test_that("bad and huge models are refused", {
  skip_on_cran()
  refuses <- function(model, pattern, kind = "argument") {
    expect_refusal(design_efficiency(paley(127), model), kind, pattern)
  }
  refuses("X1", "must be a formula")
  refuses(~ X1 + Z, "`model` has \"Z\"")
  refuses(~ X1 + exp(X1), "only join factors")
  refuses(~ X1 - 1, "needs its intercept")
  refuses(~1, "no terms")
  refuses(~ .^X1, "not valid")
  refuses(~ .^6, "fewer terms", "too_large")
  many <- cbind(rep(1:200, 10), rep(1:200, each = 10))
  expect_refusal(design_efficiency(many, ~ .^2), "too_large", "fewer terms")
})

test_that("blocks and lower terms that the model lacks are named", {
  expect_message(found <- design_efficiency(npk, ~ N * P * K), "N:P:K")
  expect_printed(found, "no term for block.*Confounded with block: N:P:K")
  two <- quietly(design_efficiency(npk, ~ .^2))
  expect_length(two$notes, 1)
  coded <- quietly(as_coded_design(npk, blocks = TRUE))
  expect_identical(quietly(design_efficiency(coded, ~ .^2)), two)
  expect_match(
    said(design_efficiency(warpbreaks, ~ wool / tension)),
    "terms of wool:tension"
  )
})

test_that("a fitted model is assessed with its own terms", {
  for (fit in list(
    lm(breaks ~ wool * tension, warpbreaks[-(1:9), ]),
    lm(yield ~ block + N * P * K, npk),
    lm(len ~ supp * factor(dose), ToothGrowth)
  )) {
    found <- quietly(design_efficiency(fit))
    expect_identical(found$rank, fit$rank)
    expect_length(coef(fit), found$parameters)
  }
  strata <- quietly(
    design_efficiency(aov(yield ~ N * P * K + Error(block), npk))
  )
  expect_identical(c(strata$parameters, strata$rank), c(13L, 12L))
})

test_that("a dot may stand beside a block", {
  for (model in c(~ . + block, ~ block + .^2, yield ~ . * N + block - K)) {
    expect_no_warning(found <- quietly(design_efficiency(npk, model)))
    spelled <- sub(".", "(N + P + K)", deparse(model), fixed = TRUE)
    labels <- labels(stats::terms(stats::as.formula(spelled)))
    expect_identical(found$terms$term, labels)
  }
})
