# The columns that come with the units of a plan, and the gaps among them.

# `types`    By name, each carried column's type from column_type(). Covariates
#            are among them.
# `placed`   The names of those that belong to a place in the layout. The others
#            belong to a run, and move with it.
# `missing`  By name, the label that stands for a gap in a factor, a block or a
#            covariate.
new_carried <- function(types = list(), placed = NULL, missing = NULL) {
  if (length(types) + length(missing) > 0) {
    list(
      types = types, placed = as.character(placed), missing = unlist(missing)
    )
  }
}

# A word, and then what a file would lose: the labels, or a time zone.
column_type <- function(column) {
  labels <- function(text) as_utf8(text[!is_blank(text)])
  if (all(is.na(column))) {
    "empty"
  } else if (is.factor(column)) {
    c(if (is.ordered(column)) "ordered" else "factor", labels(levels(column)))
  } else if (inherits(column, "POSIXct")) {
    c("time", attr(column, "tzone")[1])
  } else if (is.character(column)) {
    c("text", labels(unique(column)))
  } else {
    class(column)[[1]]
  }
}

carried_labels <- function(carried) {
  has_labels <- function(type) type[[1]] %in% c("text", "factor", "ordered")
  lapply(Filter(has_labels, carried$types), `[`, -1)
}

# An empty column waits for results, like one that is added later.
settled_carried <- function(carried) {
  names(Filter(function(type) type[[1]] != "empty", carried$types))
}

# A file's column in its `type`, unless that would lose what was typed into it.
restored_column <- function(column, type) {
  text <- cell_text(column)
  text[text == ""] <- NA
  own <- suppressWarnings(switch(type[[1]],
    text = text,
    factor = ,
    ordered = factor(
      text, union(type[-1], text), ordered = type[[1]] == "ordered"
    ),
    logical = as.logical(text),
    integer = if (!any(grepl(".", text, fixed = TRUE))) as.integer(text),
    time = as.POSIXct(
      sub("^([0-9-]+)$", "\\1 00:00:00", text), c(type[-1], "")[[1]],
      format = "%Y-%m-%d %H:%M:%OS"
    )
  ))
  if (identical(is.na(own), is.na(text))) own else plain_column(column)
}

# The source with its carried columns in their types, and with what stands for
# each gap. Its `gaps` has their rows, by column.
with_carried_columns <- function(source, description) {
  carried <- description$carried
  names <- names(source$columns)
  for (name in intersect(names(carried$types), names)) {
    if (source$origin != "file") break
    column <- restored_column(source$columns[[name]], carried$types[[name]])
    source <- with_column(source, name, column)
    if (carried$types[[name]][[1]] %in% c("Date", "time") &&
      !is.object(column)) {
      source$changes <- c(source$changes, paste(
        name, "no longer has dates such as 2026-03-01, and is read as it is."
      ))
    }
  }
  source <- with_stand_ins(source, carried$missing)
  numbers <- c(description$quantitative, description$layout$covariates)
  lines <- describe_gaps(source$gaps, carried$missing, numbers)
  part <- if (is_table(source)) "changes" else "notes"
  source[[part]] <- c(source[[part]], lines)
  source
}

gap_rows <- function(column) which(is.na(distinct_values(column)$index))

# For each of the columns that has a gap, its label.
stand_ins <- function(columns, quantitative) {
  columns <- Filter(function(column) length(gap_rows(column)) > 0, columns)
  unlist(Map(function(column, name) {
    values <- distinct_values(column)
    if (name %in% quantitative) {
      number_labels(stats::weighted.mean(values$numbers, values$counts))
    } else {
      unused_names("(missing)", value_labels(values))
    }
  }, columns, names(columns)))
}

with_stand_ins <- function(source, missing) {
  for (name in intersect(names(missing), names(source$columns))) {
    column <- source$columns[[name]]
    source$gaps[name] <- list(gap_rows(column))
    source <- with_column(source, name, filled_gaps(column, missing[[name]]))
  }
  source$gaps <- Filter(length, source$gaps)
  source
}

filled_gaps <- function(column, label) {
  rows <- gap_rows(column)
  if (is.null(label) || length(rows) == 0) {
    return(column)
  }
  if (is.numeric(column) && is_numbers(label)) {
    return(replace(column, rows, as.numeric(label)))
  }
  if (!is.factor(column)) column <- code_values(distinct_values(column))
  labels <- union(levels(code_factor(column)), label)
  if (is_numbers(labels)) labels <- sort_labels(labels)
  factor(replace(as.character(column), rows, label), labels)
}

# The `columns` with their `gaps` again, so that no table shows a stand-in.
with_gaps <- function(columns, gaps) {
  for (name in intersect(names(gaps), names(columns))) {
    column <- columns[[name]]
    stand_in <- column[gaps[[name]]]
    column[gaps[[name]]] <- NA
    if (is.factor(column) && !any(stand_in %in% column)) {
      column <- factor(column, setdiff(levels(column), stand_in))
    }
    columns[[name]] <- column
  }
  columns
}

# `numbers` has the names of the quantities and the covariates.
describe_gaps <- function(gaps, missing, numbers) {
  lines <- c(
    "Missing values count as a level of their own in %s.",
    "The plan's mean stands for the missing values in %s.",
    paste(
      "The runs that lack %s are set apart by other gaps, and count as the",
      "first setting there."
    )
  )
  is_level <- startsWith(as.character(missing[names(gaps)]), "(missing)")
  kinds <- ifelse(names(gaps) %in% numbers, 2, ifelse(is_level, 1, 3))
  items <- split(sprintf("%s (%s)", names(gaps), lengths(gaps)), kinds)
  sprintf(lines[as.integer(names(items))], vapply(items, some_of, "", 30))
}

# The level that stood for a gap has made an R factor of settings.
with_numbers_again <- function(columns, experiment) {
  factors <- names(experiment$description$factors)
  for (name in intersect(names(experiment$gaps), factors)) {
    if (is.factor(columns[[name]])) {
      columns[[name]] <- sheet_settings(columns[[name]])
    }
  }
  columns
}
