# Which runs have a response. A run without one is not done.

# The `numbers` of a column, and the rows that have `text` instead. NULL if it
# has no number at all, as a response of categories has not.
response_numbers <- function(values) {
  numbers <- values$numbers
  if (is.null(numbers)) {
    text <- without_spaces(values$text)
    is_number <- is_number_like(text)
    plain <- plain_numbers(text[is_number])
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

# Around a number, and between its thousands.
without_spaces <- function(text) {
  space <- "[ \u00a0\u202f]"
  thousands <- paste0("(?<=[0-9])", space, "(?=[0-9]{3}(?![0-9]))")
  gsub(thousands, "", trimws(text), perl = TRUE)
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
    # One word, such as "lost", is no response of categories yet.
    is_remark <- is.null(found) && length(values$counts) == 1 &&
      anyNA(values$index) && is.na(as.logical(values$text))
    if (is_remark) {
      found$text <- which(!is.na(values$index))
    } else {
      lacks[[name]] <- which(is.na(found$numbers %||% values$index))
    }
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
# FALSE. Numbers of days or batches, which change only now and then, are none.
# Nor are numbers of rows or people, beside a column that is more like a result.
added_responses <- function(source, added) {
  added <- Filter(function(j) holds_numbers(source$values[[j]]), added)
  run <- if (length(added) > 0) column_numbers(source, "Run")
  rows <- if (!is.null(run)) order(run) else TRUE
  is_batch <- vapply(source$values[added], function(values) {
    index <- stats::na.omit(values$index[rows])
    count <- length(values$counts)
    count > 1 && is_whole(values$numbers) && min(values$numbers) > 0 &&
      2 * count <= length(index) && sum(diff(index) != 0) == count - 1
  }, NA)
  added <- added[!is_batch]
  is_tag <- vapply(source$values[added], function(values) {
    length(values$counts) == 1 ||
      (is_numbering(values) && spread(values$counts) <= 1)
  }, NA) & !has_name(name_words(names(source$columns)[added]), response_names)
  if (all(is_tag)) added else added[!is_tag]
}

holds_numbers <- function(values) {
  if (is.null(values) || values$is_typed) {
    return(FALSE)
  }
  first <- utils::head(seq_along(values$text), 1000)
  text <- chartr(",", ".", without_spaces(values$text[first]))
  is_number <- has_match(number_pattern, text) | text %in% c("TRUE", "FALSE")
  2 * sum(values$counts[first][is_number]) >= sum(values$counts[first])
}

is_numbering <- function(values) {
  length(values$numbers) > 0 && is_code(values) && min(values$numbers) == 1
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

# The responses that lack more runs than all do, those that lack most first.
partial_responses <- function(lacks, undone) {
  counts <- lengths(lacks) - length(undone)
  as.character(names(sort(counts[counts > 0], decreasing = TRUE)))
}

describe_partial <- function(experiment) {
  partial <- partial_responses(experiment$lacks, experiment$undone)
  if (length(partial) > 0) {
    paste0(
      "Runs that lack ", some_of(partial), " count as done, since they have ",
      "another response."
    )
  }
}

# The left side of a formula.
response_call <- function(names) {
  names <- lapply(names, as.name)
  if (length(names) > 1) as.call(c(quote(cbind), names)) else names[1][[1]]
}

# NULL if there is no such column, or it has no numbers.
column_numbers <- function(source, name) {
  values <- source$values[[match(name, names(source$columns))]]
  if (length(values$counts) > 0) response_numbers(values)$numbers
}
