# What the formula of `exclude` sees: its factors' settings, and operators.

# Numbers, dates and the like stay as they were given. Text is an R factor only
# if the user ordered it.
formula_settings <- function(levels, labels) {
  given <- if (is.list(levels)) levels else labels
  Map(function(labels, own) {
    if (length(own) < length(labels) || inherits(own, "continuous_range")) {
      return(as.numeric(labels))
    }
    if (is.ordered(own) || !(is.character(own) || is.factor(own))) {
      return(unname(own))
    }
    setting_values(labels)
  }, labels, given)
}

# Those of the factors and of the layout's columns, from with_kinds().
named_settings <- function(settings) {
  c(settings[-1], attr(settings, "units")$settings)
}

# Arithmetic and comparisons that pass over rounding error, and that order a
# factor's text as its settings are, not as the locale's alphabet is.
comparison_scope <- function(parent, settings) {
  settings <- named_settings(settings)
  text_order <- function(side) {
    own <- if (is.symbol(side)) settings[[as_utf8(as.character(side))]]
    if (is.character(own)) own
  }
  comparison <- function(name) {
    compare <- get(name, baseenv())
    is_ranking <- name %in% c("<", "<=", ">", ">=")
    function(e1, e2) {
      order <- text_order(substitute(e1)) %||% text_order(substitute(e2))
      if (is_ranking && !is.null(order)) {
        return(compare(match(e1, order), match(e2, order)))
      }
      replace(compare(e1, e2), is_same_number(e1, e2), compare(0, 0))
    }
  }
  names <- c("==", "!=", "<", "<=", ">", ">=")
  list2env(
    c(sapply(names, comparison, simplify = FALSE), decimal_arithmetic()),
    parent = parent
  )
}
