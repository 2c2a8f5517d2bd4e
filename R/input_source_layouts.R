# The layouts and models that other packages record.

# `strata` has the columns of each, from the outermost on. `groups` are those
# columns that the object keeps elsewhere, as in its row names.
with_units <- function(source, strata, groups = list()) {
  names <- make.unique(c(names(source$columns), names(groups)))
  names <- names[-seq_along(source$columns)]
  source$columns[names] <- groups
  source$roles <- c(source$roles, rep("spare", length(groups)))
  source$certain <- c(source$certain, rep(TRUE, length(groups)))
  source$units <- lapply(strata, function(own) {
    ifelse(own %in% names(groups), names[match(own, names(groups))], own)
  })
  source
}

# What a design was made for. Its numbers were slopes there.
with_made_model <- function(source, model) {
  factors <- source$columns[source$roles == "factor"]
  right <- if (inherits(model, "formula")) one_sided(right_side(model))
  is_usable <- !is.null(right) && all(all.vars(right) %in% names(factors)) &&
    all(lengths(lapply(formula_calls(right), leaf_powers)) > 0) &&
    attr(stats::terms(right), "intercept") == 1
  source$made$quantitative <- names(Filter(is.numeric, factors))
  if (is_usable) {
    source$made$model <- right
  } else if (!is.null(right)) {
    source$made$notes$model <- paste0(
      "The design was made for ", deparse1(right), ", which is no model of ",
      "factors, their powers and a mean. Give `model`."
    )
  }
  source
}

is_skpr_design <- function(x) {
  inherits(attr(x, "generating_model", TRUE), "formula") &&
    is.data.frame(attr(x, "candidate_set", TRUE))
}

# skpr has its blocks in the columns Block1, Block2, ..., or else in row names
# such as 2.5.9, whose last number is the run's.
skpr_source <- function(x) {
  model <- attr(x, "generating_model")
  source <- new_source(x, "added", FALSE, "declared")
  names <- names(source$columns)
  factors <- c(names(attr(x, "candidate_set")), all.vars(model))
  source$roles[grepl("^Block[0-9]+$", names)] <- "block"
  source$roles[names %in% factors] <- "factor"
  blocks <- names[source$roles == "block"]
  groups <- if (length(blocks) == 0) row_name_groups(row.names(x))
  strata <- as.list(c(blocks, names(groups)))
  source <- with_made_model(with_units(source, strata, groups), model)
  is_split <- isTRUE(attr(x, "splitplot"))
  if (length(strata) == 0 && (is_split || isTRUE(attr(x, "blocking")))) {
    source$made$notes$layout <- paste(
      "The design was made with blocks or whole plots, which neither its",
      "columns nor its row names show. Give `blocks`."
    )
  }
  # The runs' own variance is the last of a split plot, and else the first.
  ratios <- attr(x, "varianceratios")
  if (length(ratios) == length(strata) + 1 && length(strata) > 0) {
    ratios <- if (is_split) utils::head(ratios, -1) else ratios[-1] / ratios[1]
  }
  if (length(strata) > 0 && length(unique(ratios)) == 1) {
    source$made$ratio <- ratios[[1]]
  } else if (length(strata) > 0 && length(ratios) == length(strata)) {
    source$made$ratio <- stats::setNames(ratios, unlist(source$units))
  }
  source
}

row_name_groups <- function(names) {
  if (!all(grepl("^[0-9]+([.][0-9]+)+$", names))) {
    return(list())
  }
  parts <- strsplit(names, ".", fixed = TRUE)
  levels <- lapply(seq_len(min(lengths(parts)) - 1), function(level) {
    as.integer(vapply(parts, `[[`, "", level))
  })
  # Inner plots may be numbered anew in each outer one.
  groups <- lapply(seq_along(levels), function(level) {
    joint <- row_ids(levels[seq_len(level)])
    if (determines(levels[[level]], joint)) levels[[level]] else joint
  })
  stats::setNames(groups, paste0("Block", seq_along(groups)))
}

is_blocksdesign <- function(x) {
  is.data.frame(x[["Design"]]) && is.data.frame(x[["Blocks_model"]]) &&
    "plots" %in% names(x[["Design"]])
}

# blocksdesign fits its blocks in turn, and each as a main effect.
blocksdesign_source <- function(x) {
  source <- new_source(x[["Design"]], "added", FALSE, "declared")
  plots <- match("plots", names(source$columns))
  source$roles[plots + seq_len(length(x[["Replication"]]) - 1)] <- "factor"
  models <- x[["Treatments_model"]][[1]]
  with_made_model(with_blocks_before_plots(source), models[length(models)][[1]])
}

with_blocks_before_plots <- function(source) {
  plots <- match("plots", names(source$columns))
  source$roles[seq_len(plots)] <- c(rep("block", plots - 1), "bookkeeping")
  with_units(source, as.list(names(source$columns)[seq_len(plots - 1)]))
}

# blocksdesign's tables are often taken out of their lists. They have the
# blocks, in order, before an R factor `plots` that counts the runs. Its Latin
# squares are known by their names.
with_table_units <- function(source) {
  columns <- source$columns
  if (identical(names(columns)[1:3], c("Row", "Col", "T1"))) {
    source$roles[1:2] <- "block"
    return(with_units(source, list("Row", "Col")))
  }
  plots <- match("plots", names(columns))
  if (!plots %in% seq_along(columns)[-c(1, length(columns))]) {
    return(source)
  }
  numbers <- columns[[plots]]
  is_blocksdesign <- all(vapply(columns[seq_len(plots)], is.factor, NA)) &&
    identical(levels(numbers), as.character(seq_len(nlevels(numbers)))) &&
    !anyDuplicated(numbers) &&
    isFALSE(is.unsorted(as.integer(columns[[1]])[order(numbers)])) &&
    !is.double(columns[[plots + 1]])
  if (is_blocksdesign) with_blocks_before_plots(source) else source
}

is_field_book <- function(x) {
  is.data.frame(x[["book"]]) && is.list(x[["parameters"]])
}

# The parameters omit some treatments, so evenly repeated numbers count too.
field_book_source <- function(book, parameters) {
  source <- new_source(book, origin = "declared", center = FALSE)
  names <- names(source$columns)
  treatments <- unlist(parameters[grepl("^trt", names(parameters))])
  is_response <- function(column) {
    is.numeric(column) && !is_evenly_repeated(value_counts(column)) &&
      !all(column %in% treatments)
  }
  source$roles[vapply(book, is_response, NA)] <- "added"
  source$roles[names %in% c("plots", "splots", "r", "cols")] <- "bookkeeping"
  is_block <- names %in% c("block", "row", "col", "replication", "group")
  source$roles[is_block] <- "block"
  # A lattice keeps the levels of the replicate that it did not use.
  source$columns[is_block] <- lapply(source$columns[is_block], factor)
  with_field_units(source, parameters)
}

# As agricolae's sp.plot(), strip.plot() and PBIB.test() analyse them.
with_field_units <- function(source, parameters) {
  columns <- source$columns
  factors <- names(columns)[source$roles == "factor"]
  kind <- toString(parameters[["design"]])
  blocks <- c(
    if (kind == "lattice") "r", "replication", "group", "block", "row", "col"
  )
  blocks <- intersect(blocks, names(columns))
  groups <- list()
  inner <- if (kind == "split" && "plots" %in% names(columns)) {
    list("plots")
  } else if (kind == "strip" && "block" %in% blocks) {
    lapply(utils::head(factors, 2), function(name) c("block", name))
  } else if (isTRUE(parameters[["rowcol"]]) && "plots" %in% names(columns)) {
    # Blocks are the rows, and a plot's place in its block is its column.
    place <- stats::ave(as.numeric(columns$plots), columns$block, FUN = rank)
    groups$column <- row_ids(c(columns[setdiff(blocks, "block")], list(place)))
    list("column")
  }
  source$roles[names(columns) == "r" & "r" %in% blocks] <- "spare"
  with_units(source, c(as.list(blocks), inner), groups)
}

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
