#' The convolution formula as a polynomial system
#'
#' Writes the conditions of [convolution_residuals()] as polynomials whose
#' unknowns are the [term_counts()]. Their common zeros in the non-negative
#' integers are the counts of the designs without repeated runs. Use it to study
#' such designs in a computer algebra system.
#'
#' Not every count is an unknown. Terms up to the order `strength` are balanced,
#' so their counts are known. The powers of a term have the same counts as the
#' term, in another order. The unknowns are therefore the counts of the
#' higher-order terms whose first exponent is 1. For example, `n112k0` is the
#' count of level 0 of the term with the exponents 1, 1 and 2. With more than 10
#' levels, an `x` separates the exponents.
#'
#' The system has two kinds of equation. The counts of each term sum to `runs`,
#' and the differences \eqn{r_{\alpha,k} - r_{\alpha,k+1}}{r_(alpha,k) -
#' r_(alpha,k+1)} are zero. Common factors are divided out of those differences.
#'
#' @param levels Integer vector: each factor's number of levels. All must be the
#'   same prime. Its names become those of the factors.
#' @param runs Integer: the number of runs.
#' @param strength Integer: the strength that the designs must have at least.
#' @param x A result of `convolution_equations()`.
#' @param system String: `"singular"`, `"macaulay2"` or `"cocoa"` gives a script
#'   for that system, which defines the ring `R` and the ideal `I`. `NULL` gives
#'   only the polynomials.
#' @param ... Ignored.
#' @return A character vector of polynomials. Its attribute `variables` is a
#'   data frame with the columns `variable`, `term` and `level`.
#' @inherit aberration-package references
#' @family algebra
#' @concept algebraic statistics
#' @examples
#' equations <- convolution_equations(c(3, 3, 3), runs = 9, strength = 2)
#' print(equations, n = 6)
#' writeLines(format(convolution_equations(c(2, 2, 2), 4, 2), "singular"))
#' @export
convolution_equations <- function(levels, runs, strength = 0) {
  check_given()
  space <- design_space(name_factors(levels, character()), runs, strength)
  s <- check_prime_levels(space$levels)
  reason <- why_empty(space)
  if (!is.null(reason)) abort_argument(c("No such design exists.", x = reason))
  products <- (prod(space$levels) * s)^2
  check_rows(
    products, "The system takes {big(products)} products of counts",
    "Use fewer factors, or {.fn is_admissible}.", 10
  )
  terms <- all_terms(space)
  unknowns <- count_variables(terms, s, space$strength)
  variables <- unknowns$variables
  by_term <- split(
    variables$variable, factor(variables$term, unique(variables$term))
  )
  sums <- sprintf(
    "%s - %d", vapply(by_term, paste, "", collapse = " + "), space$runs
  )
  quadratics <- lapply(
    unknowns$leading, residual_differences, terms, unknowns, space
  )
  structure(
    unique(c(sums, unlist(quadratics))),
    variables = variables, class = c("convolution_equations", "character")
  )
}

# `slots[term, level + 1]` is the number of that count's variable, or 0 where
# the count is known. `leading` are the constant and the terms that start with
# 1.
count_variables <- function(terms, s, strength) {
  exponents <- terms$exponents
  first <- exponents[
    cbind(seq_len(nrow(exponents)), max.col(exponents > 0, "first"))
  ]
  leading <- terms$listed[first[terms$listed] <= 1]
  unknown <- leading[terms$order[leading] > strength]
  levels <- seq_len(s) - 1L
  slots <- matrix(0, nrow(exponents), s)
  for (power in levels[-1]) {
    rows <- term_index(power * exponents[unknown, , drop = FALSE], s)
    slots[rows, (power * levels) %% s + 1] <- t(
      matrix(seq_len(s * length(unknown)), s)
    )
  }
  digits <- do.call(
    paste, c(asplit(exponents, 2), sep = if (s > 10) "x" else "")
  )
  list(slots = slots, leading = leading, variables = new_frame(list(
    variable = sprintf("n%sk%d", rep(digits[unknown], each = s), levels),
    term = rep(terms$label[unknown], each = s),
    level = rep(levels, length(unknown))
  )))
}

term_index <- function(exponents, s) {
  drop((exponents %% s) %*% s^(seq_len(ncol(exponents)) - 1)) + 1
}

# The polynomials r[alpha, k] - r[alpha, k + 1] that are not zero. A balanced
# term adds the same to every k, and so drops out.
residual_differences <- function(alpha, terms, unknowns, space) {
  s <- space$levels[[1]]
  slots <- unknowns$slots
  points <- nrow(slots)
  partners <- term_index(t(terms$exponents[alpha, ] - t(terms$exponents)), s)
  betas <- which(slots[, 1] > 0 & slots[partners, 1] > 0)
  base <- nrow(unknowns$variables) + 1
  runs <- as.double(space$runs)
  residual <- function(k) {
    left <- slots[betas, ]
    right <- slots[partners[betas], (k - seq_len(s) + 1) %% s + 1]
    own <- if (alpha == 1) {
      (k == 0) * runs * (points - runs)
    } else {
      (slots[alpha, 1] > 0) * (points - 2 * runs)
    }
    list(
      monomials = c(
        pmin(left, right) * base + pmax(left, right), slots[alpha, k + 1]
      ),
      coefficients = c(rep(-1, length(left)), own)
    )
  }
  residuals <- lapply(seq_len(s) - 1, residual)
  unlist(Map(function(a, b) {
    format_polynomial(
      c(a$monomials, b$monomials), c(a$coefficients, -b$coefficients),
      unknowns$variables$variable
    )
  }, residuals[-s], residuals[-1]))
}

# A monomial is two variables' numbers as the digits of one number, with 0 for
# none. The result is in lowest terms, and starts with a plus.
format_polynomial <- function(monomials, coefficients, variables) {
  base <- length(variables) + 1
  distinct <- unique(monomials)
  distinct <- distinct[order(distinct < base, distinct == 0, distinct)]
  sums <- rowsum(coefficients, match(monomials, distinct))[, 1]
  if (all(sums == 0)) {
    return(NULL)
  }
  distinct <- distinct[sums != 0]
  sums <- sums[sums != 0]
  sums <- sums / (Reduce(common_divisor, unique(abs(sums))) * sign(sums[[1]]))
  first <- c("", variables)[distinct %/% base + 1]
  second <- c("", variables)[distinct %% base + 1]
  text <- paste(
    ifelse(abs(sums) == 1 & distinct > 0, "", sprintf("%.0f", abs(sums))),
    ifelse(first == second, "", first),
    ifelse(first == second & distinct > 0, paste0(second, "^2"), second)
  )
  text <- gsub(" +", "*", trimws(text))
  substring(paste0(ifelse(sums < 0, " - ", " + "), text, collapse = ""), 4, 1e9)
}

common_divisor <- function(a, b) if (b == 0) a else common_divisor(b, a %% b)

#' @rdname convolution_equations
#' @export
format.convolution_equations <- function(x, system = NULL, ...) {
  polynomials <- as.vector(x)
  if (is.null(system)) {
    return(polynomials)
  }
  scripts <- list(
    singular = c("ring R = 0, (%s), dp;", "ideal I =", ";"),
    macaulay2 = c("R = QQ[%s];", "I = ideal(", ");"),
    cocoa = c("use R ::= QQ[%s];", "I := ideal(", ");")
  )
  script <- scripts[[check_choice(system, names(scripts), "system") + 1]]
  if (length(x) == 0) abort_argument("The strength leaves no count unknown.")
  variables <- paste(attr(x, "variables")$variable, collapse = ", ")
  c(
    sub("%s", variables, script[[1]], fixed = TRUE), script[[2]],
    paste0("  ", polynomials, c(rep(",", length(x) - 1), script[[3]]))
  )
}

#' @export
print.convolution_equations <- function(x, n = 20, ...) {
  say(
    count_of(length(x), "polynomial"), " in ",
    count_of(nrow(attr(x, "variables")), "count"), ", each to equal 0. ",
    "format(x, \"singular\") gives a script."
  )
  shown <- utils::head(as.vector(x), check_shown(n))
  is_long <- nchar(shown) > 240 & is.finite(n)
  shown[is_long] <- sub(" [^ ]*$", " ...", substr(shown[is_long], 1, 240))
  writeLines(strwrap(shown, min(getOption("width"), 80), exdent = 4))
  say_more_rows(length(x) - length(shown))
  invisible(x)
}
