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
#
# A part that depends on the layout allows what any unit does. Its `local` is a
# part with the rule itself, whose first factor is the unit. That has the
# unit_keys() of some columns as settings, and the key of their names as its
# name. Its `center` starts with that factor too.

# `exclusions` are as from plan_exclusions().
new_region <- function(exclusions, labels) {
  lapply(exclusions, function(own) {
    part <- list(settings = labels[own$factors], layers = own$layers)
    if (length(own$stated) == 0) part$is_interval <- TRUE
    if (is.null(own$keys)) part else with_local_part(part, own)
  })
}

# The states that follow from state 0 come first in each layer.
with_local_part <- function(part, exclusion) {
  part$local <- list(
    settings = c(exclusion$keys, part$settings),
    layers = c(list(matrix(exclusion$states)), part$layers)
  )
  states <- 1
  for (j in seq_along(part$layers)) {
    part$layers[[j]] <- part$layers[[j]][, seq_len(states), drop = FALSE]
    states <- max(part$layers[[j]]) + 1
  }
  part
}

# One text for each row of these columns.
unit_keys <- function(columns) {
  do.call(paste, unname(lapply(lapply(columns, as_labels), quote_values)))
}

# The names of the layout's columns on which a part depends.
local_columns <- function(part) {
  if (!is.null(part$local)) unquote_values(names(part$local$settings)[[1]])
}

# For each row of the `columns`, a number that units share if the region treats
# them alike. NULL if it depends on none of the columns.
unit_classes <- function(region, columns) {
  part <- Find(function(part) !is.null(part$local), region)
  names <- intersect(local_columns(part), names(columns))
  if (length(names) == 0) {
    return(NULL)
  }
  keys <- unit_keys(columns[names])
  kinds <- match(keys, part$local$settings[[1]])
  rules <- Filter(length, list(part$local, part$center))
  row_ids(c(
    list(ifelse(is.na(kinds), keys, "")),
    lapply(rules, function(own) own$layers[[1]][kinds])
  ))
}

# Whether some allowed run has each setting of a layer's factor.
is_open_setting <- function(layer) rowSums(layer >= 0) > 0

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
      return(part$settings[[j]][is_open_setting(part$layers[[j]])])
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
