# `exclude` as the core takes it: for each set of factors that it ties together,
# their positions and `layers`, and those that are `stated` in it. `kept` has
# levels from 0. The settings that were `added` for it are forbidden too.
# The attributes are for plan_region() and kept_outside().
plan_exclusions <- function(exclude, levels, labels, kept, added = NULL,
                            has_model = FALSE) {
  exclude <- tryCatch(exclude, error = function(error) {
    abort_argument(c(
      "{.arg exclude} cannot be evaluated.",
      x = "{conditionMessage(error)}",
      i = "A condition on the factors starts with {.code ~}."
    ))
  })
  rules <- if (is.data.frame(exclude)) {
    frame_rules(exclude, labels)
  } else if (rlang::is_formula(exclude, lhs = FALSE)) {
    formula_rules(exclude, formula_settings(levels, labels))
  } else if (!is.null(exclude)) {
    abort_argument(c(
      "{.arg exclude} must be a one-sided formula or a data frame, not \\
       {describe(exclude)}.",
      i = "For example, {.code ~ Heat > 220 & Tin == \"glass\"}."
    ))
  }
  stated <- unlist(lapply(rules, `[[`, "factors"))
  is_excluded <- Reduce(`|`, lapply(rules, diagram_values, kept + 1L), FALSE)
  for (j in which(lengths(added) > 0)) {
    is_added <- labels[[j]] %in% added[[j]]
    rules <- c(rules, list(grid_diagram(j, length(is_added), is_added)))
  }
  # A range may lose an end, and a follow-up any setting that was run.
  spared <- Map(function(own, is_range, codes) {
    if (is_range) own else if (has_model) own[codes + 1L]
  }, labels, is_range(levels), asplit(kept, 2))
  exclusions <- lapply(join_diagrams(rules, lengths(labels)), function(own) {
    layers <- allowed_layers(own)
    check_levels_remain(layers, labels[own$factors], spared[own$factors])
    list(
      factors = own$factors, layers = layers,
      stated = intersect(own$factors, stated)
    )
  })
  if (any(is_excluded) && !has_model) {
    abort_argument(c(
      "{.arg exclude} forbids run {which(is_excluded)[[1]]} of {.arg keep}.",
      i = "Drop that run, or narrow {.arg exclude}. With a {.arg model}, only \\
           the new runs must obey it."
    ))
  }
  structure(
    exclusions, exclude = exclude, given = levels, is_excluded = is_excluded
  )
}

check_levels_remain <- function(layers, labels, spared) {
  if (length(layers[[1]]) == 0) {
    abort_argument(c(
      "{.arg exclude} forbids every run.",
      i = "It must be true for the combinations to avoid."
    ))
  }
  for (j in seq_along(layers)) {
    gone <- setdiff(labels[[j]][rowSums(layers[[j]] >= 0) == 0], spared[[j]])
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

# A diagram for each set of columns that some rows fill in.
frame_rules <- function(frame, labels) {
  factors <- match(as_utf8(names(frame)), names(labels))
  if (length(factors) == 0 || anyNA(factors) || anyDuplicated(factors)) {
    abort_argument(c(
      "Each column of {.arg exclude} must be a different factor, but it has \\
       {if (length(factors) > 0) some_of(names(frame)) else 'none'}.",
      i = "The factors are {some_of(names(labels), 20)}."
    ))
  }
  if (nrow(frame) == 0) {
    return(list())
  }
  codes <- matrix(NA_integer_, nrow(frame), length(labels))
  codes[, factors] <- unlist(
    Map(match_settings, as.list(frame), labels[factors], names(frame))
  )
  patterns <- row_ids(asplit(is.na(codes), 2))
  lapply(unname(split(seq_along(patterns), patterns)), function(rows) {
    given <- which(!is.na(codes[rows[[1]], ]))
    if (length(given) == 0) {
      abort_argument(c(
        "Row {rows[[1]]} of {.arg exclude} is all NA, which forbids every run.",
        i = "Remove that row."
      ))
    }
    rows_diagram(
      given, lengths(labels)[given], codes[rows, given, drop = FALSE]
    )
  })
}
