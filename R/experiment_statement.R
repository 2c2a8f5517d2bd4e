# What the user says of a table, checked: the arguments of read_design(), and
#
# `model`      The terms of the formula, one-sided, or NULL.
# `responses`  The variables on its left.
# `layout`     Names of block columns, a formula of strata, or NULL.
# `blocks`     Whether block columns count as factors.
# `plan`       The description that is lent, or NULL.
new_statement <- function(model = NULL, blocks = NULL, quantitative = NULL,
                          plan = NULL, ...) {
  statement <- read_options(..., blocks = isTRUE(blocks))
  statement$quantitative <- quantitative
  if (!rlang::is_bool(blocks)) statement$layout <- check_layout_argument(blocks)
  if (!is.null(plan)) statement$plan <- lent_description(plan)
  if (is.null(model)) {
    return(statement)
  }
  check_formula(model)
  parts <- split_strata(right_side(model))
  statement$model <- one_sided(parts$terms)
  check_model(statement$model)
  if (length(all.vars(statement$model)) == 0) {
    abort_argument("{.arg model} has no terms.")
  }
  if (length(model) == 3) statement$responses <- as_utf8(all.vars(model[[2]]))
  if (length(parts$strata) > 0) {
    if (!is.null(statement$layout)) {
      abort_argument(c(
        "Both {.arg model} and {.arg blocks} give the layout.",
        i = "Leave out one of the two."
      ))
    }
    statement$layout <- check_layout_argument(one_sided(sum_of(parts$strata)))
    statement$stated_in <- "model"
    statement$is_unordered <- parts$has_bars
  }
  statement
}

read_options <- function(factors = NULL, levels = NULL, blocks = FALSE,
                         center = FALSE, header = NA, sheet = NULL, ...) {
  check_no_dots(...)
  if (!identical(header, NA)) check_flag(header, "header")
  if (!is.null(sheet) && !rlang::is_string(sheet)) check_count(sheet, "sheet")
  list(
    factors = factors, levels = levels, blocks = check_flag(blocks, "blocks"),
    center = check_flag(center, "center"), header = header, sheet = sheet,
    stated_in = "blocks"
  )
}

check_layout_argument <- function(blocks) {
  is_formula <- inherits(blocks, "formula") && length(blocks) == 2 &&
    !"." %in% all.vars(blocks)
  if (!is.null(blocks) && !is_formula &&
    (!is.character(blocks) || anyNA(blocks))) {
    abort_argument(
      "{.arg blocks} must be TRUE, FALSE, names of columns, or a formula of \\
       them such as {.code ~ Rep / Block}, not {describe(blocks)}."
    )
  }
  blocks
}

lent_description <- function(plan) {
  description <- if (inherits(plan, c("design_plan", "data.frame"))) {
    design_source(plan)$description
  }
  if (is.null(description)) {
    abort_argument(
      "{.arg plan} must be a result of {.fn find_design}, {.fn run_sheet} or \\
       {.fn as_experiment}, not {describe(plan)}."
    )
  }
  check_description(description)
}

# The fixed `terms` of a formula's right side, and the `strata` that it has in
# Error() or, as lme4 writes them, after bars.
split_strata <- function(right) {
  strata <- later <- list()
  has_bars <- any(c("|", "||") %in% all.names(right))
  is_stratum <- function(part) {
    is_found <- rlang::is_call(part, "Error", n = 1) || is_bar(part)
    if (is_found) strata <<- c(list(stratum_of(part)), strata)
    is_found
  }
  if (!has_bars && !"Error" %in% all.names(right)) {
    return(list(terms = right))
  }
  # A long sum nests to the left, too deep for recursion.
  while (rlang::is_call(right, c("+", "-"), n = 2)) {
    if (rlang::is_call(right, "-") || !is_stratum(right[[3]])) {
      later <- c(list(right), later)
    }
    right <- right[[2]]
  }
  terms <- if (is_stratum(right)) 1 else right
  for (step in later) terms <- as.call(list(step[[1]], terms, step[[3]]))
  list(terms = terms, strata = strata, has_bars = has_bars)
}

is_bar <- function(part) {
  rlang::is_call(part, "(") && rlang::is_call(part[[2]], c("|", "||"))
}

stratum_of <- function(part) {
  if (!is_bar(part)) {
    return(part[[2]])
  }
  if (!identical(part[[2]][[2]], 1)) {
    abort_argument(c(
      "{.arg model} has {.code {deparse1(part)}}, which has random slopes.",
      i = "A layout has only groups of runs, as in {.code (1 | Block)}."
    ))
  }
  part[[2]][[3]]
}

# A formula with a response or a layout names all the factors of a bare table.
# Any other is only a model, which may leave some out.
states_factors <- function(statement, source) {
  is_bare <- source$origin %in% c("frame", "file", "array") &&
    all(source$known$basis %in% c("sheet", "guess"))
  is_bare && is.null(c(statement$factors, statement$is_model_only)) &&
    !"." %in% all.vars(statement$model) &&
    (statement$stated_in == "model" ||
      any(statement$responses %in% names(source$columns)))
}
