# The model of a fit. Its columns are put as contrasts and plain powers, if
# those span what the fit's own columns do.

# The `columns` as from model_matrix(), and the `model` that they stand for.
fit_columns <- function(fit, parts) {
  terms <- parts$terms
  frame <- parts$frame
  labels <- attr(terms, "term.labels")
  if (length(labels) == 0) abort_argument("The fitted model has no terms.")
  weights <- (if (is.list(fit)) fit[["prior.weights"]]) %||%
    stats::model.weights(frame) %||% 1
  is_used <- rep_len(weights > 0, nrow(frame))
  own <- if (inherits(fit, "lm")) {
    stats::model.matrix(fit)
  } else {
    stats::model.matrix(terms, frame)
  }
  term <- attr(own, "assign")
  model <- fit_model(terms, frame, is_used)
  plain <- model_matrix(model$variables, model)
  scaled <- scaled_columns(own[is_used, , drop = FALSE], term, labels)
  if (has_same_span(plain$matrix, scaled$matrix)) {
    return(list(columns = plain, model = model))
  }
  list(
    columns = scaled, model = columns_as_model(scaled$matrix, term, labels),
    notes = paste(
      "The efficiencies are for the fit's own columns, each scaled to reach",
      "1 in size, since contrasts and plain powers would be another model."
    )
  )
}

# As fit_model(), with each column for a quantitative variable.
columns_as_model <- function(columns, term, labels) {
  names <- paste("column", which(term > 0))
  list(
    terms = labels, term = term[term > 0], quantitative = names,
    powers = structure(diag(length(names)), dimnames = list(names, NULL)),
    variables = stats::setNames(
      lapply(which(term > 0), function(j) columns[, j]), names
    )
  )
}

# As parse_model(), with the `variables` that it names.
fit_model <- function(terms, frame, is_used) {
  calls <- as.list(attr(terms, "variables"))[-1]
  coding <- attr(terms, "factors")
  in_frame <- as.list(attr(attr(frame, "terms"), "variables"))[-1]
  is_input <- rowSums(coding) > 0
  columns <- lapply(calls[is_input], function(call) {
    column <- frame[[Position(function(own) identical(own, call), in_frame)]]
    if (is.factor(column) || is.character(column) || is.logical(column)) {
      if (is.logical(column)) column <- factor(column, c(FALSE, TRUE))
      return(as.factor(column)[is_used])
    }
    as.matrix(unclass(column))[is_used, , drop = FALSE]
  })
  names(columns) <- vapply(calls[is_input], variable_name, "")
  found <- fit_variables(columns, calls[is_input])
  coding <- coding[is_input, , drop = FALSE]
  # Where the fit codes a factor by all its levels, it has the lower term too.
  is_full <- coding == 2 & vapply(columns, is.factor, NA)
  with_lower <- lapply(found$powers, c, list(integer()))
  crossed <- crossed_powers(
    c(found$powers, with_lower[rowSums(is_full) > 0]),
    rbind(coding > 0 & !is_full, is_full[rowSums(is_full) > 0, , drop = FALSE])
  )
  is_effect <- colSums(crossed$powers) > 0
  list(
    terms = colnames(coding), term = crossed$term[is_effect],
    powers = crossed$powers[, is_effect, drop = FALSE],
    quantitative = names(Filter(is.numeric, found$variables)),
    variables = found$variables
  )
}

# The plain `variables` of the fit's columns, and the `powers` of them that each
# has. A column that is no such power is a variable itself.
fit_variables <- function(columns, calls) {
  variables <- Filter(is.factor, columns)
  powers <- Map(column_powers, columns, calls, names(columns))
  for (j in which(!names(columns) %in% names(variables))) {
    # The first column of a polynomial basis is a multiple of its variable.
    is_linear <- vapply(
      powers[[j]], function(own) identical(unname(own), 1L), NA
    )
    for (k in which(is_linear)) {
      name <- names(powers[[j]][[k]])
      variables[[name]] <- variables[[name]] %||%
        scaled_numbers(columns[[j]][, k])
    }
  }
  numbers <- names(Filter(is.numeric, variables))
  for (j in which(!vapply(columns, is.factor, NA))) {
    for (k in seq_along(powers[[j]])) {
      own <- powers[[j]][[k]]
      if (length(own) > 0 && all(names(own) %in% numbers)) next
      name <- paste(names(columns)[[j]], k)
      variables[[name]] <- scaled_numbers(columns[[j]][, k])
      powers[[j]][[k]] <- stats::setNames(1L, name)
    }
  }
  list(variables = variables, powers = powers)
}

# By the call or, as for rsm's terms, by the names of the columns.
column_powers <- function(column, call, name) {
  if (is.factor(column)) {
    return(list(stats::setNames(1L, name)))
  }
  powers <- leaf_powers(call)
  if (length(powers) == ncol(column)) {
    return(powers)
  }
  lapply(colnames(column) %||% character(ncol(column)), function(label) {
    product_powers(tryCatch(str2lang(label), error = function(error) NULL))
  })
}

# As model_matrix(). `term` is 0 for an intercept, without which no column may
# be shifted.
scaled_columns <- function(columns, term, labels) {
  for (j in which(term > 0)) {
    own <- columns[, j]
    if (0 %in% term) own <- scaled_numbers(own)
    columns[, j] <- own / max(abs(own), .Machine$double.xmin)
  }
  list(
    matrix = columns,
    df = stats::setNames(tabulate(term, length(labels)), labels)
  )
}

has_same_span <- function(left, right) {
  spans <- function(basis, columns) {
    max(abs(qr.resid(qr(basis, tol = 1e-9), columns))) < 1e-7
  }
  ncol(left) == ncol(right) && spans(left, right) && spans(right, left)
}

# A description holds the terms of a fit that are products of its factors.
with_fit_model <- function(experiment) {
  if (!experiment$uses_fit) {
    return(experiment)
  }
  check_fit_quantities(experiment)
  description <- experiment$description
  labels <- attr(fit_parts(experiment$fit)$terms, "term.labels")
  terms <- lapply(labels, as_variable)
  is_held <- vapply(terms, function(term) {
    calls <- formula_calls(one_sided(term))
    all(all.vars(term) %in% described_columns(description)) &&
      all(lengths(lapply(calls, leaf_powers)) > 0)
  }, NA)
  if (!all(is_held)) {
    inform_aberration(
      "The description's model leaves out {some_of(labels[!is_held])}: it \\
       holds only factors and their powers."
    )
  }
  if (any(is_held)) {
    model <- one_sided(sum_of(terms[is_held]))
    experiment$description$model <- model
    experiment$description$quantitative <- setdiff(
      description$quantitative, wrapped_variables(model)
    )
  }
  experiment$uses_fit <- FALSE
  experiment
}
