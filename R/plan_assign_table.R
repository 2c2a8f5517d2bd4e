# What assign_blocks() takes the columns of its table for.

# The coded experiment of `x`, with the `carried` columns of its runs. `spare`
# gives the df that the blocks leave of so many runs, and `taken` has the names
# that the sheet needs.
read_given_runs <- function(x, model, quantitative, spare, taken) {
  statement <- new_statement(model, quantitative = quantitative, center = TRUE)
  # Every run stays, whatever the model and the results are.
  statement$is_model_only <- TRUE
  described <- read_experiment(x, statement)
  is_bare <- is_table(described) && is.null(described$known)
  columns <- given_columns(described, x)
  missing <- described$known$carried$missing
  if (is_bare) {
    described <- describe_samples(described, spare)
    missing <- described$missing
  }
  described$description$responses <- character()
  described$named <- seq_along(described$columns)
  coding <- judged_factors(described)
  factors <- names(coding$design)
  layout <- described$description$layout
  dropped <- if (!is_bare) c(names(layout$blocks), unlist(layout$strata), taken)
  carried <- columns[!names(columns) %in% c(factors, dropped)]
  carried <- with_free_names(carried, taken, names(columns))
  coding$missing <- missing[names(missing) %in% factors]
  if (is_bare) report_samples(coding, names(carried))
  gapped <- with_gaps(coding$columns[names(coding$missing)], coding$gaps)
  coding$carried <- c(carried, gapped)
  coding
}

# The columns in their own types, after any row names.
given_columns <- function(described, x) {
  source <- described$source
  own <- which(source$basis != "joined")
  is_plain <- lengths(source$values[own]) > 0
  if (!all(is_plain)) {
    inform_aberration(
      "Left out {some_of(names(source$columns)[own[!is_plain]])}, with more \\
       than a value per run."
    )
  }
  columns <- lapply(own[is_plain], function(j) {
    column <- source$columns[[j]]
    if (is.matrix(column)) column <- as.vector(column)
    typed <- names(source$known$carried$types)
    if (source$origin != "file" || names(source$columns)[[j]] %in% typed) {
      return(column)
    }
    # Codes such as 007 are no numbers.
    cells <- source$written(j)
    if (any(grepl("^'?0[0-9]+$", cells))) {
      replace(sub("^'", "", cells), cells == "", NA)
    } else {
      plain_column(column)
    }
  })
  names(columns) <- names(described$columns)[own[is_plain]]
  columns <- with_gaps(columns, source$gaps)
  if (is.matrix(x)) x <- as.data.frame(x)
  if (is.data.frame(x) && nrow(x) == length(columns[[1]])) {
    columns <- with_row_names(
      structure(columns, row.names = attr(x, "row.names"))
    )
  }
  columns[names(columns)]
}

# A bare table, described anew as one of samples.
describe_samples <- function(described, spare) {
  source <- described$source
  statement <- described$statement
  names <- names(source$columns)
  model <- statement$model %||% source$made$model %||% ~.
  kinds <- vapply(seq_along(names), sample_kind, "", source)
  if (is_experiment(source)) kinds[source$roles == "response"] <- ""
  if (isFALSE(statement$quantitative)) kinds[kinds == "number"] <- ""
  is_named <- seq_along(names) %in% model_columns(statement, source) |
    names %in% named_quantities(statement$quantitative)
  is_chosen <- is_named | if ("." %in% all.vars(model)) {
    kinds != ""
  } else {
    kinds == "factor" & count_values(source, TRUE) <= cpp_limits()$levels
  }
  is_chosen[names %in% statement$responses] <- FALSE
  if (!any(is_chosen)) {
    abort_design(c(
      "{.arg x} has no column to balance.",
      i = "Name those that the blocks should be alike in, in {.arg model}."
    ))
  }
  labels <- lapply(source$values[is_chosen], value_labels)
  quantitative <- union(
    quantitative_factors(
      model, stats::setNames(labels, names[is_chosen]),
      statement$quantitative %||% source$made$quantitative
    ),
    setdiff(names[is_chosen & kinds == "number"], wrapped_variables(model))
  )
  chosen <- which(is_chosen)
  if ("." %in% all.vars(model)) {
    chosen <- fitting_columns(source, chosen, is_named, quantitative, spare)
  }
  source$measured <- intersect(chosen, which(kinds == "number" & !is_named))
  source$missing <- without_shared_gaps(
    stand_ins(source$columns[chosen], quantitative), source$columns,
    setdiff(model_factors(model, names[chosen]), quantitative)
  )
  statement[c("factors", "model", "quantitative")] <- list(
    chosen[order(source$place[chosen])], model,
    intersect(quantitative, names[chosen])
  )
  # The first reading has said what it met.
  suppressMessages(
    describe_source(with_stand_ins(source, source$missing), statement, TRUE)
  )
}

# Where two of the `factors` lack the same runs, a level for each could not be
# fitted. The first one's sets those runs apart, so any setting does for others.
without_shared_gaps <- function(missing, columns, factors) {
  names <- intersect(names(missing), factors)
  if (length(names) < 2) {
    return(missing)
  }
  values <- lapply(columns[names], distinct_values)
  found <- qr(do.call(cbind, lapply(values, function(own) is.na(own$index))))
  for (name in names[found$pivot[-seq_len(found$rank)]]) {
    column <- columns[[name]]
    if (!is.factor(column)) column <- code_values(values[[name]])
    missing[[name]] <- used_levels(code_factor(column))[[1]]
  }
  missing
}

# "factor", "number", or "" for a column that is only carried. The guess takes
# measurements for results, but most of a sample's were known before.
sample_kind <- function(j, source) {
  values <- source$values[[j]]
  name <- names(source$columns)[[j]]
  role <- source$roles[[j]]
  count <- length(values$counts) + anyNA(values$index)
  if (count < 2 || names_units(source$columns[[j]], name)) {
    return("")
  }
  if (is_mark(values, role) || is_entry_column(values, source$words[[j]])) {
    return("factor")
  }
  if (role == "block" && is_origin(source, j)) role <- "factor"
  is_result <- role == "response" && is_named_result(source, j)
  if (is_result || !role %in% c("factor", "unclear", "response", "run label")) {
    return("")
  }
  if (is_measured_number(values, role)) "number" else "factor"
}

# One value and gaps, as where only the smokers have a "yes".
is_mark <- function(values, role) {
  length(values$counts) == 1 && values$counts > 1 && role != "response"
}

# Factors that are evenly crossed make an experiment, unless its rows have names
# or ages. Its numbers are then results.
is_experiment <- function(source) {
  factors <- source$values[source$roles == "factor"]
  codes <- lapply(factors, `[[`, "index")
  levels <- vapply(factors, function(own) length(own$counts), 1L)
  is_named <- unlist(Map(function(column, name) {
    !is.numeric(column) && is.atomic(column) && names_units(column, name)
  }, source$columns, names(source$columns)))
  length(factors) > 0 && !anyNA(unlist(codes)) && all(levels %in% 2:255) &&
    !any(is_named, has_name(source$words, "\\b(age|baseline)\\b")) &&
    is_orthogonal(do.call(cbind, codes) - 1L, levels)
}

is_measured_number <- function(values, role) {
  is_uneven <- length(values$counts) > 10 &&
    (spread(values$counts) > 1 || min(values$counts) == 1)
  !is.null(values$numbers) && !values$is_typed &&
    (role != "factor" || is_uneven)
}

# A litter or a batch is where samples come from, and no layout of theirs.
is_origin <- function(source, j) {
  layouts <- paste(c(block_names, line_names, group_names), collapse = "|")
  factors <- which(source$roles == "factor" & lengths(source$values) > 0)
  !has_name(source$words[[j]], layouts) &&
    !any(vapply(factors, is_function_of, NA, source = source, columns = j))
}

# The numbers of a trial's entries are labels, however unevenly they recur.
is_entry_column <- function(values, words) {
  is_named <- has_name(words, paste0(treatment_names, "|^accession|^name$")) &&
    !has_name(words, "dose")
  is_numbered <- length(values$counts) > 100 && length(values$numbers) > 0 &&
    is_code(values)
  max(values$counts) > 1 && length(values$counts) > 10 &&
    (is_numbered || is_named && is_whole(values$numbers %||% 0))
}

# The `chosen` columns, without those that the user has not named and that would
# keep the others from being fitted: one that follows from a factor, and then
# those with most values, as long as the runs are too few.
fitting_columns <- function(source, chosen, is_named, quantitative, spare) {
  groups <- lapply(indices(source, TRUE), group_numbers)
  counts <- count_values(source, TRUE)
  runs <- length(groups[[chosen[[1]]]])
  is_number <- names(source$columns) %in% quantitative
  df <- function(columns) {
    sum(ifelse(is_number[columns], 1, vapply(groups[columns], max, 1) - 1))
  }
  is_optional <- !is_named & (is_number & source$roles != "factor" |
    2 * counts > runs)
  optional <- intersect(order(is_number, -counts, -seq_along(counts)), chosen)
  for (j in optional[is_optional[optional]]) {
    own <- without_followers(chosen, groups, is_named, is_number)
    if (df(own) > spare(runs) && length(chosen) > 1) {
      chosen <- setdiff(chosen, j)
    }
  }
  without_followers(chosen, groups, is_named, is_number)
}

without_followers <- function(chosen, groups, is_named, is_number) {
  for (j in rev(chosen[!is_named[chosen]])) {
    others <- setdiff(chosen[!is_number[chosen]], j)
    if (any(vapply(groups[others], determines, NA, groups[[j]]))) {
      chosen <- setdiff(chosen, j)
    }
  }
  chosen
}

report_samples <- function(coding, carried) {
  if (length(c(carried, coding$measured, coding$missing)) == 0) {
    return(invisible())
  }
  used <- model_factors(coding$description$model, names(coding$design))
  labels <- coding$design[setdiff(used, quantities(coding))]
  implied <- Filter(function(name) {
    own <- distinct_values(coding$columns[[name]][coded_rows(coding)])$index
    own <- group_numbers(own)
    max(own) > 1 && any(vapply(labels, determines, NA, own))
  }, intersect(carried, names(coding$columns)))
  kinds <- Filter(length, list(
    "Balanced by their levels: " = names(labels),
    "Balanced by their means: " = intersect(used, quantities(coding)),
    "Not used, but balanced along with those: " = implied,
    "Only copied to the run sheet: " =
      setdiff(c(names(coding$design), carried), c(used, implied))
  ))
  inform_lines(
    c(
      paste0(names(kinds), vapply(kinds, some_of, "", 30), ".", collapse = " "),
      describe_gaps(coding$gaps, coding$missing, quantities(coding))
    ),
    c(i = "{.arg model} and {.arg quantitative} overrule that.")
  )
}
