#' What losing runs would cost
#'
#' Gives the [gwlp()] of the design without each run, or each set of runs. The
#' first rows are the runs to do last, or to drop if the budget shrinks. The
#' last rows are those that must not fail. A plan's model and blocks do not
#' count: check with [design_efficiency()] that they survive the loss.
#'
#' The factors keep their levels, even one that only the lost runs had, as when
#' rows are taken from a coded design. Word counts and their order are exact.
#' They are updated from the pairs of runs, so a set costs little more than its
#' row. The best set of two need not hold the best single run.
#'
#' @inheritParams gwlp
#' @param count Integer: how many runs are lost.
#' @param top Integer: return only this many of the least harmful sets. `NULL`
#'   returns all.
#' @return A data frame with the least aberration first, and ties in the order
#'   of the runs. `runs` has the rows of `x` that are lost, such as `"4, 17"`;
#'   then come `A1`, `A2`, ... Centre runs that are left out keep their numbers.
#' @references
#' Fontana, R. and Rapallo, F. (2018). On the aberrations of two-level
#' orthogonal arrays with removed runs. Meeting of the Italian Statistical
#' Society.
#' @family measures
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
