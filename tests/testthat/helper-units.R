# D, A and I by their definitions. `x` has the model's columns, with any
# intercept first, `fixed` those of the fixed blocks and covariates, and
# `points` the model's columns over the region.
slow_criteria <- function(x, fixed, points, v = diag(nrow(x))) {
  has_mean <- all(x[, 1] == 1)
  all <- cbind(x, if (!is.null(fixed)) scale(fixed, scale = FALSE))
  own <- seq_len(ncol(x))
  covariance <- solve(crossprod(all, solve(v, all)))[own, own]
  counted <- if (has_mean && !is.null(fixed)) own[-1] else own
  scaled <- nrow(x) * covariance[counted, counted, drop = FALSE]
  list(
    D = exp(-c(determinant(scaled)$modulus) / length(counted)),
    A = length(counted) / sum(diag(scaled)),
    I = mean(rowSums((points %*% covariance) * points))
  )
}

dummies <- function(groups) stats::model.matrix(~ factor(groups))[, -1]

plot_variance <- function(plots) diag(length(plots)) + outer(plots, plots, `==`)

criteria_of <- function(...) {
  unclass(suppressMessages(design_efficiency(...)))[c("D", "A", "I")]
}

simplex <- function(step) {
  grid <- expand.grid(A = 0:step, B = 0:step)
  grid <- grid[rowSums(grid) <= step, ]
  `rownames<-`(cbind(grid, C = step - rowSums(grid)) / step, NULL)
}

# The power of the test of one combination of a fit's coefficients.
fit_power <- function(fit, weights, size) {
  own <- names(weights)
  variance <- weights %*% summary(fit)$cov.unscaled[own, own] %*% weights
  df <- fit$df.residual
  1 - stats::pf(stats::qf(0.95, 1, df), 1, df, size^2 / c(variance))
}
