# A choice design in wide form has a run for each question, and columns such as
# alt1.price and alt2.price.

# The source with a run for each alternative, or as it is. The columns that the
# user has named must survive.
stack_alternatives <- function(source, statement) {
  named <- c(
    all.vars(statement$model), statement$responses, statement$quantitative
  )
  columns <- which(source$roles == "factor" & !source$certain)
  is_open <- is.null(c(statement$factors, statement$levels, source$known))
  wide <- if (is_open && is_table(source)) wide_parts(source, columns)
  if (is.null(wide) || any(names(source$columns)[wide$columns] %in% named)) {
    return(source)
  }
  count <- length(unique(wide$alternative))
  questions <- seq_along(source$values[[columns[[1]]]]$index)
  attributes <- split(wide$columns, in_order(wide$attribute))
  stacked <- lapply(attributes, function(own) {
    cells <- lapply(source$values[own], function(values) {
      value_labels(values)[values$index]
    })
    unlist(cells, use.names = FALSE)
  })
  others <- seq_along(source$columns)[-wide$columns]
  long <- with_values(new_source(
    stacked,
    origin = "declared", center = FALSE, certain = TRUE,
    where = function(row) source$where((row - 1) %% length(questions) + 1)
  ))
  long$questions <- rep(questions, count)
  long$omitted <- c(source$omitted, if (length(others) > 0) {
    paste(some_of(names(source$columns)[others]), "(of no alternative)")
  })
  long$stacked <- unique(wide$alternative)
  long$path <- source$path
  long
}

# Every alternative has every attribute. Two stages of a process may be named
# so too, which is why the names or another column must speak of a choice.
wide_parts <- function(source, columns) {
  names <- names(source$columns)[columns]
  is_asked <- any(has_name(source$words, "^choice( (situation|set|task))?$"))
  nouns <- "(?i:alt|alternative|option|opt|concept|profile|choice)"
  word <- paste0(nouns, "[._ ]?([0-9]+|[A-Z])")
  mark <- paste0(word, if (is_asked) "|[^._]+")
  patterns <- c(
    paste0("^(?<alternative>", mark, ")[._ ](?<attribute>.+)$"),
    paste0("^(?<attribute>.+)[._ ](?<alternative>", word, ")$"),
    if (is_asked) "^(?<attribute>.+?)[._ ]?(?<alternative>[0-9]+|[A-Z])$"
  )
  for (pattern in patterns) {
    found <- regexpr(pattern, names, perl = TRUE)
    part <- function(name) {
      start <- attr(found, "capture.start")[, name]
      substring(names, start, start + attr(found, "capture.length")[, name] - 1)
    }
    if (length(names) < 2 || any(found < 0)) next
    grid <- table(part("alternative"), part("attribute"))
    if (nrow(grid) > 1 && all(grid == 1)) {
      sorted <- order(in_order(part("alternative")))
      return(list(
        columns = columns[sorted], alternative = part("alternative")[sorted],
        attribute = part("attribute")[sorted]
      ))
    }
  }
}
