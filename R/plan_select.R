#' Select an optimal design from a candidate set
#'
#' Chooses the rows of a table that estimate a model best, which gives a D-, A-
#' or I-optimal design from a candidate set. Use it when the possible runs are a
#' list and not a grid. They may be compounds with measured properties, the
#' blends of a mixture, or the only combinations of settings that can be run.
#'
#' Numeric columns are quantitative factors, unless the model has them in
#' `factor()`, as in `~ wt + factor(cyl)`. Each is coded from -1 to 1 over all
#' candidates. The efficiency is therefore measured against a box that the
#' candidates may fill only in part, and even the best choice can be far below
#' 100%. The I criterion averages the prediction variance over the candidates
#' themselves. A model without an intercept leaves the numbers uncoded; see
#' [mixture_designs].
#'
#' In `model`, the dot stands for all columns, except those that are constant or
#' that name each row, as a sample's ID does. Row names and the columns outside
#' the model are carried along to the [run_sheet()]. A row with a missing value
#' in one of the model's columns is left out, with a message.
#'
#' The search exchanges runs for candidates, and is otherwise that of
#' [design_search]. Among equally good choices it takes the least aliased one.
#' It can seldom prove that its choice is the best. It handles up to 2,000 runs,
#' 500 parameters and 100 million cells in the candidates' model matrix.
#'
#' @param candidates A data frame or a matrix with a row for each possible run,
#'   or a string with the path of its file.
#' @param runs Integer: the number of runs, including those of `keep`.
#' @param model Formula of the columns, such as `~ wt + hp`; see
#'   [model_formulas].
#' @param criterion String: `"D"`, `"A"` or `"I"`; see [design_criteria].
#' @param replace Logical: may a row be chosen more than once?
#' @param keep The runs that were already made, or that must be in the design.
#'   Give the numbers or names of rows of `candidates`, such as `c(1, 5)`. Or
#'   give a table, a plan or a run sheet that has the model's columns; its runs
#'   need not be candidates. Such runs are matched to the candidates by name or,
#'   if they have no names, by their values. If a sheet has responses, its runs
#'   without a response are left out.
#' @param blocks The layout: a number of blocks, a named list of nested blocks,
#'   or a data frame with a row for each run. See [design_layouts].
#' @param effort Positive number: how long to search, as a multiple of the
#'   default.
#' @inheritParams find_design
#' @return A [design_plan]. Its further element `rows` gives each run's row
#'   number in `candidates`, or `NA` for a run of `keep` that is not a
#'   candidate.
#' @family planning
#' @concept candidate list
#' @concept exchange algorithm
#' @concept subset selection
#' @examples
#' # The eight cars that estimate this model best.
#' plan <- select_runs(mtcars, 8, ~ wt + hp + factor(cyl), effort = 0.1)
#' plan
#' run_sheet(plan, seed = 1)
#'
#' # Seven blends of three components, chosen from a list.
#' blends <- expand.grid(A = 0:6, B = 0:6, C = 0:6) / 6
#' blends <- blends[abs(rowSums(blends) - 1) < 1e-9, ]
#' blends[select_runs(blends, 7, ~ 0 + A * B * C, effort = 0.1)$rows, ]
#' @export
select_runs <- function(candidates, runs, model = ~., criterion = "D",
                        replace = FALSE, keep = NULL, blocks = 1, effort = 1,
                        time_limit = 60, seed = 1) {
  check_given()
  check_effort(effort)
  check_flag(replace, "replace")
  end <- deadline_after(check_seconds(time_limit))
  search <- plan_search(effort, check_seed(seed), end)
  criterion <- check_criterion(criterion, TRUE)
  runs <- check_runs(runs)
  taken <- c(sheet_names, names(blocks) %||% if (!identical(blocks, 1)) "Block")
  offer <- with_kept_candidates(read_candidates(candidates, model, taken), keep)
  Map(check_candidate_factor, offer$variables, names(offer$variables), runs)
  request <- selection_request(offer, model, blocks, runs, criterion)
  points <- candidate_points(offer, request$model, runs, replace)
  starts <- factorial_starts(request, points, runs, search)
  found <- search_points(request, points, runs, search, starts)
  chosen <- chosen_rows(offer, points, found$points)
  plan <- new_selection(found, request, offer, chosen)
  report_plan(plan, list())
  # Rounded parts leave such a model only nearly singular.
  line <- describe_constant_sum(plan_factors(plan), request$model, "Give")
  if (!is.null(line)) warn_aberration("{line}")
  plan
}

selection_request <- function(offer, model, blocks, runs, criterion) {
  # The model needs only enough of a quantity's values for its powers.
  labels <- lapply(offer$variables, function(variable) {
    levels(variable) %||% sprintf("%.17g", first_values(variable, 12))
  })
  request <- table_request(labels, offer$kept)
  request$criterion <- criterion
  request$layout <- check_layout(
    blocks_beside(offer$kept, blocks, runs), names(offer$columns)
  )
  is_number <- vapply(offer$variables, is.numeric, NA)
  request$model <- plan_model(
    model, labels, names(labels)[is_number], request$layout
  )
  sized_request(request, runs)
}

# Equal rows are one point, which also has each row's `ids`.
candidate_points <- function(offer, model, runs, replace) {
  variables <- offer$variables
  listed <- seq_along(offer$rows)
  spare <- length(setdiff(listed, offer$kept$places))
  wanted <- runs - length(offer$kept$places)
  if (!replace && wanted > spare) {
    abort_argument(c(
      "There {cli::qty(spare)}{?is/are} only {count_of(spare, 'candidate')} \\
       for {count_of(wanted, 'new run')}.",
      i = "Ask for fewer {.arg runs}, or set {.code replace = TRUE}."
    ))
  }
  ids <- seq_along(variables[[1]])
  if (all(vapply(variables, anyDuplicated, 1L) > 0)) {
    ids <- row_ids(variables)
    variables <- lapply(variables, `[`, !duplicated(ids))
  }
  if (!can_fit(variables, model)) {
    abort_singular(variables, model, "the candidates", "Or add candidates.")
  }
  # The core counts a kept run against its point's copies.
  copies <- tabulate(ids[listed], max(ids))
  points <- new_points(
    variables, model, copies, ids[offer$kept$places],
    may_repeat = replace
  )
  c(points, list(ids = ids))
}

# Trades seldom reach an orthogonal array. Where the candidates are a full
# factorial, the plan for its factors is a start, if the rows suffice for it.
factorial_starts <- function(request, points, runs, search) {
  request$labels <- points$labels
  if (!points$is_exact || length(points$labels) < 2 ||
    sum(points$copies > 0) < prod(lengths(points$labels)) ||
    max(model_degrees(request$model, names(points$labels))) > 1) {
    return(list())
  }
  request$kept$cells <- points$cells[points$kept, , drop = FALSE]
  found <- search(request, runs, ties = TRUE)
  ids <- row_ids(asplit(rbind(found$cells, points$cells) + 1L, 2))
  found$points <- match(ids[seq_len(runs)], ids[-seq_len(runs)])
  is_new <- seq_len(runs) > length(points$kept)
  uses <- tabulate(found$points, length(points$copies))
  fits <- points$may_repeat ||
    all((uses <= points$copies)[found$points[is_new]])
  if (fits) list(found) else list()
}

# For runs at these points, their places in the offer. Equal rows take turns.
chosen_rows <- function(offer, points, chosen) {
  kept <- offer$kept$places
  chosen <- chosen[seq_along(chosen) > length(kept)]
  open <- which(points$ids[seq_along(offer$rows)] %in% chosen)
  open <- split(open, points$ids[open])
  for (runs in split(seq_along(chosen), chosen)) {
    rows <- open[[as.character(chosen[[runs[[1]]]])]]
    chosen[runs] <- rep_len(rows[order(rows %in% kept)], length(runs))
  }
  c(kept, chosen)
}

# A quantity's settings are those of its runs, and the ends that code it.
new_selection <- function(found, request, offer, chosen) {
  design <- lapply(offer$variables, function(variable) {
    if (is.factor(variable)) {
      return(variable[chosen])
    }
    labels <- unique(number_labels(sort(c(variable[chosen], range(variable)))))
    new_factor(match(number_labels(variable[chosen]), labels), labels)
  })
  request$labels <- lapply(design, levels)
  found$cells <- design_codes(new_frame(design))
  rows <- offer$rows[chosen[standard_places(found$cells, request)]]
  outside <- which(is.na(rows))
  carried <- offer$columns[setdiff(names(offer$columns), names(design))]
  units <- c(request$units, Map(function(column, name) {
    with_cells(column[rows], outside, offer$kept$columns[[name]][outside])
  }, carried, names(carried)))
  request$units <- if (length(units) > 0) new_frame(units)
  plan <- new_model_plan(found, request, NULL, found$timed_out)
  plan$rows <- rows
  plan$candidates <-
    new_frame(lapply(offer$variables, utils::head, length(offer$rows)))
  plan
}

# A kept run that is no candidate brings its own name and other `cells`.
with_cells <- function(column, rows, cells) {
  if (length(cells) == 0) {
    return(column)
  }
  if (is.factor(column)) {
    levels(column) <- union(levels(column), as_labels(cells[!is.na(cells)]))
  }
  replace(column, rows, if (is.factor(cells)) as.character(cells) else cells)
}
