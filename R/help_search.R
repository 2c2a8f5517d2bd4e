#' How plans are found, and what is proved
#'
#' [find_design()] builds starting designs by the known constructions, improves
#' them by a local search, and compares the best with lower bounds. You need
#' none of this to use a plan, except perhaps the section on proofs.
#'
#' @section Proofs:
#' A printed plan says whether it is proved to be the best. "Not proved" does
#' not mean that a better design exists: the bounds often cannot be reached, and
#' many plans are optimal without a proof. If a larger `effort` and another
#' `seed` give nothing better, there is probably little left to gain.
#'
#' An entry of the [gwlp()] is proved least when it equals a lower bound. The
#' bounds come from spreading the runs evenly, as in [gwlp_lower_bound()], from
#' the distances between runs being whole numbers, and from linear programming.
#' All are computed in exact integers. If [enumerate_designs()] can list all
#' arrays of the size in about a second, the search goes through them, which
#' also settles the ties. It cannot do so with `exclude` or `keep`.
#'
#' The criterion of a model is also proved best when it equals a bound.
#' Orthogonal and balanced designs reach the bound on D, but a model with
#' squares stays well below it. For two-level factors or slopes, in a number of
#' runs that is not a multiple of four, the bound is that of Barba, Ehlich or
#' Wojtas. The bounds on A and I follow from that on D. They are also loose with
#' whole plots, and the bound on I is loose with slopes.
#'
#' @section The search without a model:
#' The starting designs are full factorials, regular fractions, codes over
#' \eqn{Z_4}, Hadamard matrices and their products with regular fractions,
#' cyclic codes, difference schemes and fold-overs. Two-level arrays of strength
#' 3 are also concatenated and doubled, and supersaturated designs are made by
#' setting arrays side by side. For many factors, a column of an array is
#' replaced by a smaller array, or subspaces are packed into a vector space. A
#' few arrays that took long searches are stored in the package.
#'
#' A tabu search completes and improves these designs by swapping two levels
#' within a column. It also starts from random designs, with each symmetry that
#' the size allows. Simulated annealing tries symmetries that permute the
#' factors in cycles. The methods with the best results get most of the work,
#' and the best designs so far are searched further. A large design is given up
#' as soon as its first columns are more aliased than the best design.
#'
#' To break ties, the search compares further starting designs, and exchanges
#' levels between groups of runs in ways that keep the word length pattern. With
#' `criterion = "resolution"`, the exchanges need only keep the strength, and
#' columns are also chosen from Paley's matrices and their fold-overs.
#'
#' @section The search for a model:
#' The arrays above are starting designs, with the factors assigned to their
#' columns. So are random designs, lattices, and block designs that a group
#' develops from a few initial blocks. Nearly saturated two-level designs also
#' start from matrices of circulant blocks.
#'
#' A tabu search then changes one level of one run at a time, as coordinate
#' exchange does. For a continuous factor it tries the ends and the middle
#' first. Simulated annealing exchanges runs between blocks. Neither method
#' needs a list of candidate runs.
#'
#' @section How long it takes:
#' `effort` counts work and not time, so a slower computer gives the same plan.
#' The search ends early if it keeps finding its best design again. Once the
#' word length pattern is proved least, only the ties remain, and they take
#' about a tenth of the work. A search that has not yet reached the strength of
#' a known array goes on for up to four times as long.
#'
#' @family guides
#' @concept coordinate exchange
#' @concept algorithm
#' @examples
#' # A Plackett-Burman design is proved best at once.
#' find_design(rep(2, 11), 12)$optimal
#'
#' # Here a gap remains between the plan and the lower bound.
#' find_design(c(2, 2, 2, 3, 3, 3), 36, effort = 0.02)$gap
#' @name design_search
NULL
