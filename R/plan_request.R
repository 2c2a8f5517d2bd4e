# All that a plan must meet, whatever its size: the factors' `labels`, `blocks`,
# the `kept` runs, `exclusions`, `max_order` and whether it is `regular`.
plan_request <- function(levels, blocks, exclude, keep, max_order,
                         regular = FALSE) {
  labels <- check_settings(levels)
  blocks <- check_count(blocks, "blocks", max = cpp_limits()$levels)
  kept <- kept_runs(keep, levels, labels)
  labels <- kept$labels
  if (blocks > 1 && "Block" %in% names(labels)) {
    abort_argument(c(
      "A factor is named {.val Block}, which is the name of the blocks.",
      i = "Rename the factor."
    ))
  }
  if (blocks == 1 && nlevels(kept$block) > 1) {
    inform_aberration(c(
      "The blocks of {.arg keep} are left out.",
      i = "To keep them, give the total number in {.arg blocks}."
    ))
  }
  if (blocks > 1 && nrow(kept$cells) > 0 && is.null(kept$block)) {
    inform_aberration(
      "{.arg keep} has no block column, so its runs fill the first blocks."
    )
  }
  list(
    labels = labels, blocks = blocks, kept = kept, regular = regular,
    exclusions = plan_exclusions(exclude, levels, labels, kept$cells),
    max_order = check_max_order(
      max_order %||% default_max_order(lengths(labels)), length(labels)
    )
  )
}

# With many factors of several kinds, the whole GWLP can take longer than the
# search, or leave the range of a double.
default_max_order <- function(levels) {
  is_large <- prod(table(levels) + 1) * length(levels) > 1e6 ||
    prod(levels) > 1e300
  if (is_large) 8L
}

# The numbers of levels of the factors, then of the block if there is one.
column_levels <- function(request) {
  c(lengths(request$labels), Block = if (request$blocks > 1) request$blocks)
}

check_plan_size <- function(request, runs) {
  kept <- nrow(request$kept$cells)
  if (kept > runs) {
    abort_argument(c(
      "{.arg keep} has {count_of(kept, 'run')}, more than the {runs} of \\
       {.arg runs}.",
      i = "{.arg runs} is the total, with the kept runs."
    ))
  }
  blocks <- request$blocks
  if (runs %% blocks != 0) {
    abort_argument(c(
      "{count_of(runs, 'run')} do not divide into {blocks} equal blocks.",
      i = "Change {.arg blocks}, or set {.arg runs} to \\
           {paste(nearest_multiples(runs, blocks), collapse = ' or ')}."
    ))
  }
  if (request$regular) check_regular_size(request, runs)
}

nearest_multiples <- function(x, step) setdiff(step * (x %/% step + 0:1), 0)

core_request <- function(request, runs) {
  is_blocked <- request$blocks > 1
  kept <- request$kept$cells
  if (is_blocked) {
    kept <- cbind(kept, kept_blocks(request$kept, request$blocks, runs))
  }
  list(
    levels = column_levels(request), runs = runs, blocked = is_blocked,
    regular = request$regular, max_order = request$max_order, kept = kept,
    exclusions = request$exclusions
  )
}
