#' Designs by name: the call for each classical design
#'
#' Find the design that you know in the tables below, and change the numbers.
#' `rep(2, 7)` stands for seven two-level factors, and the number after the
#' factors is the number of runs. To name the factors and their levels, give a
#' list such as `list(Tin = c("steel", "glass"), Heat = c(200, 220, 240))`.
#' Then [run_sheet()] randomizes the plan, and [fit_experiment()] analyses it.
#'
#' Most of these designs come from a search, and not from a catalogue. So the
#' runs and columns need not be those of your textbook, and the same calls work
#' at sizes that no textbook lists. Say in `model` which interactions you need:
#' the call for Taguchi's L18 does so for the one that his array keeps clear.
#'
#' A long call goes on in the next row. Some calls use these objects:
#'
#' ```r
#' first <- find_design(rep(2, 7), 8)
#' unit <- continuous(0, 1, step = 0.25)
#' three <- list(A = unit, B = unit, C = unit)
#' square <- expand.grid(Row = 1:5, Col = 1:5)
#' cars <- mtcars[c("wt", "hp")]
#' ```
#'
#' @section Factorial and screening designs:
#' | design | call |
#' | --- | --- |
#' | Full factorial | `find_design(c(2, 2, 3), 12)` |
#' | Fractional factorial | `find_design(rep(2, 7), 16, regular = TRUE)` |
#' | Resolution V | `find_design(rep(2, 8), resolution = 5)` |
#' | Blocked factorial | `find_design(rep(2, 5), 32, blocks = 4)` |
#' | Plackett-Burman | `find_design(rep(2, 11), 12)` |
#' | Orthogonal array | `find_design(c(4, 2, 2, 2, 2), 8)` |
#' | Taguchi L9 | `find_design(rep(3, 4), 9)` |
#' | Taguchi L18 | `find_design(c(2, rep(3, 7)), 18,` |
#' | | `  model = ~ . + X1:X2)` |
#' | Nearly orthogonal array | `find_design(c(2, 2, 3, 3, 3), 12)` |
#' | Supersaturated | `find_design(rep(2, 10), 6)` |
#' | Fold-over | `find_design(rep(2, 7), 16, keep = first)` |
#' | Definitive screening | `find_design(rep(list(unit), 6), 13,` |
#' | | `  model = ~ . + I(.^2), resolution = 4)` |
#' | Robust parameter | `find_design(c(A = 2, B = 2, C = 2, Noise = 2), 12,` |
#' | | `  model = ~ (A + B + C) * Noise)` |
#' | Conjoint analysis | `find_design(c(Price = 3, Brand = 3, Size = 3), 9)` |
#'
#' @section Optimal and response surface designs:
#' | design | call |
#' | --- | --- |
#' | D-optimal | `find_design(three, 8, model = ~ .^2)` |
#' | A-optimal | `find_design(three, 12, criterion = "A")` |
#' | I-optimal | `find_design(three, 16, model = ~ quad(.),` |
#' | | `  criterion = "I")` |
#' | Response surface | `find_design(three, 15, model = ~ quad(.))` |
#' | Centre points | `run_sheet(find_design(three, 8), center = 3)` |
#' | Constrained region | `find_design(three, 10, exclude = ~ A + B > 1.5)` |
#' | Mixture | `find_design(three, 6, model = ~ 0 + .^2,` |
#' | | `  exclude = ~ A + B + C != 1)` |
#' | Candidate set | `select_runs(cars, 8, ~ wt * hp)` |
#'
#' @section Blocks, squares and split plots:
#' | design | call |
#' | --- | --- |
#' | Completely randomized | `find_design(c(Diet = 4), 20)` |
#' | Randomized complete block | `find_design(c(Diet = 4), 20, blocks = 5)` |
#' | Balanced incomplete block | `find_design(c(Wine = 7), 21, blocks = 7)` |
#' | Lattice | `find_design(c(Variety = 16),` |
#' | | `  blocks = list(Rep = 3, Block = 4))` |
#' | Alpha | `find_design(c(Variety = 20),` |
#' | | `  blocks = list(Rep = 2, Block = 5))` |
#' | Augmented block | `assign_blocks(data.frame(Entry = c(1:20,` |
#' | | `  rep(c("Ajax", "Bolt"), 4))), 4)` |
#' | Latin square | `find_design(c(Diet = 5), blocks = square)` |
#' | Graeco-Latin square | `find_design(c(A = 5, B = 5), blocks = square)` |
#' | Youden square, Row-column | `find_design(c(Diet = 7),` |
#' | | `  blocks = expand.grid(Row = 1:3, Col = 1:7))` |
#' | Split plot | `find_design(c(A = 3, B = 4), 36, model = ~ A * B,` |
#' | | `  blocks = list(Rep = 3, Plot = 3), hard = "A")` |
#' | Split-split plot | `find_design(c(A = 2, B = 2, C = 2), 24,` |
#' | | `  blocks = list(Plot = 6, Sub = 2),` |
#' | | `  hard = list(Plot = "A", Sub = "B"))` |
#' | Strip plot | `find_design(c(A = 2, B = 3), model = ~ A * B,` |
#' | | `  blocks = expand.grid(Row = 1:4, Col = 1:6),` |
#' | | `  hard = list(Row = "A", Col = "B"))` |
#' | Discrete choice | `find_design(c(3, 3, 3), 27, blocks = 9)` |
#' | Samples in batches | `assign_blocks(cars, 4, ~ wt + hp,` |
#' | | `  quantitative = TRUE)` |
#'
#' @section Sample size and power:
#' | question | call |
#' | --- | --- |
#' | Sample size | `run_sizes(c(Diet = 4), effect = 1.5)` |
#' | Power | `design_power(find_design(c(Diet = 4), 20), effect = 2)` |
#'
#' @section Designs that the package does not build:
#' Central composite and Box-Behnken designs come from the package rsm. An
#' I-optimal design does the same job at any size, and [compare_efficiency()]
#' sets the two side by side. A crossover trial can be planned as rows and
#' columns, but it will not be balanced for carry-over effects. There are no
#' space-filling or Latin hypercube designs, and no optimal designs for
#' nonlinear models.
#'
#' @seealso [other_packages] translates the calls of other packages.
#' @family guides
#' @concept full factorial design
#' @concept fractional factorial design
#' @concept resolution V design
#' @concept blocked factorial design
#' @concept Plackett-Burman design
#' @concept orthogonal array
#' @concept Taguchi L9 design
#' @concept Taguchi L18 design
#' @concept nearly orthogonal array
#' @concept supersaturated design
#' @concept fold-over design (foldover)
#' @concept definitive screening design (DSD)
#' @concept robust parameter design
#' @concept conjoint analysis
#' @concept D-optimal design
#' @concept A-optimal design
#' @concept I-optimal design
#' @concept response surface design (RSM)
#' @concept centre points (center points)
#' @concept constrained region
#' @concept mixture design (simplex lattice)
#' @concept candidate set
#' @concept completely randomized design (CRD)
#' @concept randomized complete block design (RCBD)
#' @concept balanced incomplete block design (BIBD)
#' @concept lattice design
#' @concept alpha design
#' @concept augmented block design
#' @concept Latin square design
#' @concept Graeco-Latin square design
#' @concept Youden square design
#' @concept row-column design
#' @concept split plot design (split-plot)
#' @concept split-split plot design
#' @concept strip plot design
#' @concept discrete choice experiment
#' @concept samples in batches
#' @concept sample size
#' @concept power
#' @concept central composite design
#' @concept Box-Behnken design
#' @concept crossover design
#' @concept Latin hypercube
#' @examples
#' # A Latin square, randomized by rows and by columns.
#' square <- expand.grid(Row = 1:4, Col = 1:4)
#' plan <- find_design(list(Diet = LETTERS[1:4]), blocks = square)
#' run_sheet(plan, seed = 1)
#' @name design_names
NULL
