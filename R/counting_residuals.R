#' Residuals of the convolution formula
#'
#' Tests whether the [term_counts()] of all terms can belong to one design
#' without repeated runs. All factors must have the same prime number of levels.
#' For other numbers of levels, or for the counts of only some terms, use
#' [is_admissible()].
#'
#' Take \eqn{m} factors with \eqn{s} levels, and let \eqn{N = s^m}. If
#' \eqn{n_{\alpha,k}}{n_(alpha,k)} is the count of level \eqn{k} of the term
#' \eqn{\alpha}, the residuals are
#' \deqn{r_{\alpha,k} = N n_{\alpha,k} - \sum_\beta \sum_i n_{\beta,i}\, n_{\alpha-\beta,k-i},}{r_(alpha,k) = N n_(alpha,k) - sum_beta sum_i n_(beta,i) n_(alpha-beta,k-i),}
#' with all indices taken modulo \eqn{s}. The design exists if, and only if,
#' each term's residuals are all equal. The computing time grows as
#' \eqn{N m s^2}.
#'
#' @param x A design in any form that [as_coded_design()] takes, or the counts
#'   of every term, as in [is_admissible()]. The constant term may be left out.
#' @param levels If `x` holds counts, an integer vector with each factor's
#'   number of levels; a result of [term_counts()] does not need it. If `x` is a
#'   design, its levels as in [as_coded_design()].
#' @return A numeric matrix of whole numbers, with a row per term and the
#'   columns `r0`, `r1`, ... The constant comes first, then the terms in the
#'   order of [term_counts()].
#' @inherit aberration-package references
#' @family algebra
#' @examples
#' # Without repeated runs, each row is constant.
#' half <- cbind(A = c(0, 0, 1, 1), B = c(0, 1, 0, 1), C = c(0, 1, 1, 0))
#' convolution_residuals(half)
#'
#' # With the first run repeated, the rows are not constant.
#' convolution_residuals(half[c(1:4, 1), ])
#' @export
convolution_residuals <- function(x, levels = NULL) {
  check_given()
  is_counts <- is_plain_list(x) || has_count_column(x)
  if (is_counts) {
    given <- given_counts(x, levels)
    factors <- given$factors
  } else {
    factors <- pack_design(
      if (is.null(levels)) x else as_coded_design(x, levels = levels)
    )
  }
  s <- check_prime_levels(factors$levels)
  points <- check_points(factors$levels, min(2, 20 / s), "Use fewer factors.")
  terms <- all_terms(factors)
  counts <- if (is_counts) {
    full_counts(given, terms)
  } else {
    cpp_all_counts(factors)
  }
  if (points * sum(counts[seq_len(s)])^2 >= 2^53) {
    abort_aberration("too_large", c(
      "The residuals would pass 2^53, where R's numbers stop being exact.",
      i = "{.fn is_admissible} tests counts without them."
    ))
  }
  residuals <- t(matrix(cpp_convolution_residuals(counts, s), s))
  dimnames(residuals) <- list(terms$label, paste0("r", seq_len(s) - 1))
  residuals[terms$listed, , drop = FALSE]
}

check_prime_levels <- function(levels) {
  if (any(levels != levels[[1]]) || !is_prime(levels[[1]])) {
    abort_argument(c(
      "The convolution formula needs factors with one prime number of levels, \\
       not {format_levels(levels)}.",
      i = "Only then does a sum of roots of unity vanish just when its \\
           coefficients are equal.",
      i = "{.fn is_admissible} takes any numbers of levels."
    ))
  }
  levels[[1]]
}

# Every term, with the first factor's exponent varying fastest. `listed` puts
# them in the order of results.
all_terms <- function(factors) {
  exponents <- arrayInd(seq_len(prod(factors$levels)), factors$levels) - 1L
  orders <- rowSums(exponents > 0)
  keys <- c(list(orders), asplit(exponents == 0, 2), asplit(exponents, 2))
  list(
    exponents = exponents, order = orders, listed = do.call(order, keys),
    label = cpp_describe_terms(factors, exponents)$label
  )
}

# A column of counts for each of `terms`.
full_counts <- function(given, terms) {
  absent <- setdiff(seq_along(terms$label)[-1], given$index)
  if (length(absent) > 0 || anyDuplicated(given$index)) {
    abort_argument(c(
      "The residuals need the counts of every term, once each.",
      x = if (length(absent) > 0) "Missing: {some_of(terms$label[absent])}.",
      i = "{.fn is_admissible} takes the counts of some terms."
    ))
  }
  runs <- vapply(given$counts, sum, 1)
  if (any(runs != runs[[1]])) {
    abort_argument(
      "The counts of each term must have the same sum, but \\
       {.val {names(runs)[[1]]}} has {runs[[1]]} runs and \\
       {.val {names(runs)[runs != runs[[1]]][[1]]}} has \\
       {runs[runs != runs[[1]]][[1]]}."
    )
  }
  counts <- matrix(0, given$factors$levels[[1]], length(terms$label))
  counts[1, 1] <- runs[[1]]
  is_term <- given$index > 1
  counts[, given$index[is_term]] <- unlist(given$counts[is_term])
  counts
}
