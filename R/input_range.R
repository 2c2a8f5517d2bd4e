#' Continuous factors and response surface designs
#'
#' Describes a factor that can be set anywhere in a range, such as a temperature
#' from 20 to 80 degrees. Use it in the list of factors for [find_design()] or
#' [run_sizes()]. It is the starting point for response surface designs, for
#' [definitive_screening] and for [mixture_designs].
#'
#' The range becomes a grid of settings: `continuous(5, 8)` gives 5.0, 5.1, ...,
#' 8.0. The search chooses among them, and usually needs only a few. A
#' continuous factor is always quantitative, so the design is optimized for a
#' model. That model has the linear effects, unless you give another in `model`.
#'
#' The sections below also hold for a quantitative factor whose settings you
#' list, such as `Heat = c(200, 220, 240)`.
#'
#' @section Response surfaces:
#' `model = ~ quad(.)` is the full second-order model. `model = ~ . + I(.^2)`
#' has the linear and quadratic effects without the interactions. Choose
#' `criterion = "I"` if the aim is to predict the response, and the default
#' `"D"` if it is to estimate the coefficients; see [design_criteria].
#' [compare_efficiency()] and [prediction_variance()] compare the result with
#' other designs, such as a central composite design.
#'
#' Each range is coded from -1 to 1. If `exclude` cuts a range short, what
#' remains is coded in that way. For example, with `exclude = ~ Temp > 70`, the
#' range from 20 to 80 is coded -1 at 20 and 1 at 70. A continuous factor that
#' is not in the model is run only at the two ends of its range.
#'
#' @section Ties between designs:
#' Several designs can be equally good by the criterion. The search then prefers
#' the one that is least aliased with the two-factor interactions and quadratic
#' terms that the model leaves out. For `model = ~ .`, for example, it prefers
#' linear effects that are uncorrelated with all of those.
#'
#' It measures this aliasing by the sum of the squared correlations, first for
#' the main effects and then for the model's other terms. Any remaining tie goes
#' to the smaller [gwlp()], which ignores the order and spacing of the settings.
#' From about 100 factors on, the GWLP alone breaks the ties.
#'
#' @section Moving the region:
#' A follow-up experiment often explores other ranges than the first one. Give
#' the new ranges to [find_design()], and the runs that were already made as
#' `keep`, as in the example. Those runs may lie outside the new ranges or
#' between their settings, as long as a factor has at most 255 different values.
#'
#' Only the new runs must obey `levels` and `exclude`, and the I criterion
#' averages over the new region. The coding from -1 to 1 covers both the new
#' ranges and the earlier runs. In the example, `Temp` is coded -1 at 20 and 1
#' at 90.
#'
#' @param low,high Numbers: the ends of the range.
#' @param step Number: the distance between neighbouring settings, such as 5 for
#'   an oven that is set in steps of 5 degrees. It must divide the range into at
#'   most 254 steps. `NULL` chooses at least 21 round numbers, which include
#'   both ends and the middle.
#' @return A numeric vector of the settings, of class `continuous_range`.
#' @family planning
#' @concept quantitative factor
#' @concept second-order model
#' @concept quadratic model
#' @concept sequential experimentation
#' @examples
#' continuous(5, 8)
#'
#' # An I-optimal design for the second-order model.
#' ranges <- list(Temp = continuous(20, 80, 5), pH = continuous(5, 8))
#' plan <- find_design(ranges, runs = 10, model = ~ quad(.), criterion = "I")
#' run_sheet(plan, seed = 1)
#'
#' # Six more runs, in a region that has moved.
#' moved <- list(Temp = continuous(60, 90, 5), pH = continuous(6, 7))
#' find_design(moved, 16, keep = plan, model = ~ quad(.), criterion = "I")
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
    fault <- if (width == Inf) "too wide" else "empty"
    if (width < 0) fault <- "reversed"
    abort_argument(c(
      paste0("The range from {low} to {high} is ", fault, "."),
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
  if (!is.list(levels)) {
    return(logical(length(levels)))
  }
  vapply(levels, inherits, NA, "continuous_range", USE.NAMES = FALSE)
}

# c(A = 2, B = 3) gives numbers of levels, so ranges may well be put there too.
#' @export
c.continuous_range <- function(...) {
  if (any(nzchar(rlang::names2(list(...))) & is_range(list(...)))) {
    abort_argument(
      "Factors with ranges go in {.fn list}, as {.fn c} would join them."
    )
  }
  NextMethod()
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
