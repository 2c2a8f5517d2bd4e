# The candidates of select_runs() are an offer: the table's `columns`, the
# `rows` that can be chosen, and the model's `variables` in those rows, with
# quantities as numbers and the others as R factors.

read_candidates <- function(candidates, model) {
  check_model(model)
  columns <- candidate_columns(candidates)
  names <- candidate_factors(columns, model)
  is_gap <- lapply(columns[names], function(column) {
    if (is.numeric(column)) !is.finite(column) else is_blank(paste0(column)) |
      is.na(column)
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
  if (is_paths(x) || inherits(x, "design_plan")) x <- as_experiment(x)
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
        (names_rows(column, name) || length(first_values(column, 2)) < 2)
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

# The offer with its `kept` runs, as from kept_runs() but with their `places`
# among the variables. One that is no candidate is added to those.
with_kept_candidates <- function(offer, keep) {
  kept <- list(places = integer())
  if (is.numeric(keep) && is.null(dim(keep))) {
    kept$places <- match(keep, offer$rows)
    if (anyNA(kept$places)) {
      abort_argument(
        "{.arg keep} has {some_of(keep[is.na(kept$places)])}, which is no \\
         whole row of {.arg candidates}."
      )
    }
  } else if (!is.null(keep) && !identical(nrow(keep), 0L)) {
    kept <- with_context("`keep`", read_kept_rows(keep, offer))
    kept$places <- match_candidates(kept, offer)
    is_new <- is.na(kept$places)
    kept$places[is_new] <- length(offer$rows) + seq_len(sum(is_new))
    offer$variables <- Map(function(own, added) {
      c(own, added[is_new])
    }, offer$variables, kept$variables)
  }
  kept$cells <- matrix(0L, length(kept$places), length(offer$variables))
  offer$kept <- kept
  Map(check_candidate_factor, offer$variables, names(offer$variables))
  offer
}

check_candidate_factor <- function(variable, name) {
  if (length(first_values(variable, 2)) < 2) {
    abort_argument(c(
      "{.val {name}} has one value in all candidates, so no choice can fit it.",
      i = "Leave it out of {.arg model}."
    ))
  }
  if (nlevels(variable) > cpp_limits()$levels) {
    abort_aberration("too_large", c(
      "{.val {name}} has {big(nlevels(variable))} levels; the limit for \\
       candidates is {cpp_limits()$levels}.",
      i = "If it is no factor, leave it out of {.arg model}."
    ))
  }
}

# The runs that are done: their `columns`, `block` and `variables`.
read_kept_rows <- function(keep, offer) {
  names <- names(offer$variables)
  source <- kept_source(keep, lengths(offer$variables), offer$variables)
  factors <- kept_columns(source, offer$variables, TRUE)
  experiment <- describe_source(source, read_options(factors), TRUE)
  # A column of the candidates was known before any run, so is no result.
  is_known <- names(experiment$columns) %in% names(offer$columns)
  responses <- read_responses(
    experiment, setdiff(experiment$responses, which(is_known))
  )
  inform_lines(as.character(responses$notes))
  experiment$dropped <- responses$undone
  check_cells(experiment, factors, experiment$dropped)
  columns <- lapply(experiment$columns, `[`, coded_rows(experiment))
  blocks <- setdiff(block_columns(experiment), which(is_known))
  list(
    columns = columns, block = joint_block(unit_factors(experiment, blocks)),
    variables = Map(function(column, own, name) {
      labels <- as_labels(column)
      if (is.factor(own)) {
        return(factor(labels, union(levels(own), labels)))
      }
      as_numbers(labels) %||%
        abort_argument("Column {.val {name}} must hold numbers.")
    }, columns[names], offer$variables, names)
  )
}

# Each kept run's place among the candidates, or NA. It is told by all the
# columns that both have or, failing that, by the model's.
match_candidates <- function(kept, offer) {
  by_columns <- function(names) {
    ids <- row_ids(Map(function(own, listed) {
      c(as_labels(own), as_labels(listed[offer$rows]))
    }, kept$columns[names], offer$columns[names]))
    count <- length(kept$columns[[1]])
    own <- ids[seq_len(count)]
    listed <- ids[-seq_len(count)]
    # Equal runs take equal rows in turn, for as long as there are any.
    places <- match(own, listed)
    for (runs in split(seq_len(count), own)) {
      rows <- which(listed == own[[runs[[1]]]])
      if (length(rows) > 0) places[runs] <- rep_len(rows, length(runs))
    }
    places
  }
  places <- by_columns(intersect(names(offer$columns), names(kept$columns)))
  if (anyNA(places)) {
    places[is.na(places)] <- by_columns(names(offer$variables))[is.na(places)]
  }
  places
}
