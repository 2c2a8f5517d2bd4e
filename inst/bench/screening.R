# Plans with `resolution = 4` for ranges and their squares.

# That of a definitive screening design from a conference matrix of that order,
# which is the same for all such matrices.
screening_d <- function(factors, order) {
  squares <- 1 - diag(order)[, seq_len(factors)]
  even <- cbind(1, rbind(squares, squares, 0))
  log_determinant <-
    factors * log(2 * order - 2) + determinant(crossprod(even))$modulus[[1]]
  exp(log_determinant / (2 * factors + 1)) / (2 * order + 1)
}

# The largest correlations of a main effect: with another, and with a
# second-order term.
main_correlations <- function(plan) {
  factors <- plan$design[startsWith(names(plan$design), "X")]
  x <- scale(sapply(factors, as.integer), scale = FALSE)
  pairs <- which(upper.tri(diag(ncol(x)), TRUE), arr.ind = TRUE)
  second <- x[, pairs[, 1]] * x[, pairs[, 2]]
  second <- second[, apply(second, 2, stats::sd) > 0]
  among <- stats::cor(x)
  c(max(abs(among[upper.tri(among)])), max(abs(stats::cor(x, second))))
}

screening_row <- function(factors) {
  order <- factors + factors %% 2
  timed <- timed_plan(
    unit_ranges(factors), 2 * order + 1,
    model = stats::as.formula("~ . + I(.^2)", globalenv()), resolution = 4
  )
  correlations <- round(main_correlations(timed$plan), 9)
  c(
    ranges = factors, runs = 2 * order + 1,
    `among main effects` = signif(correlations[[1]], 2),
    `with second order` = signif(correlations[[2]], 2),
    `D over the standard's` =
      show_ratio(round(timed$plan$D / screening_d(factors, order), 9), 1),
    time = show_time(timed$seconds)
  )
}

screening_plans <- function() {
  show_table("Definitive screening", lapply(4:24, screening_row))
}
