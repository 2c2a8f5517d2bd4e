# The one way from any `x` to its description. The user's word goes first, then
# what the object knows, and last a guess.
#
# The result is the source with its `description`. Its roles, reasons and doubts
# only explain that. It also has the `statement`, the `source` before that was
# applied, and the columns that are `named`, which need no explaining.

# A caller that `is_strict` prints no report. Columns with the names in `blocks`
# are blocks in a coded design, which holds no roles. With `stacks`, a choice
# design gets a run for each alternative.
read_experiment <- function(x, statement, is_strict = FALSE, stacks = FALSE,
                            blocks = c("Block", "Blocks", "block")) {
  if (has_own_coding(x)) {
    coding <- c("factors", "levels", "blocks", "center")
    x <- rlang::exec(as_coded_design, x, !!!statement[coding])
    statement[coding] <- read_options()[coding]
  }
  if (is_paths(x)) {
    source <- read_source(x, statement)
  } else if (!is.null(statement$sheet) || !is.na(statement$header)) {
    abort_argument("{.arg sheet} and {.arg header} are for files only.")
  } else {
    source <- design_source(x)
  }
  if (source$origin == "model") source$fit <- x
  is_block <- source$origin == "coded" & names(source$columns) %in% blocks
  if (!all(is_block)) source$roles[is_block] <- "block"
  in_file(source, {
    source <- with_roles(source, statement)
    if (stacks) source <- stack_alternatives(source, statement)
    describe_source(source, statement, is_strict)
  })
}

# Other packages may have methods of as_coded_design(), which explain nothing.
has_own_coding <- function(x) {
  any(vapply(oldClass(x), function(class) {
    !is.null(utils::getS3method("as_coded_design", class, TRUE, globalenv()))
  }, NA))
}

in_file <- function(source, code) {
  if (is.null(source$path)) code else with_context(source$path, code)
}

# Gives each column a role, by the description that is `known` if there is one.
with_roles <- function(source, statement) {
  if (length(source$columns) > 0 && NROW(source$columns[[1]]) == 0) {
    abort_design("The design has no runs.")
  }
  source <- with_known_description(with_values(source), statement$plan)
  is_stated <- states_factors(statement, source) && !is.null(statement$layout)
  if (is.null(source$known) && !is_stated && is_table(source)) {
    source <- with_sheet_roles(source)
  }
  if (!is.null(source$known) || is_stated) {
    return(source)
  }
  added <- which(source$roles == "added")
  source$roles[added] <- "other"
  if (!"response" %in% source$roles) {
    source$roles[added_responses(source, added)] <- "response"
  }
  with_guess(source)
}

describe_source <- function(source, statement, is_strict = FALSE) {
  check_quantitative(statement$quantitative, names(source$columns))
  known <- source$known
  experiment <- with_stated_roles(source, statement)
  experiment[c("source", "statement")] <- list(source, statement)
  given <- given_layout(experiment, statement)
  experiment <- with_layout_roles(experiment, given)
  choice <- choose_factors(experiment, statement)
  experiment$named <- choice$named
  experiment$responses <- setdiff(experiment$responses, choice$columns)
  experiment <- without_unusable(experiment, choice$columns, is_strict)
  chosen <- setdiff(choice$columns, experiment$unusable)
  experiment <- with_distinct_names(experiment, chosen)
  experiment["center"] <- list(added_center(
    experiment, union(chosen, which(experiment$roles == "factor"))
  ))
  experiment <- with_checked_labels(experiment, chosen)
  experiment <- with_questions(experiment, chosen)

  names <- names(experiment$columns)
  is_own <- is.null(statement$model) && is.null(statement$factors)
  experiment$uses_fit <- is_own && !is.null(source$fit)
  model <- if (is_own) (known %||% source$made)$model else statement$model
  if (!setequal(choice$dot, choice$columns) && !is.null(model)) {
    dot <- names[intersect(choice$dot, chosen)]
    if (length(dot) > 0) model <- one_sided(with_dot(right_side(model), dot))
  }
  factors <- unlabelled(names[chosen])
  listed <- intersect(names(factors), names(known$factors))
  factors[listed] <- known$factors[listed]
  layout <- experiment_layout(experiment, given, chosen)
  experiment$description <- new_description(
    factors, description_basis(experiment, layout),
    known_quantities(experiment, model, is_own), model, layout,
    names[experiment$responses],
    if (identical(names(factors), names(known$factors))) known$planned,
    as.character(known$ignored), known$region, known$candidates, known$carried
  )
  experiment
}

# A formula's responses, and its factors if it states them. Blocks that it has
# as terms stay blocks, if their names or their nesting show that they are.
with_stated_roles <- function(source, statement) {
  names <- names(source$columns)
  responses <- which(names %in% statement$responses)
  terms <- model_columns(statement, source)
  if (states_factors(statement, source)) {
    leading <- match(leading_variables(statement$model), names)
    nested <- leading[seq_len(count_nested(source$columns[leading]))]
    is_block <- source$roles == "block" & is.null(statement$layout)
    blocks <- c(
      which(is_block & source$basis == "mark"),
      if (any(is_block[nested])) nested
    )
    source$roles[source$roles %in% c("factor", "unclear")] <- "not in `model`"
    source$roles[terms] <- ifelse(terms %in% blocks, "block", "factor")
    source$reasons[terms] <- source$doubts[] <- ""
    source$place[terms] <- seq_along(terms)
  }
  absent <- setdiff(statement$responses, names)
  if (length(absent) > 0 && is_table(source)) {
    source$absent <- paste0(
      "The response ", some_of(absent), " of `model` is no column, and is ",
      "ignored."
    )
  }
  source$roles[responses] <- "response"
  source$reasons[responses] <- source$doubts[responses] <- ""
  source$responses <- if (length(responses) > 0) {
    responses
  } else {
    which(source$roles == "response" & lengths(source$values) > 0)
  }
  source
}

# Those that a formula only takes away are no factors by that.
model_columns <- function(statement, source) {
  model <- statement$model
  if (is.null(model)) {
    return(integer())
  }
  names <- setdiff(all.vars(model), ".")
  columns <- column_positions(names, names(source$columns), "model")
  columns[names %in% formula_variables(right_side(model))$added]
}

# A description knows columns by name, so no other may have a factor's.
with_distinct_names <- function(experiment, chosen) {
  names <- names(experiment$columns)
  check_distinct_names(names[chosen])
  first <- union(chosen, seq_along(names))
  names(experiment$columns)[first] <- make.unique(names[first])
  experiment
}

description_basis <- function(experiment, layout) {
  statement <- experiment$statement
  basis <- experiment$known$basis %||%
    if (is_table(experiment)) "guess" else "object"
  has_factors <- states_factors(statement, experiment) ||
    !(is.null(statement$factors) || "." %in% all.vars(statement$factors))
  has_layout <- layout$basis == "stated" ||
    length(c(layout$blocks, layout$strata)) == 0
  is_stated <- basis %in% c("guess", "sheet") && has_factors && has_layout
  if (is_stated) "stated" else basis
}

# The user's word, or what a plan remembers. In a fit, a numeric variable was a
# slope. For another model, a plan without quantities has not said.
known_quantities <- function(experiment, model, is_own) {
  names <- (experiment$known %||% experiment$made)$quantitative
  if (!is.null(experiment$fit)) {
    names <- names(Filter(is.numeric, experiment$columns))
  }
  experiment$statement$quantitative %||%
    if (length(names) > 0 || (is_own && !is.null(names))) {
      setdiff(names, wrapped_variables(model %||% ~.))
    }
}

# The experiment with just these factors, which may include its blocks.
with_factors <- function(experiment, names) {
  description <- experiment$description
  model <- description$model
  if (!is.null(model) && !setequal(names, names(description$factors))) {
    right <- with_dot(right_side(model), names(description$factors))
    description$model <- one_sided(right)
  }
  factors <- c(description$factors, description$layout$blocks)[names]
  description$factors <- stats::setNames(factors, names)
  description$layout <- without_blocks(description$layout, names)
  description["planned"] <- list(NULL)
  experiment$description <- description
  experiment
}
