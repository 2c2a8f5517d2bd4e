# The region of an experiment: where its new runs may lie.
#
# It is a list with a part for each set of factors that is restricted, and empty
# if none is. A part has the `settings` of its factors as labels, by name, and
# `layers`: a matrix per factor, with a row per setting and a column per state.
# From state 0, each factor's setting leads to the next state, or to -1 if the
# combination is forbidden. A part that `is_interval` has one factor, and only
# forbids the settings of kept runs: all between the others is in the region.
#
# Where centre runs have a setting that new runs lack, a part has a `center`: a
# part of the same factors, by which those runs are judged. Without one, the
# setting is forbidden.

# `exclusions` are as from plan_exclusions().
new_region <- function(exclusions, labels) {
  lapply(exclusions, function(own) {
    part <- list(settings = labels[own$factors], layers = own$layers)
    if (length(own$stated) == 0) part$is_interval <- TRUE
    part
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

# `is_wanted` has a logical vector for each factor of a part. This narrows them
# to the settings that some allowed run of wanted settings has.
possible_settings <- function(layers, is_wanted) {
  reached <- list(1L)
  for (j in seq_along(layers)) {
    states <- unique(as.vector(layers[[j]][is_wanted[[j]], reached[[j]]]))
    reached[[j + 1]] <- states[states >= 0] + 1L
  }
  is_alive <- TRUE
  for (j in rev(seq_along(layers))) {
    goes_on <- is_wanted[[j]] &
      matrix(c(FALSE, is_alive)[layers[[j]] + 2L], nrow(layers[[j]]))
    is_alive <- colSums(goes_on) > 0
    is_wanted[[j]] <- rowSums(goes_on[, reached[[j]], drop = FALSE]) > 0
  }
  is_wanted
}

# The settings that centre runs have midway in the region, as labels by name.
# `factors` holds the settings of all.
center_settings <- function(factors, quantitative, hard, region) {
  names <- setdiff(names(factors), unlist(hard))
  if (length(quantitative) > 0) names <- intersect(names, quantitative)
  Filter(length, lapply(rlang::set_names(names), function(name) {
    middle_setting(open_settings(region, name, factors[[name]]))
  }))
}

described_center <- function(description) {
  center_settings(
    description$factors, description$quantitative, description$layout$hard,
    description$region
  )
}
