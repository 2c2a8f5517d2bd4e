# The sizes that have a regular fraction, with orthogonal main effects.

check_regular <- function(regular, arguments) {
  given <- if (check_flag(regular, "regular")) {
    names(Filter(Negate(is.null), arguments))
  }
  if (length(given) > 0) {
    abort_argument(c(
      "{.code regular = TRUE} cannot be combined with {.arg {given}}.",
      i = "Its generators decide every run. Leave out one or the other."
    ))
  }
}

# For each of the `runs`, why arithmetic rules it out, or NA.
why_not_regular <- function(request, runs) {
  levels <- column_levels(request)
  reasons <- rep(NA_character_, length(runs))
  give <- function(is_out, reason) {
    reasons[is_out & is.na(reasons)] <<- reason
  }
  give(
    !is_fraction_size(lengths(request$labels), runs),
    paste0(
      "Its runs must divide the ", big(prod(lengths(request$labels))),
      " of the full factorial, or be a multiple of those."
    )
  )
  for (set in hardest_sets(levels, min(2, length(levels)))) {
    give(runs %% prod(set) != 0, sprintf(
      "The %d combinations of %s levels cannot occur equally often.",
      prod(set), paste(set, collapse = " and ")
    ))
  }
  for (prime in unique(unlist(lapply(unique(levels), prime_factors)))) {
    needed <- count_parameters(prime^prime_exponents(levels, prime))
    give(prime^prime_exponents(runs, prime) < needed, sprintf(
      "To keep the main effects%s apart, a power of %d of %d or more must %s",
      if (request$blocks > 1) " and blocks" else "", prime, needed,
      "divide the runs."
    ))
  }
  reasons
}

# The full factorial may be too large for a double, so it goes factor by factor.
is_fraction_size <- function(levels, runs) {
  rest <- runs
  for (prime in unlist(lapply(levels, prime_factors))) {
    rest <- ifelse(rest %% prime == 0, rest / prime, rest)
  }
  rest == 1 | runs / rest == prod(levels)
}

regular_sizes <- function(request) {
  sizes <- seq_len(cpp_limits()$planned_runs)[-1]
  sizes[is.na(why_not_regular(request, sizes))]
}

check_regular_size <- function(request, runs) {
  reason <- why_not_regular(request, runs)
  if (!is.na(reason)) {
    abort_not_regular(request, runs, "There is no regular fraction", reason)
  }
}

abort_not_regular <- function(request, runs, verdict, reason) {
  sizes <- regular_sizes(request)
  near <- c(utils::tail(sizes[sizes < runs], 1), sizes[sizes > runs][1])
  near <- near[!is.na(near)]
  abort_argument(c(
    paste0(
      "{verdict} of {count_of(runs, 'run')}",
      if (request$blocks > 1) " in {request$blocks} blocks",
      " for {format_levels(lengths(request$labels))}."
    ),
    x = "{reason}",
    i = if (length(near) > 0) "Try {paste(near, collapse = ' or ')} runs.",
    i = "Without {.arg regular}, a plan can have any size."
  ))
}

# Arithmetic allows a few sizes whose subspaces cannot be packed.
check_regular_result <- function(request, found) {
  if (is_orthogonal(found$cells, column_levels(request))) {
    return(invisible())
  }
  if (found$timed_out) {
    abort_argument(c(
      "{.arg time_limit} ended the search before it had a regular fraction.",
      i = "Allow it more time."
    ))
  }
  abort_not_regular(
    request, nrow(found$cells), "The search found no regular fraction",
    "In the best that it met, main effects are aliased with each other."
  )
}

# As choose_runs().
choose_regular_runs <- function(request, search) {
  choice <- first_orthogonal(request, regular_sizes(request), search, 0.15)
  if (is.null(choice$runs)) {
    abort_aberration("too_large", c(
      "No regular fraction of up to {big(cpp_limits()$planned_runs)} runs was \\
       found for these factors.",
      i = "Without {.arg regular}, a plan can have any size."
    ))
  }
  c(choice, why = "the fewest for which a regular fraction was found")
}
