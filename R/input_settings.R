# The `levels` of a plan, as a named list of each factor's labels.
check_settings <- function(levels, most = cpp_limits()$levels) {
  check_factor_count(length(levels), "levels")
  if (is.list(levels) && length(levels) > 0) {
    names <- factor_names(names(levels), length(levels))
    return(stats::setNames(Map(setting_labels, levels, names, most), names))
  }
  if (is.numeric(levels) && any(levels %in% 1)) {
    names <- factor_names(names(levels), length(levels))
    abort_one_level(names[levels %in% 1][[1]])
  }
  default_labels(check_level_numbers(levels, most))
}

check_factor_count <- function(count, arg) {
  limit <- cpp_limits()$planned_factors
  if (count > limit) {
    abort_aberration("too_large", c(
      "{.arg {arg}} has {count_of(count, 'factor')}; the limit for a plan is \\
       {limit}.",
      i = "Plan the factors in groups."
    ))
  }
}

abort_one_level <- function(name, hint = NULL) {
  abort_argument(c(
    "Factor {.val {name}} has only one level, so it cannot vary.",
    i = "Give it two or more, or leave it out of {.arg levels}.", i = hint
  ))
}

setting_labels <- function(settings, name, most) {
  if (is.atomic(settings) && length(settings) == 1) {
    abort_one_level(name, if (is.numeric(settings)) {
      "Numbers of levels go in a vector, as in {.code c(A = 2, B = 3)}."
    })
  }
  if (length(settings) > most) {
    abort_argument(
      "Factor {.val {name}} has {big(length(settings))} settings; the limit \\
       is {big(most)}."
    )
  }
  repeated <- if (is.atomic(settings)) settings[duplicated(settings)]
  if (length(repeated) > 0) {
    abort_argument(c(
      "Factor {.val {name}} has the setting \\
       {.val {as.character(repeated[1])}} more than once.",
      i = "List each setting once."
    ))
  }
  check_labels(settings %||% character(), name)
}

# Numbers as numbers. Codes such as "007" or "1.10" would change, and stay text.
setting_values <- function(labels) {
  numbers <- as_numbers(labels)
  is_same <- !is.null(numbers) &&
    all(labels == number_labels(numbers) | labels == as.character(numbers))
  if (is_same && !anyDuplicated(numbers)) numbers else labels
}
