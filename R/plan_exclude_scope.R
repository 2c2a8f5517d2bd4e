# What the formula of `exclude` sees: its factors' settings, and comparisons.

# Numbers, dates and the like stay as they were given. Text is an R factor only
# if the user ordered it.
formula_settings <- function(levels, labels) {
  given <- if (is.list(levels)) levels else labels
  Map(function(labels, own) {
    if (is.ordered(own) || !(is.character(own) || is.factor(own))) {
      return(unname(own))
    }
    setting_values(labels)
  }, labels, given)
}

# Comparisons that pass over rounding error, so that 0.1 + 0.2 is 0.3, and that
# order a factor's text as its settings are, not as the locale's alphabet is.
comparison_scope <- function(parent, settings) {
  rounded <- function(x) if (is.double(x) && !is.object(x)) signif(x, 14) else x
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
      compare(rounded(e1), rounded(e2))
    }
  }
  names <- c("==", "!=", "%in%", "<", "<=", ">", ">=")
  list2env(sapply(names, comparison, simplify = FALSE), parent = parent)
}
