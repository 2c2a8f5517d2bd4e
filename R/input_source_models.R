# lintr knows a generic only in the file that defines it.
# nolint start: object_name_linter.

# The runs that a model was fitted to, with a column for each variable.
#' @export
design_source.lm <- function(x) {
  parts <- fit_parts(x)
  frame <- parts$frame
  terms <- attr(frame, "terms") %||% parts$terms
  calls <- as.list(attr(terms, "variables"))[-1]
  # A variable that the formula takes away again is in no term.
  in_terms <- attr(terms, "factors")
  is_input <- seq_along(calls) %in%
    if (length(in_terms) > 0) which(rowSums(in_terms) > 0)
  is_weighted <- (stats::model.weights(frame) %||% 1) > 0
  omitted <- length(attr(frame, "na.action")) + sum(!is_weighted)
  if (!all(is_weighted)) frame <- frame[is_weighted, , drop = FALSE]
  inputs <- model_variables(frame[which(is_input)], calls[is_input])
  inputs <- with_real_units(inputs, x, parts$terms, row.names(frame))
  is_other <- seq_along(frame) > length(calls) |
    seq_along(frame) %in% c(attr(terms, "response"), attr(terms, "offset"))
  others <- as.list(frame)[is_other]
  # A variable of the strata that is also a term of the model is a factor.
  blocks <- setdiff(
    all.vars(parts$strata), formula_variables(right_side(parts$terms))$added
  )
  blocks <- c(blocks, nested_block_terms(parts$terms, inputs))
  source <- new_source(
    c(inputs, others),
    c(
      ifelse(names(inputs) %in% blocks, "block", "factor"),
      ifelse(seq_along(others) == 1, "response", "weights or offset")
    ),
    origin = "model"
  )
  if (omitted > 0) {
    source$omitted <- paste(count_of(omitted, "run"), "that the fit omits")
  }
  source$strata <- parts$strata
  source
}

#' @export
design_source.aovlist <- design_source.lm

#' @export
design_source.merMod <- design_source.lm

#' @export
design_source.lme <- design_source.lm

#' @export
design_source.gls <- design_source.lm

# nolint end

# The frame of fit_experiment() has coded settings, and its call the real ones.
with_real_units <- function(inputs, fit, terms, rows) {
  data <- if ("coded" %in% all.names(terms)) stats::getCall(fit)$data
  if (rlang::is_call(data, "$") && is.environment(data[[2]])) {
    runs <- eval(data)[rows, , drop = FALSE]
    names <- intersect(names(inputs), names(Filter(is.numeric, runs)))
    inputs[names] <- runs[names]
  }
  inputs
}

# Fixed blocks start a formula, as in `y ~ factor(Week) + factor(Day) + A`.
# Treatments can be nested too, so these must be numbered or named like units.
nested_block_terms <- function(terms, inputs) {
  leading <- inputs[intersect(leading_variables(terms), names(inputs))]
  nested <- leading[seq_len(count_nested(leading))]
  is_numbered <- vapply(nested, function(column) {
    is.factor(column) && is_code(distinct_values(column))
  }, NA)
  is_named <- has_name(name_words(names(nested)), unit_ends)
  if (all(is_numbered) || any(is_named)) {
    names(Filter(Negate(is.numeric), nested))
  }
}

# A variable that the frame lacks is known through its transformations, such as
# factor(x), poly(x, 2) or rsm's FO(x1, x2).
model_variables <- function(frame, calls) {
  columns <- list()
  for (j in order(!vapply(calls, is.symbol, NA))) {
    column <- frame[[j]]
    variables <- all.vars(calls[[j]])
    if (any(c("$", "[[", "[") %in% all.names(calls[[j]]))) {
      variables <- names(frame)[[j]]
    }
    if (all(variables %in% colnames(column))) {
      columns[variables] <- lapply(variables, function(name) column[, name])
    } else if (!all(variables %in% names(columns))) {
      name <- if (length(variables) == 1) variables else names(frame)[[j]]
      columns[[name]] <- plain_setting(column)
    }
  }
  first <- match(names(columns), unlist(lapply(calls, all.vars)))
  columns[order(first)]
}

# Polynomial bases leave rounding noise, which must not split a level.
plain_setting <- function(column) {
  if (is.matrix(column)) {
    settings <- lapply(asplit(unclass(column), 2), zapsmall, digits = 8)
    if (ncol(column) > 1 && !determines(settings[[1]], row_ids(settings))) {
      return(row_ids(settings))
    }
    return(as.vector(settings[[1]]))
  }
  if (inherits(column, "AsIs")) as.vector(column) else column
}
