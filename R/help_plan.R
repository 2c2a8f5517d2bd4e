#' The elements of a plan
#'
#' [find_design()], [assign_blocks()] and [select_runs()] return a list of class
#' `design_plan`. Every function that takes a design takes a plan.
#' `as.data.frame()` gives its runs with R factors as columns, and [run_sheet()]
#' gives them in random order, with numbers as numbers. An element that does not
#' apply to the plan is `NULL`.
#'
#' @section The design:
#' \describe{
#' \item{`design`}{A coded design with the factors, and then the blocking
#'   factors. Any runs of `keep` come first. The others are in standard order,
#'   block by block, with the first factor varying fastest. Only the plan knows
#'   the model and the layout, so pass the plan to other functions: in `design`
#'   alone, they may take the blocks for a factor.}
#' \item{`model`, `quantitative`}{The formula, and the names of the quantitative
#'   factors.}
#' \item{`layout`}{With a model and blocks, a list of the names of the `blocks`,
#'   the `hard` factors of each, and the `variance_ratio`.}
#' \item{`variance_ratio`}{The argument of that name.}
#' \item{`units`, `carried`}{If the units have names or covariates, a data frame
#'   of those with a row for each run, and a list for the package's own use.}
#' \item{`constrained`}{The names of the factors in `exclude`.}
#' \item{`kept`}{The number of runs from `keep`.}
#' \item{`region`, `outside`}{A list for the package's own use, which says where
#'   new runs may lie, and the rows of the kept runs that lie elsewhere.}
#' \item{`generators`}{For a regular fraction, a character vector of its
#'   generators.}
#' \item{`method`}{How the design was found, in words.}
#' \item{`timed_out`}{Whether `time_limit` stopped the search.}
#' \item{`format`}{The version of the format in which the plan is stored.}
#' }
#'
#' @section Its quality:
#' \describe{
#' \item{`criterion`, `value`}{The criterion and its value. For `"gma"`, the
#'   value is the word length pattern. For `"resolution"`, it is the `total` of
#'   [generalized_resolution()].}
#' \item{`gwlp`, `strength`}{The [gwlp()] of the factors up to `max_order`, and
#'   their [design_strength()]. The blocks are left out of both.}
#' \item{`block_words`}{What the blocks add to each order of the word length
#'   pattern, if there is one blocking factor with up to 255 blocks.}
#' \item{`D`}{The D-efficiency for the model, or else for the main effects, as
#'   in [design_efficiency()]. With blocks, it is the efficiency within them,
#'   and leaves out the intercept. With `hard`, it is that of generalized least
#'   squares.}
#' \item{`D_relative`}{With covariates, the D-efficiency relative to the same
#'   runs without covariates or blocks.}
#' \item{`estimable`}{Whether the model, or else all main effects, can be
#'   estimated.}
#' }
#'
#' @section What is proved:
#' \describe{
#' \item{`proved`}{The order up to which the word length pattern is proved
#'   least. For example, 3 means that no design has a smaller \eqn{A_1}, none
#'   with that \eqn{A_1} has a smaller \eqn{A_2}, and none with both has a
#'   smaller \eqn{A_3}. With a model, it covers the designs with the same
#'   `value`, and is 0 unless that value is proved best.}
#' \item{`optimal`}{Whether `proved` reaches `max_order`.}
#' \item{`gap`}{With the criterion `"gma"`, a list about the first entry of the
#'   pattern that has no proof: its `order`, whether it is the blocks' part
#'   (`with_block`), its `value` and a lower `bound`.}
#' \item{`tie_proved`}{Whether it is proved that no tied design has better mean
#'   aberrations. [design_criteria] says which designs are tied.}
#' \item{`value_bound`, `value_proved`}{With a model, a bound on the criterion
#'   of any design for the request; and whether the plan is proved best by its
#'   criterion.}
#' \item{`D_bound`, `D_proved`}{An upper bound on the D-efficiency of any design
#'   for the request, and whether the plan's is proved greatest.}
#' }
#'
#' @section Advice:
#' \describe{
#' \item{`why_runs`}{Why this size was chosen, if `runs` was not given.}
#' \item{`orthogonal_runs`}{If the plan is not orthogonal, a slightly larger
#'   size at which an orthogonal design was found.}
#' \item{`stronger_sizes`}{A data frame of up to two nearby numbers of `runs` at
#'   which a higher `strength`, up to 4, can be demanded with `resolution`. It
#'   is `NULL` with `keep`, `exclude` or `start`.}
#' \item{`known_array`}{The `runs` and `strength` of an array in DoE.base that
#'   is stronger than the plan or, if the size was chosen, smaller.}
#' \item{`avoidable`}{Whether some terms of the lowest aliased order are
#'   completely aliased, although a short search with
#'   `criterion = "resolution"` found a design in which none is.}
#' \item{`clear_value`}{For a screening model with quantitative factors whose
#'   main effects are not clear of second-order terms, the `value` that a short
#'   search with `resolution = 4` reached in as many runs.}
#' }
#'
#' @family guides
#' @examples
#' plan <- find_design(c(A = 2, B = 2, C = 3, D = 3), runs = 12)
#' plan$gwlp
#' plan$optimal
#' as.data.frame(plan)
#' @name design_plan
NULL
