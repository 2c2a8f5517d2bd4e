is_whole <- function(x) {
  is.numeric(x) && all(is.finite(x)) && all(x == trunc(x))
}

# A short description of a value that was not what an argument takes.
describe <- function(x) {
  if (is.null(x) || (is.atomic(x) && !is.object(x) && length(x) <= 6)) {
    return(paste(deparse(as.vector(x), control = NULL), collapse = ""))
  }
  sprintf("an object of class <%s> and length %d", class(x)[[1]], length(x))
}

# Refuses a call that lacks an argument without a default.
check_given <- function() {
  defaults <- formals(sys.function(sys.parent()))
  for (name in names(defaults)[vapply(defaults, rlang::is_missing, NA)]) {
    if (name != "..." && eval(call("missing", as.name(name)), parent.frame())) {
      abort_missing(name)
    }
  }
}

abort_missing <- function(name) {
  meanings <- c(x = "the design", levels = "the factors")
  abort_argument(paste(
    "{.arg {name}} is missing: the call must give",
    if (name %in% names(meanings)) paste0(meanings[[name]], ".") else "it."
  ))
}

check_flag <- function(x, arg) {
  if (!rlang::is_bool(x)) {
    abort_argument("{.arg {arg}} must be TRUE or FALSE, not {describe(x)}.")
  }
  x
}

check_count <- function(x, arg, min = 1, max = .Machine$integer.max) {
  if (length(x) != 1 || !is_whole(x) || x < min) {
    abort_argument(
      "{.arg {arg}} must be one whole number from {min}, not {describe(x)}."
    )
  }
  if (x > max) {
    abort_argument("{.arg {arg}} can be {big(max)} at most, not {big(x)}.")
  }
  as.integer(x)
}

# 0 stands for no `top`.
check_top <- function(top) {
  if (is.null(top)) {
    return(0L)
  }
  if (is.numeric(top)) top <- pmin(top, .Machine$integer.max)
  check_count(top, "top")
}

# The position, from 0, of `x` among the choices that are its default.
check_choice <- function(x, choices, arg) {
  if (identical(x, choices)) {
    return(0L)
  }
  position <- if (rlang::is_string(x)) match(x, choices) else NA
  if (is.na(position)) {
    abort_argument(
      "{.arg {arg}} must be one of {.val {choices}}, not {describe(x)}."
    )
  }
  position - 1L
}

# Ascending orders; none stands for the lowest aliased one.
check_orders <- function(order, factors, arg = "order") {
  if (is.null(order)) {
    return(integer())
  }
  if (length(order) == 0 || !is_whole(order) || any(order < 1)) {
    abort_argument(c(
      "{.arg {arg}} must be whole numbers from 1, not {describe(order)}.",
      i = if (is.character(order)) "Labels of terms go in {.arg terms}."
    ))
  }
  if (any(order > factors)) {
    abort_argument(c(
      "{.arg {arg}} is {big(max(order))}, but the design has only \\
       {count_of(factors, 'factor')}.",
      i = "Use an order from 1 to {factors}."
    ))
  }
  if (length(order) > 1) order <- sort(unique(order))
  as.integer(order)
}

check_max_order <- function(max_order, factors) {
  if (is.null(max_order)) {
    return(factors)
  }
  check_orders(check_count(max_order, "max_order"), factors, "max_order")
}

# Numbers of levels, one per factor. Names are kept.
check_level_numbers <- function(levels, most = cpp_limits()$levels) {
  if (length(levels) == 0 || length(levels) > cpp_limits()$factors ||
    !is_whole(levels) || any(levels < 2 | levels > most)) {
    abort_argument(
      "{.arg levels} must give each factor's number of levels, from 2 to \\
       {big(most)}, not {describe(levels)}."
    )
  }
  stats::setNames(as.integer(levels), names(levels))
}

check_seconds <- function(time_limit) {
  if (!is.numeric(time_limit) || length(time_limit) != 1 ||
    !isTRUE(time_limit >= 0)) {
    abort_argument(
      "{.arg time_limit} must be a number of seconds, not \\
       {describe(time_limit)}."
    )
  }
  as.double(time_limit)
}

# By the clock, so that it holds on workers too.
deadline_after <- function(seconds) as.double(Sys.time()) + seconds

seconds_until <- function(deadline) max(0, deadline - as.double(Sys.time()))

check_no_dots <- function(...) {
  if (...length() > 0) {
    given <- rlang::names2(rlang::enexprs(...))
    given[given == ""] <- "an unnamed one"
    abort_argument("Unknown argument{?s}: {given}.")
  }
}

# `what` and `way_out` are templates, evaluated in the caller.
check_rows <- function(rows, what, way_out, per_row = 1) {
  limit <- min(per_row * cpp_limits()$rows, .Machine$integer.max)
  if (rows > limit) {
    abort_aberration("too_large", c(
      paste0(what, "; the limit is {big(limit)}."),
      i = way_out,
      i = "The option {.code aberration.max_rows} raises the limit."
    ), envir = rlang::env(parent.frame(), limit = limit))
  }
}

# `is_within` is only evaluated for one finite number.
check_number <- function(x, arg, range, is_within) {
  if (!is.numeric(x) || length(x) != 1 || !is.finite(x) || !is_within) {
    abort_argument(
      "{.arg {arg}} must be one number {range}, not {describe(x)}."
    )
  }
}

check_seed <- function(seed) {
  check_count(seed, "seed", min = -.Machine$integer.max)
}

is_paths <- function(x) is.character(x) && is.null(dim(x))
