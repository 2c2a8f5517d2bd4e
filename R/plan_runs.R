# Chooses the number of runs, and looks for orthogonal designs of other sizes.

# Only the search by D does without a number for each pair of runs.
most_runs <- function(is_by_d) {
  cpp_limits()[[if (is_by_d) "listed_runs" else "planned_runs"]]
}

check_runs <- function(runs, arg = "runs", is_by_d = FALSE) {
  limit <- most_runs(is_by_d)
  if (length(runs) == 1 && is_whole(runs) && runs > limit) {
    abort_aberration("too_large", c(
      "{.arg {arg}} is {big(runs)}; the limit for a plan is {big(limit)}.",
      i = "Plan a part of that size, and replicate it.",
      i = if (!is_by_d && runs <= most_runs(TRUE)) {
        "For {.fn find_design} with {.code criterion = \"D\"}, it is \\
         {big(most_runs(TRUE))}."
      }
    ))
  }
  check_count(runs, arg, min = 2)
}

# Those that estimate all main effects, add to the kept runs, and fit the
# blocks.
possible_sizes <- function(request) {
  levels <- column_levels(request)
  first <- max(
    count_parameters(levels), nrow(request$kept$cells) + 1,
    fewest_with_kept(request)
  )
  size_table(
    levels, sizes_from(first, cpp_limits()$planned_runs, request$blocks)
  )
}

# The runs that hold the kept ones, in their blocks.
fewest_with_kept <- function(request) {
  kept <- request$kept
  largest_block <- if (request$blocks > 1) max(0, table(kept$block)) else 0
  max(nrow(kept$cells), largest_block * request$blocks)
}

# The first of a few `sizes` at which a short search finds an orthogonal design,
# as `start`. Arithmetic alone would promise arrays that do not exist.
first_orthogonal <- function(request, sizes, search, effort) {
  request$max_order <- min(2L, length(request$labels))
  timed_out <- FALSE
  for (runs in utils::head(sizes, 4)) {
    found <- search(request, runs, effort)
    timed_out <- timed_out || found$timed_out
    if (is_orthogonal(found$cells, column_levels(request))) {
      return(list(runs = runs, start = found, timed_out = timed_out))
    }
  }
  list(timed_out = timed_out)
}

orthogonal_sizes <- function(sizes) {
  sizes$runs[sizes$unbalanced == 0 & sizes$nonorthogonal == 0]
}

# The `runs`, `why` in words if they were chosen, and perhaps a design to
# `start` from.
plan_size <- function(request, runs, arrays, search, effort) {
  if (!is.null(request$demand)) {
    demanded_size(request, runs, arrays, search, effort)
  } else if (is.null(runs)) {
    choose_runs(request, arrays, search)
  } else {
    list(runs = runs)
  }
}

choose_runs <- function(request, arrays, search) {
  if (length(arrays) > 0) {
    runs <- min(vapply(arrays, `[[`, 1L, "runs"))
    return(list(runs = runs, why = "the size of the smallest `start`"))
  }
  if (request$regular) {
    return(choose_regular_runs(request, search))
  }
  sizes <- possible_sizes(request)
  fewest <- sizes$runs[[1]]
  orthogonal <- orthogonal_sizes(sizes)
  aside <- if (length(request$exclusions) > 0) ", leaving `exclude` aside"
  request$exclusions <- list()
  choice <- first_orthogonal(
    request, orthogonal[orthogonal <= max(36, 4 * fewest)], search, 0.15
  )
  if (!is.null(choice$runs)) {
    choice$why <- paste0(
      "the fewest for which an orthogonal design was found", aside
    )
    return(choice)
  }
  is_small <- sizes$runs <= 2 * fewest
  choice$runs <- sizes$runs[[
    order(!is_small, sizes$unbalanced, sizes$nonorthogonal)[[1]]
  ]]
  levels <- lengths(request$labels)
  uneven <- names(levels)[choice$runs %% levels != 0]
  choice$why <- paste0(
    "no orthogonal design of moderate size was found, and of the sizes from ",
    fewest, " to ", max(sizes$runs[is_small]), " this ",
    if (length(uneven) == 0) {
      "is the best that balances every factor"
    } else {
      paste0("leaves the fewest factors unbalanced (", some_of(uneven), ")")
    }
  )
  choice
}

slightly_larger_sizes <- function(runs) {
  last <- min(runs + max(8L, runs %/% 2L), cpp_limits()$planned_runs)
  seq_len(last)[-seq_len(runs)]
}

# For a design that is not orthogonal: would half as many runs again do?
next_orthogonal <- function(request, cells, search, effort) {
  levels <- column_levels(request)
  runs <- nrow(cells)
  if (is_orthogonal(cells, levels)) {
    return(NULL)
  }
  sizes <- slightly_larger_sizes(runs)
  sizes <- sizes[sizes >= count_parameters(levels)]
  if (length(sizes) > 0) {
    sizes <- orthogonal_sizes(size_table(levels, sizes))
    first_orthogonal(request, sizes, search, min(effort, 1) / 30)
  }
}
