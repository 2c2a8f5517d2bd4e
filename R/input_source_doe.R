# DoE.base and FrF2. Of `design.info`, the number of runs is often stale and the
# factor names can be, so both are checked against the data.
#' @export
design_source.design <- function(x) { # nolint: object_name_linter.
  info <- attr(x, "design.info", exact = TRUE)
  if (!is.data.frame(x) || !is.list(info[["factor.names"]])) {
    return(NextMethod())
  }
  if (carries_description(x)) {
    return(described_doe_source(x, info))
  }
  source <- new_source(x, "other", origin = "declared")
  names <- names(source$columns)
  source$roles[names %in% info[["response.names"]]] <- "response"
  source$roles[names %in% c(info[["block.name"]], "Blocks")] <- "block"
  recorded <- info[["factor.names"]]
  positions <- recorded_positions(recorded, source)
  part <- crossed_parts(info, length(recorded))
  roles <- ifelse(is_dummy(names(recorded), part, info), "dummy", "factor")
  found <- !is.na(positions)
  source$roles[positions[found]] <- roles[found]
  if (!all(found) &&
    any(source$roles == "other" & !vapply(x, is.numeric, NA))) {
    source$lost <- names(recorded)[!found]
  }
  source$roles[source$roles == "other"] <- "added"
  source$center <- FALSE
  # A run of a crossed design is a centre run if it is one in any part.
  for (centred in which(unlist(info[["ncenter"]]) > 0)) {
    own <- found & part == centred
    source$center <- source$center |
      at_center(source$columns[positions[own]], recorded[own]) %||% FALSE
  }
  with_doe_units(source, x, source$columns[positions[found]])
}

# That of as_doe_design() carries its description, and DoE.base lists the
# responses that were added since.
described_doe_source <- function(x, info) {
  source <- design_source.data.frame(x)
  known <- c(source$description$responses, source$description$ignored)
  source$description$responses <- c(
    source$description$responses,
    setdiff(info[["response.names"]], make.names(known))
  )
  for (name in intersect(info[["prefixed"]], names(source$columns))) {
    column <- as.factor(source$columns[[name]])
    is_own <- startsWith(levels(column), name)
    levels(column)[is_own] <- substring(levels(column), nchar(name) + 1)[is_own]
    source$columns[[name]] <- column
  }
  source
}

# For each recorded factor, the design that it came from before any crossing.
crossed_parts <- function(info, count) {
  sizes <- info[["cross.nfactors"]] %||% count
  c(rep(seq_along(sizes), sizes), integer(count))[seq_len(count)]
}

# A renamed column is known by holding the missing factor's levels.
recorded_positions <- function(recorded, source) {
  positions <- match(as_utf8(names(recorded)), names(source$columns))
  for (j in which(is.na(positions))) {
    free <- setdiff(which(source$roles == "other"), positions)
    labels <- recorded[[j]]
    if (is.numeric(labels)) labels <- c(labels, mean(range(labels)))
    fits <- vapply(source$columns[free], function(column) {
      all(as.character(column) %in% as.character(labels))
    }, NA)
    positions[[j]] <- free[fits][1]
  }
  positions
}

is_dummy <- function(names, part, info) {
  folds <- sum(unlist(strsplit(info[["type"]] %||% "", ".", TRUE)) == "folded")
  counts <- as.list(info[["ndummies"]])
  spare <- lapply(seq_along(counts), function(index) {
    spare_columns(names, which(part == index), counts[[index]], folds)
  })
  seq_along(names) %in% c(unlist(spare), splitting_dummies(names, info, folds))
}

# A Plackett-Burman design ends in `count` spare columns e1, e2, ..., before any
# fold column. If only some have been renamed, those are in use.
spare_columns <- function(names, positions, count, folds) {
  if (!isTRUE(count > 0)) {
    return(NULL)
  }
  spare <- utils::tail(utils::head(positions, length(positions) - folds), count)
  is_unused <- grepl("^e[0-9]+$", names[spare])
  if (any(is_unused)) spare[is_unused] else spare
}

# FrF2 adds WP2, WP3, ... to too few whole-plot factors, after any fold column.
# Only the call that made the design says how many there were; failing that, the
# names do.
splitting_dummies <- function(names, info, folds) {
  if (!isTRUE(grepl("splitplot", info[["type"]]))) {
    return(NULL)
  }
  numbers <- seq_len(max(0, info[["nfac.WP"]] - folds))
  creator <- info[["creator"]]
  while (is.list(creator) && length(creator) > 0) creator <- creator[[1]]
  asked <- if (is.call(creator)) creator[["nfac.WP"]]
  is_added <- if (is.numeric(asked) && is.null(creator[["WPfacs"]])) {
    numbers > asked
  } else {
    names[folds + numbers] == paste0("WP", numbers) &
      names[[folds + 1]] != "WP1"
  }
  folds + which(is_added)
}

# The runs with every numeric factor at the middle of its `settings` or, if its
# units have changed since, of its own range.
at_center <- function(columns, settings) {
  middle <- Map(function(column, own) {
    if (!is.numeric(column)) column <- as_numbers(as.character(column))
    if (is.null(column)) {
      return(NULL)
    }
    ends <- as_numbers(as.character(own))
    if (is.null(ends) || !any(ends %in% column)) ends <- column
    ends <- range(ends, na.rm = TRUE)
    (abs(column - mean(ends)) <= 1e-8 * diff(ends)) %in% TRUE
  }, columns, settings)
  Reduce(`&`, Filter(length, middle))
}
