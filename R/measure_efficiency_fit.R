# design_efficiency() for the own terms of a fitted model.

fit_efficiency <- function(fit, source) {
  parts <- fit_parts(fit)
  is_stratified <- inherits(fit, "aovlist")
  if (is_stratified) {
    right <- call("+", right_side(parts$terms), right_side(parts$strata))
    parts$terms <- stats::terms(one_sided(right))
  }
  found <- fit_columns(fit, parts)
  result <- matrix_efficiency(found$columns)
  result$notes <- c(
    found$notes,
    if (!is.null(source$omitted)) paste0("Left out: ", source$omitted, "."),
    if (is_stratified) {
      "The strata of Error() count as terms, so the residual df are the last's."
    } else if (inherits(fit, "lm")) {
      describe_fit_rank(fit, result$rank)
    } else {
      "This is for the fixed terms alone; design_strata() has the strata."
    }
  )
  result
}

# A fit decides its rank on unscaled, weighted columns, by another tolerance.
describe_fit_rank <- function(fit, rank) {
  if (fit$rank == rank) {
    return(NULL)
  }
  coefficients <- as.matrix(fit$coefficients)
  dropped <- rownames(coefficients)[is.na(coefficients[, 1])]
  paste0(
    "The fit itself has rank ", fit$rank, " and ", fit$df.residual,
    " residual df, since some columns are collinear to within rounding",
    if (length(dropped) > 0) paste0("; it leaves out ", some_of(dropped)), "."
  )
}
