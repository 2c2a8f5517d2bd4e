test_that("one factor has the power of power.anova.test()", {
  for (groups in c(2, 3, 7)) {
    means <- c(-0.75, 0.75, numeric(groups - 2))
    expected <- stats::power.anova.test(groups, 5, stats::var(means), 1, 0.1)
    found <- design_power(
      data.frame(A = gl(groups, 5)), effect = 1.5, alpha = 0.1
    )
    expect_equal(found$power, expected$power)
  }
})

test_that("copies of 2^3 have the known power for each term", {
  cube <- expand.grid(A = 1:2, B = 1:2, C = 1:2)
  power <- function(copies) design_power(cube[rep(1:8, copies), ], ~ A * B * C)
  expect_equal(round(power(2)$power, 3), rep(0.421, 7))
  expect_equal(round(power(3)$power, 3), rep(0.633, 7))
  expect_printed(power(1), "No df are left for the error of A, B")
  expect_identical(power(1)$power, rep(NA_real_, 7))
})

test_that("the pattern is the least favourable, beyond the other terms", {
  withr::local_seed(7)
  runs <- as.data.frame(lapply(c(Block = 4, A = 3, B = 4), function(levels) {
    factor(sample(levels, 90, TRUE))
  }))
  runs$x <- sample(c(10, 20, 40), 90, TRUE)
  sums <- list(A = "contr.sum", B = "contr.sum")
  runs$z <- (runs$x - 25) / 15
  columns <- stats::model.matrix(~ Block + A * B + z + I(z^2), runs, sums)
  patterns <- function(column) {
    utils::combn(levels(column), 2, function(pair) {
      (column == pair[[1]]) - (column == pair[[2]])
    })
  }
  both <- do.call(cbind, lapply(asplit(patterns(runs$A), 2), function(own) {
    c(own) * patterns(runs$B)
  }))
  means <- list(patterns(runs$A), patterns(runs$B), runs$z, runs$z^2, both)
  expected <- vapply(1:5, function(term) {
    is_own <- attr(columns, "assign") == term + 1
    left <- qr.resid(qr(columns[, !is_own]), cbind(means[[term]]) * 0.6)
    df <- c(sum(is_own), 90 - ncol(columns))
    1 - stats::pf(
      stats::qf(0.95, df[1], df[2]), df[1], df[2], min(colSums(left^2))
    )
  }, 1)
  found <- quietly(design_power(runs[1:4], ~ A * B + x + I(x^2), 1.2))
  expect_equal(found$power, expected)
})

test_that("a split plot has the power that simulation finds", {
  withr::local_seed(11)
  runs <- split_plot(4)
  found <- design_power(
    runs, ~ N * V, 2, blocks = ~ B / V, variance_ratio = 0.5
  )
  expect_identical(found$error_df, c(27L, 6L, 27L))
  high <- function(column) (column == 1) - (column == 2)
  means <- with(runs, high(N) + high(V) + high(N) * high(V))
  noise <- function(groups, sd) {
    matrix(stats::rnorm(nlevels(groups) * 4000, 0, sd), ncol = 4000)[groups, ]
  }
  y <- means + noise(runs$B, sqrt(0.5)) + noise(runs$B:runs$V, sqrt(0.5)) +
    noise(gl(48, 1), 1)
  fit <- stats::aov(y ~ N * V + Error(B / V), runs)
  rejected <- function(stratum, term) {
    effects <- fit[[stratum]]$effects
    terms <- fit[[stratum]]$assign[fit[[stratum]]$qr$pivot]
    own <- effects[which(terms == term), ]
    error <- effects[-seq_len(fit[[stratum]]$rank), ]
    critical <- stats::qf(0.95, nrow(own), nrow(error))
    mean(colMeans(own^2) / colMeans(error^2) > critical)
  }
  simulated <- c(
    rejected("Within", 1), rejected("B:V", 2), rejected("Within", 3)
  )
  expect_lt(max(abs(found$power - simulated)), 0.025)
  expect_lt(found$power[[2]], 0.9)
})

test_that("a plan brings its layout and its variance ratio", {
  plan <- find_design(
    c(Oven = 2, Mix = 2), 16, 8,
    hard = "Oven", variance_ratio = 3, effort = 0.01
  )
  # The mean of a plot of two has the variance 3 + 1 / 2.
  expected <- stats::power.t.test(4, 1, sqrt(3.5), strict = TRUE)$power
  expect_equal(design_power(plan)$power[[1]], expected)
})

test_that("aliased terms and extreme effects get true answers", {
  found <- design_power(transform(twice_cube, D = A * B), ~ A * B + C + D)
  expect_identical(is.na(found$power), found$term %in% c("D", "A:B"))
  expect_printed(found, "aliased with other terms: D, A:B")
  few <- data.frame(A = c(1, 1, 2))
  expect_equal(design_power(few, effect = 0)$power, 0.05)
  # With 1 df, the error is the size of one normal draw.
  expected <- 2 * stats::pnorm(1000 * sqrt(2 / 3) / stats::qt(1 - 5e-4, 1)) - 1
  found <- expect_silent(design_power(few, effect = 1000, alpha = 1e-3))
  expect_equal(found$power, expected, tolerance = 1e-4)
})

test_that("sizes and levels that are none are refused", {
  expect_refusal(design_power(npk, effect = -1), "argument", "effect")
  expect_refusal(design_power(npk, effect = 1:2), "argument", "one number")
  expect_refusal(design_power(npk, alpha = 5), "argument", "between 0 and 1")
  expect_refusal(design_power(npk, variance_ratio = NA), "argument", "ratio")
})

test_that("a fit's family is said to be ignored", {
  fit <- stats::glm(breaks ~ wool, stats::poisson, warpbreaks)
  expect_printed(design_power(fit), "normal errors")
  expect_false(grepl("normal", printed(design_power(stats::lm(fit)))))
})

test_that("a plan without whole plots has its variance ratio too", {
  plan <- find_design(two_level(3), 16, 4, variance_ratio = 9)
  expected <- design_power(plan, ~ A * B * C, variance_ratio = 9)
  expect_equal(design_power(run_sheet(plan), ~ A * B * C), expected)
  expect_printed(expected, "variance ratio is 9")
})

test_that("the test for curvature has the power of the fit's", {
  levels <- list(A = c(1, 3), B = c(10, 30), K = c("a", "b", "c"))
  for (quantitative in list(TRUE, NULL)) {
    plan <- plan_for(levels, 12, 2, quantitative = quantitative, effort = 0.05)
    sheet <- quietly(run_sheet(plan, 1, center = 2))
    power <- design_power(sheet, ~ . + CenterPt, effect = 1.5)
    sheet$y <- sin(seq_len(16))
    own <- lm(y ~ Block + A + B + K + CenterPt, sheet)
    shift <- 1.5^2 / summary(own)$cov.unscaled["CenterPt", "CenterPt"]
    df <- own$df.residual
    expect_equal(
      power$power[power$term == "CenterPt"],
      1 - pf(qf(0.95, 1, df), 1, df, shift)
    )
    fit <- fit_experiment(sheet, model = ~ . + CenterPt)
    expect_equal(
      coef(summary(fit))["CenterPt[1]", ],
      coef(summary(own))["CenterPt", ] / c(2, 2, 1, 1)
    )
  }
})
