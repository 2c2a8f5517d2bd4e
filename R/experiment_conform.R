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
  if (is_description(own) && length(own$responses) > 0) {
    description$responses <- own$responses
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
    names(source$columns),
    c(needed, description$responses, names(description$carried$types))
  )
  names <- names(source$columns)
  lacking <- setdiff(needed, names[lengths(source$values) > 0])
  if (length(lacking) > 0) {
    return(list(problem = paste("there is no column", some_of(lacking))))
  }
  check_distinct_names(names[names %in% needed])
  source <- with_carried_columns(source, description)
  source$as_given <- source$columns
  keeps_levels <- keeps_levels && source$origin != "file"
  planned <- planned_codes(source, description)
  size <- if (length(planned) > 0) max(description$planned[, 1])
  for (name in names(Filter(length, description$factors))) {
    settings <- description$factors[[name]]
    found <- as_settings(source$columns[[name]], settings, name, keeps_levels)
    found <- with_changed_settings(found, settings, planned[[name]], name)
    if (!any(used_levels(found$column) %in% settings) &&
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
      description["planned"] <- list(NULL)
    }
  }
  source <- with_typed_center(source, description, planned)
  problem <- why_other_runs(source, description, planned) %||%
    why_more_runs(source, size)
  if (!is.null(problem)) {
    return(list(problem = problem))
  }
  source <- with_block_labels(source, description)
  without_deleted_settings(with_described_roles(source, description))
}

# Centre runs that people add have no mark, but a setting that no other run has.
with_typed_center <- function(source, description, planned) {
  middles <- described_center(description)
  centred <- names(middles)
  is_planned <- unlist(Map(`%in%`, middles, description$factors[centred]))
  labels <- lapply(source$columns[centred], levels)
  is_met <- unlist(Map(`%in%`, middles, labels))
  if (all(is_met) && !all(is_planned) && length(planned) > 0) {
    is_middle <- Map(`%in%`, source$columns[centred], middles)
    is_center <- Reduce(`&`, is_middle, is.na(planned[[1]]))
    if (any(is_center)) source$center <- is_center
  }
  source
}

with_column <- function(source, name, column) {
  j <- match(name, names(source$columns))
  if (!identical(source$columns[[j]], column)) {
    source$columns[[j]] <- column
    source$values[[j]] <- distinct_values(column)
  }
  source
}

# Blocks may have got other labels, which the table is the judge of.
with_block_labels <- function(source, description) {
  blocks <- description$layout$blocks
  for (name in names(Filter(length, blocks))) {
    column <- source$columns[[name]]
    if (!is.factor(column) || source$origin == "file") {
      found <- as_settings(column, blocks[[name]], name)$column
      if (all(levels(found) %in% blocks[[name]])) {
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
  std <- column_numbers(source, "Std")
  if (is.null(planned) || is.null(std) ||
    "Std" %in% names(description$factors)) {
    return(list())
  }
  first <- match(planned[, 1], std)
  rows <- rep(NA_integer_, length(std))
  rows[first[!is.na(first)]] <- which(!is.na(first))
  codes <- lapply(seq_len(ncol(planned))[-1], function(j) planned[rows, j])
  stats::setNames(codes, names(description$factors))
}

# A few runs may have been done with other settings, but not a third of them. A
# quantity counts as the setting that it is nearest to.
why_other_runs <- function(source, description, planned) {
  rows <- which(!is.na(planned[1][[1]]))
  differs <- Reduce(`|`, lapply(names(planned), function(name) {
    settings <- description$factors[[name]]
    column <- source$columns[[name]][rows]
    codes <- planned[[name]][rows]
    labels <- levels(column)
    numbers <- if (name %in% description$quantitative) as_numbers(labels)
    if (length(numbers) == 0) {
      return((match(labels, settings)[column] != codes) %in% TRUE)
    }
    settings <- as.numeric(settings)
    gap <- abs(numbers[column] - settings[codes])
    # A plan uses few settings of a range, and some lie close together.
    is_range <- length(settings) > 20
    others <- if (is_range) unique(settings[codes]) else settings
    least <- vapply(numbers, function(own) min(abs(others - own)), 1)[column]
    (gap > pmax(least, is_range * spread(settings) / 20)) %in% TRUE
  }))
  if (sum(differs) > max(1, length(rows) / 3)) {
    paste(
      sum(differs), "of", length(rows), "runs that were compared have other",
      "settings than those planned for their Std, first in",
      source$where(rows[differs][[1]])
    )
  }
}

# Runs that people add come after the `size` of the plan, not among its runs.
why_more_runs <- function(source, size) {
  if (is.null(size) || !"Run" %in% names(source$columns)) {
    return(NULL)
  }
  std <- column_numbers(source, "Std")
  run <- column_numbers(source, "Run")
  is_center <- marked_center(source) %||% source$center %||% FALSE
  last <- stats::median(run[which(std <= size)], na.rm = TRUE)
  if (sum(std > size & !is_center & run < last, na.rm = TRUE) > 0) {
    largest <- max(std, na.rm = TRUE)
    paste("Std goes up to", largest, "in a plan of", size, "runs")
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
  ignored <- c(description$ignored, settled_carried(description$carried))
  roles[names %in% ignored] <- "ignored"
  roles[names %in% description$layout$covariates] <- "covariate"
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
  factors <- match(names(description$factors), names)
  source$place[factors] <- sort(factors)
  source$known <- description
  source[c("units", "made")] <- NULL
  source
}
