# The `model` argument: a formula that joins factors and powers of factors.
#
# A parsed model has the labels of its `terms`, the names of its `quantitative`
# factors, and its `effects`. An effect is a vector of exponents, named by
# factor, with 0 for a qualitative one. `term` says which term each belongs to.

check_model <- function(model) {
  if (!inherits(model, "formula")) {
    abort_argument(
      "{.arg model} must be a formula such as {.code ~ A * B}, not \\
       {describe(model)}."
    )
  }
  for (leaf in formula_leaves(right_side(model))) {
    if (is.call(leaf) && is.null(leaf_powers(leaf))) {
      abort_argument(c(
        "{.arg model} can only join factors and their powers, but has \\
         {.code {deparse1(leaf)}}.",
        i = "It takes {.code factor(x)}, {.code I(x^2)}, {.code poly(x, 2)} \\
             and {.code quad(.)}. A block is a term like any other."
      ))
    }
  }
}

right_side <- function(model) model[[length(model)]]

# The factors of the model's terms, in order of appearance.
model_factors <- function(model, dot) {
  unique(unlist(lapply(model_effects(model, dot)$effects, names)))
}

# `labels` holds the settings of the factors, by name.
parse_model <- function(model, dot, labels, quantitative) {
  quantitative <- quantitative_factors(model, labels, quantitative)
  squared <- quantitative[lengths(labels[quantitative]) > 2]
  found <- model_effects(model, dot, squared)
  found$effects <- lapply(found$effects, function(powers) {
    powers * (names(powers) %in% quantitative)
  })
  # As in `~ x + poly(x, 2)`, a column may come twice.
  is_new <- !duplicated(effect_keys(found$effects))
  terms <- unique(found$term[is_new])
  list(
    terms = found$terms[terms], term = match(found$term[is_new], terms),
    effects = found$effects[is_new], quantitative = quantitative,
    spelled = found$spelled
  )
}

# As parse_model(), with every factor taken for a number. `spelled` is the
# formula's right side without dots or quad().
model_effects <- function(model, dot, squared = character()) {
  terms <- model_terms(model, dot, squared)
  variables <- lapply(as.list(attr(terms, "variables"))[-1], leaf_powers)
  if (any(lengths(variables) == 0)) {
    abort_argument("In {.arg model}, a power must be of a factor, not of `.`.")
  }
  members <- attr(terms, "factors") > 0
  effects <- lapply(seq_len(ncol(members)), function(term) {
    Reduce(cross_powers, variables[members[, term]])
  })
  list(
    terms = attr(terms, "term.labels"), effects = do.call(c, effects),
    term = rep(seq_along(effects), lengths(effects)), spelled = terms[[2]]
  )
}

model_terms <- function(model, dot, squared = character()) {
  right <- do.call(substitute, list(
    expand_quad(right_side(model), dot, squared), list(factor = as.name("("))
  ))
  leaves <- unique(c(lapply(dot, as.name), formula_leaves(right)))
  count <- most_terms(right, length(dot), 2^length(leaves))
  if (count > 20000) {
    abort_aberration("too_large", c(
      "The model may have {big(count)} terms; the limit is 20,000.",
      i = "Give a {.arg model} with fewer terms."
    ))
  }
  # Left to expand a dot beside other variables, stats::terms() warns.
  right <- do.call(substitute, list(right, list(. = sum_of_names(dot))))
  terms <- tryCatch(
    stats::terms(stats::as.formula(call("~", right))),
    error = function(error) {
      abort_argument(
        c("{.arg model} is not valid.", x = "{conditionMessage(error)}")
      )
    }
  )
  if (attr(terms, "intercept") == 0) {
    abort_argument("{.arg model} always has an intercept; do not remove it.")
  }
  if (length(attr(terms, "term.labels")) == 0) {
    abort_argument("{.arg model} has no terms.")
  }
  terms
}

cross_powers <- function(left, right) {
  if (length(left) * length(right) > 20000) {
    abort_aberration("too_large", "A term of {.arg model} has too many powers.")
  }
  do.call(c, lapply(right, function(own) lapply(left, multiply_powers, own)))
}

set_keys <- function(sets) {
  vapply(
    sets, function(set) paste(sort(set, method = "radix"), collapse = "\r"), ""
  )
}

effect_keys <- function(effects) {
  names <- unique(unlist(lapply(effects, names)))
  vapply(effects, function(powers) {
    parts <- character(length(names))
    parts[match(names(powers), names)] <- powers
    paste(parts, collapse = " ")
  }, "")
}

# lm() would give such an interaction the columns of the terms that it lacks.
describe_margins <- function(model) {
  lower <- lapply(model$effects, function(powers) {
    if (length(powers) > 1) lapply(which(powers == 0), function(i) powers[-i])
  })
  keys <- effect_keys(c(model$effects, do.call(c, lower)))
  own <- seq_along(model$effects)
  is_lacking <- !keys[-own] %in% keys[own]
  bare <- model$terms[unique(rep(model$term, lengths(lower))[is_lacking])]
  if (length(bare) > 0) {
    paste0(
      "The model lacks lower terms of ", some_of(bare),
      "; unlike in lm(), they are not added."
    )
  }
}
