#' How factors, blocks and responses are guessed
#'
#' A plain data frame or file often holds more than its factors: run numbers,
#' blocks, responses and notes. If you do not say which is which, the package
#' guesses. This page and [column_names] give the rules.
#'
#' The guess can be wrong, so check it. A message names the columns that were
#' left out and says why, and the report of [assess_design()] opens with a call
#' that you can correct. To avoid the guess, give a formula such as
#' `yield ~ N + P + K + Error(block)`; see [model_formulas]. A run sheet needs
#' no guess.
#'
#' Leaving out a real factor would make a bad design look good, so the rules are
#' cautious. A column is never left out only because it is unbalanced. Nor is it
#' left out only for a name such as `y` or `Task`, if its values look like those
#' of a factor. A doubtful column counts as a factor, and a message gives the
#' call that leaves it out.
#'
#' @section Relations between columns:
#' These rules apply whatever a column is called. Most of them need a table that
#' has a response. In a design without results, the same relation may be a flaw
#' of the design, so it is only pointed out. A column is *numbered* if it has
#' values such as 1, 2, 3, or `B1`, `B2`, or `I`, `II`.
#'
#' * A *coded copy* groups the runs just as another column does, as -1 and 1 may
#'   repeat 150 and 200. It is left out if the table has at least two such
#'   pairs, if it has four or more levels, or if the two names are alike.
#' * A *treatment label* has one value for each combination of two or more
#'   factors, such as `T1` to `T6` for a 2 by 3 factorial.
#' * A *model term* can be computed from the factors in its name, such as `AB`
#'   or `x1sq`.
#' * A *position* identifies each run together with the blocks, or with a second
#'   such column, as a plot number within blocks does. It follows the order of
#'   the rows, and is not crossed with the factors.
#' * A *point type* has one value that marks exactly the centre runs.
#' * A *choice index* numbers the questions of a survey, or the alternatives
#'   within each. It stands beside a column that marks one choice for each
#'   question.
#'
#' @section Blocks:
#' A column is taken as blocks in these cases.
#'
#' * It is numbered, and each of its groups lies within one level of a factor or
#'   within one block. Subjects, batches and whole plots are like this. In
#'   `CO2`, for example, each `Plant` has one `Type` and one `Treatment`.
#' * It is the only numbered column, and each of its levels has every treatment
#'   once. It needs at least eight levels if there is one factor, and twelve if
#'   there are several.
#' * It is named `Run`, its values repeat, and it is not a treatment label. An
#'   example is a furnace run that holds several wafers.
#' * It stands where Minitab puts its blocks: after the two run orders and the
#'   point type.
#'
#' A complete block is crossed with the factors just as another factor would be,
#' so usually only its name can tell. In a table with a response, a numbered
#' column is a block if it is named like a block or a replicate, in any of a
#' dozen languages. The same holds if it is named like an experimental unit,
#' such as `Subject`, `Litter`, `Batch` or `Day`.
#'
#' The rows and columns of a field are blocks if the treatments are balanced
#' over them, as in a Latin square. Otherwise they are positions, and the report
#' also judges the design with them as blocks.
#'
#' @section Unusable columns:
#' A column is left out as unusable, and named, if it has empty cells, or if it
#' has so many values that they could be either settings or measurements. If the
#' table has no response, [as_coded_design()] and measures such as [gwlp()] stop
#' with an error instead. The error gives a call that you can copy.
#'
#' The constant column of a Hadamard matrix is left out. If the matrix has no
#' such column, a message says how to normalize it.
#'
#' @name column_roles
#' @family input and output
#' @examples
#' # The blocks and the yield are recognized, and left out.
#' as_coded_design(npk)
#'
#' # A formula replaces the guess.
#' as_coded_design(npk, ~ block + N + P)
#'
#' # Each plant has one type and one treatment, so the plants are blocks.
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
