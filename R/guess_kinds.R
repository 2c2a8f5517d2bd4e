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

# Its `judge` gives the role and the reason: see by_relation(). Names in `...`
# let some columns go first.
related_kind <- function(judge, applies, ...) {
  finder <- by_relation(judge, applies)
  names <- paste(c(...), collapse = "|")
  column_kind("", "hint", finds = function(source, open) {
    finder(source, open[is_called(source, open, names)])
  })
}

column_kinds <- function() {
  models <- c("frame", "file", "model")
  uneven <- "the name of a response, and values unlike those of a factor"
  survey <- "belongs to the questions and answers of a survey"
  list(
    column_kind("empty", "mark", finds = each_column(is_empty)),
    column_kind("bookkeeping", "mark", run_number_names),
    column_kind("bookkeeping", "mark", center_mark_names),
    column_kind("notes", "mark", note_names),
    column_kind(
      "one block", "mark", block_names, each_column(is_constant),
      origins = models
    ),
    column_kind("block", "mark", block_names, origins = models),
    column_kind("dummy", "mark", any_name("e [0-9]+"), find_spare_columns),
    column_kind("bookkeeping", "mark", run_names, each_column(names_runs)),
    column_kind("bookkeeping", "mark", run_label_names, find_run_labels),
    column_kind(
      "bookkeeping", "mark", any_name("run", "std"), find_sheet_numbers,
      origins = "declared"
    ),
    column_kind(
      "choice index", "mark", paste(choice_names, collapse = "|"),
      find_choice_index, survey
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
      "choice index", "hint",
      finds = find_choice_index, reason = survey
    ),
    column_kind("choice index", "doubt", finds = find_choice_names),
    column_kind(
      "response", "hint",
      finds = find_counts, reason = "numbers that recur unevenly or not at all"
    ),
    column_kind("response", "doubt", response_names, find_uncrossed),
    column_kind(
      "run label", "hint",
      finds = find_typed_labels, reason = "another value in every run"
    ),
    column_kind(
      "point type", "hint",
      finds = find_point_type, reason = "marks the runs at the centre"
    ),
    column_kind(
      "block", "hint",
      finds = find_minitab_blocks, reason = "stands where Minitab has blocks"
    ),
    column_kind(
      "block", "hint", paste(group_names, collapse = "|"),
      by_relation(judge_group),
      origins = models
    ),
    column_kind("", "hint", label_names, by_relation(judge_label, has_nesting)),
    related_kind(judge_unit, is_record),
    column_kind("block", "hint", finds = find_blocks_with_gaps),
    related_kind(judge_position, is_record, line_names, position_names),
    related_kind(judge_copy, has_nesting),
    related_kind(judge_product, is_record),
    related_kind(judge_label, has_nesting),
    related_kind(judge_position, is_narrow_record),
    related_kind(judge_nested, has_nesting),
    related_kind(judge_family, has_nesting),
    column_kind(
      "block", "mark",
      finds = find_run_groups, reason = "marks groups of runs",
      origins = c("frame", "file", "declared")
    ),
    column_kind(
      "dummy coding", "hint",
      finds = find_dummy_coding, reason = "joined into a factor for each stem"
    ),
    column_kind("response or covariate", "doubt", finds = find_strays),
    column_kind(
      "block", "hint",
      finds = find_unnamed_blocks,
      reason = "numbered, and crossed with the factors in single runs"
    ),
    column_kind("dummy coding", "doubt", finds = find_lone_dummies),
    column_kind(
      "unclear", "values",
      finds = find_unclear, origins = c(models, "array", "declared")
    )
  )
}

too_many_values <- "more different values than a factor has"

# Could a guess go by one of these names? Labels such as "x" and "id" are left
# to their values, which no added column changes.
is_known_name <- function(names) {
  patterns <- vapply(kinds_of("file"), function(kind) {
    if (identical(kind$finds, find_run_labels)) "" else kind$pattern
  }, "")
  words <- name_words(names)
  Reduce(`|`, lapply(setdiff(patterns, ""), has_match, words))
}
