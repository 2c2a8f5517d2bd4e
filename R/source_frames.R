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
  new_source(stats::setNames(columns, colnames(x)), certain = is.raw(x))
}

#' @export
design_source.oa <- function(x) {
  if (is.matrix(x)) design_source.matrix(x) else NextMethod()
}

#' @export
design_source.AsIs <- design_source.oa

#' @export
design_source.data.frame <- function(x) {
  table_source(expand_replicates(x))
}

#' @export
design_source.coded_design <- function(x) {
  is_number <- vapply(x, is.numeric, NA)
  new_source(x, ifelse(is_number, "numeric", "factor"), center = FALSE)
}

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

# The columns of a data frame or a file, some of which are known by name.
table_source <- function(columns, where = row_number, certain = FALSE) {
  source <- new_source(columns, where = where, certain = certain)
  columns <- source$columns
  names <- ifelse(source$certain, "", tolower(names(columns)))
  is_bookkeeping <- is_bookkeeping_name(names)
  # These could also be the names of real factors.
  for (j in which(names %in% c("name", "pattern"))) {
    is_bookkeeping[[j]] <- labels_runs(columns[[j]])
  }
  source$roles[is_bookkeeping] <- "bookkeeping"
  source$roles[is_block_name(names)] <- "block"
  source$roles[is_notes_name(names)] <- "notes"
  source$roles[vapply(columns, is_empty_column, NA)] <- "empty"
  source$roles[source$roles == "block" & vapply(columns, is_constant, NA)] <-
    "one block"
  source["center"] <- list(marked_center(columns, names, is_bookkeeping))
  source
}

is_bookkeeping_name <- function(names) {
  gsub("[ ._]", "", tolower(names)) %in% c(
    "run", "runno", "runorder", "runnoinstdorder", "runnostdrp", "std",
    "stdorder", "centerpt", "pttype"
  )
}

is_block_name <- function(names) grepl("^blocks?[0-9]*$", tolower(names))

is_notes_name <- function(names) {
  grepl("^(note|comment|remark)s?$", tolower(names))
}

labels_runs <- function(column) {
  text <- as.character(column)
  2 * length(unique(text)) > length(text) ||
    all(grepl("^[-+0-9aA\u2212]{2,}$", text) & grepl("[-+\u2212]|^0+$", text))
}

is_empty_column <- function(column) {
  is_absent <- function(cells) {
    if (is.numeric(cells)) is.na(cells) else is_blank(as.character(cells))
  }
  is.atomic(column) && length(column) > 0 &&
    is_absent(column[1]) && all(is_absent(column))
}

is_constant <- function(column) {
  is.atomic(column) && isTRUE(all(column == column[1]))
}

# Minitab and DoE.base write 0 for a centre run, and JMP a pattern of zeros.
marked_center <- function(columns, names, is_bookkeeping) {
  markers <- columns[names %in% c("centerpt", "pttype", "run.no.in.std.order")]
  if (length(markers) > 0) {
    return(as.character(markers[[1]]) %in% c("0", "0.0"))
  }
  pattern <- columns[names == "pattern" & is_bookkeeping]
  if (length(pattern) > 0) {
    text <- as.character(pattern[[1]])
    zeros <- grepl("^0+$", text)
    if (!any(grepl("0", text[!zeros]))) zeros
  }
}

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
