# The types of the columns that as_experiment() and run_sheet() return.

# The columns of an experiment in the types that an analysis needs. Those of a
# data frame keep their own.
typed_columns <- function(experiment, description, is_plan) {
  is_text <- is_plan || experiment$origin == "file"
  given <- experiment$as_given %||% experiment$columns
  Map(function(column, name, values) {
    numbers <- if (name %in% description$responses && !is.numeric(column)) {
      response_numbers(values)$numbers
    }
    own <- given[[name]]
    if (!is.null(numbers)) {
      numbers
    } else if (name %in% names(description$layout$blocks)) {
      if (is_text) as.factor(column) else column
    } else if (!name %in% names(description$factors)) {
      is_typed <- name %in% settled_carried(description$carried)
      if (is_text && !is_typed) plain_column(column) else column
    } else if (!is.factor(column)) {
      if (name %in% description$quantitative) own else with_value_labels(column)
    } else if (is_text || !is.factor(own)) {
      if (inherits(own, c("Date", "POSIXt"))) own else sheet_settings(column)
    } else {
      column
    }
  }, experiment$columns, names(experiment$columns), experiment$values)
}

# Numbers as numbers, and anything else as an R factor.
sheet_settings <- function(column) {
  values <- setting_values(levels(column))
  if (is.numeric(values)) values[column] else column
}

# A file's column that has no role.
plain_column <- function(column) {
  if (is.numeric(column)) {
    return(column)
  }
  text <- as.character(column)
  text[text %in% ""] <- NA
  filled <- text[!is.na(text)]
  dates <- if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}$", filled))) {
    as.Date(text, "%Y-%m-%d")
  }
  if (is_numbers(filled)) {
    as.numeric(text)
  } else if (identical(is.na(dates), is.na(text))) {
    dates
  } else {
    text
  }
}

# An R factor's own levels would overrule the description, and only an R factor
# keeps a level that no run has.
with_declared_levels <- function(columns, description) {
  for (name in setdiff(names(description$factors), description$quantitative)) {
    settings <- description$factors[[name]]
    found <- as_settings(columns[[name]], settings, name)$column
    if (is.factor(columns[[name]]) || lacks_levels(list(found))) {
      columns[[name]] <- found
    }
  }
  columns
}
