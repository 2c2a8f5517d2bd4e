# The kinds of column that are not factors. guess_columns() goes down this one
# table, and a column belongs to the first kind that finds it.
#
# `role`    What the column is then.
# `names`   A pattern for its name, as name_words() spells it. A space in the
#           pattern is optional in the name.
# `finds`   Given the source and the positions of the columns whose names fit,
#           returns those whose values agree. A layout returns a list instead:
#           see apply_kind().
# `reason`  What the user is told, unless the role says it all.
# `origins` The sources that it applies to: see new_source().
# `basis`   "mark" for a name or layout that no file of write_designs() has.
#           The rest are guesses: from "values" that no factor has, or from a
#           "hint" that a plain file does not follow. A "doubt" is only said.
column_kind <- function(role, basis, names = "", finds = every_column,
                        reason = "", origins = c("frame", "file")) {
  list(
    role = role, basis = basis, finds = finds, reason = reason,
    pattern = gsub(" ", " ?", names, fixed = TRUE), origins = origins
  )
}

any_name <- function(...) paste0("^(", paste(..., sep = "|"), ")$")

run_number_names <- any_name(
  "run( (no|number|order|no in std order|no std rp))?", "std( order)?",
  "standard order"
)

center_mark_names <- any_name("center pt", "pt type", "space type")

block_names <- any_name("blocks?( [0-9]+)?")

run_label_names <- any_name(
  paste0(
    "(trial|exp|experiment|obs|observation|test|card|case|row|run|profile|",
    "plot)s?( (no|nr|number|id))?"
  ),
  "n exp", "no", "nr", "id", "x", ""
)

treatment_names <- any_name(
  paste0(
    "(trt|treat|treatment|tc|combination|combo|condition|cell)s?",
    "( (no|id|code|label|comb|combination))?"
  ),
  "label", "code", "yates", "profile( id)?", "n exp", "card", "trial", "sample"
)

# The first words count anywhere in a name, as in "Taste score (1-5)", unless
# it names a kind of them.
response_names <- paste0(
  "\\b(response|result|yield|score|rating|outcome|measurement|defect)s?\\b",
  "(?! (type|kind|class|method|mode|scale|format|system|group)\\b)|",
  "^(resp|y|y bar|output|s n|s n r|s n ratio|snra|mean|st dev?|ln s|s(?= 2))",
  "( [0-9]+)*(\\z|(?<=\\by)\\b)"
)

numbered <- "( (id|no|nr|num|number))?"

# Where a choice design says whose question a row belongs to, which question,
# and which of its alternatives it is.
choice_names <- list(
  respondent = any_name(
    paste0("(version|(sys )?resp(ondent)?|survey|case)", numbered), "id"
  ),
  question = any_name(
    paste0("(task|question|scenario|(choice )?set|choice situation)", numbered),
    "q id", "qes"
  ),
  alternative = any_name(paste0("(concept|alternative|alt|option)", numbered)),
  other = any_name("obs id", "profile id", "choice", "chosen")
)

# The words that tell a copy from its original, as in Heat_coded.
copy_affix <- "(un)?coded|code|actual|natural|real|level|label|factor|num|[cf]"

column_kinds <- function() {
  models <- c("frame", "file", "model")
  uneven <- "the name of a response, and values unlike those of a factor"
  list(
    column_kind("empty", "mark", finds = each_column(is_empty)),
    column_kind("block", "mark", finds = find_sheet_layout),
    column_kind("bookkeeping", "mark", run_number_names),
    column_kind("bookkeeping", "mark", center_mark_names),
    column_kind("notes", "mark", any_name("(note|comment|remark)s?")),
    column_kind(
      "one block", "mark", block_names, each_column(is_constant),
      origins = models
    ),
    column_kind("block", "mark", block_names, origins = models),
    column_kind("dummy", "mark", any_name("e [0-9]+"), find_spare_columns),
    column_kind(
      "bookkeeping", "mark", any_name("name", "pattern"),
      each_column(names_runs)
    ),
    column_kind("bookkeeping", "mark", run_label_names, find_run_labels),
    column_kind(
      "bookkeeping", "mark", any_name("run", "std"), find_sheet_numbers,
      origins = "declared"
    ),
    column_kind("response", "mark", finds = find_sheet_responses),
    column_kind(
      "choice index", "mark", paste(choice_names, collapse = "|"),
      find_choice_index, "numbers the questions and alternatives of a survey"
    ),
    column_kind(
      "coded copy", "mark",
      finds = find_coded_copies,
      reason = "the same levels as a column of like name"
    ),
    column_kind(
      "bookkeeping", "hint", any_name("s?plots", "r"), find_field_book_numbers
    ),
    column_kind("card status", "hint", any_name("status"), find_card_status),
    column_kind(
      "constant", "values",
      finds = find_hadamard_constant, origins = c("array", "frame", "file"),
      reason = "the constant column of a Hadamard matrix"
    ),
    column_kind(
      "constant", "values",
      finds = each_column(is_unvaried), origins = models
    ),
    column_kind("response", "hint", response_names, find_responses, uneven),
    column_kind(
      "run label", "values",
      finds = each_column(is_run_label), origins = models,
      reason = "another value in every run"
    ),
    column_kind(
      "response", "values",
      finds = find_measurements, reason = too_many_values
    ),
    column_kind(
      "covariate", "values",
      finds = find_measurements, reason = too_many_values, origins = "model"
    ),
    column_kind(
      "incomplete", "values",
      finds = find_short_columns, reason = "stops well before the last run"
    ),
    column_kind(
      "response", "hint",
      finds = find_uneven_numbers, origins = "frame",
      reason = "numbers beside R factors, and far from equally frequent"
    ),
    column_kind(
      "block", "hint",
      any_name("blocks [a-z]", "random block", paste0("bl(oc)?k", numbered)),
      each_column(numbers_groups),
      origins = models
    ),
    column_kind(
      "block", "hint",
      any_name(paste0("rep(l|lic|licate|lication|etition)?s?", numbered)),
      find_replicates, "the same runs in each replicate", models
    ),
    column_kind(
      "block", "hint",
      any_name(paste0("(w p|(w|whole|main|sub) plot)s?", numbered)),
      find_whole_plots, "whole plots, within which a factor is fixed", models
    ),
    column_kind(
      "treatment label", "hint", treatment_names, find_treatment_labels,
      "one value for each combination of the factors"
    ),
    column_kind(
      "dummy coding", "hint",
      finds = find_dummy_coding, reason = "joined into a factor for each stem"
    ),
    column_kind("response", "doubt", response_names, find_uncrossed),
    column_kind("choice index", "doubt", finds = find_choice_names),
    column_kind("response", "doubt", finds = find_uneven_ends),
    column_kind("dummy coding", "doubt", finds = find_lone_dummies),
    column_kind(
      "unclear", "values",
      finds = find_unclear, origins = c(models, "array", "declared")
    )
  )
}

too_many_values <- "more different values than a factor has"

# Lower case, with one space between words: "StdOrder" and "std.order" are both
# "std order", and "Y1" is "y 1".
name_words <- function(names) {
  spaced <- gsub(
    "(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])|[ -/:-@[-`{-~]+", " ", names,
    perl = TRUE
  )
  gsub("^ | $| (?= )", "", tolower(spaced), perl = TRUE)
}

has_name <- function(words, pattern) {
  has_match(gsub(" ", " ?", pattern, fixed = TRUE), words)
}

is_run_number_name <- function(names) {
  has_name(name_words(names), run_number_names)
}

is_bookkeeping_name <- function(names) {
  is_run_number_name(names) | has_name(name_words(names), center_mark_names)
}

# Could a guess go by one of these names? Labels such as "x" and "id" are left
# to their values, which no added column changes.
is_known_name <- function(names) {
  patterns <- vapply(kinds_of("file"), function(kind) {
    if (identical(kind$finds, find_run_labels)) "" else kind$pattern
  }, "")
  words <- name_words(names)
  Reduce(`|`, lapply(setdiff(patterns, ""), has_match, words))
}
