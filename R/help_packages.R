#' Coming from DoE.base, FrF2, AlgDesign, skpr or blocksdesign
#'
#' Each table leads from a call of another package to the call that does the
#' same job here. Where the other package returns randomized runs, pass our plan
#' on to [run_sheet()]. Where it builds a design, ours may be another design for
#' the same request.
#'
#' A long call goes on in the next row. The calls use these objects:
#'
#' ```r
#' x <- DoE.base::L18
#' two <- rep(2, 7)
#' first <- FrF2::FrF2(8, 7)
#' abc <- list(A = c(-1, 0, 1), B = c(-1, 0, 1), C = c(-1, 0, 1))
#' grid <- expand.grid(abc)
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1))
#' ```
#'
#' Designs of all five packages can be passed to our functions as they are; see
#' [design_objects]. [as_doe_design()] converts the other way.
#' `vignette("catalogues")` translates the calls of OApackage.
#'
#' @section DoE.base:
#' DoE.base starts a word length pattern with \eqn{A_0 = 1}. Here it starts with
#' \eqn{A_1}, so that element 3 is \eqn{A_3}.
#'
#' | DoE.base | aberration |
#' | --- | --- |
#' | `fac.design(nlevels = c(2, 3))` | `find_design(c(2, 3), 6)` |
#' | `oa.design(nlevels = rep(3, 5))` | `find_design(rep(3, 5))` |
#' | `oa.min3(x, c(2, 3, 3))` | `best_columns(x, c(2, 3, 3),` |
#' | | `  max_order = 3)` |
#' | `oa.min34(x, c(2, 3, 3, 3))` | `best_columns(x, c(2, 3, 3, 3),` |
#' | | `  max_order = 4)` |
#' | `oa.maxGR(x, c(3, 3, 3))` | `best_columns(x, c(3, 3, 3),` |
#' | | `  "resolution")` |
#' | `GWLP(x)` | `gwlp(x)` |
#' | `lengths(x)` | `gwlp(x)[2:5]` |
#' | `length3(x)` | `gwlp(x, 3)[3]` |
#' | `P3.3(x)` | `projection_table(x, 3)` |
#' | `P3.3(x, rela = TRUE)` | `projection_table(x, 3, "relative")` |
#' | `GRind(x)` | `generalized_resolution(x)` |
#' | `GRind(x)$ARFT` | `projection_table(x, 3, "average_r2")` |
#' | `GRind(x)$SCFT` | `projection_table(x, 3, "canonical")` |
#' | `ICFTs(x)` | `projection_table(x, 3, "contribution")` |
#' | `lowerbound_AR(18, rep(3, 4), 3)` | `gwlp_lower_bound(18, rep(3, 4), 3)` |
#'
#' @section FrF2:
#' Without `regular = TRUE`, the plan may be a nonregular design with less
#' aliasing.
#'
#' | FrF2 | aberration |
#' | --- | --- |
#' | `FrF2(16, 7)` | `find_design(two, 16, regular = TRUE)` |
#' | `FrF2(nfactors = 7,` | `find_design(two, resolution = 5,` |
#' | `  resolution = 5)` | `  regular = TRUE)` |
#' | `FrF2(32, 7, blocks = 2)` | `find_design(two, 32, blocks = 2,` |
#' | | `  regular = TRUE)` |
#' | `FrF2(32, 7, estimable = "AB")` | `find_design(two, 32,` |
#' | | `  model = ~ . + X1:X2)` |
#' | `FrF2(16, 7, WPs = 4,` | `find_design(two, 16, blocks = 4,` |
#' | `  nfac.WP = 2)` | `  hard = c("X1", "X2"))` |
#' | `pb(12, 7)` | `find_design(two, 12)` |
#' | `fold.design(first)` | `find_design(two, 16, keep = first)` |
#' | `design.info(first)$aliased` | `effect_aliases(first)` |
#'
#' @section AlgDesign:
#' [find_design()] needs no list of candidates. Use [select_runs()] where only
#' certain runs are possible. `eval.design()` gives the same D-efficiency if the
#' columns of its model matrix are coded as in [design_efficiency()].
#'
#' | AlgDesign | aberration |
#' | --- | --- |
#' | `gen.factorial(3, 3)` | `find_design(abc, 27)` |
#' | `optFederov(~ quad(.), grid, 14)` | `find_design(abc, 14, model = ~ quad(.))` |
#' | `optFederov(~ .^2, grid[-1, ], 9)` | `select_runs(grid[-1, ], 9, ~ .^2)` |
#' | `optFederov(~ quad(.), grid, 14,` | `select_runs(grid, 14, ~ quad(.),` |
#' | `  criterion = "I")` | `  criterion = "I")` |
#' | `optBlock(~ .^2, cube, c(4, 4))` | `assign_blocks(cube, 2, ~ .^2)` |
#' | `eval.design(~ ., cube)` | `design_efficiency(cube, ~ .)` |
#'
#' @section skpr:
#' skpr builds a split plot in two calls, and we do so in one. [design_power()]
#' says where its conventions for power differ from those of skpr. `plot()`
#' draws the results of the last two calls.
#'
#' | skpr | aberration |
#' | --- | --- |
#' | `gen_design(grid, ~ .^2, 12)` | `select_runs(grid, 12, ~ .^2,` |
#' | | `  replace = TRUE)` |
#' | | |
#' | `gen_design(grid, ~ . + I(A^2),` | `find_design(abc, 12, model = ~ . + I(A^2),` |
#' | `  12, optimality = "I")` | `  quantitative = TRUE, criterion = "I")` |
#' | | |
#' | `gen_design(grid, ~ ., 12,` | `find_design(abc, 12, blocks = 3,` |
#' | `  blocksizes = 4,` | `  quantitative = TRUE)` |
#' | `  add_blocking_columns = TRUE)` | |
#' | | |
#' | `gen_design(grid, ~ ., 12,` | `find_design(abc, 12, blocks = 4,` |
#' | `  splitplotdesign =` | `  hard = "A", quantitative = TRUE)` |
#' | `  gen_design(grid, ~ A, 4))` | |
#' | | |
#' | `gen_design(grid, ~ ., 12,` | `find_design(abc, 12, keep = cube,` |
#' | `  augmentdesign = cube)` | `  quantitative = TRUE)` |
#' | | |
#' | `eval_design(cube, ~ .,` | `design_power(cube, ~ ., effect = 2)` |
#' | `  effectsize = 2)` | |
#' | | |
#' | `plot_fds(gen_design(cube, ~ ., 8),` | `prediction_variance(cube, ~ .,` |
#' | `  plot = FALSE)` | `  quantitative = TRUE)` |
#' | | |
#' | `plot_correlations(` | `effect_aliases(find_design(abc, 6,` |
#' | `  gen_design(grid, ~ ., 6))` | `  quantitative = TRUE))` |
#'
#' @section blocksdesign:
#' | blocksdesign | aberration |
#' | --- | --- |
#' | `blocks(12, 3, list(3, 3))` | `find_design(c(Variety = 12),` |
#' | | `  blocks = list(Rep = 3, Block = 3))` |
#' | | |
#' | `design(gl(6, 4), expand.grid(` | `assign_blocks(data.frame(T = gl(6, 4)),` |
#' | `  Row = gl(4, 1), Col = gl(6, 1)))` | `  expand.grid(Row = 1:4, Col = 1:6))` |
#' | | |
#' | `fraction(grid, 10, ~ A * B + C)` | `select_runs(grid, 10, ~ A * B + C,` |
#' | | `  replace = TRUE)` |
#' | | |
#' | `MOLS(5, 1, 2)` | `find_design(c(A = 5, B = 5),` |
#' | | `  blocks = expand.grid(Row = 1:5, Col = 1:5))` |
#'
#' @seealso [design_names] leads from the name of a design to its call.
#' @family guides
#' @concept optFederov
#' @concept oa.design
#' @examples
#' # What FrF2(16, 7) does.
#' run_sheet(find_design(rep(2, 7), 16, regular = TRUE), seed = 1)
#' @name other_packages
NULL
