#' Optimality criteria: minimum aberration, and D-, A- and I-optimality
#'
#' The argument `criterion` of [find_design()] says what the plan should be best
#' for. This page defines the criteria, and says how the plan is chosen among
#' designs that tie.
#'
#' | `criterion` | seeks | use it to |
#' | --- | --- | --- |
#' | `"gma"` | generalized minimum aberration | screen factors without a model |
#' | `"resolution"` | the weakest worst aliasing | avoid complete aliasing |
#' | `"D"` | the greatest D-efficiency | test the terms of a model |
#' | `"A"` | the greatest A-efficiency | compare treatments |
#' | `"I"` | the least average prediction variance | predict the response |
#'
#' @section Generalized minimum aberration:
#' This is the default without a model. The generalized word length pattern,
#' [gwlp()], adds up the aliasing by the number of factors involved. \eqn{A_1}
#' measures unbalanced levels, \eqn{A_2} the aliasing among main effects, and
#' \eqn{A_3} that between main effects and two-factor interactions. The plan has
#' the smallest \eqn{A_1} that the search finds, then the smallest \eqn{A_2},
#' and so on. For example, the pattern (0, 0, 0, 7) beats (0, 0, 1, 0).
#'
#' The levels of each factor therefore occur as equally often as they can. If
#' there are enough runs to estimate all main effects, a design that does so
#' beats any that does not.
#'
#' Designs with the same pattern can differ greatly, so ties are broken in two
#' steps.
#'
#' 1. The higher D-efficiency for the main effects wins, given any blocks.
#'    Differences below `1e-9` are ignored. A supersaturated design has no such
#'    efficiency. There, the design with fewer pairs of equivalent factors wins.
#'    Two factors are equivalent if their columns differ only in the names of
#'    the levels.
#' 2. The design whose aliasing is spread most thinly wins. For example, nine
#'    terms with a [mean_aberration()] of 1/9 beat one term with 1, which is
#'    completely aliased. [rank_designs()] compares designs in the same way.
#'    This step is left out if it would take too long, or if a factor has more
#'    than 9 levels.
#'
#' @section The worst aliasing first:
#' The design with the least total aliasing can have a few terms that are
#' completely aliased. `criterion = "resolution"` accepts a slightly greater
#' total to avoid that. It compares the mean aberrations first, from the lowest
#' order up and from the worst term down, and the word length pattern last. For
#' two-level factors this is Deng and Tang's minimum G-aberration, and it
#' maximizes the [generalized_resolution()].
#'
#' The search takes about twice as long as the default. It can take half a
#' minute if it proves the result by going through many arrays.
#'
#' Where the mean aberrations would take too long, or a factor has more than 9
#' levels, each set of factors is judged as a whole, by the measure `"relative"`
#' of [projection_table()]. So is the confounding of each factor with the
#' blocks. The confounding of interactions with blocks is compared last, with
#' the word length pattern.
#'
#' @section D-, A- and I-optimal designs:
#' These criteria are for a model of up to 500 parameters, and
#' [design_efficiency()] has their formulas. A D-optimal design has the smallest
#' joint confidence region for the coefficients. An A-optimal design has the
#' least mean variance of the coefficients. An I-optimal design has the least
#' mean variance of a prediction over the region of the factors. The levels of a
#' factor need not occur equally often in such a design. The runs take only the
#' levels that you list, so list all that can be run, as [continuous()] does.
#'
#' Designs whose criterion is equal within `1e-9` are tied. Among them, the plan
#' has the least word length pattern, then the least confounding with its
#' blocks, and then the best mean aberrations. With quantitative factors, the
#' aliasing with second-order terms comes before those; see [continuous()].
#'
#' Some requests need a model. If you give none, they take the main effects,
#' `~ .`, and the default criterion is then `"D"`. These requests are:
#'
#' * one of the criteria `"D"`, `"A"` and `"I"`;
#' * a factor from [continuous()], or one named in `quantitative`;
#' * a list or a data frame in `blocks`, or a `hard` factor;
#' * an `exclude` that names a column of the layout;
#' * more than 255 blocks, or more than 255 levels of one factor.
#'
#' @family guides
#' @concept minimum G-aberration
#' @examples
#' # Both have the word length pattern of a saturated array, but only the
#' # regular fraction has completely aliased terms.
#' compare_designs(list(
#'   regular = find_design(rep(2, 31), 32, regular = TRUE),
#'   gma = find_design(rep(2, 31), 32, effort = 0.1)
#' ))
#'
#' find_design(rep(2, 12), 20, criterion = "resolution", effort = 0.05)
#'
#' # Each design wins by its own criterion.
#' ranges <- list(Temp = continuous(20, 80, 10), pH = continuous(5, 8, 0.5))
#' compare_efficiency(list(
#'   D = find_design(ranges, 12, model = ~ quad(.)),
#'   I = find_design(ranges, 12, model = ~ quad(.), criterion = "I")
#' ))
#' @name design_criteria
NULL
