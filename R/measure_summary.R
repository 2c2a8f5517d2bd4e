#' Summaries of plans and other results
#'
#' `summary()` of a plan or of a result of [best_columns()] gives the
#' [assess_design()] report on its design. `summary()` of a [design_list] counts
#' the designs of each size. Other results that are lists, such as that report,
#' already print as summaries, so `summary()` returns them unchanged.
#'
#' @param object A result of this package.
#' @param ... Ignored.
#' @return For a plan or chosen columns, a result of [assess_design()]. For a
#'   list of designs, a data frame with the columns `runs`, `levels` and
#'   `designs`. Otherwise, `object` itself.
#' @name summaries
#' @examples
#' summary(find_design(c(A = 2, B = 2, C = 3), runs = 6))
#' summary(example_designs("oa18"))
NULL

#' @rdname summaries
#' @export
summary.design_plan <- function(object, ...) {
  suppressMessages(assess_design(object), "aberration_message")
}

#' @rdname summaries
#' @export
summary.best_columns <- summary.design_plan

#' @rdname summaries
#' @export
summary.design_list <- function(object, ...) {
  sizes <- as.data.frame(object)[c("runs", "levels")]
  ids <- row_ids(sizes)
  new_frame(
    c(sizes[!duplicated(ids), ], list(designs = tabulate(ids, max(0, ids))))
  )
}

#' @rdname summaries
#' @export
summary.design_assessment <- function(object, ...) object

#' @export
summary.design_efficiency <- summary.design_assessment

#' @export
summary.generalized_resolution <- summary.design_assessment

#' @export
summary.design_mapping <- summary.design_assessment

#' @export
summary.convolution_equations <- summary.design_assessment

# In a table's summary, the counts are a column of text.
#' @export
summary.level_counts <- function(object, ...) summary(format(object), ...)
