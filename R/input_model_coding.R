# Codes the columns of a design that a model needs.

# The factors that a dot stands for. It checks the model's other names.
model_dot <- function(source, model, quantitative) {
  names <- names(source$columns)
  column_positions(setdiff(all.vars(right_side(model)), "."), names, "model")
  factors <- names[guessed_factors(source, NULL)]
  # In a fit, these are the covariates and the response too.
  named <- if (source$origin != "model") named_quantities(quantitative)
  setdiff(union(factors, named), if (length(model) == 3) all.vars(model[[2]]))
}

# As code_source(), with the names of the `quantitative` factors. Centre runs
# are settings of those like any other, and they may have many.
code_for_model <- function(source, model, quantitative, choice,
                           options = coding_options()) {
  chosen <- source$values[choice$columns]
  labels <- lapply(chosen, function(own) if (!is.null(own)) value_labels(own))
  names(labels) <- names(source$columns)[choice$columns]
  quantitative <- quantitative_factors(
    model, Filter(length, labels), quantitative
  )
  if (!isTRUE(options$has_found_quantities)) {
    named <- match(quantitative, names(source$columns))
    choice$named <- union(choice$named, named)
  }
  choice$keeps_blocks <- TRUE
  choice$is_report <- options$is_report
  options$center <- options$center || length(quantitative) > 0
  c(code_source(source, options, choice), list(quantitative = quantitative))
}

# As code_for_model(), for all the factors and any others that the model names,
# unless those columns stay `aside`. It adds what the `dot` stands for.
code_with_model <- function(source, options, model, quantitative,
                            aside = NULL) {
  choice <- choose_columns(source, options)
  names <- names(source$columns)
  dot <- model_dot(source, model, quantitative)
  dot <- if (is.null(options$factors)) {
    union(names[choice$columns], dot)
  } else {
    names[choice$columns]
  }
  named <- setdiff(all.vars(right_side(model)), c(".", names[aside]))
  response <- if (length(model) == 3) all.vars(model[[2]])
  choice$columns <- c(
    choice$columns[!names[choice$columns] %in% response],
    match(setdiff(c(dot, named), names[choice$columns]), names)
  )
  choice$named <- union(choice$named, match(c(named, response), names, 0))
  coding <- code_for_model(source, model, quantitative, choice, options)
  c(coding, list(dot = setdiff(dot, response)))
}
