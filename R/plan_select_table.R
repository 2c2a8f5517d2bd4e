# The candidates of select_runs() are an offer: the table's `columns`, the
# `rows` that can be chosen, and the model's `variables` in those rows, with
# quantities as numbers and the others as R factors.

# A carried column gives way if its name is `taken` on the sheet.
read_candidates <- function(candidates, model, taken) {
  check_model(model)
  columns <- candidate_columns(candidates)
  names <- candidate_factors(columns, model)
  columns <- with_free_names(columns, setdiff(taken, names), names(columns))
  is_gap <- lapply(columns[names], function(column) {
    if (is.numeric(column)) {
      return(!is.finite(column))
    }
    values <- unique(column)
    column %in% values[is_blank(as.character(values))]
  })
  rows <- which(!Reduce(`|`, is_gap))
  lost <- length(is_gap[[1]]) - length(rows)
  if (lost > 0) {
    inform_aberration(
      "Left out {count_of(lost, 'candidate')} with a missing value in \\
       {some_of(names[vapply(is_gap, any, NA)])}."
    )
  }
  if (length(rows) == 0) abort_argument("{.arg candidates} has no whole row.")
  is_label <- names %in% wrapped_variables(model)
  variables <- Map(function(column, is_label) {
    if (lost > 0) column <- column[rows]
    if (is.numeric(column) && !is_label) {
      as.double(column)
    } else {
      droplevels(block_factor(column))
    }
  }, columns[names], is_label)
  list(columns = columns, rows = rows, variables = variables)
}

candidate_columns <- function(x) {
  if (inherits(x, "design_plan")) x <- as_experiment(x)
  if (is_paths(x)) {
    x <- new_frame(given_columns(read_experiment(x, new_statement()), x))
  }
  if (is.matrix(x)) x <- as.data.frame(x)
  if (!is.data.frame(x) || length(x) == 0 || nrow(x) == 0) {
    abort_argument(
      "{.arg candidates} must be a table with a row for each possible run, \\
       not {describe(x)}."
    )
  }
  columns <- lapply(with_row_names(x), function(column) {
    # scale() leaves matrices of one column.
    if (is.matrix(column) && ncol(column) == 1) as.vector(column) else column
  })
  names(columns) <- factor_names(names(columns), length(columns))
  for (name in names(columns)[!vapply(columns, is_plain_column, NA)]) {
    abort_argument(
      "Column {.val {name}} of {.arg candidates} has more than a value per row."
    )
  }
  columns
}

is_plain_column <- function(column) is.atomic(column) && is.null(dim(column))

# The names of the model's columns, in the table's order.
candidate_factors <- function(columns, model) {
  named <- as_utf8(all.vars(right_side(model)))
  column_positions(setdiff(named, "."), names(columns), "model")
  dot <- character()
  if ("." %in% named) {
    dot <- setdiff(names(columns), as_utf8(all.vars(model[-length(model)])))
    is_apart <- unlist(Map(function(column, name) {
      !name %in% named &&
        (names_units(column, name) || length(first_values(column, 2)) < 2)
    }, columns[dot], dot))
    if (any(is_apart) && !all(is_apart)) {
      inform_aberration(
        "The model leaves out {some_of(dot[is_apart])}: a column that names \\
         each row, or never varies, is no factor."
      )
      dot <- dot[!is_apart]
    }
  }
  names <- intersect(names(columns), model_factors(model, dot))
  check_factor_count(length(names), "model")
  names
}

check_candidate_factor <- function(variable, name, runs) {
  if (length(first_values(variable, 2)) < 2) {
    abort_argument(c(
      "{.val {name}} has one value in all candidates, so no choice can fit it.",
      i = "Leave it out of {.arg model}."
    ))
  }
  limit <- min(runs, cpp_limits()$levels)
  if (nlevels(variable) > limit) {
    labels <- levels(variable)
    words <- labels[is.na(number_keys(labels))]
    abort_aberration(c(if (limit < runs) "too_large", "argument"), c(
      "{.val {name}} is qualitative, and has {big(length(labels))} levels. A \\
       choice of {big(runs)} runs can fit {limit}.",
      x = if (length(words) %in% seq_len(length(labels) / 2)) {
        "It would be quantitative but for {some_of(quoted(words))}."
      },
      i = "If it is no factor, leave it out of {.arg model}."
    ))
  }
}
