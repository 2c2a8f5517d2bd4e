#' Designs from other packages, and other accepted objects
#'
#' Wherever a function of this package takes a design, you can give it any of
#' the objects below, as in `gwlp(FrF2::FrF2(8, 4))`. This page says which of
#' their columns count as factors. Call [as_coded_design()] to see the result
#' for your own object. To translate the calls of other packages into ours, see
#' [other_packages].
#'
#' @section Objects of R and of this package:
#' * In a matrix, such as an `oa` of DoE.base or an array of lhs, all columns
#'   are factors. Only the constant column of a Hadamard matrix is left out.
#' * In a data frame, such as one from conf.design, the responses, blocks, run
#'   numbers and the like are left out; see [column_roles].
#' * For a `table` or `xtabs`, the dimensions are the factors, and each cell
#'   gives the number of runs.
#' * For a fit of `lm()`, `glm()`, `aov()`, nlme or lme4, the factors are the
#'   variables of the model, in the runs that the fit used. The response,
#'   covariates, blocks, `Error()` strata and random groups are left out.
#' * For a result of [find_design()] or [best_columns()], the factors are those
#'   of its element `design`, without any blocks.
#' * A result of [run_sheet()] or [as_experiment()] has the factors that it
#'   records.
#' * In a `coded_design`, numeric columns, such as an added response, are left
#'   out.
#' * A [counting_function()] stands for the design that it counts.
#'
#' @section Objects of other packages:
#' * A `design` of DoE.base or FrF2 has the factors that it records, even if you
#'   renamed them. Responses, blocks and dummy columns are left out. So are
#'   centre runs, including those of any part of a crossed design.
#' * A design of skpr has the factors of its candidate set, without blocks and
#'   responses.
#' * A result of blocksdesign, or its `$Design`, has its treatments as factors,
#'   without blocks and plot numbers.
#' * For a result of AlgDesign, its `$design` is used. The column `Rep..` says
#'   how often each run is repeated.
#' * For a result of agricolae, the treatments in its `$book` are used, without
#'   plot numbers, blocks, rows and columns.
#' * A `coded.data` object of rsm has its coded variables as factors, without
#'   run orders, responses and blocks. Centre runs are left out, unless they are
#'   the middle run of a three-level array.
#' * An edibble table has its treatments as factors, without units and records.
#' * For a `planordesign` of planor, its slot `design` is used, without
#'   `InitialUNITS` and blocks.
#'
#' @section Layouts of other packages:
#' Some of these objects also pass their layout to [design_strata()],
#' [design_power()] and [fit_experiment()], whatever the order of their rows.
#'
#' * DoE.base and FrF2 pass on blocks, whole plots, and the runs that
#'   `repeat.only` measures several times. The inner runs of a parameter design
#'   become whole plots. Sort such a design with `[`. dplyr does not reorder its
#'   `run.order()`, so replicates could then be told apart only by their order.
#' * skpr passes on its variance ratios, its model, and the blocks and whole
#'   plots in its row names or in `Block1`, `Block2`, ... Its numeric factors
#'   are quantitative.
#' * blocksdesign passes on its model and its blocks, each as a main effect. The
#'   rows and columns of its Latin squares are blocks.
#' * agricolae passes on replicates, blocks, rows and columns, whole plots and
#'   strips. Give the whole result, because `$book` alone does not show the
#'   strips.
#'
#' Add results with `design$Yield <- ...` or `DoE.base::add.response()`, and
#' enter `NA` for a lost run. Using `cbind()` or deleting rows can strip the
#' attributes that hold the layout.
#'
#' @name design_objects
#' @family input and output
#' @concept import designs
#' @concept agricolae
#' @concept rsm
#' @concept edibble
#' @concept planor
#' @examples
#' # A fitted model and a table of counts, as designs.
#' gwlp(aov(breaks ~ wool * tension, warpbreaks))
#' gwlp(xtabs(~ cyl + am, mtcars))
NULL
