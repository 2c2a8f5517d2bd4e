# The whole plots and repeated measurements of DoE.base and FrF2.

# DoE.base and FrF2 do the runs of a whole plot one after the other, and so the
# repeated measurements of a run. `factors` are the columns that they record.
with_doe_units <- function(source, x, factors) {
  info <- attr(x, "design.info")
  repeats <- if (isTRUE(info[["repeat.only"]])) {
    max(1, info[["wbreps"]] %||% info[["replications"]])
  } else {
    1
  }
  plots <- doe_whole_plots(info, length(factors), repeats)
  if (is.null(plots) && repeats == 1) {
    return(source)
  }
  blocks <- source$columns[names(source$columns) %in% info[["block.name"]]]
  runs <- row_ids(c(blocks, factors))
  numbers <- doe_run_numbers(x, row_ids(factors))
  copies <- stats::ave(runs, runs, FUN = seq_along) - 1L
  in_turn <- function(settings, size, copies_within) {
    groups <- rep_len(
      rep(seq_along(numbers), rep_len(size, length(numbers))), max(0, numbers)
    )[numbers]
    if (length(groups) > 0 && determines(groups, settings)) {
      return(groups)
    }
    if (max(copies) >= copies_within) {
      source$made$notes$layout <<- resorted_note
    }
    row_ids(list(settings, copies %/% copies_within))
  }
  groups <- c(
    if (!is.null(plots)) {
      settings <- row_ids(factors[seq_len(plots$factors)])
      list(`whole plot` = in_turn(settings, plots$size, plots$copies))
    },
    if (repeats > 1) list(`repeated run` = in_turn(runs, repeats, repeats))
  )
  with_units(source, as.list(names(groups)), groups)
}

resorted_note <- paste(
  "The rows are no longer those of run.order(), so runs with the same settings",
  "go to their plots in their present order. Sort with `[` to keep the plots."
)

# The number of `factors` that are fixed in whole plots, which come first; the
# plots' `size`; and the `copies` of a setting in one. The inner runs of a
# parameter design are whole plots.
doe_whole_plots <- function(info, count, repeats) {
  plots <- if (identical(info[["type"]], "param")) {
    copies <- info[["cross.replications"]][2]
    list(
      factors = info[["cross.nfactors"]][1],
      size = info[["cross.nruns"]][2] * copies, copies = copies
    )
  } else {
    list(
      factors = info[["nfac.WP"]], size = info[["plotsize"]] * repeats,
      copies = repeats
    )
  }
  if (isTRUE(plots$factors %in% seq_len(count)) && length(plots$size) > 0) plots
}

# Each row's place in the order of work, or NULL if the record is stale. Sorting
# by `[` keeps the row names, and by dplyr it does not. The numeric copy of the
# design then has its equal rows in other places than the `settings` have.
doe_run_numbers <- function(x, settings) {
  order <- attr(x, "run.order", TRUE)
  copy <- attr(x, "desnum", TRUE)
  rows <- match(row.names(x), row.names(order))
  if (anyNA(rows) || !identical(nrow(copy), nrow(order))) {
    return(NULL)
  }
  responses <- attr(x, "design.info")[["response.names"]]
  copy <- as.data.frame(copy)[rows, , drop = FALSE]
  numbers <- as_numbers(as.character(order[["run.no"]][rows]))
  if (determines(row_ids(copy[!names(copy) %in% responses]), settings)) numbers
}
