# lintr knows a generic only in the file that defines it.
# nolint start: object_name_linter.

# rsm. Coding leaves rounding noise, which must not split a level.
#' @export
design_source.coded.data <- function(x) {
  info <- attr(x, "rsdes", exact = TRUE)
  source <- new_source(x, "other", origin = "declared")
  names <- names(source$columns)
  source$roles[names %in% c("run.order", "std.order")] <- "bookkeeping"
  source$roles[names %in% c(info[["block"]], "Block")] <- "block"
  is_factor <- names %in% (info[["primary"]] %||% names(attr(x, "codings")))
  source$roles[is_factor] <- "factor"
  is_coded <- is_factor & vapply(source$columns, is.numeric, NA)
  source$columns[is_coded] <- lapply(source$columns[is_coded], round, 10)
  source$center <- at_center(
    source$columns[is_coded], rep(list(c(-1, 1)), sum(is_coded))
  )
  # rsm's own designs, which have this column, add all their centre runs.
  if (!"std.order" %in% names && any(source$center)) {
    source$center <- surplus_center(source$columns[is_factor], source$center)
  }
  source
}

# In a three-level array, the middle is a point like the others. Only the runs
# that repeat it more often than those are centre runs.
surplus_center <- function(columns, is_center) {
  if (all(is_center)) {
    return(is_center)
  }
  usual <- most_common(tabulate(row_ids(lapply(columns, `[`, !is_center))))
  is_surplus <- is_center & cumsum(is_center) > usual
  is_even <- function(column) {
    counts <- table(columns[[1]][!is_surplus], column[!is_surplus])
    before <- table(factor(column)[!is_center])
    min(counts) > 0 && diff(range(counts)) <= usual &&
      diff(range(colSums(counts))) <= diff(range(before))
  }
  if (all(vapply(columns[-1], is_even, NA))) is_surplus else is_center
}

# AlgDesign, agricolae and blocksdesign return plain lists.
#' @export
design_source.list <- function(x) {
  if (is_field_book(x)) {
    return(field_book_source(x[["book"]], x[["parameters"]]))
  }
  if (is_blocksdesign(x)) {
    return(blocksdesign_source(x))
  }
  if (is_fraction(x)) {
    return(with_made_model(new_source(x[["TF"]], origin = "declared"), NULL))
  }
  if (!is_algdesign(x)) {
    return(NextMethod())
  }
  runs <- expand_replicates(x[["design"]])
  sizes <- if (is.list(x[["Blocks"]])) vapply(x[["Blocks"]], NROW, 1L)
  blocks <- if (!is.null(sizes)) list(Blocks = rep(seq_along(sizes), sizes))
  roles <- rep(c("factor", "block"), c(length(runs), length(blocks)))
  new_source(c(runs, blocks), roles)
}

is_fraction <- function(x) {
  identical(names(x), c("TF", "fullTF", "Efficiency"))
}

is_algdesign <- function(x) {
  is.data.frame(x[["design"]]) &&
    (is.numeric(x[["D"]]) || is.numeric(x[["rows"]]))
}

# edibble. Units that hold several runs are blocks.
#' @export
design_source.edbl_table <- function(x) {
  source <- new_source(x, origin = "declared", center = FALSE)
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
  source <- new_source(attr(x, "design"), origin = "declared", center = FALSE)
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

# A list of designs, as opposed to a list that some package calls a design.
is_plain_list <- function(x) {
  is.list(x) && !is.object(x) &&
    !any(is_field_book(x), is_algdesign(x), is_blocksdesign(x), is_fraction(x))
}
