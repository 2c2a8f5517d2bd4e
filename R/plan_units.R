# The columns of a table that are carried with its rows.

# Whether a column names each row once. Numbers do so only under such a heading.
names_rows <- function(column, name) {
  is_name <- !is.numeric(column) || has_name(
    name_words(name),
    paste(
      unit_names, position_names, run_label_names, run_number_names,
      "\\b(id|no|nr)$",
      sep = "|"
    )
  ) && is_whole(column)
  is_name && NROW(column) > 2 && !anyDuplicated(column)
}

# A data frame's own row names, as a first column.
with_row_names <- function(table) {
  names <- attr(table, "row.names")
  columns <- as.list(table)
  if (is.character(names) && !all(has_match("^[0-9.]+$", names))) {
    name <- utils::tail(make.unique(c(names(columns), "Name")), 1)
    columns <- c(stats::setNames(list(names), name), columns)
  }
  columns
}
