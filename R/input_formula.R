# The syntax of model formulas: their variables, the powers that those stand
# for, quad() and I(.^2).

# The variables of a model that are calls, such as I(x^2). A long sum nests too
# deep for recursion.
formula_calls <- function(model) {
  operators <- c("+", "-", "*", ":", "/", "(", "%in%", "quad", "^")
  waiting <- list(right_side(model))
  words <- all.names(waiting[[1]])
  variables <- all.vars(waiting[[1]], unique = FALSE)
  if (sum(!words %in% operators) == length(variables)) {
    return(list())
  }
  calls <- list()
  while (length(waiting) > 0) {
    part <- waiting[[1]]
    waiting <- waiting[-1]
    if (!is.call(part)) next
    if (is.symbol(part[[1]]) && as.character(part[[1]]) %in% operators) {
      waiting <- c(as.list(part)[-1], waiting)
    } else {
      calls[[length(calls) + 1]] <- part
    }
  }
  calls
}

# The exponents of each column of a variable, or NULL if it is no power.
leaf_powers <- function(leaf) {
  leaf <- if (is_factor_call(leaf)) leaf[[2]] else without_coding(leaf)
  if (is.symbol(leaf)) {
    list(product_powers(leaf))
  } else if (rlang::is_call(leaf, "I", n = 1)) {
    powers <- product_powers(leaf[[2]])
    if (!is.null(powers)) list(powers)
  } else if (rlang::is_call(leaf, "poly") && length(leaf) > 1) {
    parts <- as.list(leaf)[-1]
    parts <- lapply(parts[!rlang::names2(parts) %in% "raw"], without_coding)
    degree <- if (length(parts) > 1) parts[[2]] else 1
    if (length(parts) <= 2 && is.symbol(parts[[1]]) && is_exponent(degree)) {
      lapply(seq_len(degree), `*`, product_powers(parts[[1]]))
    }
  }
}

is_factor_call <- function(leaf) {
  rlang::is_call(leaf, "factor", n = 1) && is.symbol(leaf[[2]])
}

# A fit of fit_experiment() has its quantitative factors in coded().
without_coding <- function(part) {
  if (rlang::is_call(part, "coded", n = 1)) part[[2]] else part
}

is_exponent <- function(x) length(x) == 1 && is_whole(x) && x >= 1 && x < 255

product_powers <- function(expression) {
  expression <- without_coding(expression)
  if (is.symbol(expression)) {
    return(stats::setNames(1L, as_utf8(as.character(expression))))
  }
  if (rlang::is_call(expression, "^", n = 2) && is_exponent(expression[[3]])) {
    base <- product_powers(expression[[2]])
    return(if (!is.null(base)) base * as.integer(expression[[3]]))
  }
  if (rlang::is_call(expression, c("*", ":", "("))) {
    parts <- lapply(as.list(expression)[-1], product_powers)
    if (all(lengths(parts) > 0)) Reduce(multiply_powers, parts)
  }
}

multiply_powers <- function(left, right) {
  shared <- names(right) %in% names(left)
  left[names(right)[shared]] <- left[names(right)[shared]] + right[shared]
  c(left, right[!shared])
}

is_all_squares <- function(leaf) identical(leaf, quote(I(.^2)))

may_have_squares <- function(expression) {
  words <- all.names(expression)
  is.call(expression) &&
    ("quad" %in% words || "." %in% words[which(words == "I") + 2])
}

# Those of the factors in `dot` that quad() or I(.^2) would square.
squared_variables <- function(expression, dot) {
  if (!may_have_squares(expression)) {
    return(NULL)
  }
  if (is_all_squares(expression) || rlang::is_call(expression, "quad")) {
    names <- as_utf8(all.vars(expression))
    return(c(if ("." %in% names) dot, names))
  }
  unlist(lapply(as.list(expression)[-1], squared_variables, dot))
}

# Spells out quad() and I(.^2), with the squares of the factors in `squared`.
expand_squares <- function(expression, dot, squared) {
  if (!may_have_squares(expression)) {
    return(expression)
  }
  squares <- function() {
    names <- intersect(squared_variables(expression, dot), squared)
    lapply(names, function(name) call("I", call("^", as.name(name), 2)))
  }
  if (is_all_squares(expression)) {
    # In a formula, NULL is no term.
    return(call("(", sum_of(squares())))
  }
  parts <- lapply(as.list(expression)[-1], expand_squares, dot, squared)
  if (!rlang::is_call(expression, "quad")) {
    return(as.call(c(expression[[1]], parts)))
  }
  if (length(parts) == 0) {
    abort_argument("{.code quad()} needs factors, as in {.code quad(.)}.")
  }
  all <- sum_of(parts)
  # A dot brings its own brackets.
  if (!identical(all, quote(.))) all <- call("(", all)
  call("(", sum_of(c(call("^", all, 2), squares())))
}

sum_of <- function(parts) {
  Reduce(function(left, right) call("+", left, right), parts)
}

# Many go in halves, since a long sum would nest too deep.
sum_of_names <- function(names) {
  if (length(names) < 2) {
    return(if (length(names) == 1) as.name(names))
  }
  half <- seq_len(length(names) %/% 2)
  call("(", sum_of(if (length(names) <= 200) {
    lapply(names, as.name)
  } else {
    list(sum_of_names(names[half]), sum_of_names(names[-half]))
  }))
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
  min(all, sum + switch(deparse1(expression[[1]]),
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

variable_name <- function(call) {
  if (is.symbol(call)) as_utf8(as.character(call)) else deparse1(call)
}

# Without the brackets that a sum does not need.
summands <- function(expression) {
  parts <- list()
  while (rlang::is_call(expression, "+", n = 2) ||
    rlang::is_call(expression, "(")) {
    if (length(expression) == 3) parts <- c(summands(expression[[3]]), parts)
    expression <- expression[[2]]
  }
  c(list(expression), parts)
}

right_side <- function(model) model[[length(model)]]

one_sided <- function(right) eval(call("~", right), globalenv())

# stats::terms() would expand every interaction, only for us to undo it.
formula_variables <- function(expression) {
  added <- removed <- character()
  # A long sum nests to the left, too deep for recursion.
  while (rlang::is_call(expression, c("+", "-", "*", ":", "/"), n = 2)) {
    right <- formula_variables(expression[[3]])
    if (!rlang::is_call(expression, "-")) {
      added <- c(right$added, added)
      removed <- c(right$removed, removed)
    } else if (!any(c(":", "^") %in% all.names(expression[[3]]))) {
      removed <- c(right$added, removed)
    }
    expression <- expression[[2]]
  }
  left <- if (rlang::is_call(expression, c("(", "^"))) {
    formula_variables(expression[[2]])
  } else if (rlang::is_call(expression, "-")) {
    list(removed = all.vars(expression))
  } else if (is.character(expression)) {
    list(added = expression)
  } else if (!rlang::is_call(expression, c("Error", "offset", "|", "||"))) {
    list(added = all.vars(expression))
  }
  list(added = c(left$added, added), removed = c(left$removed, removed))
}

# The variables that start a formula as main effects, and are in no other term.
leading_variables <- function(model) {
  parts <- summands(right_side(model))
  is_plain <- vapply(parts, function(part) {
    is.symbol(part) || is_factor_call(part)
  }, NA)
  names <- lapply(parts, all.vars)
  is_alone <- !vapply(names, `[`, "", 1) %in% c(".", unlist(names[!is_plain]))
  count <- sum(cumprod(is_plain & is_alone))
  # One more stands for the terms that follow.
  as_utf8(utils::head(unique(as.character(unlist(names))), count + 1))
}

# The dot of I(.^2) stays, since it is no sum.
with_dot <- function(expression, names) {
  if (is_all_squares(expression)) {
    return(expression)
  }
  if (may_have_squares(expression)) {
    expression[-1] <- lapply(expression[-1], with_dot, names)
    return(expression)
  }
  do.call(substitute, list(expression, list(. = sum_of_names(names))))
}
