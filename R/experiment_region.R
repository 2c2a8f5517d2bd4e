# The region of an experiment: where its new runs may lie.
#
# It is a list with a part for each set of factors that is restricted, and empty
# if none is. A part has the `settings` of its factors as labels, by name, and
# `layers`: a matrix per factor, with a row per setting and a column per state.
# From state 0, each factor's setting leads to the next state, or to -1 if the
# combination is forbidden. A part of one quantitative factor only narrows its
# range, as where kept runs lie outside it.

# `exclusions` are as from plan_exclusions().
new_region <- function(exclusions, labels) {
  lapply(exclusions, function(own) {
    list(settings = labels[own$factors], layers = own$layers)
  })
}

# The other way, for factors with these `labels`. A setting that the region does
# not know is forbidden. A part with any other factor is left out.
region_exclusions <- function(region, labels) {
  is_known <- function(part) all(names(part$settings) %in% names(labels))
  lapply(Filter(is_known, region), function(part) {
    factors <- match(names(part$settings), names(labels))
    layers <- Map(function(layer, settings, own) {
      rbind(layer, -1L)[match(own, settings, nrow(layer) + 1), , drop = FALSE]
    }, part$layers, part$settings, labels[factors])
    list(factors = factors, layers = unname(layers))
  })
}

# For each row of `codes`, which has levels from 1 for all factors.
is_allowed_run <- function(exclusions, codes) {
  is_allowed <- rep(TRUE, nrow(codes))
  for (own in exclusions) {
    state <- integer(nrow(codes))
    for (j in seq_along(own$factors)) {
      state <- own$layers[[j]][cbind(codes[, own$factors[[j]]], state + 1L)]
      is_allowed <- is_allowed & state >= 0
      state <- pmax(state, 0L)
    }
  }
  is_allowed
}

# A factor's `settings`, less those that the region never allows.
open_settings <- function(region, name, settings) {
  for (part in region) {
    j <- match(name, names(part$settings))
    if (!is.na(j)) {
      return(part$settings[[j]][rowSums(part$layers[[j]] >= 0) > 0])
    }
  }
  settings
}
