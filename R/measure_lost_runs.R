#' Effect of missing runs on the aliasing of a design
#'
#' Gives the [gwlp()] that a design would have without each run, or without each
#' set of runs. Use it to decide which runs to make last, or to drop if the
#' budget shrinks: those are in the first rows. The last rows show the runs
#' whose loss would do the most harm.
#'
#' A plan's model and blocks are ignored. To check that the model can still be
#' fitted without some runs, use [design_efficiency()].
#'
#' The factors keep all their levels, even a level that only the lost runs had.
#' The word counts and their ranking are exact. They are updated from the
#' distances between runs, so each further set takes little time. The best pair
#' of runs to drop need not include the best single run, so set `count` to the
#' number that you will really drop.
#'
#' @inheritParams gwlp
#' @param count Integer: the number of runs that are lost together.
#' @param top Integer: return only this many of the least harmful sets. `NULL`
#'   returns all.
#' @return A data frame with a row for each set of runs, the least harmful
#'   first. Ties are in the order of the runs. The column `runs` gives the row
#'   numbers in `x` of the lost runs, such as `"4, 17"`. These numbers also
#'   count any centre runs that were left out. The columns `A1`, `A2`, ... give
#'   the GWLP of the remaining runs.
#' @references
#' Fontana, R. and Rapallo, F. (2018). On the aberrations of two-level
#' orthogonal arrays with removed runs. Meeting of the Italian Statistical
#' Society.
#' @family measures
#' @concept lost runs
#' @concept removed runs
#' @concept robustness
#' @examples
#' design <- example_designs("oa18")$F1[1:4]
#' lost_runs(design)
#' lost_runs(design, count = 2, top = 3)
#' @export
lost_runs <- function(x, count = 1, max_order = NULL, top = NULL) {
  check_given()
  described <- read_experiment(x, read_options(), TRUE, blocks = NULL)
  coding <- explain_coding(code_runs(described))
  design <- pack_design(coding$design)
  count <- check_count(count, "count")
  if (count >= design$runs) {
    abort_argument(
      "{.arg count} is {big(count)}, which would leave none of the \\
       {count_of(design$runs, 'run')}."
    )
  }
  max_order <- check_max_order(max_order, length(design$levels))
  found <- cpp_lost_runs(design, count, max_order, check_top(top))
  if (!is.null(coding$description$model)) {
    inform_aberration(
      "This order ignores the plan's model. Before you drop runs, check the \\
       remaining ones with {.fn design_efficiency}."
    )
  }
  rows <- coded_rows(coding)
  runs <- lapply(seq_len(count), function(i) rows[found$runs[, i]])
  words <- lapply(seq_len(max_order), function(order) found$words[, order])
  new_frame(
    c(
      list(runs = do.call(paste, c(runs, sep = ", "))),
      stats::setNames(words, paste0("A", seq_len(max_order)))
    ),
    "lost_runs",
    sets = choose(design$runs, count)
  )
}

#' @export
print.lost_runs <- function(x, n = 10, ...) {
  say("The GWLP without these runs, the least aliased first.")
  print_word_rows(x, n)
  words <- x[word_columns(x)]
  is_level <- function(column) all(column == column[[1]])
  if (isTRUE(nrow(x) == attr(x, "sets")) && all(vapply(words, is_level, NA))) {
    say("Every choice of runs gives these same word counts.")
  }
  invisible(x)
}
