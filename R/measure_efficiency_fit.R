# design_efficiency() for the own terms of a fitted model.

fit_efficiency <- function(experiment) {
  check_fit_quantities(experiment)
  fit <- experiment$fit
  parts <- fit_parts(fit)
  is_stratified <- inherits(fit, "aovlist")
  if (is_stratified) {
    right <- call("+", right_side(parts$terms), right_side(parts$strata))
    parts$terms <- stats::terms(one_sided(right))
  }
  found <- fit_columns(fit, parts)
  outer <- if (is.null(found$notes)) outer_block_terms(experiment, found$model)
  model <- found$model
  if (length(outer) > 0) {
    model <- without_terms_of(model, outer)
    found$columns <- model_matrix(model$variables, model)
  }
  result <- with_average_variance(
    layout_efficiency(found$columns), model, fit_region(model, parts$terms)
  )
  result$notes <- c(
    found$notes,
    if (length(outer) > 0) {
      paste("The blocks within", some_of(outer), "have those df too.")
    },
    if (!is.null(experiment$omitted)) {
      paste0("Left out: ", experiment$omitted, ".")
    },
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

# As model_region(). Columns such as those of a spline cannot vary freely, so
# they span no region.
fit_region <- function(model, terms) {
  if (all(model$quantitative %in% as_utf8(all.vars(terms)))) {
    ends <- rlang::rep_named(model$quantitative, list(c(-1, 1)))
    labels <- lapply(Filter(is.factor, model$variables), levels)
    list(span = ends, ends = ends, labels = labels, parts = list())
  }
}

# The blocks among a fit's terms that others are nested in, and so repeat.
outer_block_terms <- function(experiment, model) {
  names <- names(experiment$description$layout$blocks)
  names <- Filter(function(name) any(is_term_of(model$terms, name)), names)
  groups <- stratum_groups(experiment, as.list(names))
  setdiff(names(groups), names(finest_blocks(groups)))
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
