# Fits a description to the table that has come back with it, which people have
# sorted, added to and filled in.

# The source with the roles and settings of its description, or of the one that
# is `lent`, which is then `known`. One that does not fit is set aside aloud.
with_known_description <- function(source, lent) {
  own <- source[["description"]]
  source$description <- NULL
  if (is.null(lent) && is.null(own)) {
    return(source)
  }
  description <- lent %||% check_description(own)
  # A plan does not know what will be measured.
  if (length(description$responses) == 0 && is.list(own)) {
    description$responses <- as.character(own$responses)
  }
  fitted <- with_description(source, description, keeps_levels = is.null(lent))
  if (is.null(fitted$problem)) {
    inform_lines(fitted$changes)
    fitted$notes <- c(fitted$notes, fitted$changes)
    return(fitted)
  }
  if (!is.null(lent)) {
    abort_design(c(
      "The table is not a sheet of {.arg plan}: {fitted$problem}.",
      i = "Give the plan that it was made from, or mend the table."
    ))
  }
  source$notes <- paste0(
    "The description that came with the table does not fit it, and is set ",
    "aside: ", fitted$problem, "."
  )
  warn_aberration(c(
    "{source$notes}",
    i = "It may belong to another sheet. Mend the table, or give its \\
         {.arg plan}."
  ))
  source
}

# Or else a list with the `problem`, in words. With `keeps_levels`, an R factor
# whose levels the user has ordered or dropped stays so.
with_description <- function(source, description, keeps_levels) {
  needed <- described_columns(description)
  names(source$columns) <- as_spelled(
    names(source$columns), c(needed, description$responses)
  )
  names <- names(source$columns)
  lacking <- setdiff(needed, names[lengths(source$values) > 0])
  if (length(lacking) > 0) {
    return(list(problem = paste("there is no column", some_of(lacking))))
  }
  check_distinct_names(names[names %in% needed])
  source$as_given <- source$columns
  keeps_levels <- keeps_levels && source$origin != "file"
  planned <- planned_codes(source, description)
  for (name in names(Filter(length, description$factors))) {
    settings <- description$factors[[name]]
    found <- as_settings(source$columns[[name]], settings, name, keeps_levels)
    found <- with_changed_settings(found, settings, planned[[name]], name)
    if (!any(found$column %in% settings) &&
      !name %in% description$quantitative) {
      return(list(problem = paste(
        "column", name, "has none of the settings", some_of(settings)
      )))
    }
    source <- with_column(source, name, found$column)
    source$changes <- c(source$changes, found$changes)
    description$factors[[name]] <- found$settings
    if (!identical(found$settings, settings)) {
      planned[[name]] <- match(found$planned, found$settings)[planned[[name]]]
      description$planned <- NULL
    }
  }
  problem <- why_other_runs(source, description, planned)
  if (!is.null(problem)) {
    return(list(problem = problem))
  }
  with_described_roles(with_block_labels(source, description), description)
}

with_column <- function(source, name, column) {
  j <- match(name, names(source$columns))
  if (!identical(source$columns[[j]], column)) {
    source$columns[[j]] <- column
    source$values[[j]] <- distinct_values(column)
  }
  source
}

# The `column` as an R factor of the `settings` and then of any other labels.
as_settings <- function(column, settings, name, keeps_levels = FALSE) {
  if (is.factor(column) && (identical(levels(column), settings) ||
    keeps_levels && all(levels(column) %in% settings))) {
    return(list(column = column, settings = levels(column)))
  }
  distinct <- unique(column)
  coded <- code_declared_cells(cell_text(distinct), settings)
  coded <- merge_spellings(coded[match(column, distinct)], name, settings)
  list(
    column = factor(coded, union(settings, levels(coded))), settings = settings
  )
}

# Blocks may have got other labels, which the table is the judge of.
with_block_labels <- function(source, description) {
  blocks <- description$layout$blocks
  for (name in names(Filter(length, blocks))) {
    column <- source$columns[[name]]
    if (!is.factor(column) || source$origin == "file") {
      found <- as_settings(column, blocks[[name]], name)$column
      if (all(found %in% c(blocks[[name]], NA))) {
        source <- with_column(source, name, found)
      }
    }
  }
  source
}

# For each factor, the number of the setting that each row was planned with.
# That is NA for a repeated run, and where the description does not say.
planned_codes <- function(source, description) {
  planned <- description$planned
  std <- std_numbers(source)
  if (is.null(planned) || is.null(std) ||
    "Std" %in% names(description$factors)) {
    return(list())
  }
  rows <- match(replace(std, duplicated(std), NA), planned[, 1])
  codes <- lapply(seq_len(ncol(planned))[-1], function(j) planned[rows, j])
  stats::setNames(codes, names(description$factors))
}

# Reads a label that stands for one of the `planned` settings as that. Where a
# spreadsheet has made another number or a date of it, the setting is restored.
# Where people ran another throughout, that takes its place.
with_changed_settings <- function(found, planned, codes, name) {
  found$planned <- planned
  possible <- union(planned, middle_setting(planned))
  for (label in setdiff(levels(found$column), possible)) {
    meant <- match(
      TRUE, is_misplaced_point(label, possible),
      nomatch = replaced_setting(found$column, label, planned, codes)
    )
    if (is.na(meant)) next
    setting <- possible[[meant]]
    if (is_spreadsheet_form(label, setting)) {
      levels(found$column)[levels(found$column) == label] <- setting
      change <- "%s has %s, a spreadsheet's form of %s, and is read as that."
    } else {
      levels(found$column)[levels(found$column) == setting] <- label
      found$settings[found$settings == setting] <- label
      found$planned[[meant]] <- label
      change <- "%s has %s wherever %s was planned, and is taken as it was run."
    }
    found$changes <- c(
      found$changes, sprintf(change, name, quoted(label), quoted(setting))
    )
  }
  found
}

# In many countries 1.125 is read as 1125, and 1500 is written as 1.500.
is_misplaced_point <- function(label, settings) {
  numbers <- as_numbers(c(label, settings))
  ratios <- numbers[1] / numbers[-1]
  abs(abs(log10(pmax(ratios, 0))) - 3) < 1e-12
}

is_spreadsheet_form <- function(label, setting) {
  isTRUE(is_misplaced_point(label, setting)) ||
    (is_numbers(setting) && !is_numbers(label) && grepl("[0-9]", label)) ||
    !is.na(as.logical(setting))
}

# The setting that has gone from the column, if the label has just its runs.
replaced_setting <- function(column, label, settings, codes) {
  meant <- unique(stats::na.omit(codes[column %in% label]))
  is_replaced <- length(meant) == 1 && !settings[[meant]] %in% column &&
    all(column[codes %in% meant] %in% label)
  if (is_replaced) meant else NA
}

# A few runs may have been done with other settings, but not a third of them. A
# quantity counts as the setting that it is nearest to.
why_other_runs <- function(source, description, planned) {
  rows <- which(!is.na(planned[1][[1]]))
  differs <- Reduce(`|`, lapply(names(planned), function(name) {
    settings <- description$factors[[name]]
    labels <- levels(source$columns[[name]])
    codes <- match(labels, settings)
    numbers <- if (name %in% description$quantitative) as_numbers(labels)
    for (i in which(is.na(codes) & length(numbers) > 0)) {
      codes[[i]] <- which.min(abs(as.numeric(settings) - numbers[[i]]))
    }
    (codes[source$columns[[name]][rows]] != planned[[name]][rows]) %in% TRUE
  }))
  if (sum(differs) > max(1, length(rows) / 3)) {
    paste(
      sum(differs), "of", length(rows), "runs that were compared have other",
      "settings than those planned for their Std, first in",
      source$where(rows[differs][[1]])
    )
  }
}

# No column that people add is a factor. If the description lists no response
# that the table has, those that hold numbers are.
with_described_roles <- function(source, description) {
  names <- names(source$columns)
  words <- name_words(names)
  is_settled <- source$roles %in% c("bookkeeping", "constant")
  roles <- ifelse(is_settled, source$roles, "added")
  roles[has_name(words, note_names)] <- "notes"
  roles[is_bookkeeping_name(names)] <- "bookkeeping"
  roles[names %in% unlist(description$layout$strata)] <- "spare"
  roles[names %in% description$responses] <- "response"
  roles[names %in% names(description$layout$blocks)] <- "block"
  roles[names %in% names(description$factors)] <- "factor"
  if (!any(roles == "block") && description$layout$basis != "stated") {
    is_block <- roles == "added" & has_name(words, block_names)
    roles[is_block & count_values(source, TRUE) > 0] <- "block"
  }
  if (!any(roles == "response")) {
    roles[added_responses(source, which(roles == "added"))] <- "response"
  }
  source$roles <- roles
  source$certain <- roles == "factor"
  source$basis[] <- "mark"
  source$place <- match(names, union(names(description$factors), names))
  source$known <- description
  source
}
