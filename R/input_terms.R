# `terms` as the core takes them: labels, or an integer matrix of exponents with
# a row per term. `design` needs only `levels` and `names`.
check_terms <- function(terms, design, arg = "terms") {
  if (is.factor(terms)) terms <- as.character(terms)
  if (is.character(terms) && !anyNA(terms)) {
    return(as_utf8(as.vector(terms)))
  }
  if (is.data.frame(terms)) terms <- as.matrix(terms)
  if (!is_whole(terms) || length(dim(terms)) > 2) {
    abort_aberration(
      "term",
      "{.arg {arg}} must be labels such as {.val A:B^2}, or whole exponents, \\
       not {describe(terms)}."
    )
  }
  if (!is.matrix(terms)) terms <- t(terms)
  exponents <- exponents_by_factor(terms, design$names, arg)
  wrong <- exponents < 0 | exponents >= design$levels[col(exponents)]
  factor <- col(exponents)[wrong][1]
  if (!is.na(factor)) {
    abort_aberration("term", c(
      "{.arg {arg}} has the exponent {exponents[wrong][[1]]} for \\
       {.val {design$names[[factor]]}}.",
      i = "Its exponents run from 0 to {design$levels[[factor]] - 1}."
    ))
  }
  storage.mode(exponents) <- "integer"
  exponents
}

# No names, or those that R makes up: such columns go by position.
is_unnamed <- function(names) all(grepl("^(Var|V)[0-9]+$", names))

exponents_by_factor <- function(terms, names, arg) {
  positions <- match(as_utf8(colnames(terms) %||% character()), names)
  is_positional <- all(is.na(positions)) && is_unnamed(colnames(terms))
  if (is_positional && ncol(terms) == length(names)) {
    return(terms)
  }
  if (length(positions) == 0 || anyNA(positions) || anyDuplicated(positions)) {
    abort_aberration("term", c(
      "{.arg {arg}} needs an exponent for each of the {length(names)} \\
       factor{?s}, or exponents named by factor.",
      i = "The factors are {some_of(names, 20)}."
    ))
  }
  exponents <- matrix(0, nrow(terms), length(names))
  exponents[, positions] <- terms
  exponents
}

term_rows <- function(design, order, terms, counts, nonzero = FALSE, top = 0L) {
  if (!is.null(terms)) {
    if (!is.null(order)) {
      abort_argument("Give {.arg order} or {.arg terms}, not both.")
    }
    terms <- check_terms(terms, design)
  }
  orders <- check_orders(order, length(design$levels))
  columns <- cpp_term_rows(design, orders, terms, counts, nonzero, top)
  columns$levels <- as_count(columns$levels)
  columns
}
