# Covariates: numbers of the units, whose slopes are removed as blocks are.

# The names of those that the description has or the user states, as columns
# that are both in `blocks` and `quantitative`. The argument `blocks` replaces
# what was known, and a covariate that the user makes a factor is one no more.
stated_covariates <- function(source, statement, blocks) {
  known <- as.character(source$known$layout$covariates)
  numbers <- c(known, named_quantities(statement$quantitative))
  stated <- intersect(names(source$columns)[blocks], numbers)
  if (!is.null(statement$layout) && statement$stated_in == "blocks") {
    known <- NULL
  }
  factors <- statement$factors
  setdiff(union(known, stated), c(
    all.vars(statement$model),
    if (is.character(factors)) factors else all.vars(factors)
  ))
}

# With their `covariate_names`. `given` is from given_layout().
with_covariate_roles <- function(source, given) {
  blocks <- if (!is.null(source$statement$layout)) given$blocks
  names <- stated_covariates(source, source$statement, blocks)
  if (length(names) > 0) {
    columns <- column_positions(names, names(source$columns), "blocks")
    source$roles[columns] <- "covariate"
    source$reasons[columns] <- source$doubts[columns] <- ""
    source$responses <- setdiff(source$responses, columns)
    source$covariate_names <- names
  }
  source
}

without_covariates <- function(given, source) {
  columns <- match(source$covariate_names, names(source$columns))
  given$blocks <- setdiff(given$blocks, columns)
  for (term in given$terms[lengths(given$terms) > 1]) {
    if (any(term %in% columns)) {
      abort_argument(c(
        "The layout has a covariate in \\
         {.code {stratum_name(names(source$columns)[term])}}.",
        i = "A covariate has one slope, so it stands alone, as in \\
             {.code ~ Block + Weight}."
      ))
    }
  }
  given$terms <- if (!is.null(given$terms)) {
    Filter(function(term) !any(term %in% columns), given$terms)
  }
  given
}

# By name, their numbers in the runs that count.
covariate_numbers <- function(experiment) {
  names <- as.character(experiment$description$layout$covariates)
  columns <- column_positions(names, names(experiment$columns), "blocks")
  lapply(stats::setNames(columns, names), function(j) {
    name <- names(experiment$columns)[[j]]
    problem <- column_problem(experiment, j, experiment$dropped)
    if (!is.null(problem)) {
      abort_design(c(
        "The covariate {.val {name}} {problem}.",
        i = "Fill it in, as with the mean, or give {.arg blocks} without it."
      ))
    }
    column <- experiment$columns[[j]][coded_rows(experiment)]
    numbers <- if (is.numeric(column)) column else as_numbers(cell_text(column))
    if (is.null(numbers)) {
      abort_design(c(
        "The covariate {.val {name}} must hold numbers.",
        i = "It has {some_of(unique(cell_text(column)))}."
      ))
    }
    as.double(numbers)
  })
}

# Centred and of mean square 1, unless constant; NULL if there are none.
covariate_columns <- function(covariates) {
  do.call(cbind, lapply(covariates, function(numbers) {
    numbers <- scaled_numbers(numbers)
    numbers <- numbers - mean(numbers)
    numbers / max(sqrt(mean(numbers^2)), 1e-300)
  }))
}
