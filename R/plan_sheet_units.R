# The units of a run sheet: their order where they keep their treatments, and
# the columns that they carry.

# As work_order(), where covariates tie each treatment to its unit. Whole plots
# then come in random order, since they cannot trade their runs either.
tied_order <- function(blocks, layout, runs, kept, seed) {
  blocks <- sheet_blocks(blocks, layout$hard)
  draws <- random_order(runs, seed)
  draws[seq_len(kept)] <- seq_len(kept) - runs
  keys <- blocks
  if (length(layout$hard) > 0) {
    keys <- lapply(blocks, function(own) draws[match(own, own)])
  }
  rows <- do.call(order, unname(c(keys, list(draws))))
  list(rows = rows, blocks = lapply(blocks, `[`, rows), layout = layout)
}

# The `sheet` with the carried columns and the gaps of its `experiment`. `rows`
# has each run's row in the design, or NA for a centre run that was added.
with_sheet_units <- function(sheet, experiment, rows) {
  carried <- experiment$description$carried
  if (is.null(carried)) {
    return(sheet)
  }
  coded <- coded_rows(experiment)
  places <- if (length(carried$placed) > 0) {
    sheet_places(sheet, experiment, rows)
  }
  gaps <- lapply(experiment$gaps, function(own) which(coded[rows] %in% own))
  # A block's gap belongs to its places, which runs may have traded.
  for (name in intersect(names(gaps), names(experiment$blocks))) {
    gaps[[name]] <- which(sheet[[name]] == carried$missing[[name]])
  }
  columns <- as.list(sheet)
  names <- intersect(names(carried$types), names(experiment$columns))
  for (name in setdiff(names, names(sheet))) {
    own <- if (name %in% carried$placed) places else rows
    columns[[name]] <- experiment$columns[[name]][coded[own]]
  }
  new_frame(with_numbers_again(with_gaps(columns, gaps), experiment))
}

# Each run's place in the layout. A block's places are taken in their order.
sheet_places <- function(sheet, experiment, rows) {
  layout <- experiment$description$layout
  if (length(layout$covariates) > 0) {
    return(rows)
  }
  names <- intersect(names(layout$blocks), names(sheet))
  blocks <- unit_factors(experiment, match(names, names(experiment$columns)))
  has_unit <- !is.na(rows)
  taken <- lapply(sheet[names], `[`, has_unit)
  replace(rows, has_unit, matching_rows(taken, blocks, sum(has_unit)))
}

check_center_units <- function(center, description) {
  if (center == 0) {
    return(invisible())
  }
  terms <- model_terms(description$model %||% ~., names(description$factors))
  is_blend <- attr(terms, "intercept") == 0 && length(description$region) == 0
  if (is_blend || !is.null(description$candidates)) {
    abort_argument(c(
      "The middle of all ranges need not be a run that exists, among \\
       candidates or blends.",
      i = "Leave out {.arg center}. {.fn select_runs} takes such a run in \\
           {.arg keep}."
    ))
  }
  unknown <- c(
    description$layout$covariates,
    intersect(names(description$carried$missing), names(description$factors))
  )
  if (length(unknown) > 0) {
    abort_argument(c(
      "Centre runs would need further units, whose {some_of(unknown)} the \\
       plan does not know.",
      i = "Leave out {.arg center}. A {.arg model} with squares shows curves."
    ))
  }
}
