check_exclude <- function(exclude) {
  exclude <- tryCatch(exclude, error = function(error) {
    abort_argument(c(
      "{.arg exclude} cannot be evaluated.",
      x = "{conditionMessage(error)}",
      i = "A condition on the factors starts with {.code ~}."
    ))
  })
  if (!is.null(exclude) && !is.data.frame(exclude) &&
    !rlang::is_formula(exclude, lhs = FALSE)) {
    abort_argument(c(
      "{.arg exclude} must be a one-sided formula or a data frame, not \\
       {describe(exclude)}.",
      i = "For example, {.code ~ Heat > 220 & Tin == \"glass\"}."
    ))
  }
  exclude
}

# `exclude` as the core takes it: for each set of factors that it ties together,
# their positions and `layers`, and those that are `stated` in it. `kept` has
# levels from 0. The settings that were `added` for it are forbidden too.
# `units` is from unit_kinds(); all that depends on them makes one set.
# The attributes are for plan_region(), kept_outside() and with_unit_starts().
plan_exclusions <- function(exclude, levels, labels, kept, added = NULL,
                            has_model = FALSE, units = NULL) {
  rules <- if (is.data.frame(exclude)) {
    frame_rules(exclude, with_kinds(labels, units))
  } else if (!is.null(exclude)) {
    formula_rules(exclude, with_kinds(formula_settings(levels, labels), units))
  }
  stated <- unlist(lapply(rules, `[[`, "factors")) - 1L
  forbids_kept <- function(kinds) {
    Reduce(`|`, lapply(rules, diagram_values, cbind(kinds, kept + 1L)), FALSE)
  }
  is_excluded <- forbids_kept(rep(1L, nrow(kept)))
  closed <- lapply(unname(which(lengths(added) > 0)), function(j) {
    grid_diagram(j + 1L, length(labels[[j]]), labels[[j]] %in% added[[j]])
  })
  # A range may lose an end, and a follow-up any setting that was run.
  spared <- Map(function(own, is_range, codes) {
    if (is_range) own else if (has_model) own[codes + 1L]
  }, labels, is_range(levels), asplit(kept, 2))
  joined <- join_diagrams(c(rules, closed), lengths(with_kinds(labels, units)))
  exclusions <- Filter(length, lapply(joined, function(diagram) {
    new_exclusion(diagram, stated, labels, spared, units)
  }))
  if (any(is_excluded) && !has_model) {
    abort_argument(c(
      "{.arg exclude} forbids run {which(is_excluded)[[1]]} of {.arg keep}.",
      i = "Drop that run, or narrow {.arg exclude}. With a {.arg model}, only \\
           the new runs must obey it."
    ))
  }
  structure(
    exclusions, exclude = exclude, given = levels, is_excluded = is_excluded,
    units = units, forbids_kept = if (!is.null(units)) forbids_kept
  )
}

# NULL for a diagram of the kinds of unit alone that forbids none.
new_exclusion <- function(diagram, stated, labels, spared, units) {
  factors <- setdiff(diagram$factors - 1L, 0L)
  if (length(factors) == 0) {
    is_empty <- diagram$values[diagram$steps[[1]]]
    if (any(is_empty)) abort_empty_unit(units, which(is_empty)[[1]])
    return(NULL)
  }
  own <- list(layers = allowed_layers(diagram))
  if (length(own$layers[[1]]) == 0) {
    abort_argument(c(
      "{.arg exclude} forbids every run.",
      i = "It must be true for the combinations to avoid."
    ))
  }
  if (diagram$factors[[1]] == 1) own <- without_kinds(own$layers)
  check_levels_remain(own$layers, labels[factors], spared[factors])
  c(list(factors = factors), own, list(stated = intersect(factors, stated)))
}

check_levels_remain <- function(layers, labels, spared) {
  for (j in seq_along(layers)) {
    gone <- setdiff(labels[[j]][!is_open_setting(layers[[j]])], spared[[j]])
    if (length(gone) > 0) {
      abort_argument(c(
        "{.arg exclude} forbids every run with {.val {gone[[1]]}} for \\
         {.val {names(labels)[[j]]}}.",
        i = "Leave that setting out of {.arg levels} instead."
      ))
    }
  }
}

# The positions of `settings` among a factor's labels, with NA for NA.
match_settings <- function(settings, labels, name) {
  text <- as_labels(settings)
  if (is.numeric(setting_values(labels))) {
    numbers <- suppressWarnings(as.numeric(text))
    text[!is.na(numbers)] <- number_labels(numbers[!is.na(numbers)])
    labels <- number_labels(as.numeric(labels))
  }
  positions <- match(text, labels)
  positions[is.na(settings)] <- NA
  unknown <- text[is.na(positions) & !is.na(settings)]
  if (length(unknown) > 0) {
    abort_argument(c(
      "{.arg exclude} has {.val {unknown[[1]]}}, which is no setting of \\
       {.val {name}}.",
      i = "Its settings are {some_of(labels)}."
    ))
  }
  positions
}

# A diagram for each set of columns that some rows fill in. `labels` is from
# with_kinds().
frame_rules <- function(frame, labels) {
  names <- names(frame) <- as_utf8(names(frame))
  if (length(names) == 0 || !all(names %in% exclusion_names(labels)) ||
    anyDuplicated(names)) {
    abort_argument(c(
      "Each column of {.arg exclude} must be a different factor, but it has \\
       {if (length(names) > 0) some_of(names) else 'none'}.",
      i = "The factors are {some_of(exclusion_names(labels), 20)}."
    ))
  }
  if (nrow(frame) == 0) {
    return(list())
  }
  factors <- match(names, names(labels), 0L)
  codes <- matrix(NA_integer_, nrow(frame), length(labels))
  codes[, factors] <- unlist(Map(
    match_settings, as.list(frame)[factors > 0], labels[factors],
    names[factors > 0]
  ))
  origins <- seq_len(nrow(frame))
  if (any(factors == 0)) {
    kinds <- matching_kinds(
      new_frame(as.list(frame)[factors == 0]), attr(labels, "units")
    )
    origins <- rep(origins, lengths(kinds))
    codes <- cbind(unlist(kinds), codes[origins, -1, drop = FALSE])
  }
  patterns <- row_ids(asplit(is.na(codes), 2))
  lapply(unname(split(seq_along(patterns), patterns)), function(rows) {
    given <- which(!is.na(codes[rows[[1]], ]))
    if (length(given) == 0) {
      abort_argument(c(
        "Row {origins[[rows[[1]]]]} of {.arg exclude} is all NA, which \\
         forbids every run.",
        i = "Remove that row."
      ))
    }
    rows_diagram(
      given, lengths(labels)[given], codes[rows, given, drop = FALSE]
    )
  })
}
