scheffe <- ~ 0 + (A + B + C)^2
parts <- c("A", "B", "C")
blends <- cbind(simplex(3)[rep(1:10, 2), ], Day = rep(1:3, c(5, 7, 8)))
blends$Oven <- rep(c("gas", "coal", "wood"), length.out = 20)
blends$y <- 5 + blends$A + sin(1:20)
quietly <- suppressMessages

test_that("a mixture has the efficiency of its own columns", {
  skip_on_cran()
  x <- model.matrix(scheffe, blends)
  found <- criteria_of(blends, scheffe, parts, blocks = "Day")
  expect_equal(found[1:2], slow_criteria(x, dummies(blends$Day), x)[1:2])
  expect_identical(found$I, NA_real_)
  expect_refusal(
    quietly(prediction_variance(blends, scheffe, quantitative = parts)),
    "argument", "which blends"
  )
  for (criterion in c("D", "A", "I")) {
    plan <- select_runs(simplex(4), 12, scheffe, criterion,
      blocks = 2, effort = 0.02
    )
    expect_equal(criteria_of(plan)[[criterion]], plan$value)
  }
  share <- seq(0, 1, 0.25)
  plan <- find_design(list(A = share, B = share, C = share, z = c(10, 30)), 16,
    exclude = ~ A + B + C != 1, model = ~ 0 + (A + B + C)^2 + (A + B + C):z,
    quantitative = TRUE, blocks = 4, hard = "z", criterion = "I", effort = 0.02
  )
  expect_equal(criteria_of(plan)[c("D", "I")], list(D = plan$D, I = plan$value))
})

test_that("the fit of a mixture is Scheffe's, and has the stated power", {
  model <- y ~ 0 + (A + B + C)^2 + Oven
  expect_message(
    fit <- fit_experiment(blends, NULL, model, "Day", parts), "About the mean"
  )
  slow <- lm(y ~ 0 + (A + B + C)^2 + scale(dummies(Day), scale = FALSE) +
    contr.sum(3)[factor(Oven), ], blends)
  own <- c(parts, "A:B", "A:C", "B:C")
  expect_false(anyNA(coef(fit)))
  expect_equal(coef(fit)[own], coef(slow)[own])
  expect_equal(unname(predict(fit, blends)), unname(fitted(slow)))
  expect_error(predict(fit, transform(blends, Day = 9)), "none of its levels")
  power <- quietly(
    design_power(blends, model, 2, blocks = "Day", quantitative = parts)
  )
  expect_equal(power$error_df[[1]], slow$df.residual)
  expect_equal(power$power[power$term %in% c("A", "A:B")], c(
    fit_power(slow, c(A = 1, B = -0.5, C = -0.5), 2),
    fit_power(slow, c(`A:B` = 1), 8)
  ))
  rows <- quietly(design_strata(blends, model, "Day", parts))
  expect_equal(rows$df[rows$term == "A + B + C"], c(2, 2))
  expect_equal(tail(rows$df, 1), slow$df.residual)

  skip_if_not_installed("emmeans")
  pure <- list(A = 1, B = 0, C = 0)
  means <- as.data.frame(quietly(emmeans::emmeans(fit, ~Oven, at = pure)))
  grid <- data.frame(pure, expand.grid(Day = 1:3, Oven = means$Oven))
  expect_equal(means$emmean, colMeans(matrix(predict(fit, grid), 3)))
})

test_that("the power of curvature is the same in any units and bounds", {
  power <- function(table) {
    model <- ~ 0 + A * B * C
    quietly(design_power(table[parts], model, quantitative = TRUE))$power
  }
  expect_equal(power(100 * blends[parts]), power(blends))
  expect_equal(power(0.33 + blends[parts] / 100)[[7]], power(blends)[[7]])
})

test_that("lower terms that a mixture model lacks are fitted", {
  model <- y ~ 0 + (A + B + C):Oven
  fit <- quietly(fit_experiment(blends, NULL, model, ~1, parts))
  expect_false(anyNA(coef(fit)))
  expect_equal(unname(fitted(fit)), unname(fitted(lm(model, blends))))
})

test_that("cell means and a constant sum are named", {
  for (judge in list(design_efficiency, design_power, effect_aliases)) {
    expect_refusal(
      quietly(judge(blends, model = y ~ 0 + Oven + A, quantitative = "A")),
      "argument", "Keep the intercept"
    )
  }
  for (table in list(blends[parts], round(blends[parts], 2))) {
    report <- quietly(assess_design(table, quantitative = TRUE))
    expect_match(report$verdict, "A, B, C have a constant sum")
  }
  report <- quietly(
    assess_design(blends[parts], model = scheffe, quantitative = TRUE)
  )
  expect_match(report$verdict, "can be fitted, with 14 residual df")
})

test_that("the candidates are the region", {
  offer <- data.frame(x = exp(sin(1:300)), g = c("a", "b", "b"))
  plan <- select_runs(offer, 8, ~ x * g, "I", effort = 0.02)
  x <- model.matrix(~ x * g, offer)
  variances <- rowSums((x %*% solve(crossprod(x[plan$rows, ]))) * x)
  expect_equal(criteria_of(plan)$I, mean(variances))
  expect_equal(prediction_variance(plan)$variance, unname(variances))
  found <- quietly(compare_efficiency(list(offer[plan$rows, ], plan)))
  expect_equal(found$I, rep(mean(variances), 2))
  sheet <- run_sheet(plan, seed = 1)
  attr(sheet, "experiment")$candidates <- plan$candidates[0, ]
  expect_message(found <- design_efficiency(sheet), "Give its `plan`")
  expect_identical(found$I, NA_real_)
  expect_equal(criteria_of(sheet, plan = plan)$I, mean(variances))
})
