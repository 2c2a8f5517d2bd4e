# The columns of a table that are carried with its rows.

# Whether a column names each row once. Numbers do so under such a heading, or
# if they count the rows of a long table.
names_rows <- function(column, name) {
  if (NROW(column) < 3 || anyDuplicated(column)) {
    return(FALSE)
  }
  headings <- paste(
    unit_names, position_names, run_label_names, run_number_names,
    "\\b(id|no|nr|name|code|index|entry|compound)s?$",
    sep = "|"
  )
  # read.csv() calls row numbers X, but people call a factor x.
  is_headed <- name != "x" && has_name(name_words(name), headings)
  !is.numeric(column) || is_whole(column) && (is_headed ||
    nchar(name) > 2 && length(column) >= 20 && all(column == seq_along(column)))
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

# Columns whose names are `taken` get new ones, which no `others` have either.
with_free_names <- function(columns, taken, others) {
  is_taken <- names(columns) %in% taken
  names(columns)[is_taken] <-
    unused_names(names(columns)[is_taken], union(taken, others))
  columns
}

# A data frame in `blocks` has a row for each unit. Its `frame` has the blocks
# as R factors. The other columns stay as they are, and are `placed`: the
# `covariates` and the names. `missing` is as in new_carried().
check_units <- function(blocks, quantitative, factors) {
  if (length(blocks) == 0 || nrow(blocks) < 2) {
    abort_argument(
      "As a data frame, {.arg blocks} needs a row per run and a column per \\
       blocking factor."
    )
  }
  check_runs(nrow(blocks), "nrow(blocks)", TRUE)
  columns <- with_row_names(blocks)
  names(columns) <- as_utf8(names(columns))
  if (length(columns) > length(blocks)) {
    names(columns)[[1]] <- unused_names("Name", c(factors, names(blocks)))
  }
  covariates <- intersect(names(columns), named_quantities(quantitative))
  is_covariate <- names(columns) %in% covariates
  columns <- Map(check_unit_column, columns, names(columns), is_covariate)
  is_name <- !is_covariate & unlist(Map(names_units, columns, names(columns)))
  missing <- stand_ins(columns[!is_name], covariates)
  gaps <- lapply(columns[names(missing)], gap_rows)
  inform_lines(describe_gaps(gaps, missing, covariates))
  for (j in which(!is_covariate & !is_name)) {
    name <- names(columns)[[j]]
    columns[[j]] <- unit_blocks(columns[[j]], name, as.list(missing)[[name]])
  }
  list(
    frame = columns, placed = names(columns)[is_covariate | is_name],
    covariates = covariates, missing = missing
  )
}

# A name or two may be lacking.
names_units <- function(column, name) {
  gaps <- gap_rows(column)
  2 * length(gaps) < length(column) &&
    names_rows(if (length(gaps) > 0) column[-gaps] else column, name)
}

check_unit_column <- function(column, name, is_covariate) {
  values <- distinct_values(column)
  problem <- if (length(values$counts) == 0) {
    cell_problem(column, values, row_number)
  } else if (is_covariate && is.null(values$numbers)) {
    "is in `quantitative`, but does not hold numbers"
  }
  if (!is.null(problem)) {
    abort_argument("Column {.val {name}} of {.arg blocks} {problem}.")
  }
  if (is_covariate) {
    return(values$numbers[values$index])
  }
  if (is.matrix(column)) as.vector(column) else column
}

unit_blocks <- function(column, name, stand_in) {
  values <- distinct_values(column)
  is_many <- is.numeric(column) && length(values$counts) > 2
  hint <- "{.fn find_design} balances it as a covariate if \\
           {.arg quantitative} names it."
  if (is_many && max(values$counts) == 1) {
    abort_argument(c(
      "Column {.val {name}} of {.arg blocks} has another number for each \\
       unit, so it makes no blocks.",
      i = hint, i = "If it only names the units, make it text."
    ))
  }
  if (is_many && is_scattered(values)) {
    inform_aberration(c(
      "Each number in {.val {name}} makes a block, though they look measured.",
      i = hint
    ))
  }
  droplevels(block_factor(filled_gaps(column, stand_in)))
}

# What `quantitative` says of the factors.
factor_quantities <- function(quantitative, layout) {
  if (length(layout$covariates) == 0) {
    return(quantitative)
  }
  others <- setdiff(as_utf8(quantitative), layout$covariates)
  if (length(others) > 0) others
}

# The request with the layout's `columns`, in the order of its runs.
with_layout_columns <- function(request, columns) {
  layout <- request$layout
  request$blocks_of_runs <- columns[!names(columns) %in% layout$placed]
  if (length(layout$placed) > 0) {
    request$units <- new_frame(columns[layout$placed])
  }
  if (length(layout$covariates) > 0) {
    request$covariates <- filled_columns(columns[layout$covariates], layout)
    check_covariates(request)
  }
  request
}

filled_columns <- function(columns, carried) {
  Map(filled_gaps, columns, as.list(carried$missing)[names(columns)])
}

check_covariates <- function(request) {
  blocks <- if (length(request$layout$hard) == 0) request$blocks_of_runs
  columns <- do.call(cbind, lapply(request$covariates, scaled_numbers))
  left <- within_blocks(columns, lapply(blocks, as.integer))
  left[abs(left) < 1e-9] <- 0
  found <- qr(left)
  if (found$rank < ncol(left)) {
    abort_argument(c(
      "The covariate {.val {colnames(columns)[found$pivot[found$rank + 1]]}} \\
       is constant, or follows from the blocks and the other covariates.",
      i = "Leave it out of {.arg blocks} and {.arg quantitative}."
    ))
  }
}
