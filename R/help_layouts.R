#' Layouts: blocks, rows and columns, split plots and covariates
#'
#' The layout is the structure of the experimental units: days, plots, plates or
#' oven loads. The argument `blocks` of [find_design()], [assign_blocks()] and
#' [select_runs()] describes it. `vignette("layouts")` has worked studies.
#'
#' | `blocks` | gives |
#' | --- | --- |
#' | `7` | seven equal blocks, in a column `Block` |
#' | `list(Rep = 3, Block = 6)` | three replicates of six blocks each |
#' | `data.frame(Day = rep(1:2, c(8, 4)))` | one day of 8 runs and one of 4 |
#' | `expand.grid(Row = 1:4, Col = 1:6)` | 4 rows crossed with 6 columns |
#'
#' @section A number of blocks:
#' `blocks = 7` is the only layout that needs no model. The blocks then count as
#' one more factor in the [gwlp()]. The plan first makes the main effects as
#' orthogonal as it can, to each other and to the blocks. From \eqn{A_3} on, it
#' takes the orders in turn: first the aliasing among the factors, and then the
#' confounding with the blocks.
#'
#' With a model, the plan is the most efficient one for comparisons within
#' blocks. Every other layout implies a model, so `list(Block = 7)` gives the
#' same blocks as `7`, with a D-optimal plan for the main effects.
#'
#' @section Nested blocks:
#' In a list, each blocking factor is nested in the one before it. The inner
#' blocks are numbered consecutively: in `list(Rep = 3, Block = 6)`, the second
#' replicate has blocks 7 to 12. If the runs do not divide evenly, the sizes of
#' the blocks differ by one.
#'
#' The plan first makes the replicates as good as they can be. For example, if a
#' replicate has as many runs as there are treatments, a resolvable design, with
#' every treatment once in each replicate, beats all other designs. The bounds
#' that the plan prints then cover only the designs with equally good
#' replicates. Where the criterion ties, better replicates also count before the
#' word length pattern.
#'
#' @section A table of units:
#' A data frame has a row for each unit, and can describe any layout. Runs with
#' the same value in a column are in the same block. So give nested blocks
#' different names: if every replicate has blocks 1 to 4, the blocks are taken
#' to cross the replicates. Likewise, two Latin squares of four cows need the
#' cows numbered from 1 to 8, and the periods too. If the squares share their
#' four periods, each diet occurs twice in a period, but perhaps both times in
#' one square.
#'
#' Two kinds of column are not blocks.
#'
#' * A column that `quantitative` names is a covariate, such as an animal's
#'   weight. The plan balances it over the treatments, and [fit_experiment()]
#'   adjusts for it.
#' * A column with another value for each unit, such as an ear tag, is the name
#'   of the unit. It is copied to the run sheet.
#'
#' A missing value counts as one more block. In a covariate, it counts as the
#' mean of the other values.
#'
#' @section Split plots:
#' A factor in `hard` is hard to change, and stays constant within each block.
#' The blocks are then whole plots. For example, `blocks = 6, hard = "Heat"`
#' gives six oven loads, each at one heat. For a split-split plot or a strip
#' plot, say which blocking factor holds each hard factor constant, as in
#' `hard = list(Row = "Tillage", Col = "Water")`.
#'
#' With `hard`, all blocking factors are random, and the criterion is that of
#' generalized least squares at the `variance_ratio`.
#'
#' Hard factors are tested against the variation between whole plots. Three
#' heats in three loads leave no degrees of freedom for that test, and the
#' printed plan says so. It counts the degrees of freedom that the whole plots
#' add to the model. [design_strata()] may show fewer, because it also subtracts
#' the terms that lie partly between whole plots.
#'
#' @section Large variety trials:
#' One qualitative factor can have from 256 to 2,000 levels, such as the entries
#' of a breeding trial. Its levels are replicated as evenly as the runs allow.
#' It must be a main effect, the criterion must be `"D"`, and it cannot be in
#' `hard` or `exclude`. Any other factors are planned first, and the entries are
#' fitted around them. Such a plan has no word length pattern or strength.
#'
#' For checks or partial replication, list each entry as often as it is to be
#' sown, and let [assign_blocks()] place the plots.
#'
#' @section Choice experiments:
#' A discrete choice experiment is a block design. Each question is a block, and
#' each of its alternatives is a run. For example, nine questions with three
#' alternatives are `runs = 27, blocks = 9`. [fit_experiment()] fits linear
#' models only, so it suits ratings but not choices. Analyse those with a
#' conditional logit model that has the questions as strata, as in
#' `survival::clogit(Chosen ~ Price + Brand + strata(Block))`.
#'
#' @family guides
#' @concept blocking
#' @concept whole plot
#' @concept conditional logit
#' @concept hard-to-change factor
#' @examples
#' # A resolvable design: four complete replicates of three blocks.
#' find_design(list(Variety = 1:9), blocks = list(Rep = 4, Block = 3))
#'
#' # Named animals in cages, with their weight as a covariate.
#' mice <- data.frame(
#'   Mouse = paste0("m", 1:12), Cage = rep(1:3, 4),
#'   Weight = c(21, 24, 27, 22, 29, 25, 23, 28, 26, 20, 30, 24)
#' )
#' plan <- find_design(
#'   list(Diet = c("chow", "fat")),
#'   blocks = mice, quantitative = "Weight"
#' )
#' run_sheet(plan, seed = 1)
#'
#' # A split plot: six oven loads of three loaves.
#' find_design(
#'   list(Heat = c(200, 240), Flour = c("rye", "spelt", "wheat")),
#'   runs = 18, blocks = list(Load = 6), hard = "Heat", model = ~ Heat * Flour
#' )
#' @name design_layouts
NULL
