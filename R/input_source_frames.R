# What an object knows about its columns. A role is "factor", "block", or what
# else a column is. `certain` marks factors that no guess may take, `center`
# marks centre runs, and `where` names a row in errors. The `origin` says how
# much is left to guess:
#
# "frame", "file"  Everything. A file's R factors are only its text.
# "model"          Blocks and covariates.
# "array"          Nothing, but a measurement is an error.
# "declared"       The same, with more trust: a package calls these factors.
# "coded"          Nothing at all.
#
# A source may add the `description` that it carries; `lost`, factors that it
# records but cannot find; `omitted`, words for what it has left out itself; a
# fit's formula of `strata`; the `units` of with_units(); and what it was `made`
# for: a `model`, `quantitative` factors, a variance `ratio`, and `notes` on
# a model or a layout that is lost.
new_source <- function(columns, roles = "factor", center = NULL,
                       origin = "array", certain = FALSE, where = row_number) {
  columns <- stats::setNames(
    lapply(seq_along(columns), function(j) .subset2(columns, j)),
    fill_names(names(columns), length(columns), "X")
  )
  list(
    columns = columns, roles = rep_len(roles, length(columns)),
    center = center, origin = origin,
    certain = rep_len(certain, length(columns)), where = where
  )
}

# Adds each column's `values`, the `words` of its name, its `place` in the order
# of the factors, and room for the `reasons` and the `basis` of its role and for
# `doubts`: a role that a factor may really have.
with_values <- function(source) {
  blank <- character(length(source$columns))
  source$values <- lapply(unname(source$columns), distinct_values)
  # A file's columns are no R factors by the user's choice.
  for (j in which(lengths(source$values) > 0 & source$origin == "file")) {
    source$values[[j]]$is_typed <- FALSE
  }
  source$reasons <- source$basis <- source$doubts <- blank
  source$place <- seq_along(blank)
  is_nameless <- source$origin %in% c("array", "coded")
  source$words <- if (is_nameless) blank else name_words(names(source$columns))
  source
}

# Columns that are derived from others. A "spare" one is listed nowhere.
add_columns <- function(source, columns, role = "spare", places = Inf) {
  count <- length(columns)
  blank <- character(count)
  added <- list(
    columns = columns, values = lapply(unname(columns), distinct_values),
    roles = rep(role, count), certain = rep(TRUE, count), words = blank,
    reasons = blank, basis = rep("joined", count), doubts = blank,
    place = rep_len(places, count)
  )
  for (part in names(added)) source[[part]] <- c(source[[part]], added[[part]])
  source
}

is_table <- function(source) source$origin %in% c("frame", "file")

row_number <- function(row) paste("row", row)

# Finds the columns of any object, and their roles. Packages are recognised by
# class and attributes, so none of them is loaded.
design_source <- function(x) UseMethod("design_source")

#' @export
design_source.default <- function(x) {
  hint <- if (rlang::is_string(x)) {
    "To read a file, use {.fn read_design}."
  } else if (is.list(x)) {
    "For several designs, use {.fn compare_designs} or {.fn rank_designs}."
  } else {
    "Give a matrix or data frame with a row per run and a column per factor."
  }
  abort_design(c("This is not a design: {describe(x)}.", i = hint))
}

#' @export
design_source.matrix <- function(x) {
  check_size(nrow(x), ncol(x))
  cells <- unclass(x)
  if (is.raw(x)) storage.mode(cells) <- "integer"
  columns <- lapply(seq_len(ncol(x)), function(j) unname(cells[, j]))
  names(columns) <- colnames(x)
  new_source(columns, origin = if (is.raw(x)) "coded" else "array")
}

#' @export
design_source.oa <- function(x) {
  if (is.matrix(x)) design_source.matrix(x) else NextMethod()
}

#' @export
design_source.AsIs <- design_source.oa

#' @export
design_source.data.frame <- function(x) {
  is_described <- inherits(x, "design_experiment") || carries_description(x)
  if (is_skpr_design(x) && !is_described) {
    return(skpr_source(x))
  }
  report_frequencies(x)
  source <- new_source(expand_replicates(x), origin = "frame")
  if (!is_described) {
    return(with_table_units(source, .row_names_info(x, 0L)))
  }
  source$description <- attr(x, "experiment", TRUE) %||% list()
  source
}

carries_description <- function(x) {
  inherits(attr(x, "experiment", TRUE), "experiment_description")
}

#' @export
design_source.coded_design <- function(x) {
  is_number <- vapply(x, is.numeric, NA)
  new_source(x, ifelse(is_number, "numeric", "factor"), FALSE, "coded")
}

#' @export
design_source.best_columns <- function(x) design_source(x$design)

#' @export
design_source.table <- function(x) {
  counts <- as.vector(x)
  if (!is_whole(counts) || any(counts < 0)) {
    abort_design("The cells of a table must be whole numbers of runs, from 0.")
  }
  check_size(sum(as.double(counts)), length(dim(x)))
  labels <- default_labels(stats::setNames(dim(x), names(dimnames(x))))
  given <- which(!vapply(dimnames(x), is.null, NA))
  labels[given] <- dimnames(x)[given]
  design_source(design_at_points(rep(seq_along(counts), counts), labels))
}

#' @export
design_source.ftable <- function(x) design_source(as.table(x))

# AlgDesign's approximate designs start with a column of weights.
expand_replicates <- function(x) {
  first <- if (length(x) > 1) names(x)[[1]]
  weights <- if (length(x) > 1) .subset2(x, 1)
  if (identical(first, "Proportion") && is.numeric(weights) &&
    isTRUE(abs(sum(weights) - 1) < 0.05)) {
    abort_design(c(
      "Column {.val Proportion} holds weights, not runs.",
      i = "Give {.arg nTrials} to AlgDesign to get a design with whole runs."
    ))
  }
  if (!identical(first, "Rep..")) {
    return(x)
  }
  if (!is_whole(weights) || any(weights < 0)) {
    abort_design("Column {.val Rep..} must hold whole numbers of runs.")
  }
  check_size(sum(weights), length(x) - 1)
  lapply(unclass(x)[-1], rep, times = weights)
}

# These names are also those of real factors, so the column stays.
report_frequencies <- function(x) {
  last <- names(x)[length(x)]
  if (length(x) > 1 && isTRUE(last %in% c("Freq", "n")) &&
    is_whole(x[[last]]) && !anyDuplicated(as.data.frame(x)[-length(x)])) {
    inform_aberration(c(
      "Column {.val {last}} is not taken for numbers of runs.",
      i = "If it counts them, pass {.code xtabs({last} ~ ., x)}."
    ))
  }
}

# Columns go by position or by name.
indices <- function(source, columns) {
  if (is.character(columns)) columns <- match(columns, names(source$columns))
  lapply(source$values[columns], `[[`, "index")
}

count_values <- function(source, columns) {
  lengths(lapply(source$values[columns], `[[`, "counts"))
}

block_columns <- function(source) {
  which(source$roles == "block" & lengths(source$values) > 0)
}

is_function_of <- function(source, j, columns) {
  determines(row_ids(indices(source, columns)), source$values[[j]]$index)
}

is_sheet <- function(source) all(c("Run", "Std") %in% names(source$columns))
