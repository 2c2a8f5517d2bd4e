#' The number of runs, and demanding a resolution
#'
#' If you leave out `runs`, [find_design()] chooses a size and says why. That
#' size is small: it lets you estimate the effects, but it takes no account of
#' how large they are. To choose a sample size by its power, use [run_sizes()]
#' with `effect`, and check the plan with [design_power()].
#'
#' @section Without a model:
#' The plan has the smallest size at which the search finds an orthogonal array.
#' For example, seven two-level factors get 8 runs. The search looks up to 36
#' runs, or up to four times the number of parameters of the main effects if
#' that is more. If it finds no array, it takes the most nearly balanced size up
#' to twice that number of parameters.
#'
#' If you ask for fewer runs than the main effects have parameters, the plan is
#' supersaturated, and comes with a warning.
#'
#' @section With a resolution:
#' The resolution of an orthogonal array is its strength plus 1.
#'
#' | `resolution` | main effects are orthogonal to | two-factor interactions are |
#' | --- | --- | --- |
#' | 3 | each other | possibly aliased with main effects |
#' | 4 | two-factor interactions too | possibly aliased with each other |
#' | 5 | three-factor interactions too | orthogonal to each other |
#'
#' Without `runs`, the plan has the smallest size at which the search meets the
#' demand. For example, `find_design(rep(2, 8), resolution = 5)` has 64 runs.
#' The message names any smaller sizes that could not be ruled out. A resolution
#' above the number of factors demands whole replicates of the full factorial.
#'
#' With a number of `blocks`, the blocks must be orthogonal to the main effects
#' from resolution III on, and to the two-factor interactions from V on. A
#' `max_order` below the demanded strength is raised to it.
#'
#' If the demand is not met, the call stops with an error. The error says
#' whether such a design is impossible, or only was not found. If a size that
#' meets the demand was found, the error names it, and has it as its element
#' `runs`. The first constructions are tried regardless of `time_limit`, and can
#' take a few seconds.
#'
#' @section With a model:
#' The plan leaves at least 4 residual degrees of freedom. Among the sizes from
#' there to about half as many runs again, it takes the one at which the terms
#' can be most nearly orthogonal. With `resolution = 4`, it takes the smallest
#' size that meets the demand instead, even if that leaves no degrees of
#' freedom; see [definitive_screening].
#'
#' With blocks, complete replicates come first. For example, 12 varieties in
#' `list(Rep = 3, Block = 4)` get 36 runs, so that every replicate has each
#' variety once. With several factors, a treatment is a combination of their
#' levels. Complete replicates are then chosen only if they take at most twice
#' the largest size that would otherwise be considered. They are not chosen with
#' quantitative factors or `exclude`, or if the replicates are whole plots.
#'
#' Fewer runs than the model has parameters are an error. As in [lm()], an
#' interaction includes any lower terms that the model lacks, so `~ A + A:B` has
#' as many parameters as `~ A * B`. If the runs are too few only for those lower
#' terms, you get a warning.
#'
#' @family guides
#' @examples
#' plan <- find_design(rep(2, 8), resolution = 5)
#' plan <- find_design(list(Variety = 1:12), blocks = list(Rep = 3))
#' plan <- find_design(c(A = 2, B = 2, C = 3), model = ~ . + A:B)
#'
#' # Resolution IV is impossible for nine factors in 16 runs.
#' tryCatch(
#'   find_design(rep(2, 9), 16, resolution = 4),
#'   aberration_error_impossible = function(error) error$runs
#' )
#'
#' # The power to find an effect of 1.5 standard deviations, by size.
#' run_sizes(c(A = 2, B = 2, C = 3), effect = 1.5)
#' @name design_size
NULL
