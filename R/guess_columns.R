#' Which columns are factors
#'
#' A bare table holds more than its factors, and nothing says which they are.
#' The columns below are then guessed to be something else. A message says which
#' and why, and the report of [assess_design()] opens with the guess as a call
#' to correct. A formula replaces the guess, and a run sheet needs none; see
#' [as_experiment()].
#'
#' Dropping a real factor would make a bad design look good. So being unbalanced
#' is never enough, and neither is a name such as `y` or `Task` whose values are
#' those of a factor. Where doubt stays, the column is counted, and a message
#' names it and gives the call that leaves it out.
#'
#' @section By their relations:
#' These hold whatever a column is called. Most need a table with a response: in
#' a bare design the relation may be a flaw, and is only pointed out. A column
#' is *numbered* if its values are like 1, 2, 3 or `B1`, `B2` or `I`, `II`.
#'
#' | role | relation |
#' | --- | --- |
#' | coded copy | the same groups of runs as another column, in codes; in two pairs or more, with four levels or more, or under a like name |
#' | treatment label | one value for each combination of two or more factors |
#' | model term | follows from the factors in its name, as `AB` or `x1sq` |
#' | block | numbered, with its groups within those of a factor or block: a subject, batch or whole plot |
#' | block | the only numbered column, each of whose levels has every treatment once; with eight levels or more beside one factor, and twelve beside several |
#' | block | `Run`, if it repeats and is no treatment label; the column after Minitab's two orders and point type |
#' | position | with the blocks or a second such column it names each run once, in the order of the rows, and it is not crossed with the factors |
#' | point type | one of its values marks just the runs at the centre |
#' | choice index | counts the alternatives of each question, or names the questions, beside a column with one choice in each |
#'
#' A complete block is crossed with the factors just as another factor is, so
#' there a name must settle it. In a table with a response, a numbered column is
#' a block if it is named like a block or replicate, in any of a dozen
#' languages, or like a unit, such as `Subject`, `Litter`, `Batch` or `Day`.
#' Rows and columns are blocks if the treatments are balanced over them, and
#' else positions; the report then adds the verdict with them as blocks.
#'
#' @section By their names and values:
#' Names match in any letter case and punctuation.
#'
#' | role | name | values |
#' | --- | --- | --- |
#' | bookkeeping | `Run`, `RunOrder`, `Std`, `StdOrder`, `run.no` and the like | any |
#' | bookkeeping | `CenterPt`, `PtType`, `Space Type` | any; 0 or `Center` marks a centre run |
#' | bookkeeping | `Trial`, `Nexp`, `Obs`, `ID`, `CARD_`, `X`, none; `name`, JMP's `Pattern` | a label for each run |
#' | bookkeeping* | agricolae's `plots`, `splots`, `r` | in a table that starts with `plots` |
#' | notes | `Note`, `Comment`, `Remark` | any |
#' | block | `Block`, `Blocks`, `Block1` | any |
#' | block* | `blockID`, `Blocksa`; `rep`, `Replicate`; `WP`, `Whole Plots` | numbered; with most runs repeated in another; with a factor fixed in each |
#' | response* | `y`, `Y1`, `Response`, `Result`, `Yield`, `Score`, `Rating`, `Mean`, `S/N` | no R factor, and neither nearly even, nor crossed with the factors, nor with their settings |
#' | response* | any, beside R factors or other responses | several numbers that recur unevenly, unless round or evenly spaced like doses and prices |
#' | response | any | unevenly spaced numbers, most of them different or over ten in all |
#' | run label | any | other text, or the next whole number, in each run |
#' | coded copy | `Heat_coded` or `Heat_actual` beside `Heat` | the same levels in the same runs |
#' | choice index | `Version`, `Task`, `Concept`; `Question`, `Alternative`; `respID`, `qID`, `altID` | each question's alternatives in order, and not crossed with the factors |
#' | card status* | SPSS's `STATUS_` | 0 or `Design`; holdout and simulation runs are left out |
#' | dummy coding* | `Dye1`, `Dye2` or `Lid_cork`, `Lid_wax` | 0 and 1, never both 1. Two or more such stems become a factor each; `factors` can name a lone one |
#' | dummy | `e1`, `e2` in an export of DoE.base | any |
#' | constant, empty, incomplete | any | one value; none; distinct ones that stop before the last runs |
#'
#' A file of [write_designs()] must read back whole. So relations and the
#' roles with a star take no column from a file in which every column could be a
#' factor, and only raise a doubt there.
#'
#' A column with empty cells, or whose many values could be settings or
#' measurements, is left out as unusable and named. Only where a table has no
#' response do [as_coded_design()] and the measures refuse it, with a call to
#' paste. A Hadamard matrix loses its constant column; if it has none, a message
#' says how to normalise it.
#'
#' @name column_roles
#' @family input and output
#' @examples
#' as_coded_design(npk)
#' as_coded_design(npk, ~ block + N + P)
#' as_coded_design(CO2)
NULL

# Proposes a role for each column of a source that has its values. Dropping a
# factor makes a bad design look good, which is the worse mistake: so a guess
# needs agreeing values, and never takes the last factors.
guess_columns <- function(source) {
  if (!source$origin %in% c("array", "coded")) {
    source$within <- column_nesting(source$values)
  }
  for (kind in kinds_of(source$origin)) source <- apply_kind(source, kind)
  if (is_plain_file(source)) hints_as_doubts(source) else source
}

kinds_of <- local({
  known <- list()
  function(origin) {
    known[[origin]] <<- known[[origin]] %||%
      Filter(function(kind) origin %in% kind$origins, column_kinds())
    known[[origin]]
  }
})

# A finder may return a list with its `columns`, and any of these: their own
# `role`, `reason` and whether it `is_sure` of each; the `holdout` runs, the
# `center` runs or the `questions` of a survey; and factors that it has `joined`
# from its columns, to stand in `places`.
apply_kind <- function(source, kind) {
  is_factor <- source$roles == "factor"
  has_runs <- lengths(lapply(source$values, `[[`, "index")) > 0
  is_open <- is_factor & has_runs & source$doubts == "" &
    (!source$certain | kind$role == "empty")
  if (kind$pattern != "") {
    is_open <- is_open & has_match(kind$pattern, source$words)
  }
  found <- if (any(is_open)) kind$finds(source, which(is_open))
  if (!is.list(found)) found <- list(columns = found)
  taken <- found$columns
  if (length(taken) == 0) {
    return(source)
  }
  own <- function(part) rep_len(found[[part]] %||% kind[[part]], length(taken))
  is_sure <- rep_len(found$is_sure %||% (kind$basis != "doubt"), length(taken))
  is_guess <- kind$basis %in% c("values", "hint") && kind$role != "unclear"
  if (is_guess && sum(is_factor) + length(found$joined) == sum(is_sure)) {
    return(source)
  }
  source$basis[taken] <- ifelse(is_sure, kind$basis, "doubt")
  source$doubts[taken[!is_sure]] <- own("role")[!is_sure]
  source$roles[taken[is_sure]] <- own("role")[is_sure]
  source$reasons[taken[is_sure]] <- own("reason")[is_sure]
  runs <- intersect(names(found), c("holdout", "center", "questions"))
  source[runs] <- found[runs]
  role <- if (kind$basis == "doubt") "spare" else "factor"
  add_columns(source, found$joined, role, found$places %||% Inf)
}

# Could write_designs() have written it? That has always marked, with an
# apostrophe, the columns that look measured and those of the "mark" kinds.
is_plain_file <- function(source) {
  is_unwritten <- function(values) {
    anyNA(values$index) || looks_measured(values) ||
      length(values$counts) > cpp_limits()$levels
  }
  source$origin == "file" && !"bookkeeping" %in% source$roles &&
    !"mark" %in% source$basis && "hint" %in% source$basis &&
    !any(vapply(source$values[!source$certain], is_unwritten, NA))
}

hints_as_doubts <- function(source) {
  hinted <- source$basis == "hint"
  source$doubts[hinted] <- source$roles[hinted]
  if ("point type" %in% source$roles) source["center"] <- list(NULL)
  source$roles[hinted] <- "factor"
  source$roles[source$basis == "joined"] <- "spare"
  source$reasons[hinted] <- ""
  source
}
