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
  if (!is.character(names) || !all(grepl("^[0-9]+([.][0-9]+)+$", names))) {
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

# blocksdesign has its blocks before its treatments, and fits each as a main
# effect.
blocksdesign_source <- function(x) {
  source <- new_source(x[["Design"]], "added", FALSE, "declared")
  names <- names(source$columns)
  is_treatment <- names %in%
    c("treatments", utils::head(names(x[["Replication"]]), -1))
  source$roles[is_treatment] <- "factor"
  is_block <- cumsum(is_treatment) == 0 & vapply(source$columns, is.factor, NA)
  models <- x[["Treatments_model"]][[1]]
  with_made_model(
    with_plain_blocks(source, setdiff(names[is_block], "plots")),
    models[length(models)][[1]]
  )
}

with_plain_blocks <- function(source, blocks) {
  source$roles[names(source$columns) == "plots"] <- "bookkeeping"
  source$roles[names(source$columns) %in% blocks] <- "block"
  with_units(source, as.list(blocks))
}

# A table that has lost its list or its attributes may still show where it is
# from: by blocksdesign's columns, or by skpr's row names.
with_table_units <- function(source, row_names) {
  blocks <- blocksdesign_blocks(source$columns)
  if (length(blocks) > 0) {
    return(with_plain_blocks(source, blocks))
  }
  groups <- row_name_groups(row_names)
  is_fixed <- function(column) {
    is.atomic(column) && length(unique(column)) > 1 &&
      determines(groups[[1]], row_ids(list(column)))
  }
  is_split <- length(groups) > 0 && anyDuplicated(groups[[1]]) &&
    !anyDuplicated(sub(".*[.]", "", row_names)) &&
    !"Block1" %in% names(source$columns) &&
    any(vapply(source$columns, is_fixed, NA))
  if (is_split) with_units(source, as.list(names(groups)), groups) else source
}

# They stand in order before an R factor `plots` that counts the runs, or have
# the names that blocks() and the Latin squares give them.
blocksdesign_blocks <- function(columns) {
  names <- names(columns)
  plots <- match("plots", names)
  if (identical(names[1:3], c("Row", "Col", "T1"))) {
    return(names[1:2])
  }
  if (all(c("Level_1", "plots", "treatments") %in% names)) {
    return(grep("^Level_[0-9]+$", names, value = TRUE))
  }
  if (!plots %in% seq_along(columns)[-c(1, length(columns))]) {
    return(NULL)
  }
  numbers <- columns[[plots]]
  is_own <- all(vapply(columns[seq_len(plots)], is.factor, NA)) &&
    identical(levels(numbers), as.character(seq_len(nlevels(numbers)))) &&
    !anyDuplicated(numbers) && !is.double(columns[[plots + 1]]) &&
    isFALSE(is.unsorted(as.integer(columns[[1]])[order(numbers)]))
  if (is_own) names[seq_len(plots - 1)]
}

is_field_book <- function(x) {
  is.data.frame(x[["book"]]) && is.list(x[["parameters"]])
}

# The blocks of agricolae's designs, as its own analyses have them.
field_blocks <- list(
  crd = character(), rcbd = "block", bib = "block", dau = "block",
  strip = "block", lsd = c("row", "col"), graeco = c("row", "col"),
  youden = c("row", "col"), cyclic = c("group", "block"),
  alpha = c("replication", "block"), lattice = c("r", "block")
)

# The treatments follow the numbers of the plots and blocks. They are named
# after the user's variables, so only their place tells them.
field_book_source <- function(book, parameters) {
  source <- new_source(book, "added", FALSE, "declared")
  names <- names(source$columns) <- make.unique(names(source$columns))
  kind <- toString(parameters[["design"]])
  layout <- toString(parameters[["applied"]] %||% kind)
  blocks <- intersect(field_blocks[[layout]] %||% unlist(field_blocks), names)
  numbers <- c(
    "plots", if (layout == "crd") "r",
    switch(kind, split = "splots", alpha = "cols")
  )
  count <- switch(kind,
    factorial = length(parameters[["trt"]]), graeco = 2, split = 2, strip = 2, 1
  )
  own <- which(names %in% c(numbers, blocks))
  others <- setdiff(seq_along(names), own)
  factors <- utils::head(others[order(others < min(own, Inf))], count)
  source$roles[factors] <- "factor"
  source$roles[names %in% numbers] <- "bookkeeping"
  source$roles[names %in% blocks] <- "block"
  source$roles[names == "r" & kind == "lattice"] <- "spare"
  # A lattice keeps the levels of the replicate that it did not use.
  source$columns[blocks] <- lapply(source$columns[blocks], factor)
  with_field_units(source, parameters, blocks, names[factors])
}

with_field_units <- function(source, parameters, blocks, factors) {
  kind <- toString(parameters[["design"]])
  plots <- source$columns[["plots"]]
  groups <- list()
  inner <- if (kind == "split" && !is.null(plots)) {
    list("plots")
  } else if (kind == "strip" && "block" %in% blocks) {
    lapply(factors, function(name) c("block", name))
  } else if (isTRUE(parameters[["rowcol"]]) && is.numeric(plots)) {
    # Blocks are the rows, and a plot's place in its block is its column.
    groups$column <- row_ids(c(
      source$columns[setdiff(blocks, "block")], list(plots %% parameters$k)
    ))
    list("column")
  }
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
