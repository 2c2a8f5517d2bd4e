#' Column names that are recognized in a table
#'
#' When the package guesses the roles of a table's columns, it looks at their
#' names and values as well as at the relations that [column_roles] describes.
#' This page lists the columns that are then not taken as factors. Letter case
#' and punctuation do not matter, so `RunOrder` and `run.order` are the same
#' name.
#'
#' Some rules are marked as weak. In a file whose columns could all be factors,
#' they only raise a doubt and leave nothing out, and the same holds for the
#' rules on relations. This lets a file of [write_designs()] be read back whole.
#'
#' @section Bookkeeping:
#' * `Run`, `RunOrder`, `Std`, `StdOrder`, `run.no` and the like are run
#'   numbers.
#' * `CenterPt`, `PtType` and `Space Type` give the type of a point. The value 0
#'   or `Center` marks a centre run.
#' * `Trial`, `Nexp`, `Obs`, `ID`, `CARD_`, `X`, `name`, JMP's `Pattern` and a
#'   column without a name are left out if they identify each run.
#' * A column of any name is a run label if every run has a different text, or
#'   if it counts the runs in whole numbers.
#' * `plots`, `splots` and `r` are left out of a table that starts with `plots`,
#'   as a field book of agricolae does (weak).
#' * `Note`, `Comment` and `Remark` are notes.
#'
#' @section Blocks:
#' * `Block`, `Blocks` and `Block1` are always blocks.
#' * Names such as `blockID` and `Blocksa` are blocks if their values are
#'   numbered, as 1, 2, 3 or `B1`, `B2` are (weak).
#' * `rep` and `Replicate` are blocks if most runs recur in another replicate
#'   (weak).
#' * `WP` and `Whole Plots` are blocks if some factor is constant within each of
#'   them (weak).
#'
#' @section Responses:
#' * A column of any name is a response if it holds unevenly spaced numbers, and
#'   either most of them differ or there are more than ten different ones.
#' * `y`, `Y1`, `Response`, `Result`, `Yield`, `Score`, `Rating`, `Mean` and
#'   `S/N` are responses, unless they look like factors (weak). A column looks
#'   like a factor if it is an R factor, is nearly balanced, is crossed with the
#'   factors, or has the same settings as they have.
#' * Beside R factors or other responses, a column of any name is a response if
#'   it has several numbers that recur unevenly, as counts do (weak). Round or
#'   evenly spaced numbers, such as doses and prices, stay factors.
#'
#' @section Surveys:
#' * `Version`, `Task` and `Concept` number the questions and alternatives of a
#'   choice experiment. So do `Question` and `Alternative`, and `respID`, `qID`
#'   and `altID`. The alternatives of each question must be in order, and the
#'   columns must not be crossed with the factors.
#' * In SPSS's `STATUS_`, the value 0 or `Design` marks the runs of the design.
#'   Holdout and simulation runs are left out (weak).
#'
#' @section Copies and spare columns:
#' * `Heat_coded` or `Heat_actual` is a copy of `Heat` if the two group the runs
#'   in the same way.
#' * Columns such as `Dye1` and `Dye2`, or `Lid_cork` and `Lid_wax`, are the
#'   dummy coding of one factor if they hold 0 and 1 and are never both 1. If
#'   the table has at least two such sets, each becomes a factor (weak). To join
#'   a single set, name it in `factors`, as in `factors = c("Lid", "Heat")`.
#' * `e1`, `e2`, ... in a file that DoE.base exported are its unused columns.
#' * A column of any name is left out if it is constant or empty. It is also
#'   left out if its values all differ and stop before the last runs, as a
#'   summary beside the runs does.
#'
#' @name column_names
#' @family input and output
#' @examples
#' runs <- data.frame(
#'   RunOrder = c(3, 1, 4, 2), Heat = c(150, 200, 150, 200),
#'   Heat_coded = c(-1, 1, -1, 1), Stir = c("no", "no", "yes", "yes"),
#'   Yield = c(61.2, 64.8, 70.1, 59.9)
#' )
#' as_coded_design(runs)
NULL
