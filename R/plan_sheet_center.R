# Adds `count` centre runs to each block of a run sheet. `plan` may be NULL.
with_center_runs <- function(sheet, count, description, plan) {
  factors <- description$factors
  blocks <- as.list(sheet[names(description$layout$blocks)])
  middles <- sheet_middles(sheet[names(factors)], description, plan)
  if (length(finest_blocks(lapply(blocks, as.integer))) > 1) {
    abort_argument(c(
      "Centre runs have no place in {.val {names(blocks)}}, which cross.",
      i = "Give the factors a middle setting and a {.arg model} with squares."
    ))
  }
  check_rows(
    count * max(row_ids(blocks)), "That would be too many centre runs",
    "Lower {.arg center}."
  )
  is_new <- sheet$Std > (plan$kept %||% 0)
  cells <- rep_len(row_ids(blocks), nrow(sheet))
  added <- do.call(rbind, lapply(
    split(which(is_new), cells[is_new]), center_places, count
  ))
  if (is.null(added)) abort_argument("All runs are kept, so none can be added.")
  rows <- c(seq_len(nrow(sheet)), added[, "model"])
  is_center <- seq_along(rows) > nrow(sheet)
  columns <- lapply(sheet, `[`, rows)
  centers <- lapply(columns[names(factors)], `[`, is_center)
  centers[names(middles)] <- lapply(middles, function(middle) {
    rep(signif(as.numeric(middle), 15), sum(is_center))
  })
  hard <- unlist(description$layout$hard)
  free <- sheet[setdiff(names(factors), c(names(middles), hard))]
  turns <- lapply(free, function(column) sort(unique(column)))
  centers[names(turns)] <- lapply(turns, rep, length.out = sum(is_center))
  for (part in description$region) {
    units <- center_units(lapply(columns, `[`, is_center), part)
    centers <- allowed_centers(c(centers, units), turns, part)
  }
  for (name in names(factors)) columns[[name]][is_center] <- centers[[name]]
  columns$Std[is_center] <- which(is_center)
  columns <- with_center_marks(columns, is_center, names(factors))
  columns <- lapply(columns, `[`, order(c(sheet$Run, added[, "place"])))
  columns$Run <- seq_along(rows)
  new_frame(columns)
}

with_center_marks <- function(columns, is_center, factors) {
  marks <- list(CenterPt = (columns[["CenterPt"]] %||% 1L) * (1L - is_center))
  first <- setdiff(names(columns), c("CenterPt", factors))
  c(columns[first], marks, columns[factors])
}

# Unmarked, they would spoil the test for curvature. Earlier releases' plans
# keep their sheets.
with_kept_center <- function(sheet, description, plan) {
  if (length(plan$quantitative) == 0 || plan$kept == 0 || plan$format < 4 ||
    "CenterPt" %in% names(sheet)) {
    return(sheet)
  }
  factors <- description$factors
  model <- parse_model(plan$model, names(factors), factors, plan$quantitative)
  middles <- described_center(description)
  is_center <- Reduce(`&`, Map(function(column, middle) {
    as_labels(column) == middle
  }, sheet[names(middles)], middles), sheet$Std <= plan$kept)
  if (length(middles) == 0 || any(model$powers > 1) || !any(is_center)) {
    return(sheet)
  }
  new_frame(with_center_marks(as.list(sheet), is_center, names(factors)))
}

# The first factor of a part that depends on the layout, for these runs.
center_units <- function(columns, part) {
  names <- local_columns(part)
  if (is.null(names)) {
    return(NULL)
  }
  keys <- unit_keys(columns[intersect(names, names(columns))])
  if (length(keys) == 0 || !all(keys %in% part$local$settings[[1]])) {
    abort_argument(c(
      "The plan's {.arg exclude} depends on {.val {names}}, but centre runs \\
       would have no planned value there.",
      i = "Leave out {.arg center}, or keep the blocks as the plan has them."
    ))
  }
  stats::setNames(list(keys), names(part$local$settings)[[1]])
}

# The `centers` as a `part` of the region allows them. A factor with `turns`
# takes the one that it has had least often, among those that are possible.
allowed_centers <- function(centers, turns, part) {
  columns <- local_columns(part)
  part <- part$center %||% part$local %||% part
  names <- names(part$settings)
  if (!all(names %in% names(centers))) {
    return(centers)
  }
  codes <- Map(function(settings, name) {
    values <- turns[[name]] %||% centers[[name]]
    if (is.numeric(values)) settings <- number_labels(as_numbers(settings))
    match(as_labels(values), settings)
  }, part$settings, names)
  is_free <- names %in% names(turns)
  counts <- lapply(lengths(codes), integer)
  for (run in seq_along(centers[[1]])) {
    is_wanted <- Map(function(settings, own, is_free) {
      seq_along(settings) %in% if (is_free) own else own[[run]]
    }, part$settings, codes, is_free)
    is_wanted <- possible_settings(part$layers, is_wanted)
    if (!any(is_wanted[[1]])) {
      fixed <- lapply(centers[names[!is_free]], `[`, run)
      abort_forbidden_center(fixed, names[is_free], columns)
    }
    for (j in which(is_free)) {
      turn <- which.min(ifelse(is_wanted[[j]][codes[[j]]], counts[[j]], NA))
      counts[[j]][[turn]] <- counts[[j]][[turn]] + 1L
      centers[[names[[j]]]][run] <- turns[[names[[j]]]][turn]
      is_wanted[[j]] <- seq_along(is_wanted[[j]]) == codes[[j]][[turn]]
      is_wanted <- possible_settings(part$layers, is_wanted)
    }
  }
  centers
}

# If the rule names `columns` of the layout, `fixed` starts with the unit's key.
abort_forbidden_center <- function(fixed, others, columns) {
  fixed <- vapply(fixed, as_labels, "")
  place <- NULL
  if (length(columns) > 0) {
    place <- paste(columns, unquote_values(fixed[[1]]), collapse = ", ")
    fixed <- fixed[-1]
  }
  abort_argument(c(
    paste0(
      "The plan's {.arg exclude} does not allow centre runs",
      if (!is.null(place)) " in {place}",
      if (length(fixed) > 0) " at {some_of(paste(names(fixed), '=', fixed))}",
      if (length(others) > 0) " with any setting of {some_of(others)}", "."
    ),
    i = "Leave out {.arg center}. A plan for a {.arg model} with squares \\
         shows curves without them."
  ))
}

sheet_middles <- function(settings, description, plan) {
  numeric <- names(Filter(is.numeric, settings))
  if (length(description$quantitative) > 0) {
    numeric <- intersect(numeric, description$quantitative)
  }
  centred <- setdiff(numeric, unlist(description$layout$hard))
  if (length(centred) == 0) {
    abort_argument(paste0(
      "Centre runs need a factor whose settings are numbers",
      if (length(numeric) > 0) ", and that is not hard to change", "."
    ))
  }
  if (length(description$quantitative) == 0) {
    inform_aberration(c(
      "Centre runs have {some_of(centred)} midway, so fit those as numbers.",
      i = "A plan with {.arg quantitative} says which factors are."
    ))
  }
  if (length(plan$constrained) > 0 && length(description$region) == 0) {
    warn_aberration(c(
      "{.arg exclude} was not applied to the centre runs.",
      i = "Check their settings of {some_of(plan$constrained)}."
    ))
  }
  described_center(description)[centred]
}

# Each one's `place` between the block's `runs`, and a run of the block to
# `model` it on. One goes in the middle; more go first, last and evenly between.
center_places <- function(runs, count) {
  shares <- if (count == 1) 0.5 else (seq_len(count) - 1) / (count - 1)
  before <- round(shares * length(runs))
  model <- runs[pmax(before, 1)]
  cbind(place = model + ifelse(before > 0, 0.25, -0.25), model = model)
}
