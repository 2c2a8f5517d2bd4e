#' Regular fractional factorials: generators and defining relations
#'
#' With `regular = TRUE`, [find_design()] gives a fractional factorial as the
#' textbooks do, such as a \eqn{2^{7-3}}{2^(7-3)} or a \eqn{3^{4-1}}{3^(4-1)}
#' design. Any two of its terms are either orthogonal or completely aliased, and
#' its main effects are orthogonal. The search seeks the fraction with minimum
#' aberration, and `vignette("performance")` compares its results with FrF2's
#' catalogue.
#'
#' Not every size has a regular fraction. For example, two-level factors need a
#' power of 2, so 12 runs give an error that says why. You can add a number of
#' `blocks` or a `resolution`, but no other layout, no model and no constraint.
#'
#' @section Reading the generators:
#' The generators say how the other factors follow from the basic ones.
#'
#' * With two levels, `E = A:B:C` means that E is the product of A, B and C,
#'   where each factor's first level is -1 and its second is 1.
#' * With a prime number of levels, `D = A:B^2` means that D is \eqn{A + 2B}
#'   modulo that prime, where the levels are numbered from 0. With three levels,
#'   A = 1 and B = 2 give D = 2.
#' * A factor with 4, 6, 8 or any other number of levels is split into
#'   pseudofactors, one for each prime factor of that number, in ascending
#'   order. `A[1]` is the first pseudofactor of A, and varies fastest. So the
#'   six levels of A are `A[1] + 2 * A[2]`, where `A[1]` is 0 or 1, and `A[2]`
#'   is 0, 1 or 2. The two rules above then hold for the pseudofactors, as in
#'   `C = A[1]:B[2]`.
#'
#' The plan also prints up to seven short words of its defining relation. A word
#' and its powers count as one, so `A:B:C` also stands for `A^2:B^2:C^2`. The
#' words with the blocks are left out. [effect_aliases()] lists the alias
#' chains.
#'
#' @family guides
#' @concept generators
#' @concept defining relation
#' @examples
#' half <- find_design(c(A = 2, B = 2, C = 2, D = 2), 8, regular = TRUE)
#' half
#' effect_aliases(half)
#'
#' find_design(c(A = 3, B = 3, C = 3, D = 3), 27, regular = TRUE)$generators
#' find_design(c(A = 4, B = 4, C = 2, D = 2), 16, regular = TRUE)$generators
#' @name regular_fractions
NULL
