#' Definitive screening designs
#'
#' A definitive screening design screens many continuous factors in few runs.
#' Its main effects are *clear*: they are uncorrelated with all two-factor
#' interactions, all quadratic terms and any blocks. To get one, give
#' [find_design()] a model and `resolution = 4`.
#'
#' Take \eqn{m} [continuous()] factors and the model `~ . + I(.^2)`. In
#' \eqn{2m + 1} runs, or \eqn{2m + 3} runs if \eqn{m} is odd, the result is the
#' design of Jones and Nachtsheim (2011), or one that is better by the
#' criterion. Six factors therefore need 13 runs. A design that is better by the
#' criterion has more runs at the middle of each range. It estimates the
#' quadratic effects more precisely, and the linear effects a little less so.
#'
#' If you leave out `runs`, you get the smallest size at which the search found
#' clear main effects. If it finds none in the `runs` that you give, the call is
#' an error. The element `runs` of that error holds a larger size that works, if
#' one was found.
#'
#' @section Which design is chosen:
#' Among the designs with clear main effects, those whose main effects are also
#' orthogonal to each other come first. The criterion then decides among them.
#' Orthogonality counts only if each linear effect has at least half the
#' information that it would have with all runs at the ends of the range. This
#' rules out a design that changes one factor at a time, which is orthogonal but
#' weak.
#'
#' @section Limits:
#' The search folds the design over: it pairs each run with its mirror image in
#' the same block. It starts from conference, weighing and Hadamard matrices,
#' and it also folds over the runs of `keep`. This has some consequences.
#'
#' * A factor with a quadratic term needs a setting at the middle of its range.
#'   The settings `c(1, 2, 3)` have one, and `c(1, 2, 5)` do not.
#' * With a two-level qualitative factor, each block needs an even number of
#'   runs.
#' * Qualitative factors with more levels repeat the design for each of their
#'   combinations, so one with three levels triples the runs. The exception is a
#'   model without quadratic terms, for which an orthogonal array may do.
#' * Split plots are not available, so you cannot use `hard`.
#'
#' @references Jones, B. and Nachtsheim, C. J. (2011). A class of three-level
#' designs for definitive screening in the presence of second-order effects.
#' *Journal of Quality Technology* 43, 1-15.
#' @name definitive_screening
#' @family planning
#' @concept clear main effects
#' @concept conference matrix
#' @examples
#' six <- stats::setNames(rep(list(continuous(0, 10)), 6), LETTERS[1:6])
#' find_design(six, 13, model = ~ . + I(.^2), resolution = 4)
NULL
