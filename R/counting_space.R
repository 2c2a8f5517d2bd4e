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
  reason <- why_indivisible(space)
  if (!is.null(reason)) {
    return(reason)
  }
  if (runs > prod(space$levels)) {
    return(sprintf(
      "The full factorial has only %s, too few for %s without repeats.",
      count_of(prod(space$levels), "point"), count_of(runs, "run")
    ))
  }
  # The sharper bound for odd strengths would refuse systems of equations that
  # programs already ask for.
  needed <- rao_bound(space$levels, space$strength - space$strength %% 2)
  if (runs < needed) why_rao(space$strength, needed)
}

why_rao <- function(strength, needed) {
  sprintf(
    "By Rao's bound, strength %d needs at least %s runs for these factors.",
    strength, big(needed)
  )
}

# Terms of up to half the strength are orthogonal, so each needs a run. For an
# odd strength, that holds within each level of the largest factor.
rao_bound <- function(levels, strength) {
  if (strength %% 2 == 0) {
    return(sum(cpp_terms_by_order(levels, strength %/% 2)))
  }
  max(levels) * rao_bound(levels[-which.max(levels)], strength - 1)
}
