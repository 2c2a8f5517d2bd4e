# The `model` argument: a formula that joins factors and powers of factors.
#
# A parsed model has the labels of its `terms`, the names of its `quantitative`
# factors, and `powers`: the exponents of the factors, with a named row for each
# and a column for each effect. For a qualitative factor, any exponent above 0
# stands for its contrasts. `term` says which term an effect belongs to. As in
# lm(), a term has the lower effects that the model lacks: those are `added`.
# Without an `intercept`, quantities are not scaled.

check_formula <- function(model) {
  if (!inherits(model, "formula")) {
    abort_argument(
      "{.arg model} must be a formula such as {.code ~ A * B}, not \\
       {describe(model)}."
    )
  }
}

check_model <- function(model) {
  check_formula(model)
  for (leaf in formula_calls(model)) {
    if (is.null(leaf_powers(leaf))) {
      abort_argument(c(
        "{.arg model} can only join factors and their powers, but has \\
         {.code {deparse1(leaf)}}.",
        i = "It takes {.code factor(x)}, {.code I(x^2)}, {.code poly(x, 2)}, \\
             {.code I(.^2)} and {.code quad(.)}.",
        i = if (rlang::is_call(leaf, c("Error", "|"))) {
          "Give this layout in {.arg blocks}."
        }
      ))
    }
  }
}

# The factors of the model's terms, in order of appearance.
model_factors <- function(model, dot) {
  rownames(model_powers(model_terms(model, dot))$powers)
}

# `labels` holds the settings of the factors, by name. The result also has the
# formula's right side, `spelled` out without dots or quad().
parse_model <- function(model, dot, labels, quantitative) {
  quantitative <- quantitative_factors(model, labels, quantitative)
  squared <- quantitative[lengths(labels[quantitative]) > 2]
  terms <- model_terms(model, dot, squared)
  found <- model_powers(terms)
  used <- unique(found$term)
  with_margins(list(
    terms = attr(terms, "term.labels")[used], term = match(found$term, used),
    powers = found$powers, quantitative = quantitative, spelled = terms[[2]],
    added = logical(length(found$term)),
    intercept = attr(terms, "intercept") == 1
  ))
}

# `levels` has each factor's number, by name.
count_model_parameters <- function(model, levels) {
  has_intercept(model) + sum(effect_sizes(model, levels))
}

has_intercept <- function(model) !isFALSE(model$intercept)

# The `powers` and the `term` of each effect.
model_powers <- function(terms) {
  members <- (attr(terms, "factors") > 0) + 0L
  is_used <- rowSums(members) > 0
  calls <- as.list(attr(terms, "variables"))[-1][is_used]
  members <- unname(members[is_used, , drop = FALSE])
  term <- seq_len(ncol(members))
  if (all(vapply(calls, is.symbol, NA))) {
    rownames(members) <- as_utf8(vapply(calls, as.character, ""))
    return(list(powers = members, term = term))
  }
  variables <- lapply(calls, leaf_powers)
  if (any(lengths(variables) == 0)) {
    abort_argument("In {.arg model}, a power must be of a factor, not of `.`.")
  }
  found <- crossed_powers(variables, members)
  # As in `~ x + poly(x, 2)`, an effect may come twice.
  is_new <- !duplicated(power_keys(found$powers))
  list(powers = found$powers[, is_new, drop = FALSE], term = found$term[is_new])
}

# `variables` holds the exponents of each variable's columns, and `members` has
# a row for each and a column for each term. An effect takes one column of each
# variable in its term.
crossed_powers <- function(variables, members) {
  columns <- do.call(c, unname(variables))
  named <- unlist(lapply(columns, names))
  rows <- unique(named)
  own <- matrix(0L, length(rows), length(columns), dimnames = list(rows, NULL))
  own[cbind(match(named, rows), rep(seq_along(columns), lengths(columns)))] <-
    unlist(columns)
  counts <- lengths(variables)
  first <- cumsum(counts) - counts + 1
  powers <- own[, first, drop = FALSE] %*% (members * (counts == 1))
  term <- seq_len(ncol(members))
  for (j in which(counts > 1)) {
    copies <- ifelse(members[j, term] > 0, counts[[j]], 1L)
    check_term_count(sum(copies))
    from <- rep(seq_along(term), copies)
    term <- term[from]
    added <- own[, first[[j]] - 1 + sequence(copies), drop = FALSE]
    powers <- powers[, from, drop = FALSE] + t(t(added) * members[j, term])
  }
  list(powers = powers, term = term)
}

power_keys <- function(powers) {
  do.call(paste, lapply(seq_len(nrow(powers)), function(row) {
    as.integer(powers[row, ])
  }))
}

most_model_terms <- 20000

check_term_count <- function(count) {
  if (count > most_model_terms) {
    abort_aberration("too_large", c(
      "The model may have {big(count)} terms; the limit is \\
       {big(most_model_terms)}.",
      i = "Give a {.arg model} with fewer terms."
    ))
  }
}

model_terms <- function(model, dot, squared = character()) {
  right <- do.call(substitute, list(
    expand_squares(right_side(model), dot, squared),
    list(factor = as.name("("))
  ))
  variables <- length(union(dot, setdiff(all.vars(right), "."))) +
    sum(all.names(right) %in% c("I", "poly"))
  if (2^variables > most_model_terms) {
    check_term_count(most_terms(right, length(dot), 2^variables))
  }
  # Left to expand a dot beside other variables, stats::terms() warns.
  right <- with_dot(right, dot)
  terms <- tryCatch(
    stats::terms(one_sided(right)),
    error = function(error) {
      abort_argument(
        c("{.arg model} is not valid.", x = "{conditionMessage(error)}")
      )
    }
  )
  if (length(attr(terms, "term.labels")) == 0) {
    abort_argument("{.arg model} has no terms.")
  }
  terms
}

set_keys <- function(sets) {
  vapply(
    sets, function(set) paste(sort(set, method = "radix"), collapse = "\r"), ""
  )
}

# The factors of each effect, as rows of the `powers`.
effect_factors <- function(powers) {
  found <- which(powers > 0, arr.ind = TRUE)
  unname(split(unname(found[, 1]), factor(found[, 2], seq_len(ncol(powers)))))
}

power_labels <- function(powers, names) {
  unlist(Map(function(rows, effect) {
    own <- powers[rows, effect]
    parts <- ifelse(own > 1, sprintf("I(%s^%d)", names[rows], own), names[rows])
    paste(parts, collapse = ":")
  }, effect_factors(powers), seq_len(ncol(powers))))
}

# The terms that lack a lower one. lm() would give them its columns, if a
# qualitative factor drops out; with `of_slopes`, a power may fall by one too.
bare_terms <- function(model, of_slopes = FALSE) {
  powers <- model$powers
  is_slope <- rownames(powers) %in% model$quantitative
  degrees <- pmin(powers, ifelse(is_slope, Inf, 1))
  is_dropped <- powers > 0 & (of_slopes | !is_slope)
  cells <- which(t(t(is_dropped) & colSums(degrees) > 1), arr.ind = TRUE)
  # A long model has few factors in each effect, so the keys name only those.
  key <- function(rows, effect, lowered = 0) {
    own <- degrees[rows, effect] - (rows == lowered)
    paste(rows[own > 0], own[own > 0], collapse = " ")
  }
  factors <- effect_factors(powers)
  lower <- unlist(Map(key, factors[cells[, 2]], cells[, 2], cells[, 1]))
  is_lacking <- !lower %in% unlist(Map(key, factors, seq_along(factors)))
  model$terms[unique(model$term[cells[is_lacking, 2]])]
}

describe_margins <- function(model) {
  if (any(model$added)) {
    paste0(
      "The model lacks lower terms of ",
      some_of(model$terms[unique(model$term[model$added])]),
      "; as in lm(), they count as part of those."
    )
  }
}

with_margins <- function(model) {
  is_bare <- model$terms[model$term] %in% bare_terms(model)
  if (!any(is_bare)) {
    return(model)
  }
  is_label <- !rownames(model$powers) %in% model$quantitative
  parts <- lapply(seq_along(model$term), function(effect) {
    powers <- model$powers[, effect, drop = FALSE]
    for (row in which(powers > 0 & is_label & is_bare[[effect]])) {
      check_term_count(2 * ncol(powers))
      powers <- cbind(powers * (seq_along(is_label) != row), powers)
    }
    powers
  })
  powers <- do.call(cbind, parts)
  keys <- power_keys(powers)
  model$added <- !keys %in% power_keys(model$powers)
  model$powers <- powers
  model$term <- rep(model$term, vapply(parts, ncol, 1L))
  with_effects(model, colSums(powers) > 0 & !duplicated(keys))
}

# Only these effects, and the terms that have any of them.
with_effects <- function(model, is_kept) {
  used <- unique(model$term[is_kept])
  model$powers <- model$powers[, is_kept, drop = FALSE]
  model$added <- model$added[is_kept]
  model$terms <- model$terms[used]
  model$term <- match(model$term[is_kept], used)
  model
}

# Without the terms that have only these variables.
without_terms_of <- function(model, names) {
  with_effects(model, !is_term_of(model$terms, names)[model$term])
}

is_term_of <- function(labels, names) {
  vapply(labels, function(label) {
    length(names) > 0 && all(as_utf8(all.vars(as_variable(label))) %in% names)
  }, NA, USE.NAMES = FALSE)
}
