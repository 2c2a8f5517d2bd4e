#' Continuous factors: response surfaces, screening and mixtures
#'
#' Gives the settings of a continuous factor for [find_design()] and
#' [run_sizes()]. Such a factor is always quantitative, so the plan has a model:
#' the main effects, unless `model` gives another. The search chooses among the
#' settings, and mostly uses only a few of them. The sections below hold for all
#' quantitative factors, also those with listed settings.
#'
#' @section Response surfaces:
#' `model = ~ quad(.)` is the full second-order model, and `~ . + I(.^2)` has
#' the main effects and squares alone. `criterion = "I"` plans for prediction,
#' and the default `"D"` for the coefficients. [compare_efficiency()] and
#' [prediction_variance()] set a plan beside other designs.
#'
#' A range that `exclude` cuts short is coded over what is left of it. One that
#' the model leaves out is run at its ends.
#'
#' The GWLP takes settings as names. So among designs with an equal criterion,
#' the plan first has the least aliasing with the two-factor interactions and
#' squares that the model leaves out. That is the sum of the squared
#' correlations, for the main effects and then for the other terms. The GWLP
#' comes after that, and decides alone from about 100 factors on.
#'
#' @section Definitive screening:
#' With a model, `resolution = 4` demands that each main effect is clear:
#' uncorrelated with all two-factor interactions, all squares and any blocks.
#' Designs whose main effects are also orthogonal to each other come first, and
#' the criterion next. Orthogonality counts only if each slope has at least half
#' the information that the ends alone would give, which rules out changing one
#' factor at a time.
#'
#' For \eqn{m} ranges and their squares in \eqn{2m + 1} runs, or \eqn{2m + 3}
#' for odd \eqn{m}, that gives the definitive screening design of Jones and
#' Nachtsheim (2011), or one with a better criterion. Such a design has more
#' runs in the middle of each range, so it gains on the squares and loses a
#' little on the slopes. Without `runs`, the plan has the smallest size at which
#' the demand was met. A size at which it is not met is an error, whose element
#' `runs` has a larger one that meets it, if one was found.
#'
#' The search pairs each run with its mirror image in the same block, starting
#' from conference, weighing and Hadamard matrices. It also folds over any kept
#' runs. So a square needs a setting in the middle of its range, and two-level
#' qualitative factors need blocks of even sizes. Qualitative factors with more
#' levels repeat the design for each of their combinations, unless the model has
#' no squares and an orthogonal array serves. `hard` is not taken.
#'
#' @section Mixtures:
#' The components of a mixture have a constant sum, as with
#' `exclude = ~ A + B + C != 1`, so their model has no intercept. `~ 0 + .` is
#' Scheffe's linear model, and `~ 0 + .^2` the quadratic one. A process factor
#' joins through its products with the components, as in
#' `~ 0 + (A + B + C)^2 + (A + B + C):Heat`. A model that the sum makes singular
#' is an error, which gives the formula to use, also as its element `model`.
#'
#' Without an intercept, numbers are not coded from -1 to 1. D and A then depend
#' on their units, and only compare designs for the same model and factors. The
#' steps must hit the blends that you want: the centroid of three components
#' needs thirds. [select_runs()] takes any list of blends instead.
#'
#' @section Moving the region:
#' In a follow-up, the runs of `keep` may lie outside the ranges or between
#' their settings, up to 255 different values for a factor. Only the new runs
#' obey `levels` and `exclude`, and I is the average over their region. Coded
#' settings run from -1 to 1 over all runs and settings, the kept ones included.
#'
#' @param low,high Numbers: the ends of the range.
#' @param step Number: the distance between settings that can be run. It must
#'   divide the range into at most 254 steps. `NULL` takes at least 21 round
#'   numbers, with both ends and the middle.
#' @return A numeric vector of the settings, of class `continuous_range`.
#' @references Jones, B. and Nachtsheim, C. J. (2011). A class of three-level
#'   designs for definitive screening in the presence of second-order effects.
#'   *Journal of Quality Technology* 43, 1-15.
#' @family planning
#' @examples
#' continuous(5, 8)
#' ranges <- list(Temp = continuous(20, 80, 5), pH = continuous(5, 8))
#' plan <- find_design(ranges, runs = 10, model = ~ quad(.), criterion = "I")
#' run_sheet(plan, seed = 1)
#'
#' moved <- list(Temp = continuous(60, 90, 5), pH = continuous(6, 7))
#' find_design(moved, 16, keep = plan, model = ~ quad(.), criterion = "I")
#'
#' six <- stats::setNames(rep(list(continuous(0, 10)), 6), LETTERS[1:6])
#' find_design(six, 13, model = ~ . + I(.^2), resolution = 4)
#'
#' part <- continuous(0, 1, 0.1)
#' find_design(
#'   list(A = part, B = part, C = part), 6,
#'   exclude = ~ A + B + C != 1, model = ~ 0 + .^2
#' )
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
