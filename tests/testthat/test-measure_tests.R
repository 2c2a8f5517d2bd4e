# Generalized least squares by dense matrices, with Satterthwaite's df from
# numerical derivatives. The result is for each column but the first.
dense_tests <- function(columns, groups, ratios) {
  parts <- c(list(diag(nrow(columns))), lapply(groups, function(own) {
    outer(own, own, `==`) + 0
  }))
  inverse <- function(sizes) solve(Reduce(`+`, Map(`*`, parts, sizes)))
  covariance <- function(sizes) solve(t(columns) %*% inverse(sizes) %*% columns)
  sizes <- c(1, ratios)
  weighted <- inverse(sizes) %*% columns
  left <- inverse(sizes) - weighted %*% covariance(sizes) %*% t(weighted)
  products <- lapply(parts, function(part) left %*% part)
  information <- sapply(products, function(one) {
    sapply(products, function(other) sum(one * t(other)) / 2)
  })
  slopes <- sapply(seq_along(sizes), function(i) {
    step <- 1e-5 * (seq_along(sizes) == i)
    diag(covariance(sizes + step) - covariance(sizes - step)) / 2e-5
  })
  variance <- diag(covariance(sizes))
  df <- 2 * variance^2 / rowSums(slopes %*% solve(information) * slopes)
  list(variance = unname(variance[-1]), df = unname(df[-1]))
}

# W is fixed in the groups P, and S in the groups Q.
uneven_plots <- function(p, q) {
  settings <- function(groups) {
    sample(rep_len(c(-1, 0, 1), max(groups)))[groups]
  }
  runs <- data.frame(
    P = p, Q = q, W = settings(p), S = settings(q), A = settings(seq_along(p))
  )
  runs[-c(2, 11), ]
}

test_that("uneven plots have the power of generalized least squares", {
  withr::local_seed(3)
  layouts <- list(
    nested = uneven_plots(rep(1:7, each = 6), rep(1:21, each = 2)),
    crossed = uneven_plots(rep(1:7, each = 6), rep(1:6, 7))
  )
  model <- ~ W + S + A + I(W^2) + W:A + S:A
  for (runs in layouts) {
    for (ratios in list(c(1, 1), c(5, 0.3), c(0, 2))) {
      expected <- dense_tests(
        stats::model.matrix(model, runs), runs[c("P", "Q")], ratios
      )
      found <- design_power(
        runs, model, 2,
        blocks = ~ P + Q, quantitative = TRUE, variance_ratio = ratios
      )
      expect_equal(found$error_df, expected$df, tolerance = 1e-6)
      critical <- stats::qt(0.975, expected$df)
      shift <- 1 / sqrt(expected$variance)
      power <- 1 - stats::pt(critical, expected$df, shift) +
        stats::pt(-critical, expected$df, shift)
      expect_equal(found$power, power, tolerance = 1e-6)
      expect_identical(found$stratum[1:4], c("P", "Q", "Within", "P"))
    }
  }
})

test_that("three strata have its df, in any order and however they nest", {
  withr::local_seed(4)
  runs <- uneven_plots(rep(1:8, each = 6), rep(1:24, each = 2))
  model <- ~ W + S + A + W:A
  for (third in list((runs$P + 1) %/% 2, sample(4, nrow(runs), TRUE))) {
    runs$R <- third
    expected <- dense_tests(
      stats::model.matrix(model, runs), runs[c("P", "Q", "R")], c(2, 0.5, 4)
    )
    for (blocks in c(~ R + P + Q, ~ P + R + Q)) {
      found <- design_power(
        runs, model, blocks = blocks, quantitative = TRUE,
        variance_ratio = c(P = 2, Q = 0.5, R = 4)
      )
      expect_equal(found$error_df, expected$df, tolerance = 1e-6)
    }
  }
})

test_that("the df are near those of lmerTest at its estimates", {
  need("lmerTest")
  withr::local_seed(5)
  runs <- uneven_plots(rep(1:12, each = 4), 1:48)
  runs$y <- stats::rnorm(12, 0, 1.5)[runs$P] + stats::rnorm(nrow(runs))
  model <- y ~ factor(W) * factor(A) + Error(P)
  fit <- fit_experiment(runs, model = model)
  ratio <- lme4::getME(fit, "theta")^2
  found <- design_power(runs, model, variance_ratio = ratio)
  table <- stats::anova(fit)
  expect_identical(found$df, table$NumDF)
  # It takes the observed information, and a plan can only have the expected.
  expect_equal(found$error_df, table$DenDF, tolerance = 0.02)
})

test_that("orthogonal layouts have the df of aov(), at any ratio", {
  skip_on_cran()
  runs <- expand.grid(C = gl(2, 1), B = gl(4, 1), A = gl(3, 1), R = gl(3, 1))
  runs$y <- sin(seq_len(nrow(runs)))
  layouts <- c(
    y ~ A * B * C + Error(R / A), y ~ A * B * C + Error(R / A / B),
    y ~ A * B * C + Error(R / (A + B))
  )
  for (model in layouts) {
    df <- aov_df(stats::aov(model, runs))
    for (ratio in c(0, 1, 1e4, 1e7)) {
      found <- design_power(runs, model, variance_ratio = ratio)
      expect_equal(found$df, unname(df[paste(found$stratum, found$term)]))
      expect_identical(
        found$error_df, as.integer(df[paste(found$stratum, "Residual")])
      )
    }
  }
})

test_that("the plan, the report and the power have the same df", {
  skip_on_cran()
  three <- c(-1, 0, 1)
  plan <- find_design(
    list(W = three, A = three, B = three), 24, 6,
    hard = "W", model = ~ quad(.), quantitative = TRUE, effort = 0.05
  )
  found <- design_power(plan, effect = 2)
  expect_false(anyNA(found$power))
  ends <- function(stratum) {
    df <- unique(round(range(found$error_df[found$stratum == stratum]), 1))
    paste(paste(df, collapse = " to "), "residual df")
  }
  for (x in list(plan, assess_design(plan), assess_design(run_sheet(plan)))) {
    expect_printed(x, paste0("Block, with ", ends("Block"), ": W, I\\(W\\^2"))
    expect_printed(x, ends("Within"))
  }
})

test_that("no term of a model of full rank is called aliased", {
  skip_on_cran()
  withr::local_seed(8)
  for (i in 1:20) {
    runs <- uneven_plots(rep(1:6, each = 4), 1:24)
    columns <- stats::model.matrix(~ (W + S + A)^2 + I(W^2) + I(S^2), runs)
    is_estimable <- vapply(seq_len(ncol(columns))[-1], function(j) {
      qr(columns[, -j])$rank < qr(columns)$rank
    }, NA)
    found <- design_power(
      runs, ~ (W + S + A)^2 + I(W^2) + I(S^2) + Error(P),
      quantitative = TRUE
    )
    expect_identical(found$df > 0, is_estimable)
  }
})

test_that("plots without df leave their terms untested, and only those", {
  runs <- split_plot(1)[rep(1:12, 2), ]
  found <- design_power(runs[-1, ], ~ N + V + Error(V))
  expect_identical(is.na(found$power), c(FALSE, TRUE))
  expect_identical(found$error_df, c(17L, 0L))
  expect_printed(found, "No df are left for the error of V")
})

test_that("blocks that take part of a term stay fixed", {
  runs <- expand.grid(A = 0:2, B = 0:2, Rep = 1:2)
  runs$Block <- (runs$A + runs$B) %% 3 + 3 * runs$Rep
  runs$y <- sin(1:18)
  model <- y ~ A * B + Error(Block)
  table <- stats::anova(
    stats::lm(y ~ factor(Block) + factor(A) * factor(B), runs)
  )
  found <- design_power(runs, model)
  expect_identical(found$df, table$Df[2:4])
  expect_identical(found$error_df, rep(table$Df[[5]], 3))
  expect_match(
    said(fit <- fit_experiment(runs, model = model)), "2 of the 4 df of A:B"
  )
  expect_equal(stats::anova(fit)$`F value`, table$`F value`)
})

test_that("thousands of small plots need no matrix", {
  runs <- split_plot(4000, 2, 2)
  found <- design_power(runs, ~ N * V + Error(B:V))
  expect_identical(found$error_df, rep(7998L, 3))
  found <- design_power(runs, ~ N * V + Error(B / V), 0.05)
  expect_identical(found$error_df, c(7998L, 3999L, 7998L))
  # The mean of a plot of two has the variance 1 + 1 / 2.
  expected <- stats::power.t.test(
    4000, 0.05, sqrt(3), type = "paired", strict = TRUE
  )
  expect_equal(found$power[[2]], expected$power)
  expect_printed(
    assess_design(runs, model = ~ N * V + Error(B / V)), "3,999 residual df: V"
  )
  expect_refusal(
    design_power(runs, ~ N * V + Error(B / (V + N))), "too_large", "blocks in"
  )
})

test_that("a ratio for each stratum goes by its name", {
  power <- function(ratio) {
    design_power(split_plot(3), ~ N * V + Error(B / V), variance_ratio = ratio)
  }
  expect_equal(power(c(`B:V` = 3, B = 0))$power, power(3)$power)
  expect_refusal(power(1:3), "argument", "strata are B, B:V")
  expect_refusal(power(c(B = 1, V = 2)), "argument", "names")
})
