#' Which level counts can a design have?
#'
#' These functions study which [term_counts()] are possible in a design without
#' repeated runs. `is_admissible()` says whether such a design has the counts
#' that you give. `admissible_counts()` lists all the counts that one term can
#' have, which shows how strongly it can be aliased.
#'
#' Both take factors with any numbers of levels, and both are exact. A search
#' that runs out of time gives no answer, but an error of class
#' `aberration_error_time_limit`.
#'
#' The search goes through the full factorial point by point, and its time can
#' grow exponentially. No search is needed if you give the counts of all terms,
#' or for `admissible_counts()` at strength 0. The full factorial may have up to
#' four times as many points as the option `aberration.max_rows`, which is four
#' million by default.
#'
#' @param counts A list of count vectors that is named by term, such as
#'   `list("A:B" = c(2, 2))`, or a result of [term_counts()]. It need not cover
#'   all terms.
#' @param term A term's name, such as `"A:B^2"`, or an integer vector of its
#'   exponents, as in [term_counts()].
#' @param levels Integer vector: each factor's number of levels. Its names are
#'   those of the factors. Without names, the factors are `X1`, `X2`, ... or, if
#'   all have the same number of levels, whatever the terms call them. It is not
#'   needed with a result of [term_counts()].
#' @param runs Integer: the number of runs. For `is_admissible()`, `NULL` means
#'   the sum of the first term's counts.
#' @param strength Integer: the strength that the designs must have at least.
#' @param time_limit Number: the longest time to search, in seconds, or `Inf`.
#' @return `is_admissible()` gives `TRUE` or `FALSE`. `TRUE` has the attribute
#'   `design`, a coded design with those counts. `FALSE` has the attribute
#'   `reason`.
#'
#'   `admissible_counts()` gives a data frame with the counts `n0`, `n1`, ...
#'   and the number of `designs` that have them. Above 2^53, that number is
#'   rounded to the nearest double. If there are no rows, the attribute `reason`
#'   says why.
#' @inherit aberration-package references
#' @family algebra
#' @examples
#' # The possible counts of a three-factor term in a 9-run orthogonal array.
#' admissible_counts(c(1, 1, 1), levels = c(3, 3, 3), runs = 9, strength = 2)
#'
#' # Some 25-run orthogonal array has the first counts, but none the second.
#' is_admissible(list("A:B:C" = c(17, 2, 2, 2, 2)), c(5, 5, 5), 25, 2)
#' is_admissible(list("A:B:C" = c(21, 1, 1, 1, 1)), c(5, 5, 5), 25, 2)
#' @export
is_admissible <- function(counts, levels = NULL, runs = NULL, strength = 0,
                          time_limit = 60) {
  check_given()
  given <- given_counts(counts, levels)
  counts <- given$counts
  runs <- runs %||% if (length(counts) > 0) sum(counts[[1]])
  space <- design_space(given$factors, runs, strength)
  seconds <- check_seconds(time_limit)
  found <- why_empty(space) %||% why_wrong_sum(counts, space$runs) %||%
    find_points(space, counts, seconds)
  if (is.character(found)) {
    return(structure(FALSE, reason = found))
  }
  structure(TRUE, design = design_in_space(found, space))
}

design_in_space <- function(points, space) {
  labels <- default_labels(stats::setNames(space$levels, space$names))
  design_at_points(sort(points), labels)
}

why_wrong_sum <- function(counts, runs) {
  sums <- vapply(counts, sum, 1)
  wrong <- which(sums != runs)[1]
  if (!is.na(wrong)) {
    sprintf(
      "The counts of %s sum to %s, not to the %s.",
      names(counts)[[wrong]], big(sums[[wrong]]), count_of(runs, "run")
    )
  }
}

# The points of a design with these counts, or the reason that there is none.
find_points <- function(space, counts, seconds) {
  points <- check_points(space$levels, 4, "Use fewer factors.")
  implied <- cpp_imply_spectrum(space, counts)
  spectrum <- implied$spectrum
  if (is.null(spectrum)) {
    return(describe_conflict(implied, names(counts), space$strength))
  }
  # Parseval's identity; the margin is far above any rounding error.
  if (sum(Mod(spectrum)^2, na.rm = TRUE) > points * space$runs * (1 + 1e-9)) {
    return(paste(
      "The aberrations of these terms and their powers sum to more than",
      "a design without repeated runs has in all."
    ))
  }
  if (!anyNA(spectrum)) {
    return(points_of_spectrum(spectrum, space, counts))
  }
  found <- cpp_find_subset(space, counts, seconds)
  if (length(found) > 0) found else exhausted(space)
}

describe_conflict <- function(conflict, labels, strength) {
  given <- labels[[conflict$given]]
  if (conflict$other > 0) {
    return(sprintf(
      "The counts of %s and %s imply different counts for %s.",
      labels[[conflict$other]], given, conflict$power
    ))
  }
  sprintf(
    "Strength %d needs %s to be balanced, but the counts of %s rule that out.",
    strength, conflict$power, given
  )
}

# All coefficients are known, so one function has them. Rounding only proposes a
# design; its counts decide.
points_of_spectrum <- function(spectrum, space, counts) {
  runs <- invert_coefficients(spectrum / length(spectrum), space$levels)
  if (!is.null(runs) && max(runs) == 1) {
    design <- design_in_space(which(runs == 1), space)
    own <- term_counts(design, terms = as.character(names(counts)))$counts
    if (identical(unclass(own), unname(counts))) {
      return(which(runs == 1))
    }
  }
  paste(
    "These counts fix the counting function, and it takes values other than 0",
    "and 1: the convolution formula fails."
  )
}

exhausted <- function(space) {
  sprintf(
    "An exhaustive search found no such design of %s and strength %d.",
    count_of(space$runs, "distinct run"), space$strength
  )
}

#' @rdname is_admissible
#' @export
admissible_counts <- function(term, levels, runs, strength = 0,
                              time_limit = 60) {
  check_given()
  is_label <- is.character(term) && !anyNA(term)
  factors <- name_factors(levels, as_utf8(if (is_label) term else character()))
  space <- design_space(factors, runs, strength)
  seconds <- check_seconds(time_limit)
  term <- check_terms(term, factors, "term")
  described <- cpp_describe_terms(factors, term)
  if (length(described$label) != 1) {
    abort_aberration("term", "{.arg term} must be exactly one term.")
  }
  check_points(space$levels, 4, "Use fewer factors.")
  reason <- why_empty(space)
  found <- if (is.null(reason)) cpp_admissible_counts(space, term, seconds)
  designs <- as.double(found$designs)
  if (any(is.infinite(designs))) {
    abort_aberration("too_large", "There are more designs than a double holds.")
  }
  counts <- matrix(as.integer(found$counts), described$levels)
  columns <- lapply(seq_len(nrow(counts)), function(level) counts[level, ])
  names(columns) <- paste0("n", seq_along(columns) - 1)
  new_frame(
    c(columns, list(designs = as_count(designs))), "admissible_counts",
    reason = if (length(designs) == 0) reason %||% exhausted(space)
  )
}

#' @export
print.admissible_counts <- function(x, n = 20, ...) {
  if (!is.null(attr(x, "reason"))) {
    say("No counts are admissible. ", attr(x, "reason"))
    return(invisible(x))
  }
  say("Counts that the term can have, and how many designs have them.")
  print_rows(x, n)
}
