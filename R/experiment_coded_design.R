#' Code a design
#'
#' Finds the factors in a matrix, a data frame or the object of a design
#' package, and numbers their levels. Every function of the package does this to
#' its `x`, so call it yourself only to see the result or to change a default.
#'
#' @section Order of levels:
#' The order matters for single terms of factors with four or more levels, and
#' is the same in every locale.
#'
#' * An R factor keeps its levels and their order. Unused levels count.
#' * Numbers ascend, and so does text that is all numbers. Numbers that agree to
#'   15 digits are one level.
#' * A run sheet has the settings of its plan, in their order.
#' * The value labels of haven are the levels, in the order of their values.
#' * `-`, `0` and `+` are in that order. Other text is in C-locale order.
#'
#' A factor with a missing or empty cell or with one level, a list column and a
#' repeated name are errors. A label that occurs once and nearly equals another
#' stays a level, and a message names it.
#'
#' @section Objects:
#' One message names any columns or runs that are left out. [column_roles] says
#' how the factors of a bare table are told from its other columns.
#'
#' Centre runs that an object or a column marks are left out. Those of a
#' response surface design stay, unless [run_sheet()] added them: its other runs
#' use the middle settings too, and are no orthogonal array.
#'
#' | `x` | factors | left out |
#' | --- | --- | --- |
#' | matrix, such as a DoE.base `oa` or an lhs array | all columns | the constant of a Hadamard matrix |
#' | data frame, such as from conf.design | all other columns | responses, blocks, labels and the like |
#' | fit of `lm()`, `glm()`, `aov()`, nlme or lme4 | the variables of the model, in the runs that it used | response, covariates, blocks, `Error()` strata, random groups |
#' | `table`, `xtabs` | its dimensions; each cell gives that many runs | |
#' | `design` of DoE.base or FrF2 | those it records, even if renamed | responses, blocks, dummy columns, runs that are centre runs in any crossed part |
#' | design of skpr | those of its candidates | blocks, responses |
#' | blocksdesign list, or its `$Design` | its treatments | blocks, plot numbers |
#' | AlgDesign list | `$design`; `Rep..` repeats runs | |
#' | agricolae list | treatments in `$book` | plot numbers, blocks, rows, columns |
#' | rsm `coded.data` | the coded variables | run orders, responses, blocks, centre runs other than the middle of a three-level array |
#' | edibble table | treatments | units, records |
#' | planor `planordesign` | `@design` | `InitialUNITS`, blocks |
#' | `coded_design` | all other columns | numeric columns, such as a response |
#' | [counting_function()] | the design that it counts | |
#' | result of [find_design()] or [best_columns()] | those of its `design` | a plan's blocking factors |
#' | [run_sheet()], [as_experiment()] | those of its description | all other columns |
#'
#' @section Layouts of other packages:
#' These objects bring their layout to [design_strata()], [design_power()] and
#' [fit_experiment()], in any order of their rows. Add results with `$<-` or
#' `DoE.base::add.response()`, and give a lost run `NA`: `cbind()` and deleting
#' rows can strip the attributes that hold the layout.
#'
#' | package | brings |
#' | --- | --- |
#' | DoE.base, FrF2 | blocks; whole plots; the inner runs of a parameter design, as whole plots; and the runs that `repeat.only` measures several times. Sort with `[`: dplyr leaves `run.order()` behind, so replicates are then told apart by their order |
#' | skpr | blocks and plots from its row names or `Block1`, `Block2`, ...; its variance ratios; and its model, with numbers as quantitative factors |
#' | blocksdesign | its blocks, each as a main effect, and its model. The rows and columns of its Latin squares are blocks |
#' | agricolae | replicates, blocks, rows and columns, whole plots and strips. Give the whole list: `$book` alone does not show strips |
#'
#' @param x A design: a matrix, a data frame, a table or one of the objects
#'   listed in [as_coded_design()].
#' @param factors Formula, character or integer vector: the columns that are
#'   factors, in the order wanted. `NULL` finds them. In a formula such as
#'   `~ N + P + K`, `yield ~ .` or `~ . - Score`, the dot stands for the columns
#'   that would be found.
#' @param levels Declares levels, including those that no run has. Either a list
#'   with a vector of labels per factor, or an integer vector with the number of
#'   levels per factor; codes then start at 0 if the design has a 0 anywhere,
#'   else at 1. With names it may cover only some factors, and a single number
#'   covers all. A column that it covers is never guessed to be something else.
#' @param blocks Logical: treat block columns as factors?
#' @param center Logical: keep centre runs, as one more level of each factor?
#' @param ... Must be empty.
#' @return A data frame of factors, of class `coded_design`. The order of each
#'   factor's levels is its coding 0, 1, ... It holds no other state, so it can
#'   be subset, bound, renamed and modelled like any data frame.
#' @family input and output
#' @examples
#' plan <- expand.grid(Heat = c(150, 175, 200), Stir = c("-", "+"))
#' as_coded_design(plan)
#'
#' plan$Yield <- c(61.2, 64.8, 70.1, 59.9, 66.3, 72.4)
#' as_coded_design(plan)
#' as_coded_design(plan, factors = Yield ~ .)
#' @export
as_coded_design <- function(x, factors = NULL, levels = NULL, blocks = FALSE,
                            center = FALSE, ...) {
  check_given()
  UseMethod("as_coded_design")
}

#' @export
as_coded_design.default <- function(x, factors = NULL, levels = NULL,
                                    blocks = FALSE, center = FALSE, ...) {
  check_no_dots(...)
  options <- read_options(factors, levels, blocks, center)
  code_source(design_source(x), options)$design
}

#' @export
print.coded_design <- function(x, n = 20, ...) {
  is_factor <- vapply(x, is.factor, NA)
  say(
    "A design with ", count_of(nrow(x), "run"), " and ",
    count_of(sum(is_factor), "factor"),
    if (any(is_factor)) {
      paste0(" (", format_levels(vapply(x, nlevels, 1L)[is_factor]), ")")
    }
  )
  print_rows(x, n)
}

# The form that the core takes: `cells` (bytes, column by column, from 0),
# `levels`, `names` and `runs`. Clean matrices and coded designs skip
# as_coded_design(), which would cost more than a small computation does.
pack_design <- function(x) {
  # check_given() would double the time of a small call.
  if (missing(x)) abort_missing("x")
  class <- oldClass(x)[1]
  packed <- if (is.null(class) || class == "oa") {
    cpp_pack_matrix(x)
  } else if (class == "coded_design") {
    cpp_pack_factors(x, FALSE)
  }
  if (!is.null(packed)) {
    return(packed)
  }
  design <- as_coded_design(x)
  cpp_pack_factors(design, TRUE) %||% abort_many_levels(design)
}

# The measures of aliasing keep a level in a byte.
has_many_levels <- function(labels) lengths(labels) > cpp_limits()$levels

fits_in_bytes <- function(design) !any(has_many_levels(lapply(design, levels)))

abort_many_levels <- function(design, counts = vapply(design, nlevels, 1L)) {
  abort_aberration(c("too_large", "design"), c(
    "Column {.val {names(which.max(counts))}} has {big(max(counts))} levels; \\
     the limit is {cpp_limits()$levels} for aliasing and for catalogues.",
    i = "{.fn assess_design}, {.fn design_efficiency}, {.fn design_power} and \\
         {.fn write_run_sheet} take more.",
    i = "If it is not a factor, leave it out with {.arg factors}."
  ))
}
