#' A quantitative factor with a low and a high
#'
#' Gives the settings of a continuous factor for [find_design()] and
#' [run_sizes()]. Such a factor is always quantitative, so the plan has a model:
#' the main effects, unless `model` gives another. The search chooses among the
#' settings, and mostly uses only a few of them.
#'
#' @param low,high Numbers: the ends of the range.
#' @param step Number: the distance between settings that can be run. It must
#'   divide the range into at most 254 steps. `NULL` takes at least 21 round
#'   numbers, with both ends and the middle.
#' @return A numeric vector of the settings, of class `continuous_range`.
#' @family planning
#' @examples
#' continuous(5, 8)
#' ranges <- list(Temp = continuous(20, 80, 5), pH = continuous(5, 8))
#' plan <- find_design(ranges, runs = 10, model = ~ quad(.), criterion = "I")
#' run_sheet(plan, seed = 1)
#' @export
continuous <- function(low, high, step = NULL) {
  check_given()
  call <- sys.call()
  settings <- withCallingHandlers(
    range_settings(low, high, step),
    aberration_error = function(error) {
      error$message <- paste0(range_name(call), ": ", error$message)
      stop(error)
    }
  )
  structure(settings, class = c("continuous_range", "numeric"))
}

range_settings <- function(low, high, step) {
  check_range_number(low, "low")
  check_range_number(high, "high")
  width <- as.double(high) - low
  # Labels have 15 digits, and must tell all settings apart.
  if (!is.finite(width) || width <= 1e-9 * max(abs(c(low, high)))) {
    abort_argument(c(
      "The range from {low} to {high} is \\
       {if (width < 0) 'reversed' else if (width < Inf) 'empty' else 'endless'}.",
      i = "{.arg low} must be below {.arg high}. Leave a constant out of the \\
           factors."
    ))
  }
  inner <- if (is.null(step)) {
    round_settings(low, high)
  } else {
    low + step * seq_len(count_steps(low, high, step) - 1)
  }
  # Sums leave errors in the last digits, as in -0.3 + 3 * 0.1.
  digits <- 14 - ceiling(log10(max(abs(c(low, high)))))
  as.numeric(number_labels(c(low, round(inner, digits), high)))
}

check_range_number <- function(x, arg) {
  if (!is.numeric(x) || length(x) != 1 || !is.finite(x)) {
    abort_argument("{.arg {arg}} must be one finite number, not {describe(x)}.")
  }
}

is_multiple <- function(x, step) abs(x / step - round(x / step)) < 1e-6

count_steps <- function(low, high, step) {
  check_range_number(step, "step")
  steps <- round((high - low) / step)
  if (step <= 0 || steps == 0 || !isTRUE(is_multiple(high - low, step))) {
    abort_argument(c(
      "A step of {step} does not fit the range from {low} to {high}.",
      i = "The range must be a whole number of steps. Change one of them, or \\
           leave out {.arg step}."
    ))
  }
  limit <- cpp_limits()$levels
  if (steps >= limit) {
    abort_argument(c(
      "A step of {step} gives {big(steps + 1)} settings from {low} to {high}; \\
       the limit is {limit}.",
      i = "Take a larger step. A finer one would hardly improve the plan."
    ))
  }
  steps
}

# Those between the ends. Where no round step meets both ends and the middle,
# the round numbers closest to these make way for them.
round_settings <- function(low, high) {
  width <- high - low
  fixed <- c(low, low / 2 + high / 2, high)
  steps <- outer(c(5, 2, 1), 10^(floor(log10(width)) - 1:3))
  steps <- steps[width / steps > 19.999 & width / steps < 100.001]
  step <- Find(function(step) all(is_multiple(fixed, step)), steps) %||%
    steps[width / steps >= 22][[1]]
  inner <- step * seq(ceiling(low / step), floor(high / step))
  is_apart <- rowSums(abs(outer(inner, fixed, `-`)) < 0.499 * step) == 0
  sort(c(inner[is_apart], fixed[[2]]))
}

# list() has no frame of its own, so the name is looked for in the calls.
range_name <- function(own) {
  attributes(own) <- NULL
  waiting <- rev(as.list(sys.calls()))
  while (length(waiting) > 0) {
    parts <- Filter(is.call, as.list(waiting[[1]]))
    name <- rlang::names2(parts)[vapply(parts, identical, NA, own)]
    if (rlang::is_call(waiting[[1]], "list") && any(nzchar(name))) {
      return(paste0("Factor \"", name[nzchar(name)][[1]], "\""))
    }
    waiting <- c(waiting[-1], parts)
  }
  paste0("`", deparse1(own), "`")
}

# Which factors of `levels` are ranges.
is_range <- function(levels) {
  vapply(levels, inherits, NA, "continuous_range", USE.NAMES = FALSE)
}

#' @export
print.continuous_range <- function(x, ...) {
  say(
    "A quantitative factor from ", min(x), " to ", max(x), ", with ",
    length(x), " settings:"
  )
  print(unclass(x), ...)
  invisible(x)
}
