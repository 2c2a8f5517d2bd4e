# Arithmetic as on paper, where 0.1 + 0.2 - 0.3 is 0. Rounding the two sides of
# a comparison is not enough: a difference keeps the error of its larger terms.

# Numbers that differ by this share of their size are equal.
same_number_tolerance <- 1e-14

# A few roundings of a double.
rounding_error <- 1e-15

are_plain_numbers <- function(...) {
  all(vapply(list(...), function(x) is.numeric(x) && !is.object(x), NA))
}

is_same_number <- function(e1, e2) {
  if (!are_plain_numbers(e1, e2)) {
    return(FALSE)
  }
  gap <- abs(as.double(e1) - e2)
  is.finite(gap) & gap <= same_number_tolerance * pmax(abs(e1), abs(e2))
}

# `x` comes from numbers of the given `size`. It becomes the short decimal or
# simple fraction that it is but for rounding error, if there is one.
without_rounding_error <- function(x, size = abs(x)) {
  if (!is.double(x) || is.object(x)) {
    return(x)
  }
  size <- rep_len(size, length(x))
  x[which(is.finite(x) & abs(x) <= same_number_tolerance * size)] <- 0
  open <- which(is.finite(x) & x != round(x))
  if (length(open) == 0) {
    return(x)
  }
  decimal <- round(x[open], 13 - floor(log10(size[open])))
  is_near <- abs(decimal - x[open]) <= rounding_error * size[open]
  x[open[is_near]] <- decimal[is_near]
  open <- open[!is_near]
  x[open] <- simple_fraction(x[open], rounding_error * size[open])
  x
}

# The first convergent of the continued fraction that is within `error`, or else
# `x`. Large denominators would fit any number.
simple_fraction <- function(x, error) {
  rest <- x
  before <- 0
  denominator <- rep(1, length(x))
  is_open <- rep(TRUE, length(x))
  while (any(is_open)) {
    fraction <- round(x * denominator) / denominator
    is_near <- is_open & abs(fraction - x) <= error
    x[is_near] <- fraction[is_near]
    rest <- 1 / (rest - floor(rest))
    following <- floor(rest) * denominator + before
    before <- denominator
    denominator <- following
    is_open <- is_open & !is_near & denominator <= 1000
  }
  x
}

# Stand-ins for the functions of base R, by name.
decimal_arithmetic <- function() {
  additive <- function(operator) {
    function(e1, e2) {
      if (missing(e2)) {
        return(operator(e1))
      }
      without_rounding_error(operator(e1, e2), pmax(abs(e1), abs(e2)))
    }
  }
  multiplicative <- function(operator) {
    function(e1, e2) without_rounding_error(operator(e1, e2))
  }
  by_row <- function(summary) {
    function(x, ...) {
      without_rounding_error(summary(x, ...), summary(abs(x), ...))
    }
  }
  overall <- function(summary) {
    function(...) {
      terms <- unlist(Filter(is.numeric, list(...)))
      without_rounding_error(summary(...), max(abs(terms), 0, na.rm = TRUE))
    }
  }
  minus <- additive(`-`)
  quotient <- function(e1, e2) floor(without_rounding_error(e1 / e2))
  on_numbers <- function(own, otherwise) {
    function(e1, e2) {
      is_plain <- are_plain_numbers(e1, e2) && all(is.finite(e2))
      if (is_plain) own(e1, e2) else otherwise(e1, e2)
    }
  }
  list(
    `+` = additive(`+`), `-` = minus,
    `*` = multiplicative(`*`), `/` = multiplicative(`/`),
    `%/%` = on_numbers(quotient, `%/%`),
    `%%` = on_numbers(function(e1, e2) minus(e1, e2 * quotient(e1, e2)), `%%`),
    `%in%` = function(x, table) {
      near <- if (are_plain_numbers(x, table)) lapply(table, is_same_number, x)
      Reduce(`|`, near, x %in% table)
    },
    `%*%` = function(x, y) without_rounding_error(x %*% y, abs(x) %*% abs(y)),
    rowSums = by_row(rowSums), rowMeans = by_row(rowMeans),
    sum = overall(sum), mean = overall(mean)
  )
}
