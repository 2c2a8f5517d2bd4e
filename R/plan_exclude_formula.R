# An expression with up to this many combinations is evaluated on them all.
max_grid_points <- 4096

# A diagram for each alternative of the formula. `settings` is a result of
# formula_settings() and with_kinds().
formula_rules <- function(formula, settings) {
  envir <- comparison_scope(environment(formula) %||% baseenv(), settings)
  lapply(alternatives_of(formula[[2]]), function(rule) {
    if (length(factors_in(rule, settings)) == 0) {
      abort_argument(c(
        "In {.arg exclude}, {.code {deparse1(rule)}} names no factor.",
        i = "The factors are {some_of(exclusion_names(settings), 20)}."
      ))
    }
    # On vectors these warn, fail or end the process, as R is set up.
    if (any(all.names(rule) %in% c("&&", "||"))) abort_not_by_run(rule)
    check_compared_settings(rule, settings, envir)
    diagram <- expression_diagram(rule, settings, envir)
    if (!is.logical(diagram$values) || anyNA(diagram$values)) {
      abort_argument(c(
        "In {.arg exclude}, {.code {deparse1(rule)}} is not TRUE or FALSE for \\
         every run.",
        i = "Write a condition, such as {.code ~ Heat > 220 & Time > 30}."
      ))
    }
    if (!any(diagram$values)) {
      warn_aberration(
        "In {.arg exclude}, {.code {deparse1(rule)}} forbids no combination."
      )
    }
    diagram
  })
}

# A long formula nests to the left, deeper than R can recurse.
alternatives_of <- function(expression) {
  later <- list()
  while (rlang::is_call(expression, c("|", "("))) {
    if (length(expression) == 3) {
      later <- c(alternatives_of(expression[[3]]), later)
    }
    expression <- expression[[2]]
  }
  c(list(expression), later)
}

factors_in <- function(expression, settings) {
  names <- as_utf8(all.vars(expression))
  is_local <- any(names %in% names(attr(settings, "units")$labels))
  which(c(is_local, names(settings)[-1] %in% names))
}

# A misspelt setting would quietly forbid too little or too much.
check_compared_settings <- function(expression, settings, envir) {
  waiting <- list(expression)
  while (length(waiting) > 0) {
    call <- waiting[[1]]
    sides <- if (is.call(call)) as.list(call)[-1]
    waiting <- c(waiting[-1], Filter(is.call, sides))
    if (!rlang::is_call(call, c("==", "!=", "%in%"))) next
    factors <- lapply(sides, factors_in, settings)
    is_factor <- vapply(sides, is.symbol, NA) & lengths(factors) == 1
    if (any(is_factor) && any(lengths(factors) == 0)) {
      name <- as_utf8(as.character(sides[is_factor][[1]]))
      match_settings(
        evaluate_rule(sides[!is_factor][[1]], list(), envir),
        as_labels(named_settings(settings)[[name]]), name
      )
    }
  }
}

# A warning means recycling or a comparison of unlike things, so it stops too.
evaluate_rule <- function(expression, data, envir) {
  result <- tryCatch(
    eval(expression, data, envir),
    error = identity, warning = identity
  )
  if (inherits(result, "condition")) {
    abort_argument(c(
      "{.arg exclude} cannot be evaluated.",
      x = "{conditionMessage(result)}",
      i = "Spell the factors as in {.arg levels}, put text in quotes, and use \\
           {.code &}, {.code |} and {.code %in%}."
    ))
  }
  result
}

# NULL unless each row of `data` gets a value that depends on that row alone.
evaluate_by_run <- function(expression, data, envir) {
  values <- evaluate_rule(expression, data, envir)
  count <- length(data[[1]])
  if (!is.atomic(values) || length(values) != count) {
    return(NULL)
  }
  for (row in unique(round(seq(1, count, length.out = min(count, 100))))) {
    alone <- evaluate_rule(expression, lapply(data, `[`, row), envir)
    if (!identical(as.vector(alone), as.vector(values[row]))) {
      return(NULL)
    }
  }
  values
}

# A large expression is built from the diagrams of its arguments, so that a sum
# of many factors needs only its partial sums.
expression_diagram <- function(expression, settings, envir) {
  if (is_split(expression, settings)) {
    return(call_diagram(expression, settings, envir))
  }
  factors <- factors_in(expression, settings)
  check_diagram_size(prod(lengths(settings)[factors]))
  grid <- expand.grid(rev(settings[factors]), stringsAsFactors = FALSE)
  if (1 %in% factors) {
    units <- attr(settings, "units")
    codes <- lapply(units$codes, `[`, grid[[length(grid)]])
    grid <- c(grid[-length(grid)], Map(`[`, units$settings, codes))
  }
  values <- evaluate_by_run(expression, grid, envir)
  if (is.null(values)) abort_not_by_run(expression)
  grid_diagram(factors, lengths(settings)[factors], values)
}

is_split <- function(expression, settings) {
  rlang::is_call(expression, elementwise_functions) &&
    prod(lengths(settings)[factors_in(expression, settings)]) > max_grid_points
}

elementwise_functions <- c(
  "(", "!", "&", "|", "xor", "+", "-", "*", "/", "^", "%%", "%/%", "==", "!=",
  "<", "<=", ">", ">=", "%in%", "abs", "sqrt", "log", "exp", "round", "pmin",
  "pmax", "ifelse", "I"
)

# Follows the first arguments in a loop, since long sums nest to the left.
call_diagram <- function(expression, settings, envir) {
  calls <- list()
  while (is_split(expression, settings)) {
    uses <- lapply(as.list(expression)[-1], factors_in, settings)
    varying <- 1 + which(lengths(uses) > 0)
    calls <- c(list(list(call = expression, varying = varying)), calls)
    expression <- expression[[varying[[1]]]]
  }
  Reduce(function(first, outer) {
    others <- as.list(outer$call)[outer$varying[-1]]
    parts <- c(list(first), lapply(others, expression_diagram, settings, envir))
    combine_diagrams(parts, lengths(settings), function(values) {
      names(values) <- paste0(".argument", outer$varying)
      call <- outer$call
      call[outer$varying] <- lapply(names(values), as.symbol)
      evaluate_by_run(call, values, envir) %||% abort_not_by_run(outer$call)
    })
  }, calls, expression_diagram(expression, settings, envir))
}

abort_not_by_run <- function(expression) {
  abort_argument(c(
    "In {.arg exclude}, {.code {deparse1(expression)}} does not judge each \\
     run by itself.",
    i = "Use {.code &}, {.code |}, {.code +}, {.code %in%} and {.fn pmax}, \\
         not {.code &&}, {.code ||}, {.fn sum} or {.fn max}."
  ))
}
