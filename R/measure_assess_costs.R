# The time that each of the report's further parts may take, in rough ns.
report_budget <- 3e8

# What the aliasing costs, as far as the budget and the limits allow.
report_costs <- function(design, strength) {
  list(
    efficiency = within_limits(main_effects_efficiency(design, strength)),
    chains = as.character(within_limits(first_chains(design, strength)))
  )
}

main_effects_efficiency <- function(design, strength) {
  parameters <- count_parameters(design$levels)
  if (strength >= 2) {
    return(list(
      D = 1, A = 1, parameters = parameters, rank = parameters,
      residual_df = design$runs - parameters
    ))
  }
  rows <- min(design$runs, parameters)
  if ((100 + 10 * rows) * design$runs * parameters <= report_budget) {
    terms <- stats::setNames(as.list(seq_along(design$names)), design$names)
    found <- efficiency_of(design, terms)
    found[names(found) != "terms"]
  }
}

# The first of the complete aliasing among effects of up to two factors.
first_chains <- function(design, strength) {
  order <- min(2, length(design$levels))
  columns <- sum(cpp_terms_by_order(design$levels, order)[-1])
  largest <- prod(utils::tail(sort(design$levels), 2))
  per_effect <- design$runs * columns * max(design$levels - 1)
  if (strength >= 4 || strength == length(design$levels) || largest > 400 ||
    columns * (10 * design$runs + 5000) > report_budget) {
    return(NULL)
  }
  leading <- max(1, report_budget %/% (10 * per_effect))
  aliases <- aliases_frame(design, list(), order, leading, least = 1)
  # An empty cell puts a factor within its own interaction, which is no example.
  is_own <- function(effect, alias) {
    startsWith(
      alias, paste0(effect, ":")
    ) | endsWith(alias, paste0(":", effect))
  }
  aliases <- aliases[!is_own(aliases$effect, aliases$alias) &
    !is_own(aliases$alias, aliases$effect), ]
  utils::head(unlist(complete_aliasing(aliases, 6), use.names = FALSE), 2)
}
