#' Constraints: forbidden combinations, earlier runs and starting arrays
#'
#' Three arguments of [find_design()] restrict or guide its search. `exclude`
#' forbids combinations of levels, `keep` augments the runs that were already
#' made, and `start` improves on an array. They can be combined with each other,
#' with a model and with a layout, except that `keep` cannot go with `start`.
#'
#' @section Forbidden combinations:
#' `exclude` is a formula that is true for the runs to avoid, as in
#' `~ Heat > 220 & Tin == "glass"`.
#'
#' * The formula must judge each run by itself. So write `&`, `|` and
#'   `pmax(A, B)`, and not `&&`, `||` or `max(A, B)`.
#' * Rounding errors do no harm: `~ A + B != 0.3` allows the run with 0.1 and
#'   0.2. Arithmetic, sums and means are rounded to 14 digits of their largest
#'   term. A function of your own should round its result itself.
#' * `<` and `>` compare text in the order of the levels. With
#'   `Dose = c("low", "mid", "high")`, `Dose > "mid"` is true for the high dose.
#'
#' `exclude` can also be a data frame with a row for each forbidden combination.
#' `NA` stands for any level, and so does a factor that has no column. For
#' example, `data.frame(Flour = "rye", Tin = "glass")` forbids rye in glass at
#' every heat.
#'
#' A rule can name a column of the layout. In a choice experiment,
#' `~ Alt == "car" & Comfort == 1` forbids that level in one alternative alone.
#' Such a rule implies a model, and cannot be combined with `resolution`. Nested
#' blocks go by their consecutive numbers, as in [design_layouts]. The
#' I-criterion averages over the combinations that at least one unit allows.
#'
#' Without a model, the plan still balances the levels first. Suppose that two
#' two-level factors lose one of their four combinations. Balance then leaves
#' them closely aliased, and it is better to plan one factor whose three levels
#' are the allowed combinations.
#'
#' @section Augmenting an experiment:
#' `keep` holds the runs that were already made: a plan, a run sheet, a table or
#' a file. They stay as they are, and the search adds the runs that complement
#' them best. `runs` counts both, so `runs = 16` adds eight runs to eight. For a
#' two-level fraction, the result is often its fold-over.
#'
#' * The columns of `keep` are matched to the factors by name. If either has no
#'   names, they are matched by position.
#' * If `levels` gives only the numbers of levels, as in `c(2, 2, 3)`, the
#'   levels themselves are taken from `keep`.
#' * If `keep` has a response, its rows without a value were not run, and are
#'   left out. So a sheet with two failed runs can be completed from its file.
#' * With `blocks`, the earlier runs stay in the blocks that they have. If they
#'   have none, they fill the first blocks in turn. If their blocks are already
#'   as large as equal blocks would be, or larger, the new runs are divided
#'   among the other blocks.
#' * To make the earlier runs a block of their own, give the layout as a table.
#'   For 12 earlier runs and 8 new ones, that is
#'   `blocks = data.frame(Stage = rep(1:2, c(12, 8)))`. With `blocks = 2`, both
#'   blocks would have 10 runs.
#' * With a model, only the new runs must obey `exclude`. The earlier runs may
#'   also have other values of a quantitative factor than those in `levels`, so
#'   a follow-up can move to another region; see [continuous()].
#' * Centre runs are kept too. They are left out only if they alone have a value
#'   that `levels` lacks, such as 220 for `Heat = c(200, 240)`.
#'
#' [run_sheet()] says how the earlier runs appear on the new sheet.
#'
#' @section Starting from an array:
#' `start` gives the search an array to improve on. If the array has more
#' columns than you need, the search takes its [best_columns()], which may use
#' half of `time_limit`. The plan is never worse than those columns, provided
#' that they estimate the main effects, and that there are no `blocks` or
#' `exclude`. With a model, "worse" is meant by the model's criterion.
#'
#' `start = "DoE.base"` takes an array of that package which has the columns
#' that you need. It is the smallest such array or, if you give `runs`, the
#' strongest of that size. A plan without a model, `exclude` or `keep` tells you
#' if DoE.base has a better array, even if that package is not installed.
#'
#' @family guides
#' @concept disallowed combinations
#' @concept follow-up experiment
#' @concept replace failed runs
#' @examples
#' factors <- list(
#'   Heat = c(200, 220, 240), Tin = c("steel", "glass"),
#'   Flour = c("rye", "spelt", "wheat")
#' )
#' # These two calls forbid the same runs.
#' find_design(factors, 12, exclude = ~ Flour == "rye" & Tin == "glass")
#' find_design(factors, 12, exclude = data.frame(Flour = "rye", Tin = "glass"))
#'
#' # Eight more runs clear the main effects of two-factor interactions.
#' first <- find_design(rep(2, 7), 8)
#' find_design(rep(2, 7), 16, keep = first)
#'
#' # Five of the eleven columns of an array, improved where possible.
#' find_design(rep(2, 5), start = find_design(rep(2, 11), 12))
#' @name design_constraints
NULL
