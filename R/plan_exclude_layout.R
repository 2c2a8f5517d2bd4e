# `exclude` where it names columns of the layout. Units that agree in those are
# of one kind, and the kind is a further factor of the diagrams, before all
# others. Without such columns, all units are of one kind.

# The columns of `blocks` that `exclude` names. `blocks` is not yet checked.
excluded_columns <- function(exclude, blocks) {
  names <- if (is.list(blocks) || length(blocks) > 1) {
    names(blocks)
  } else if (is.numeric(blocks) && isTRUE(blocks > 1)) {
    "Block"
  }
  named <- if (is.data.frame(exclude)) names(exclude) else all.vars(exclude)
  intersect(as_utf8(as.character(names)), as_utf8(named))
}

# For each of those columns, its `labels`, its `settings` as a formula sees
# them, and the `codes` of the kinds.
unit_kinds <- function(exclude, blocks, kept, runs) {
  names <- excluded_columns(exclude, blocks)
  if (length(names) == 0) {
    return(NULL)
  }
  blocks <- suppressMessages(blocks_beside(kept, blocks, runs))
  if (!is.data.frame(blocks)) blocks <- counted_units(blocks, kept)
  given <- as.list(blocks)[match(names, as_utf8(names(blocks)))]
  names(given) <- names
  columns <- Map(function(column, name) {
    problem <- cell_problem(column, distinct_values(column), row_number)
    if (!is.null(problem)) {
      abort_argument(
        "{.arg exclude} names column {.val {name}} of {.arg blocks}, which \\
         {problem}."
      )
    }
    droplevels(block_factor(column))
  }, given, names)
  labels <- lapply(columns, levels)
  codes <- lapply(columns, as.integer)
  values <- Map(function(own, at) own[match(1:max(at), at)], given, codes)
  list(
    labels = labels, settings = formula_settings(values, labels),
    codes = lapply(codes, `[`, !duplicated(row_ids(codes)))
  )
}

# Nested blocks with room for the kept runs, which may lend them their labels.
counted_units <- function(blocks, kept) {
  layout <- check_layout(blocks, names(kept$labels))
  count <- nrow(kept$cells)
  columns <- layout_columns(layout, count_finest_blocks(layout) * max(count, 1))
  if (count > 0) {
    columns <- suppressMessages(with_kept_first(columns, kept, layout))
  }
  columns
}

# The labels or settings of the factors, after the numbers of the kinds.
with_kinds <- function(settings, units) {
  kinds <- seq_len(max(1, lengths(units$codes)))
  structure(c(list(kinds), settings), units = units)
}

# For messages: what `exclude` can name.
exclusion_names <- function(settings) {
  c(names(settings)[-1], names(attr(settings, "units")$labels))
}

# For each row of `frame`, the kinds that agree with it; NA if it names none.
matching_kinds <- function(frame, units) {
  wanted <- Map(match_settings, frame, units$labels[names(frame)], names(frame))
  lapply(seq_len(nrow(frame)), function(row) {
    own <- Filter(Negate(is.na), lapply(wanted, `[[`, row))
    if (length(own) == 0) {
      return(NA_integer_)
    }
    kinds <- which(Reduce(`&`, Map(`==`, units$codes[names(own)], own)))
    if (length(kinds) == 0) {
      warn_aberration(
        "Row {row} of {.arg exclude} fits no unit of {.arg blocks}, and so \\
         forbids nothing."
      )
    }
    kinds
  })
}

# The `layers` after the first, which is that of the kinds. State 0 then allows
# what any kind does, and `states` has each kind's own, or -1.
without_kinds <- function(layers) {
  union <- united_layers(layers[-1])
  offsets <- c(vapply(union, ncol, 1L)[-1], 0L)
  list(
    layers = Map(function(shared, own, offset) {
      cbind(shared, own + offset * (own >= 0))
    }, union, layers[-1], offsets),
    states = layers[[1]][, 1] + (layers[[1]][, 1] >= 0)
  )
}

# Allows what any state of the first layer does. Each of its own states stands
# for a set of the given ones.
united_layers <- function(layers) {
  sets <- list(seq_len(ncol(layers[[1]])))
  lapply(layers, function(layer) {
    check_diagram_size(sum(lengths(sets)) * nrow(layer) / 10)
    targets <- unlist(recursive = FALSE, lapply(sets, function(set) {
      lapply(asplit(layer[, set, drop = FALSE] + 1L, 1), function(own) {
        which(tabulate(own, max(own, 1L)) > 0)
      })
    }))
    keys <- vapply(targets, paste, "", collapse = " ")
    is_new <- nzchar(keys) & !duplicated(keys)
    sets <<- targets[is_new]
    matrix(match(keys, keys[is_new], 0L) - 1L, nrow(layer))
  })
}

abort_empty_unit <- function(units, kind) {
  abort_argument(c(
    "{.arg exclude} forbids every run in \\
     {describe_place(Map(`[`, units$labels, units$codes), kind)}.",
    i = "Ease it, or leave those units out of {.arg blocks}."
  ))
}

# The request's unit_kinds(); NULL unless `exclude` names the layout.
local_units <- function(request) attr(request$exclusions, "units")

# Once the runs have their places, the exclusion gets each run's `starts`, and
# the `keys` by which a sheet knows the kinds.
with_unit_starts <- function(request) {
  units <- local_units(request)
  if (is.null(units)) {
    return(request)
  }
  columns <- c(request$blocks_of_runs, request$units, request$covariates)
  columns <- columns[names(units$labels)]
  codes <- Map(function(column, labels) {
    codes <- match(as_labels(column), labels)
    # Kept runs have lent their labels to the blocks.
    if (anyNA(codes)) as.integer(column) else codes
  }, columns, units$labels)
  kinds <- match(unit_keys(codes), unit_keys(units$codes))
  is_kept <- seq_along(kinds) <= nrow(request$kept$cells)
  request$exclusions[] <- lapply(request$exclusions, function(own) {
    if (is.null(own$states)) {
      return(own)
    }
    is_empty <- own$states[kinds] < 0 & !is_kept
    if (any(is_empty)) abort_empty_unit(units, kinds[is_empty][[1]])
    own$starts <- pmax(own$states[kinds], 0L)
    own$keys <- stats::setNames(
      list(unit_keys(columns)[match(seq_along(own$states), kinds)]),
      unit_keys(as.list(names(columns)))
    )
    own
  })
  attr(request$exclusions, "is_excluded") <-
    attr(request$exclusions, "forbids_kept")(kinds[is_kept])
  request
}
