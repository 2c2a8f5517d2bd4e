# The columns that are factors, by the user's word or else by their roles. The
# result has their positions as `columns`, those that a model's `dot` stands
# for, and as `named` those that the user has decided on.
choose_factors <- function(source, statement) {
  choice <- choose_columns(source, statement)
  names <- names(source$columns)
  # In a fit, these are the covariates and the response too.
  quantities <- if (is.null(statement$factors) && source$origin != "model") {
    match(
      setdiff(named_quantities(statement$quantitative), source$covariate_names),
      names
    )
  }
  responses <- which(names %in% statement$responses)
  dot <- setdiff(c(choice$columns, quantities), responses)
  terms <- model_columns(statement, source)
  is_stated <- states_factors(statement, source)
  list(
    columns = c(
      if (length(c(quantities, responses)) > 0) dot else choice$columns,
      setdiff(terms, c(dot, block_columns(source)))
    ),
    dot = dot,
    named = unique(c(
      choice$named, quantities, terms, responses,
      match(source$covariate_names, names),
      if (is_stated) which(source$roles != "block")
    ))
  )
}

choose_columns <- function(source, options) {
  factors <- options$factors
  blocks <- if (options$blocks) which(source$roles == "block")
  if (is.null(factors)) {
    check_none_lost(source)
    chosen <- c(guessed_factors(source, options$levels), blocks)
    return(list(
      columns = unique(chosen[order(source$place[chosen])]),
      named = covered_by_levels(source, options$levels)
    ))
  }
  everything <- seq_along(source$columns)
  if (inherits(factors, "formula")) {
    parts <- formula_columns(factors, source, options$levels)
    chosen <- parts$chosen
    named <- if (parts$has_dot) c(chosen, parts$removed) else everything
    blocks <- setdiff(blocks, parts$removed)
  } else {
    chosen <- column_positions(factors, names(source$columns))
    named <- everything
  }
  list(columns = c(chosen, setdiff(blocks, chosen)), named = named)
}

check_none_lost <- function(source) {
  if (length(source$lost) > 0) {
    abort_design(c(
      "The design records {.val {source$lost}}, but has no such column{?s}.",
      i = "Name the columns that are factors in {.arg factors}."
    ))
  }
}

# Unclear columns are among them, to be left out or refused later.
guessed_factors <- function(source, levels) {
  chosen <- union(
    which(source$roles %in% c("factor", "unclear")),
    covered_by_levels(source, levels)
  )
  chosen[order(source$place[chosen])]
}

# A column that has its levels declared is a factor, whatever was guessed.
covered_by_levels <- function(source, levels) {
  if (is.null(levels)) {
    return(integer())
  }
  is_guess <- source$basis %in% c("values", "hint", "doubt") &
    !"dummy coding" %in% source$roles[source$basis == "hint"]
  is_factor <- source$roles %in% c("factor", "unclear")
  which(if (!is.null(names(levels))) {
    (is_guess | source$roles %in% c("choice index", "coded copy")) &
      names(source$columns) %in% as_utf8(names(levels))
  } else if (length(levels) == 1 && is.numeric(levels)) {
    is_guess & lengths(lapply(source$values, `[[`, "counts")) <= levels
  } else {
    is_guess & (is_factor | length(levels) == sum(is_factor | is_guess))
  })
}

column_positions <- function(factors, names, arg = "factors") {
  if (is.character(factors)) {
    factors <- as_utf8(factors)
    check_distinct_names(names[names %in% factors])
    chosen <- match(factors, names)
  } else if (is_whole(factors)) {
    chosen <- match(factors, seq_along(names))
  } else {
    abort_argument(
      "{.arg factors} must be a formula, or names or numbers of columns, not \\
       {describe(factors)}."
    )
  }
  if (anyNA(chosen)) {
    abort_argument(c(
      "{.arg {arg}} has {.val {factors[is.na(chosen)]}}, which the design \\
       lacks.",
      i = "Its columns are {some_of(names, 20)}."
    ))
  }
  chosen
}

# The variables of a model formula. Its dot stands for the guessed factors.
formula_columns <- function(formula, source, levels) {
  parts <- formula_variables(formula[[length(formula)]])
  if (length(formula) == 3) {
    parts$removed <- c(parts$removed, all.vars(formula[[2]]))
  }
  names <- names(source$columns)
  removed <- column_positions(setdiff(parts$removed, "."), names)
  chosen <- lapply(unique(parts$added), function(name) {
    if (name != ".") {
      return(column_positions(name, names))
    }
    check_none_lost(source)
    guessed_factors(source, levels)
  })
  list(
    chosen = setdiff(as.integer(unlist(chosen)), removed), removed = removed,
    has_dot = "." %in% parts$added
  )
}
