# The `model` argument: a formula that only joins factors.
check_model <- function(model) {
  if (!inherits(model, "formula")) {
    abort_argument(
      "{.arg model} must be a formula such as {.code ~ A * B}, not \\
       {describe(model)}."
    )
  }
  operators <- c("+", "-", "*", ":", "/", "^", "(", "%in%", "factor")
  right <- model[[length(model)]]
  calls <- setdiff(all.names(right), c(operators, all.vars(right)))
  if (length(calls) > 0) {
    abort_argument(c(
      "{.arg model} can only join factors, but has {.fn {calls}}.",
      i = "Every factor is qualitative, and a block is a term like any other."
    ))
  }
}

# The names of the factors in each term, under the term's label.
model_terms <- function(model, dot) {
  right <- do.call(substitute, list(
    model[[length(model)]], list(factor = as.name("("))
  ))
  factors <- length(union(dot, all.vars(right)))
  count <- most_terms(right, length(dot), 2^factors)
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
  variables <- vapply(as.list(attr(terms, "variables"))[-1], all.vars, "")
  labels <- attr(terms, "term.labels")
  if (length(labels) == 0) abort_argument("{.arg model} has no terms.")
  lapply(stats::setNames(seq_along(labels), labels), function(term) {
    variables[attr(terms, "factors")[, term] > 0]
  })
}

# In halves, since a long sum would nest too deep.
sum_of_names <- function(names) {
  if (length(names) < 2) {
    return(if (length(names) == 1) as.name(names))
  }
  half <- seq_len(length(names) %/% 2)
  call("(", call("+", sum_of_names(names[half]), sum_of_names(names[-half])))
}

# A fitted model's terms among the factors and blocks of its `source`.
fitted_model <- function(fit, source) {
  known <- names(source$columns)[source$roles %in% c(
    "factor", "block", "unclear"
  )]
  terms <- lapply(attr(stats::terms(fit), "term.labels"), function(label) {
    term <- str2lang(label)
    variables <- if (label %in% known) label else all.vars(term)
    parts <- lapply(intersect(variables, known), as.name)
    # A call of several variables, such as Error(a / b), is not their product.
    if (!rlang::is_call(term, ":")) {
      parts
    } else if (all(variables %in% known)) {
      Reduce(function(left, right) call(":", left, right), parts)
    }
  })
  sum <- Reduce(function(left, right) call("+", left, right), unlist(terms), 1)
  stats::as.formula(call("~", sum))
}

set_keys <- function(sets) {
  vapply(
    sets, function(set) paste(sort(set, method = "radix"), collapse = "\r"), ""
  )
}

# lm() would give such an interaction the columns of the terms that it lacks.
describe_margins <- function(terms) {
  lower <- lapply(terms, function(set) {
    if (length(set) > 1) set_keys(lapply(seq_along(set), function(i) set[-i]))
  })
  is_lacking <- !unlist(lower) %in% set_keys(terms)
  bare <- unique(rep(names(terms), lengths(lower))[is_lacking])
  if (length(bare) > 0) {
    paste0(
      "The model lacks lower terms of ", some_of(bare),
      "; unlike in lm(), they are not added."
    )
  }
}

# A bound on the terms of a formula, which stats::terms() would list at any
# cost.
most_terms <- function(expression, dot, all) {
  sum <- 0
  # A long sum nests to the left, too deep for recursion.
  while (rlang::is_call(expression, c("+", "-"), n = 2)) {
    sum <- sum + most_terms(expression[[3]], dot, all)
    expression <- expression[[2]]
  }
  if (!is.call(expression)) {
    return(sum + if (identical(expression, quote(.))) dot else 1)
  }
  parts <- vapply(as.list(expression)[-1], most_terms, 1, dot, all)
  power <- expression[[length(expression)]]
  min(all, sum + switch(as.character(expression[[1]]),
    "*" = prod(parts + 1) - 1,
    ":" = prod(parts),
    "^" = if (is_whole(power)) {
      sum(choose(parts[[1]], seq_len(min(power, parts[[1]]))))
    } else {
      1
    },
    sum(parts)
  ))
}
