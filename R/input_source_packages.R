# lintr knows a generic only in the file that defines it.
# nolint start: object_name_linter.

# DoE.base and FrF2. Of `design.info`, the number of runs is often stale and the
# factor names can be, so both are checked against the data.
#' @export
design_source.design <- function(x) {
  info <- attr(x, "design.info", exact = TRUE)
  if (!is.data.frame(x) || !is.list(info[["factor.names"]])) {
    return(NextMethod())
  }
  source <- new_source(x, "other", declared = TRUE)
  names <- names(source$columns)
  source$roles[names %in% info[["response.names"]]] <- "response"
  source$roles[names %in% c(info[["block.name"]], "Blocks")] <- "block"
  recorded <- info[["factor.names"]]
  positions <- recorded_positions(recorded, source)
  roles <- ifelse(
    is_dummy(names(recorded), info[["ndummies"]]), "dummy", "factor"
  )
  found <- !is.na(positions)
  source$roles[positions[found]] <- roles[found]
  # data2design() takes a run sheet's numbers for factors.
  is_numbering <- names %in% c("Run", "Std") &
    !vapply(source$columns, anyDuplicated, 1L)
  if (sum(is_numbering) == 2) source$roles[is_numbering] <- "bookkeeping"
  if (!all(found) &&
    any(source$roles == "other" & !vapply(x, is.numeric, NA))) {
    source$lost <- names(recorded)[!found]
  }
  source$center <- if (sum(unlist(info[["ncenter"]])) > 0) {
    at_center(source$columns[positions[found]], recorded[found])
  } else {
    FALSE
  }
  source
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

# Plackett-Burman designs fill their spare columns with factors e1, e2, ...
is_dummy <- function(names, count) {
  if (is.null(count) || count == 0) {
    return(logical(length(names)))
  }
  dummies <- names %in% paste0("e", seq_len(count))
  if (any(dummies)) dummies else seq_along(names) > length(names) - count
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

# rsm. Coding leaves rounding noise, which must not split a level.
#' @export
design_source.coded.data <- function(x) {
  info <- attr(x, "rsdes", exact = TRUE)
  source <- new_source(x, "other", declared = TRUE)
  names <- names(source$columns)
  source$roles[names %in% c("run.order", "std.order")] <- "bookkeeping"
  source$roles[names %in% info[["block"]]] <- "block"
  is_factor <- names %in% (info[["primary"]] %||% names(attr(x, "codings")))
  source$roles[is_factor] <- "factor"
  is_coded <- is_factor & vapply(source$columns, is.numeric, NA)
  source$columns[is_coded] <- lapply(source$columns[is_coded], round, 10)
  source$center <- at_center(
    source$columns[is_coded], rep(list(c(-1, 1)), sum(is_coded))
  )
  source
}

# AlgDesign and agricolae return plain lists.
#' @export
design_source.list <- function(x) {
  if (is_field_book(x)) {
    return(field_book_source(x[["book"]], x[["parameters"]]))
  }
  if (!is_algdesign(x)) {
    return(NextMethod())
  }
  runs <- x[["design"]]
  source <- new_source(expand_replicates(runs))
  if (is.list(x[["Blocks"]])) {
    sizes <- vapply(x[["Blocks"]], NROW, 1L)
    source$columns$Blocks <- rep(seq_along(sizes), sizes)
    source$roles <- c(source$roles, "block")
  }
  source
}

is_field_book <- function(x) {
  is.data.frame(x[["book"]]) && is.list(x[["parameters"]])
}

is_algdesign <- function(x) {
  is.data.frame(x[["design"]]) &&
    (is.numeric(x[["D"]]) || is.numeric(x[["rows"]]))
}

# The parameters omit some treatments, so evenly repeated numbers count too.
field_book_source <- function(book, parameters) {
  source <- new_source(book, declared = TRUE, center = FALSE)
  names <- names(source$columns)
  treatments <- unlist(parameters[grepl("^trt", names(parameters))])
  is_response <- function(column) {
    is.numeric(column) && !is_evenly_repeated(column) &&
      !all(column %in% treatments)
  }
  source$roles[vapply(book, is_response, NA)] <- "other"
  source$roles[names %in% c("plots", "splots", "r", "cols")] <- "bookkeeping"
  source$roles[names %in% c("block", "row", "col", "replication", "group")] <-
    "block"
  source
}

# edibble. Units that hold several runs are blocks.
#' @export
design_source.edbl_table <- function(x) {
  source <- new_source(x, declared = TRUE, center = FALSE)
  source$roles <- vapply(source$columns, function(column) {
    if (inherits(column, "edbl_trt")) {
      "factor"
    } else if (!inherits(column, "edbl_unit")) {
      "record"
    } else if (anyDuplicated(as.vector(unclass(column)))) {
      "block"
    } else {
      "unit"
    }
  }, "", USE.NAMES = FALSE)
  source$columns <- lapply(source$columns, function(column) {
    if (!inherits(column, "edbl_fct") && !inherits(column, "edbl_trt")) {
      return(column)
    }
    labels <- attr(column, "levels", exact = TRUE)
    values <- as.vector(unclass(column))
    if (is.factor(column)) {
      new_factor(values, labels)
    } else if (is.character(values) && all(values %in% labels)) {
      factor(values, labels)
    } else {
      values
    }
  })
  source
}

# planor. Slots are attributes, which can be read without the S4 class.
#' @export
design_source.planordesign <- function(x) {
  source <- new_source(attr(x, "design"), declared = TRUE, center = FALSE)
  names <- names(source$columns)
  info <- attr(attr(x, "factors"), "fact.info")
  source$roles[names %in% rownames(info)[info[["block"]]]] <- "block"
  source$roles[grepl("^InitialUNITS", names)] <- "bookkeeping"
  source
}

#' @export
design_source.design_list <- function(x) {
  if (length(x) != 1) {
    abort_design(c(
      "This is a list of {length(x)} designs, where one is needed.",
      i = "Pick one with {.code [[}, or use {.fn compare_designs} or \\
           {.fn rank_designs}."
    ))
  }
  design_source(x[[1]])
}

# nolint end
