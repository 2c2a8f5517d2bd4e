# Strength 2 for the sizes of DoE.base's arrays, and for parts of them.

# A miss must say so, and its advice must work.
reaches_strength <- function(levels, runs) {
  attempt <- function(effort) {
    timed_plan(levels, runs, effort = effort, time_limit = Inf)$plan
  }
  plan <- briefly_first(0.01, attempt, function(plan) plan$strength < 2)
  if (plan$strength >= 2) {
    return(TRUE)
  }
  helped <- timed_plan(
    levels, runs,
    start = "DoE.base", effort = 0.01, time_limit = 2
  )
  stopifnot(plan$known_array$runs == runs, helped$plan$strength >= 2)
  FALSE
}

strength_row <- function(case, levels, runs) {
  is_reached <- unlist(Map(reaches_strength, levels, runs))
  sizes <- unlist(Map(show_size, runs, levels))
  c(
    case = case, requests = length(runs), `strength 2` = sum(is_reached),
    misses = paste(unique(sizes[order(runs)][!is_reached[order(runs)]]),
      collapse = "; "
    )
  )
}

packed_arrays <- function(count = 60) {
  sizes <- aberration:::doe_base_sizes()
  levels <- apply(sizes$counts, 1, function(own) rep(seq_along(own), own))
  is_listed <- sizes$name %in% DoE.base::oacat$name & lengths(levels) >= 5
  limits <- c(36, 64, 100, 144)
  bands <- split(which(is_listed), cut(sizes$runs[is_listed], c(0, limits)))
  whole <- Map(function(band, limit) {
    drawn <- sample(band, count)
    strength_row(
      paste("whole, up to", limit, "runs"), levels[drawn], sizes$runs[drawn]
    )
  }, bands, limits)
  drawn <- unlist(lapply(bands, function(band) {
    sample(band[lengths(levels[band]) >= 8], count, replace = TRUE)
  }))
  parts <- lapply(levels[drawn], function(own) {
    sort(sample(own, min(length(own), sample(8:16, 1))))
  })
  orders <- seq(4, 180, 4)
  show_table("Known arrays", c(unname(whole), list(
    strength_row("8 to 16 columns", parts, sizes$runs[drawn]),
    strength_row("Hadamard, to 180", lapply(orders - 1, rep, x = 2), orders)
  )))
}
