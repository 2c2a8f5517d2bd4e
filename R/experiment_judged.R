# An experiment as it is judged: the runs that are done, coded for its model.

# As code_runs(), with the `quantitative` factors of its description settled,
# the rows that each response `lacks`, and `notes` on what was met. Centre runs
# are settings of quantities like any other.
judged_experiment <- function(experiment) {
  description <- experiment$description
  check_fit_quantities(experiment)
  responses <- read_responses(
    experiment, match(description$responses, names(experiment$columns))
  )
  experiment[c("lacks", "undone")] <- responses[c("lacks", "undone")]
  experiment <- with_settled_quantities(experiment)
  center <- experiment$statement$center || length(quantities(experiment)) > 0
  experiment <- code_runs(experiment, center, experiment$undone)
  experiment$hints <- c(
    columns = "To use a column, name it in {.arg factors} or {.arg blocks} of \\
               {.fn as_experiment}.",
    center = "To use the centre runs, name the factors in {.arg quantitative}."
  )
  # A range that is taken as qualitative has only the levels that were run.
  experiment <- without_unused_levels(experiment, experiment$known$quantitative)
  layout <- description$layout
  if (layout$basis != "found" || description$basis == "plan") {
    blocks <- match(names(layout$blocks), names(experiment$columns))
    in_file(experiment, check_cells(experiment, blocks, experiment$dropped))
  }
  experiment$covariates <- in_file(experiment, covariate_numbers(experiment))
  experiment$news <- c(
    experiment$absent, responses$notes, describe_settings(experiment)
  )
  experiment
}

# A fit has no use for the levels whose runs are all lost. A factor that is left
# with one keeps all, so that its terms count as lost.
without_unused_levels <- function(experiment,
                                  factors = names(experiment$design)) {
  factors <- intersect(factors, names(experiment$design))
  for (name in setdiff(factors, quantities(experiment))) {
    column <- experiment$design[[name]]
    if (length(used_levels(column)) %in% seq_len(nlevels(column) - 1)[-1]) {
      experiment$design[[name]] <- droplevels(column)
    }
  }
  experiment
}

quantities <- function(experiment) {
  as.character(experiment$description$quantitative)
}

# As has_inner_settings(), for a coded experiment.
is_by_model <- function(experiment) {
  levels <- vapply(experiment$design, nlevels, 1L)
  has_inner_settings(levels, quantities(experiment))
}

check_fit_quantities <- function(experiment) {
  if (experiment$uses_fit && !is.null(experiment$statement$quantitative)) {
    abort_argument(c(
      "A fit has decided which of its variables are quantitative.",
      i = "Give a {.arg model} too, or leave out {.arg quantitative}."
    ))
  }
}

with_settled_quantities <- function(experiment) {
  description <- experiment$description
  columns <- factor_columns(experiment)
  labels <- lapply(experiment$values[columns], function(values) {
    if (!is.null(values)) {
      counts <- tabulate(replace(values$index, experiment$undone, NA))
      value_labels(values)[which(counts > 0)]
    }
  })
  names(labels) <- names(description$factors)
  model <- description$model %||% ~.
  labels <- Filter(length, labels)
  # A covariate that has become a factor is still a number.
  quantitative <- quantitative_factors(
    model, labels,
    description$quantitative %||% curvature_factors(experiment, labels),
    setdiff(experiment$known$layout$covariates, wrapped_variables(model))
  )
  if (!is.null(description$quantitative) || length(quantitative) > 0) {
    experiment$description$quantitative <- quantitative
  }
  if (is.null(experiment$found_quantities)) {
    named <- match(quantitative, names(experiment$columns))
    experiment$named <- union(experiment$named, named)
  }
  experiment
}

tests_curvature <- function(model) {
  any(has_name(name_words(all.vars(model)), center_mark_names))
}

# The test for curvature needs the centre runs, and so needs numbers for the
# factors that those have midway.
curvature_factors <- function(experiment, labels) {
  model <- experiment$description$model
  if (any(experiment$center) && tests_curvature(model)) {
    Filter(function(name) {
      own <- cell_text(experiment$columns[[name]][experiment$center])
      all(own %in% middle_setting(labels[[name]]))
    }, setdiff(names(labels), wrapped_variables(model)))
  }
}

# Names the labels that the description lacks, and the settings that no run has.
describe_settings <- function(experiment) {
  if (!is_table(experiment)) {
    return(NULL)
  }
  description <- experiment$description
  rows <- coded_rows(experiment)
  is_center <- rep_len(experiment$center %||% FALSE, max(rows))[rows]
  numbers <- c(description$quantitative, experiment$known$quantitative)
  unlist(lapply(names(experiment$design), function(name) {
    column <- experiment$design[[name]]
    settings <- description$factors[[name]]
    odd <- if (!is.null(settings) && !all(levels(column) %in% settings)) {
      open <- open_settings(description$region, name, settings)
      is_middle <- (levels(column) %in% middle_setting(open))[column]
      which((!levels(column) %in% settings)[column] & !(is_center & is_middle))
    }
    lost <- setdiff(experiment$undone, which(experiment$center %||% FALSE))
    lost <- with_value_labels(experiment$columns[[name]][lost])
    unused <- setdiff(
      if (description$basis == "plan") settings else cell_text(lost),
      c("", used_levels(column))
    )
    c(
      if (length(odd) > 0) {
        describe_odd_settings(experiment, name, column[odd], rows[odd])
      },
      if (length(unused) > 0 && !name %in% numbers) {
        paste0(
          "No run that counts has ", some_of(quoted(unused)), " for ", name, "."
        )
      }
    )
  }))
}

describe_odd_settings <- function(experiment, name, labels, rows) {
  shown <- seq_len(min(3, length(rows)))
  cells <- paste(
    quoted(as.character(labels[shown])), "in",
    vapply(rows[shown], experiment$where, "")
  )
  paste0(
    name, " has ", some_of(c(cells, rows[-shown]), 3), ", which ",
    if (length(rows) == 1) "is" else "are", " not among its settings. ",
    if (name %in% experiment$description$quantitative) {
      "It is taken as it was run."
    } else {
      "Such a value counts as a level of its own; correct it if it is a slip."
    }
  )
}

# As parse_model(), with the `variables` that it names, and any `entry`: a
# factor that the measures absorb.
experiment_model <- function(experiment,
                             formula = experiment$description$model %||% ~.) {
  if (experiment$uses_fit) {
    found <- fit_columns(experiment$fit, fit_parts(experiment$fit))
    has_mean <- ncol(found$columns$matrix) > sum(found$columns$df)
    return(c(found$model, list(
      own = if (!has_mean) found$columns,
      notes = c(found$notes, if (!has_mean) "This adds a mean to the fit.")
    )))
  }
  blocks <- experiment$blocks[names(experiment$blocks) %in% all.vars(formula)]
  columns <- c(experiment$design, lapply(blocks, factor))
  # A block with one group is no block, but the model may name it.
  named <- as.character(names(experiment$description$layout$blocks))
  column_positions(intersect(named, all.vars(formula)), names(columns), "model")
  model <- parsed_model(experiment, formula, lapply(columns, levels))
  if (!has_intercept(model)) {
    return(unscaled_model(model, columns))
  }
  model$variables <- design_variables(columns, model$quantitative)
  model$entry <- absorbed_factor(model, experiment$design)
  model
}

# A plan's quad() has the squares that it was planned with, whatever further
# settings were run.
parsed_model <- function(experiment, formula, labels) {
  known <- experiment$known
  if (identical(known$basis, "plan") && identical(formula, known$model)) {
    labels[names(known$factors)] <- known$factors
  }
  dot <- names(experiment$description$factors)
  parse_model(formula, dot, labels, quantities(experiment))
}

# For the functions that work on the factors, whatever a fit has made of them.
# A block that the model names is one more.
judged_factors <- function(experiment) {
  description <- experiment$description
  experiment$uses_fit <- FALSE
  experiment <- with_factors(experiment, c(
    names(description$factors),
    intersect(all.vars(description$model), names(description$layout$blocks))
  ))
  explain_coding(judged_experiment(experiment), uses_blocks = TRUE)
}
