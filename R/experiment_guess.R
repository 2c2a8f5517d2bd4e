# All that asks the guess, and how its result is shown. No other file may call
# the family guess_.

with_guess <- function(source) guess_columns(source)

# Which factors of these designs might a file not give back as such, now or once
# a user has added columns? That includes those that are marked already.
may_be_misread <- function(designs, is_marked) {
  own <- seq_along(is_marked)
  is_doubted <- function(design, is_marked) {
    columns <- lapply(design, droplevels)
    source <- new_source(columns, origin = "file", certain = is_marked)
    source <- guess_columns(with_values(source))
    source$basis[own] != "" | vapply(source$values[own], looks_measured, NA)
  }
  is_marked <- is_marked | is_known_name(names(designs[[1]]))
  # A mark makes a column evidence, which can put others in doubt.
  repeat {
    before <- is_marked
    is_marked <- Reduce(`|`, lapply(designs, is_doubted, before), before)
    if (identical(is_marked, before)) {
      return(is_marked)
    }
  }
}

# Leaves out the `chosen` columns that only a guess calls factors, and that
# cannot be. A caller that `is_strict` has no report in which to weigh that. So
# where there is no response, and every column is likely meant as a factor, it
# refuses those that are nearly usable.
without_unusable <- function(experiment, chosen, is_strict) {
  open <- setdiff(chosen, c(experiment$named, which(experiment$certain)))
  is_odd <- vapply(open, function(j) {
    values <- experiment$values[[j]]
    is.null(values) || anyNA(values$index) || experiment$roles[[j]] == "unclear"
  }, NA)
  if (!any(is_odd) || !is_table(experiment) || !is.null(experiment$known)) {
    return(experiment)
  }
  undone <- read_responses(experiment, experiment$responses)$undone
  refuses <- is_strict && length(experiment$responses) == 0
  reasons <- vapply(open[is_odd], function(j) {
    why_unusable(experiment, j, undone, refuses)
  }, "")
  unusable <- open[is_odd][reasons != ""]
  if (length(unusable) < length(chosen)) {
    experiment$unusable <- unusable
    experiment$roles[unusable] <- "unusable"
    experiment$reasons[unusable] <- reasons[reasons != ""]
  }
  experiment
}

why_unusable <- function(experiment, j, undone, refuses) {
  values <- experiment$values[[j]]
  gaps <- setdiff(which(is.na(values$index)), undone)
  is_sparse <- length(gaps) > 0 &&
    (length(values$counts) < 2 || 2 * length(gaps) >= length(values$index))
  if (refuses && !is_sparse) {
    ""
  } else if (is.null(values)) {
    "has more than a value per run"
  } else if (length(gaps) > 0) {
    paste("has no value in", experiment$where(gaps[[1]]))
  } else if (experiment$roles[[j]] == "unclear") {
    "could be settings or measurements"
  } else {
    ""
  }
}

# The columns that a guess leaves out although they group the runs.
ignored_groups <- function(experiment) {
  if (experiment$description$basis != "guess") {
    return(character())
  }
  columns <- which(experiment$roles %in% c("position", "unusable"))
  is_grouping <- vapply(experiment$values[columns], function(values) {
    length(values$counts) %in% seq_len(sum(values$counts) %/% 2)[-1]
  }, NA)
  names(experiment$columns)[setdiff(columns[is_grouping], experiment$named)]
}

guess_title <-
  "The roles of the columns are guessed. To correct them, edit this:"

# The user's call of the function `name`, with the guess stated in it. `right`
# has the terms of the model that was judged.
guess_as_call <- function(experiment, right, name) {
  description <- experiment$description
  statement <- experiment$statement
  factors <- names(description$factors)
  layout <- if (is.null(statement$layout)) stated_strata(experiment)
  needs_guess <- length(experiment$holdout) > 0 ||
    any(experiment$basis == "joined") || !is.null(experiment$source$center) ||
    !(all(factors %in% all.vars(right)) || "." %in% all.vars(right))
  left <- response_call(description$responses)
  if (is.null(c(layout, left, statement$layout)) && !needs_guess &&
    length(description$layout$strata) == 0) {
    layout <- 1
  }
  if (statement$stated_in == "model") layout <- statement$layout[[2]]
  arguments <- list(model = experiment_formula(left, right, layout))
  if (needs_guess || is.null(c(layout, left))) arguments$factors <- factors
  user_call_with(name, arguments)
}

# Shows a guess as the call of the function `name` that states it.
show_guess <- function(experiment, model, name) {
  if (experiment$description$basis == "guess" && is.null(experiment$known)) {
    call <- guess_as_call(experiment, sum_of(summands(model$spelled)), name)
    inform_aberration(guess_title, footer = call_footer(call))
  }
}

# The strata as Error() takes them, or NULL if that would not give them back.
stated_strata <- function(experiment) {
  layout <- experiment$description$layout
  columns <- match(unique(unlist(layout$strata)), names(experiment$columns))
  is_plain <- layout$basis == "found" && length(columns) > 0 &&
    !anyNA(unlist(indices(experiment, columns))) &&
    !is.unsorted(lengths(layout$strata))
  if (is_plain) strata_call(layout$strata)
}
