mice <- data.frame(
  A = rep(c(-1, 1), 12), B = rep(c(-1, 1), each = 4), Cage = rep(1:6, each = 4),
  Weight = round(50 + 8 * sin(1:24), 1), y = cos(1:24)
)
judged <- function(f, blocks, model = y ~ A * B, table = mice) {
  suppressMessages(
    f(table, model = model, blocks = blocks, quantitative = "Weight")
  )
}

test_that("a covariate is removed as blocks are", {
  x <- model.matrix(~A, mice)
  expect_equal(
    judged(criteria_of, c("Cage", "Weight"), y ~ A),
    slow_criteria(x, cbind(dummies(mice$Cage), mice$Weight), x)
  )
  x <- model.matrix(~ A * B, mice)
  expect_equal(judged(criteria_of, "Weight"), slow_criteria(x, mice$Weight, x))
  expect_equal(
    judged(criteria_of, ~ Cage + Weight),
    slow_criteria(x, mice$Weight, x, plot_variance(mice$Cage))
  )
})

test_that("the fit, its power, its strata and the report have the slope", {
  blocks <- c("Cage", "Weight")
  slow <- lm(y ~ factor(Cage) + Weight + A, mice)
  fit <- judged(fit_experiment, blocks, y ~ A)
  expect_equal(anova(fit)$`F value`, anova(slow)$`F value`)
  expect_equal(predict(fit, mice), predict(slow, mice))
  expect_equal(
    judged(design_power, blocks, y ~ A)$power, fit_power(slow, c(A = 1), 0.5)
  )
  strata <- summary(aov(y ~ Weight + A * B + Error(factor(Cage)), mice))
  expect_equal(
    judged(design_strata, blocks)$df,
    unlist(lapply(strata, function(own) own[[1]]$Df), use.names = FALSE)
  )
  expect_output(print(judged(assess_design, blocks)), "removed: Weight")
  described <- judged(as_experiment, blocks, y ~ A)
  expect_equal(
    deparse1(formula(described)), "y ~ Weight + factor(A) + Error(factor(Cage))"
  )
  expect_equal(coef(fit_experiment(described)), coef(fit))
  expect_equal(
    suppressMessages(design_power(described, formula(described)))$error_df[[2]],
    slow$df.residual
  )
})

test_that("a covariate that cannot be used is named", {
  power <- function(numbers, blocks = "Weight") {
    judged(design_power, blocks, table = transform(mice, Weight = numbers))
  }
  expect_refusal(power(c(NA, 2:24)), "design", "missing value")
  expect_refusal(power(letters[1:24]), "design", "must hold numbers")
  expect_refusal(power(1:24, ~ Cage / Weight), "argument", "stands alone")
  table <- transform(mice, Weight = sqrt(Cage))
  fit <- judged(fit_experiment, c("Cage", "Weight"), y ~ A, table)
  expect_false(anyNA(coef(fit)))
})
