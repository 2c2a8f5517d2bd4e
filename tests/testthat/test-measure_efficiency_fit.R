fit_data <- function(runs) {
  data <- data.frame(
    a = sample(c(-1, 1), runs, TRUE), b = sample(c(-1, 1), runs, TRUE),
    x = sample(c(10, 20, 40), runs, TRUE), w = stats::rnorm(runs),
    f = factor(sample(3, runs, TRUE)), g = sample(c("u", "v"), runs, TRUE),
    l = sample(c(TRUE, FALSE), runs, TRUE), y = stats::rpois(runs, 5)
  )
  data$d <- data$a * data$b
  data
}

expect_own_rank <- function(fit) {
  result <- quietly(design_efficiency(fit))
  case <- deparse1(stats::formula(fit))
  testthat::expect_equal(
    c(result$rank, result$residual_df), c(fit$rank, fit$df.residual),
    label = case
  )
  testthat::expect_identical(
    result$D == 0, anyNA(fit$coefficients), label = case
  )
  result
}

test_that("a product that repeats a factor makes the fit singular", {
  x <- twice_cube
  names(x) <- c("a", "b", "c")
  x$d <- x$a * x$b
  x$y <- seq_len(16)^2
  fits <- list(
    lm(y ~ a + b + d + I(a * b), x), lm(x$y ~ x$a * x$b + x$d),
    lm(y ~ a + d + interaction(a, b), x)
  )
  for (fit in fits) expect_printed(expect_own_rank(fit), "cannot be fitted")
  need("rsm")
  withr::local_package("rsm")
  expect_identical(expect_own_rank(lm(y ~ FO(a, b, d) + TWI(a, b), x))$D, 0)
  expect_equal(expect_own_rank(rsm::rsm(y ~ FO(a, b) + TWI(a, b), x))$D, 1)
})

test_that("rank and residual df are the fit's own, for random formulas", {
  skip_on_cran()
  withr::local_seed(1)
  leaves <- c(
    "a", "b", "d", "x", "w", "f", "g", "l", "factor(x)", "I(a * b)", "I(x^2)",
    "log(x)", "poly(w, 2)", "interaction(a, g)", "I(w > 0)", "cbind(a, w)",
    "scale(x)", "ordered(f)", "I(2 * a + x)"
  )
  singular <- 0
  trials <- if (is_sweep) 300 else 60
  for (i in seq_len(trials)) {
    data <- fit_data(sample(c(14, 30, 60), 1))
    data$w[[1]] <- if (i %% 5 == 0 && i %% 2 == 1) 0 else data$w[[1]]
    data$y[[2]] <- if (i %% 4 == 0) NA else 3
    terms <- replicate(sample(4, 1), {
      paste(
        sample(leaves, sample(2, 1)), collapse = sample(c(":", "*", "/"), 1)
      )
    })
    model <- stats::reformulate(terms, "y", intercept = i %% 7 > 0)
    weights <- if (i %% 3 == 0) c(0, rep(1:2, length.out = nrow(data) - 1))
    fit <- switch(i %% 3 + 1,
      lm(model, data, weights = weights),
      aov(model, data),
      suppressWarnings(glm(model, "poisson", data))
    )
    singular <- singular + (expect_own_rank(fit)$D == 0)
  }
  expect_gt(singular, trials / 10)
})

test_that("a slope has one df, and a covariate is a term", {
  result <- quietly(design_efficiency(lm(len ~ supp + dose, ToothGrowth)))
  expect_identical(result$terms$df, c(1L, 1L))
  design <- as_coded_design(ToothGrowth[-1])
  expect_equal(result$D, ref_d(ref_columns(design, ~., "dose"), diag(60)))
  result <- quietly(design_efficiency(lm(mpg ~ wt + factor(cyl), mtcars)))
  expect_identical(result$terms$term, c("wt", "factor(cyl)"))
})

test_that("a note says where the fit decided on another rank", {
  data <- data.frame(x = 1e5 + 1:9, y = sin(1:9))
  fit <- lm(y ~ x + I(x^2), data)
  expect_identical(fit$rank, 2L)
  expect_match(
    toString(quietly(design_efficiency(fit))$notes), "leaves out I\\(x\\^2\\)"
  )
})

test_that("the strata of a fit count as terms", {
  fit <- aov(yield ~ N * P + K + Error(block), npk)
  result <- quietly(design_efficiency(fit))
  expect_equal(result$residual_df, fit$Within$df.residual)
})
