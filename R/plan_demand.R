# What `resolution` demands, whether a design meets it, and the proofs that none
# can.

check_resolution <- function(resolution) {
  if (is.null(resolution) || identical(resolution, Inf)) {
    return(resolution)
  }
  number <- resolution
  if (rlang::is_string(number)) {
    number <- match(toupper(number), as.character(utils::as.roman(1:201)))
  }
  if (inherits(number, "roman")) number <- as.integer(number)
  if (length(number) != 1 || !is_whole(number) || number < 2) {
    abort_argument(
      "{.arg resolution} must be one whole number from 2, or a roman numeral \\
       such as {.val IV}, not {describe(resolution)}."
    )
  }
  number
}

# The request with its `demand`: the `strength` of the factors, the strength
# `within` each block, and a `name`. The search must count that many orders.
with_demand <- function(request, resolution) {
  if (is.null(resolution)) {
    return(request)
  }
  factors <- length(request$labels)
  wanted <- max(resolution - 1, if (request$regular) 2)
  request$demand <- list(
    strength = as.integer(min(wanted, factors)),
    within = as.integer(min(wanted %/% 2, 2, factors)),
    name = if (resolution > max(factors + 1, 9)) {
      "the resolution of a full factorial"
    } else {
      paste("resolution", utils::as.roman(resolution))
    }
  )
  request$max_order <- max(request$max_order, request$demand$strength)
  request
}

# The lowest order with words that the demand forbids, or Inf.
lowest_flaw <- function(request, cells) {
  levels <- lengths(request$labels)
  treatments <- cells[, seq_along(levels), drop = FALSE]
  strength_of <- function(runs) {
    cpp_strength(pack_codes(treatments[runs, , drop = FALSE], levels))
  }
  runs <- seq_len(nrow(cells))
  strength <- strength_of(runs)
  within <- if (request$blocks > 1) {
    min(vapply(split(runs, cells[, ncol(cells)]), strength_of, 1))
  }
  min(
    Inf, if (strength < request$demand$strength) strength + 1,
    if (isTRUE(within < request$demand$within)) within + 2
  )
}

meets_demand <- function(request, cells) lowest_flaw(request, cells) == Inf

# Whether a search has proved that no design of its size meets the demand. Each
# bound assumes the least words before it, so the demand must forbid all those.
refutes_demand <- function(request, found) {
  flaw <- lowest_flaw(request, found$cells)
  is_bound <- found$proved >= flaw ||
    isTRUE(found$gap$order == flaw && found$gap$bound > 0)
  is_bound && (request$blocks == 1 || flaw <= request$demand$within + 2)
}

# Which of the `runs` pass divisibility and Rao's bound.
passes_arithmetic <- function(request, runs) {
  levels <- lengths(request$labels)
  demand <- request$demand
  passes <- allows_strength(levels, runs, demand$strength)
  if (request$blocks > 1) {
    passes <- passes & runs %% request$blocks == 0 &
      allows_strength(levels, runs %/% request$blocks, demand$within)
  }
  if (request$blocks > 1 && demand$within > 0) {
    # The effects that are clear of blocks need their own degrees of freedom.
    passes <- passes & runs >= request$blocks - 1 +
      rao_bound(levels, 2 * max(1, min(demand$within, demand$strength %/% 2)))
  }
  if (request$regular) {
    passes[passes] <- is.na(why_not_regular(request, runs[passes]))
  }
  passes
}

is_below_lp_bound <- function(request, runs) {
  cpp_is_below_lp_bound(runs, lengths(request$labels), request$demand$strength)
}

# The sizes up to `last` that no bound rules out.
open_sizes <- function(request, last = cpp_limits()$planned_runs) {
  sizes <- seq_len(last)
  sizes <- sizes[sizes >= max(
    count_parameters(column_levels(request)), fewest_with_kept(request)
  )]
  sizes <- sizes[passes_arithmetic(request, sizes)]
  # Bisects for the last size below the bound, which is mostly an early one.
  below <- 0
  above <- length(sizes) + 1
  while (above - below > 1) {
    middle <- min((below + above) %/% 2, 2 * below + 1)
    is_below <- is_below_lp_bound(request, sizes[[middle]])
    if (is_below) below <- middle else above <- middle
  }
  sizes[seq_along(sizes) > below]
}

# Why no design of that size meets the demand, or NULL.
why_impossible <- function(request, runs) {
  reason <- why_no_array(list(
    levels = lengths(request$labels), runs = runs,
    strength = request$demand$strength
  ))
  if (is.null(reason) && request$regular) {
    reason <- Find(Negate(is.na), why_not_regular(request, runs))
  }
  reason %||% if (!passes_arithmetic(request, runs)) {
    "Divisibility or Rao's bound rules out such blocks."
  } else if (is_below_lp_bound(request, runs)) {
    "The linear programming bound asks for more runs."
  }
}

# Why `exclude` rules out every size, or NULL, also if that is too dear to tell.
why_excluded <- function(request) {
  for (exclusion in request$exclusions) {
    factors <- exclusion$factors
    size <- min(request$demand$strength, length(factors))
    levels <- lengths(request$labels)[factors]
    if (choose(length(factors), size) * length(factors) > 5000) next
    for (set in utils::combn(length(factors), size, simplify = FALSE)) {
      if (prod(levels[set]) <= cpp_limits()$planned_runs &&
        !allows_all_combinations(exclusion$layers, set)) {
        return(paste0(
          "It needs every combination of ", some_of(names(levels)[set]),
          ", and `exclude` forbids one."
        ))
      }
    }
  }
}

# Follows the pairs of a state of the diagram and a combination of the `set`.
allows_all_combinations <- function(layers, set) {
  state <- 1L
  combination <- 0
  for (j in seq_along(layers)) {
    s <- nrow(layers[[j]])
    state <- as.vector(layers[[j]][, state]) + 1L
    combination <- rep(combination, each = s)
    if (j %in% set) combination <- combination * s + seq_len(s) - 1
    is_new <- state > 0 & !duplicated(combination * (max(state) + 1) + state)
    state <- state[is_new]
    combination <- combination[is_new]
  }
  length(unique(combination)) == prod(vapply(layers[set], nrow, 1L))
}
