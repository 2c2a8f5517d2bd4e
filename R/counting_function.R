#' Counting function (indicator function) of a design
#'
#' Writes a design as a polynomial whose value at each point of the full
#' factorial is the number of times that the point is run. Its non-zero
#' coefficients show which terms are aliased with the mean. It thus extends the
#' defining relation of a regular fraction to any design.
#'
#' The \eqn{s} levels of each factor are coded as the \eqn{s}-th roots of unity.
#' If the full factorial has \eqn{N} points, the polynomial is
#' \eqn{R = \sum_\alpha c_\alpha X^\alpha}{R = sum_alpha c_alpha X^alpha}, with
#' \deqn{c_\alpha = \frac{1}{N} \sum_x \overline{X^\alpha(x)},}{c_alpha = (1 / N) sum_x Conj(X^alpha(x)),}
#' where the sum is over the runs \eqn{x}. The [aberration()] of a term is
#' \eqn{|c_\alpha|^2 / c_0^2}{|c_alpha|^2 / c_0^2}.
#'
#' Exact arithmetic decides which coefficients are zero, which real parts are
#' rational, and which imaginary parts are zero. The full factorial may have up
#' to four times as many points as the option `aberration.max_rows`, which is
#' four million by default.
#'
#' @inheritParams as_coded_design
#' @param object A result of `counting_function()`.
#' @param newdata Data frame or matrix of points, with the same level names as
#'   the design. Columns are matched by name if they have names. `NULL` means
#'   the full factorial, in the order of [expand.grid()].
#' @return `counting_function()` gives a data frame of the non-zero terms, with
#'   the columns `term`, `order` and `coefficient`, which is complex. The
#'   constant term is called `"1"`. The result prints as a polynomial, and
#'   [as_coded_design()] turns it back into the design, with the runs sorted.
#'
#'   `predict()` gives an integer for each point: the number of times that it is
#'   run.
#' @inherit aberration-package references
#' @family algebra
#' @concept algebraic statistics
#' @examples
#' # A half fraction has one term beside the constant.
#' half <- data.frame(A = c(0, 0, 1, 1), B = c(0, 1, 0, 1), C = c(0, 1, 1, 0))
#' polynomial <- counting_function(half)
#' polynomial
#'
#' # The first of these points is a run, and the second is not.
#' predict(polynomial, data.frame(A = 1, B = 1, C = 0:1))
#' @export
counting_function <- function(x) {
  coded <- as_coded_design(x)
  design <- pack_design(coded)
  points <- check_points(
    design$levels, 4,
    "{.fn term_aberrations} gives the terms of low order, without this limit."
  )
  runs <- array(tabulate(cpp_points(design), points), design$levels)
  terms <- cpp_nonzero_terms(design, stats::fft(runs))
  new_frame(
    list(
      term = terms$term, order = terms$order, coefficient = terms$sum / points
    ),
    "counting_function",
    labels = lapply(coded, levels)
  )
}

# The size of the full factorial, if it is at most `per_row` times `max_rows`.
check_points <- function(levels, per_row, way_out) {
  points <- prod(levels)
  check_rows(
    points, "The full factorial has {big(points)} points", way_out, per_row
  )
  points
}

# How often each point is a run, or NULL if these are not whole numbers from 0.
invert_coefficients <- function(coefficients, levels) {
  values <- as.vector(stats::fft(array(coefficients, levels), inverse = TRUE))
  runs <- round(Re(values))
  if (isTRUE(all(Mod(values - runs) < 1e-6 & runs >= 0))) as.integer(runs)
}

#' @rdname counting_function
#' @export
predict.counting_function <- function(object, newdata = NULL, ...) {
  check_no_dots(...)
  labels <- attr(object, "labels")
  levels <- unname(lengths(labels))
  runs <- if (is_polynomial(object)) {
    terms <- cpp_describe_terms(
      list(levels = levels, names = names(labels)), as_utf8(object$term)
    )
    coefficients <- complex(prod(levels))
    coefficients[terms$index] <- object$coefficient
    invert_coefficients(coefficients, levels)
  }
  if (is.null(runs)) {
    abort_argument(
      "This is no longer a counting function: rows or columns were changed."
    )
  }
  if (is.null(newdata)) runs else runs[locate_points(newdata, labels)]
}

is_polynomial <- function(x) {
  is.list(attr(x, "labels")) && is.character(x[["term"]]) &&
    is.complex(x[["coefficient"]]) && !anyNA(x[["coefficient"]])
}

locate_points <- function(points, labels) {
  if (is.atomic(points) && is.null(dim(points))) points <- t(points)
  if (NROW(points) == 0) {
    return(integer())
  }
  given <- colnames(points)
  factors <- if (all(names(labels) %in% given)) {
    names(labels)
  } else if (is_unnamed(given)) {
    seq_len(NCOL(points))
  }
  if (length(factors) != length(labels)) {
    abort_argument(
      "{.arg newdata} needs a column for each of {.val {names(labels)}}."
    )
  }
  source <- replace(design_source(points), "origin", "array")
  source$description <- NULL
  options <- read_options(factors, unname(labels), center = TRUE)
  cpp_points(pack_design(code_source(source, options)$design))
}

#' @export
design_source.counting_function <- function(x) { # nolint: object_name.
  runs <- predict.counting_function(x)
  design_source(design_at_points(rep(seq_along(runs), runs), attr(x, "labels")))
}

#' @export
print.counting_function <- function(x, n = 20, ...) {
  if (!is_polynomial(x) || nrow(x) == 0) {
    return(print_rows(x, n))
  }
  say(
    "Counting function with ", count_of(nrow(x), "term"), ". Level k of an ",
    "s-level factor stands for exp(2 pi i k / s)."
  )
  shown <- seq_len(min(check_shown(n), nrow(x)))
  monomials <- format_monomials(x$coefficient[shown], x$term[shown])
  cat("R =", monomials, fill = min(getOption("width"), 80))
  say_more_rows(nrow(x) - length(shown))
  invisible(x)
}

format_monomials <- function(coefficients, terms) {
  real <- Re(coefficients)
  imaginary <- Im(coefficients)
  is_real <- imaginary == 0
  values <- ifelse(is_real, format_fraction(abs(real)), sprintf(
    "(%s %s %si)", format_fraction(real), ifelse(imaginary < 0, "-", "+"),
    as.character(signif(abs(imaginary), 4))
  ))
  signs <- ifelse(is_real & real < 0, "- ", "+ ")
  signs[seq_along(signs) == 1 & signs == "+ "] <- ""
  paste0(signs, values, ifelse(terms == "1", "", paste0(" ", terms)))
}
