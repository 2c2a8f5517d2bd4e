test_that("a fitted model gives the design of its variables", {
  design <- quietly(as_coded_design(npk))
  for (fit in list(
    lm(yield ~ N * P * K, npk), aov(yield ~ block + N * P + K, npk),
    aov(yield ~ N * P * K + Error(block), npk),
    glm(yield > 55 ~ N + P + K, binomial, npk, weights = rep(2, 24))
  )) {
    expect_identical(quietly(as_coded_design(fit)), design)
  }
  plots <- transform(npk, Field = block, block = NULL)
  strata <- aov(yield ~ N * P * K + Error(Field), plots)
  expect_match(said(gwlp(strata)), "Field \\(block\\)")
})

test_that("a transformed variable is one factor", {
  for (model in c(
    len ~ supp * factor(dose), len ~ supp + poly(dose, 2),
    log(len) ~ supp + I(dose^2) + dose, len ~ supp + scale(dose)
  )) {
    fit <- lm(model, ToothGrowth)
    expect_identical(factors_of(fit), c("supp", "dose"))
    expect_gwlp(fit, c(0, 0))
  }
  expect_gwlp(lm(npk$yield ~ npk$N + npk$P), c(0, 0))
  need("rsm")
  withr::local_package("rsm")
  grid <- cbind(expand.grid(x1 = -1:1, x2 = -1:1), y = sqrt(1:9))
  expect_identical(factors_of(rsm(y ~ SO(x1, x2), grid)), c("x1", "x2"))
})

test_that("covariates and omitted runs are named", {
  table <- cbind(twice_cube, Age = sqrt(1:16), z = c(NA, sin(1:15)))
  fit <- lm(z ~ ., table)
  expect_match(said(gwlp(fit)), "Age \\(covariate\\).*1 run that the fit omits")
  expect_gwlp(fit, ref_gwlp((as.matrix(twice_cube)[-1, ] + 1) / 2, c(2, 2, 2)))
  expect_refusal(gwlp(lm(yield ~ 1, npk)), "design", "no factors")
})

test_that("a model's design is what its terms and weights use", {
  fit <- lm(npk[, 5] ~ factor(npk[, 2]) + factor(npk$P) + factor(npk[["K"]]))
  expect_gwlp(fit, c(0, 0, 0))
  expect_identical(factors_of(lm(yield ~ . - K, npk)), c("N", "P"))
  fit <- lm(yield ~ N + P, npk, weights = rep(0:1, c(1, 23)))
  expect_identical(quietly(gwlp(fit)), gwlp(npk[-1, c("N", "P")]))
})
