# Matches the labels of a factor's column to the settings of its description.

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

# Reads a label that stands for one of the `planned` settings as that. Where a
# spreadsheet has made another number or a date of it, the setting is restored.
# Where people ran another throughout, that takes its place.
with_changed_settings <- function(found, planned, codes, name) {
  found$planned <- planned
  possible <- union(planned, middle_setting(planned))
  for (label in setdiff(levels(found$column), possible)) {
    meant <- match(
      TRUE, is_misplaced_point(label, possible, used_levels(found$column)),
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

# In many countries 1.125 is read as 1125. And 1500 is written as 1.500, which
# then leaves none of it among the labels that are `used`.
is_misplaced_point <- function(label, settings, used = NULL) {
  numbers <- as_numbers(c(label, settings))
  is_ratio <- function(ratio) abs(numbers[1] / numbers[-1] / ratio - 1) < 1e-12
  (is_ratio(1000) & grepl("[.][0-9]{3}$", settings)) |
    (is_ratio(0.001) & grepl("^-?[0-9]{4,6}$", settings) & !settings %in% used)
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

# Where all the rows of a qualitative setting were taken out, the rest is meant.
# An R factor says so by its own levels.
without_deleted_settings <- function(source) {
  known <- source$known
  for (name in setdiff(names(known$factors), known$quantitative)) {
    column <- source$columns[[name]]
    settings <- known$factors[[name]]
    is_typed <- is.factor(source$as_given[[name]]) && source$origin != "file"
    gone <- if (!is_typed) setdiff(settings, used_levels(column))
    if (length(gone) %in% seq_along(settings[-(1:2)])) {
      source <- with_column(source, name, droplevels(column))
      source$known$factors[[name]] <- setdiff(settings, gone)
      source$known["planned"] <- list(NULL)
      source$changes <- c(source$changes, paste0(
        "No row has the setting ", some_of(quoted(gone)), " of ", name,
        ", which is left out."
      ))
    }
  }
  source
}
