# Which runs have a response. A run without one is not done.

# The `numbers` of a column, and the rows that have `text` instead. NULL if it
# has no number at all, as a response of categories has not.
response_numbers <- function(values) {
  numbers <- values$numbers
  if (is.null(numbers)) {
    is_number <- is_number_like(trimws(values$text))
    plain <- plain_numbers(trimws(values$text[is_number]))
    is_plain <- has_match(number_pattern, plain)
    if (!any(is_plain)) {
      return(NULL)
    }
    numbers <- rep(NA_real_, length(is_number))
    numbers[is_number][is_plain] <- as.numeric(plain[is_plain])
  }
  numbers <- numbers[values$index]
  list(numbers = numbers, text = which(is.na(numbers) & !is.na(values$index)))
}

# For the responses in these columns: the rows that each `lacks`, those that are
# `undone` since they lack all, and `notes` on cells with text. Responses that
# are still empty do not count, so a blank sheet is judged as planned.
read_responses <- function(source, columns) {
  lacks <- list()
  notes <- NULL
  for (j in columns[count_values(source, columns) > 0]) {
    name <- names(source$columns)[[j]]
    values <- source$values[[j]]
    found <- response_numbers(values)
    lacks[[name]] <- which(is.na(found$numbers %||% values$index))
    if (length(found$text) > 0) {
      shown <- utils::head(found$text, 3)
      cells <- paste(
        quoted(values$text[values$index[shown]]), "in",
        vapply(shown, source$where, "")
      )
      notes <- c(notes, paste0(
        name, " has text, which counts as missing: ",
        some_of(c(cells, found$text[-(1:3)]), 3), "."
      ))
    }
  }
  list(
    lacks = lacks, undone = as.integer(Reduce(intersect, lacks)), notes = notes
  )
}

# Those of the `added` columns that hold results: mostly numbers, or TRUE and
# FALSE. One that only numbers the rows is the last resort.
added_responses <- function(source, added) {
  is_result <- vapply(source$values[added], function(values) {
    if (is.null(values$text) || !is.null(values$numbers)) {
      return(!is.null(values))
    }
    first <- utils::head(seq_along(values$text), 1000)
    text <- chartr(",", ".", values$text[first])
    is_number <- has_match(number_pattern, text) | text %in% c("TRUE", "FALSE")
    2 * sum(values$counts[first][is_number]) >= sum(values$counts[first])
  }, NA)
  is_numbering <- vapply(source$values[added], function(values) {
    identical(sort(as.double(values$numbers)), as.double(seq_along(values$index)))
  }, NA)
  added[is_result & !(is_numbering & any(is_result & !is_numbering))]
}

describe_undone <- function(experiment, undone) {
  if (length(undone) > 0) {
    shown <- vapply(utils::head(undone, 4), experiment$where, "")
    paste0(
      count_of(length(undone), "run"), " of ",
      big(NROW(experiment$columns[[1]])),
      if (length(undone) == 1) " has" else " have", " no response, and ",
      if (length(undone) == 1) "is" else "are", " left out: ",
      some_of(c(shown, undone[-(1:4)]), 4), "."
    )
  }
}

# The left side of a formula.
response_call <- function(names) {
  names <- lapply(names, as.name)
  if (length(names) > 1) as.call(c(quote(cbind), names)) else names[1][[1]]
}
