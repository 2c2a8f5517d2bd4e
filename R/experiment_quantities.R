# Which factors are quantitative, and their settings from -1 to 1.

# `labels` holds the settings of the factors, by name. The result is in their
# order, and has all `ranges`.
quantitative_factors <- function(model, labels, quantitative,
                                 ranges = character()) {
  leaves <- Filter(Negate(is_all_squares), formula_calls(model))
  is_wrapped <- vapply(leaves, is_factor_call, NA)
  qualitative <- unlist(lapply(leaves[is_wrapped], all.vars))
  powered <- unlist(lapply(leaves[!is_wrapped], all.vars))
  all_numeric <- function() {
    setdiff(names(Filter(is_numbers, labels)), qualitative)
  }
  if (is.null(c(quantitative, powered)) && has_squares_of_all(model)) {
    quantitative <- setdiff(all_numeric(), ranges)
    # Who gives ranges has no need of 1, 2, 3 for a quantity.
    if (length(ranges) > 0) {
      quantitative <- Filter(function(name) {
        !is_code(list(numbers = as.numeric(labels[[name]])))
      }, quantitative)
    }
    inform_implied_quantities(model, quantitative, ranges)
  }
  if (isTRUE(quantitative)) quantitative <- all_numeric()
  chosen <- intersect(
    names(labels), c(named_quantities(quantitative), powered, ranges)
  )
  both <- intersect(chosen, qualitative)
  if (length(both) > 0) {
    abort_argument(
      "{.val {both[[1]]}} is in {.fn factor}, so it cannot be quantitative."
    )
  }
  for (name in chosen) check_quantities(labels[[name]], name)
  chosen
}

inform_implied_quantities <- function(model, implied, ranges) {
  form <- if (has_quad(model)) "quad()" else "I(.^2)"
  if (length(implied) > 0) {
    inform_aberration(c(
      paste0(
        "For `", form, "`, {some_of(implied)} count",
        if (length(implied) == 1) "s", " as quantitative."
      ),
      i = "{.arg quantitative} overrules that."
    ))
  } else if (length(ranges) == 0) {
    inform_aberration(paste0(
      "`", form, "` has no squares, since no factor's settings are numbers."
    ))
  }
}

has_squares_of_all <- function(model) {
  has_quad(model) || any(vapply(formula_calls(model), is_all_squares, NA))
}

has_quad <- function(model) {
  "quad" %in% setdiff(all.names(model), all.vars(model))
}

named_quantities <- function(quantitative) {
  if (is.character(quantitative)) as_utf8(quantitative) else character()
}

# `names` are those that it may have.
check_quantitative <- function(quantitative, names) {
  if (is.null(quantitative) || rlang::is_bool(quantitative)) {
    return(invisible())
  }
  if (!is.character(quantitative) || anyNA(quantitative)) {
    abort_argument(
      "{.arg quantitative} must be names of factors, TRUE or FALSE, not \\
       {describe(quantitative)}."
    )
  }
  column_positions(quantitative, names, "quantitative")
}

check_quantities <- function(labels, name) {
  numbers <- as_numbers(labels)
  if (is.null(numbers) || !is.finite(diff(range(numbers)))) {
    abort_argument(c(
      "{.val {name}} cannot be quantitative: its settings are no numbers.",
      i = "They are {some_of(labels)}."
    ))
  }
  if (anyDuplicated(numbers)) {
    abort_argument(
      "{.val {name}} cannot be quantitative: two of its settings are the \\
       number {numbers[duplicated(numbers)][[1]]}."
    )
  }
}

# A constant becomes 0.
scaled_numbers <- function(numbers) {
  ends <- range(numbers)
  if (ends[[1]] == ends[[2]]) {
    return(0 * numbers)
  }
  2 * (numbers - ends[[1]]) / (ends[[2]] - ends[[1]]) - 1
}

# For each factor, those of a quantitative one, or else none.
scaled_settings <- function(labels, quantitative, is_scaled = TRUE) {
  settings <- rep(list(numeric()), length(labels))
  settings[match(quantitative, names(labels))] <- lapply(
    lapply(labels[quantitative], as.numeric),
    if (is_scaled) scaled_numbers else identity
  )
  settings
}

# With a row for each of the factors `names`.
powers_by_factor <- function(powers, names) {
  all <- matrix(0L, length(names), ncol(powers), dimnames = list(names, NULL))
  all[match(rownames(powers), names), ] <- as.integer(powers)
  all
}

# The number of columns of each effect.
effect_sizes <- function(model, levels) {
  names <- rownames(model$powers)
  df <- replace(levels[names] - 1, names %in% model$quantitative, 1)
  round(exp(colSums((model$powers > 0) * log(df))))
}

# The variables that a model has in factor().
wrapped_variables <- function(model) {
  unlist(lapply(Filter(is_factor_call, formula_calls(model)), all.vars))
}

# Whether something is lost by taking the settings as names, as the GWLP does.
# `levels` has each factor's number of settings, by name.
has_inner_settings <- function(levels, quantitative) {
  any(levels[names(levels) %in% quantitative] > 2)
}
