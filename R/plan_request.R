# All that a plan must meet, whatever its size: the factors' `labels`, `blocks`,
# the `kept` runs, `exclusions`, `max_order`, whether it is `regular`, and the
# names of its `ranges`.
plan_request <- function(levels, exclude = NULL, keep = NULL, max_order = NULL,
                         regular = FALSE, has_model = FALSE, blocks = 1,
                         runs = NULL) {
  labels <- check_settings(levels, cpp_limits()$entries)
  kept <- kept_runs(keep, levels, labels, has_model)
  labels <- kept$labels
  list(
    labels = labels, blocks = 1L, kept = kept, regular = regular,
    ranges = names(labels)[is_range(levels)],
    exclusions = plan_exclusions(
      exclude, levels, labels, kept$cells, kept$added, has_model,
      unit_kinds(exclude, blocks, kept, runs)
    ),
    max_order = check_max_order(
      max_order %||% default_max_order(lengths(labels)), length(labels)
    )
  )
}

# For runs that come from a table, whose `labels` need no checks.
table_request <- function(labels, kept = kept_runs(NULL, labels, labels)) {
  list(
    labels = labels, blocks = 1L, kept = kept, regular = FALSE,
    exclusions = list(),
    max_order = min(default_max_order(lengths(labels)), length(labels))
  )
}

# Only the order of the runs of this coded design is open.
given_request <- function(design) {
  check_factor_count(length(design), "x")
  c(table_request(lapply(design, levels)), list(given = design_codes(design)))
}

# The request's factors in these `cells`, with quantities in their own units.
cell_variables <- function(cells, request) {
  design <- new_coded_design(asplit(cells + 1L, 2), request$labels)
  design_variables(design, request$model$quantitative, FALSE)
}

# With a number of equal blocks, as one more column.
blocked_request <- function(request, blocks) {
  kept <- request$kept
  if (blocks > 1 && "Block" %in% names(request$labels)) {
    abort_argument(c(
      "A factor is named {.val Block}, which is the name of the blocks.",
      i = "Rename the factor."
    ))
  }
  if (blocks > 1 && nrow(kept$cells) > 0 && is.null(kept$block)) {
    inform_unblocked_keep(nrow(kept$cells))
  }
  request$blocks <- blocks
  request
}

inform_unblocked_keep <- function(count) {
  inform_aberration(c(
    "{.arg keep} has no block column, so its runs fill the first blocks.",
    i = "To make them a block of their own, give {.arg blocks} as a data \\
         frame whose first block has {count_of(count, 'run')}."
  ))
}

# For the benchmark: a method that is `left_out`, and the `account` of the last
# plan's search.
search_probe <- new.env()

# Calls the core, by default with the user's effort.
plan_search <- function(usual, seed, end) {
  function(request, runs, effort = usual, starts = list(), ties = FALSE) {
    # A search without ties only asks what strength a size has.
    request$worst_first <- ties && isTRUE(request$worst_first)
    found <- cpp_find_design(
      core_request(request, runs), starts, effort, seed, seconds_until(end),
      ties, search_probe$left_out %||% ""
    )
    if (ties) search_probe$account <- found$account
    found
  }
}

# With many factors of several kinds, the whole GWLP can take longer than the
# search, or leave the range of a double.
default_max_order <- function(levels) {
  is_large <- prod(tabulate(levels) + 1) * length(levels) > 1e6 ||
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
  check_equal_blocks(runs, request$blocks)
  if (request$regular) check_regular_size(request, runs)
}

core_request <- function(request, runs) {
  columns <- request$blocks_of_runs
  if (request$blocks > 1) {
    columns <- list(Block = equal_blocks(request$kept, request$blocks, runs))
  }
  c(
    list(
      levels = lengths(request$labels), runs = runs, regular = request$regular,
      max_order = request$max_order, kept = request$kept$cells,
      exclusions = request$exclusions,
      layout = core_layout(
        columns, request$layout, names(request$labels), request$covariates
      ),
      known_strength = request$known_strength %||% 0L,
      worst_first = isTRUE(request$worst_first)
    ),
    if (!is.null(request$model)) core_model(request)
  )
}

# The kept runs' blocks, and then what fills all to one size.
equal_blocks <- function(kept, blocks, runs) {
  own <- kept_blocks(kept, blocks, runs) + 1L
  room <- runs %/% blocks - tabulate(own, blocks)
  factor(c(own, rep(seq_len(blocks), room)))
}
