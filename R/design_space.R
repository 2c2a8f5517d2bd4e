# The designs with given factors, runs and strength, without repeated runs.
design_space <- function(factors, runs, strength) {
  c(factors, list(
    runs = check_count(runs, "runs"),
    strength = check_count(strength, "strength", 0, length(factors$levels))
  ))
}

# Why arithmetic alone leaves the space empty, or NULL.
why_empty <- function(space) {
  runs <- space$runs
  levels <- indivisible_levels(space)
  if (!is.null(levels)) {
    product <- c(big(prod(levels)), paste(levels, collapse = " x "))
    return(sprintf(
      "Strength %d needs the runs to be a multiple of %s, and %s is not.",
      space$strength, paste(unique(product), collapse = " = "), big(runs)
    ))
  }
  if (runs > prod(space$levels)) {
    return(sprintf(
      "The full factorial has only %s, too few for %s without repeats.",
      count_of(prod(space$levels), "point"), count_of(runs, "run")
    ))
  }
  # Terms of up to half the strength are orthogonal, so each needs a run.
  needed <- sum(cpp_terms_by_order(space$levels, space$strength %/% 2))
  if (runs < needed) {
    sprintf(
      "By Rao's bound, strength %d needs at least %s runs for these factors.",
      space$strength, big(needed)
    )
  }
}

# The levels of `strength` factors whose product does not divide the runs. If
# there are any, those richest in some prime are among them.
indivisible_levels <- function(space) {
  for (prime in Filter(is_prime, seq_len(max(space$levels)))) {
    richness <- rowSums(outer(space$levels, prime^(1:7), `%%`) == 0)
    levels <- space$levels[order(-richness)[seq_len(space$strength)]]
    if (prod(levels) > space$runs || space$runs %% prod(levels) != 0) {
      return(levels)
    }
  }
}

is_prime <- function(number) sum(number %% seq_len(number) == 0) == 2
