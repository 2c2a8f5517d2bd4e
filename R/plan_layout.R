# The `blocks` of a plan that has a model or a layout.
#
# Before the runs are known, a layout is its `counts` of nested blocks, and
# whether their size `is_equal` by demand; or its `frame` with a row per run,
# as from check_units().
# `hard` has the factors that are fixed within each blocking factor, at the
# `variance_ratio`.

# Whether the search for words alone can take the blocks.
is_plain_blocks <- function(blocks) {
  is_many <- is.numeric(blocks) && isTRUE(blocks > cpp_limits()$levels)
  !is.list(blocks) && !is_many && length(blocks) < 2
}

check_layout <- function(blocks, factors, hard = NULL, variance_ratio = 1,
                         quantitative = NULL) {
  layout <- if (is.data.frame(blocks)) {
    check_units(blocks, quantitative, factors)
  } else {
    list(counts = check_block_counts(blocks), is_equal = !is.list(blocks))
  }
  check_layout_names(layout, factors)
  only_blocks <- layout
  only_blocks$frame[layout$placed] <- NULL
  layout$hard <- check_hard(hard, only_blocks, factors)
  layout$variance_ratio <- check_variance_ratio(variance_ratio)
  layout
}

sheet_names <- c("Run", "Std", "CenterPt")

check_layout_names <- function(layout, factors) {
  names <- names(layout$frame %||% layout$counts)
  taken <- c(factors, sheet_names)
  if (any(is_blank(names)) || anyDuplicated(names)) {
    abort_argument(c(
      "Each blocking factor in {.arg blocks} needs a name of its own.",
      i = "For example, {.code list(Rep = 3, Block = 6)}."
    ))
  }
  if (any(names %in% taken)) {
    abort_argument(c(
      "{.val {intersect(names, taken)[[1]]}} is the name of blocks, and also \\
       of a factor or of a column of the run sheet.",
      i = "Rename one of them."
    ))
  }
}

check_block_counts <- function(blocks) {
  limit <- cpp_limits()$planned_runs
  if (!is.list(blocks) && length(blocks) == 1) {
    count <- check_count(blocks, "blocks", max = limit)
    return(if (count > 1) c(Block = count) else integer())
  }
  if (length(blocks) == 0 || !is.list(blocks) && is.null(names(blocks))) {
    abort_argument(c(
      "{.arg blocks} must be one whole number, a named list of those or a \\
       data frame, not {describe(blocks)}.",
      i = "{.code list(Rep = 3, Block = 6)} is three replicates of six \\
           blocks. A data frame has a row per run, and takes any sizes."
    ))
  }
  for (i in seq_along(blocks)) {
    check_count(blocks[[i]], paste0("blocks[[", i, "]]"))
  }
  counts <- as.double(unlist(blocks))
  if (prod(counts) > limit) {
    abort_aberration("too_large", paste(
      "{.arg blocks} gives {big(prod(counts))} blocks; a plan has up to",
      "{big(limit)}."
    ))
  }
  stats::setNames(as.integer(counts), as_utf8(rlang::names2(blocks)))
}

# Names, such as days, stay in the order in which they come.
block_factor <- function(column) {
  if (is.factor(column)) {
    return(new_factor(column, as_utf8(levels(column))))
  }
  values <- if (is.numeric(column)) sort(unique(column)) else unique(column)
  labels <- as_labels(values)
  new_factor(match(as_labels(column), unique(labels)), unique(labels))
}

count_finest_blocks <- function(layout) as.integer(prod(layout$counts))

# The layout's columns for that many runs, as R factors. Nested blocks are
# numbered through, so that no two share a label, and the larger come first.
layout_columns <- function(layout, runs) {
  if (!is.null(layout$frame)) {
    rows <- length(layout$frame[[1]])
    if (runs != rows) {
      abort_argument(c(
        "{.arg blocks} has {count_of(rows, 'row')}, but there are \\
         {count_of(runs, 'run')}.",
        i = "It needs a row for each run, kept ones included."
      ))
    }
    return(layout$frame)
  }
  finest <- count_finest_blocks(layout)
  if (layout$is_equal || runs < finest) check_equal_blocks(runs, finest)
  sizes <- runs
  lapply(layout$counts, function(count) {
    sizes <<- unlist(
      lapply(sizes, function(size) (size + count:1 - 1) %/% count)
    )
    numbers <- seq_along(sizes)
    new_factor(rep(numbers, sizes), as.character(numbers))
  })
}

check_equal_blocks <- function(runs, blocks) {
  if (runs %% blocks != 0) {
    abort_argument(c(
      "{count_of(runs, 'run')} do not divide into {blocks} equal blocks.",
      i = "Change {.arg blocks}, or have \\
           {paste(nearest_multiples(runs, blocks), collapse = ' or ')} runs.",
      i = "For unequal blocks, give a list or a data frame."
    ))
  }
}

nearest_multiples <- function(x, step) setdiff(step * (x %/% step + 0:1), 0)

# A blocking factor in which others are nested is made best before them.
block_stages <- function(columns) {
  is_within <- nesting_of(columns)
  depths <- rowSums(is_within)
  depths[colSums(is_within) == 0] <- Inf
  match(depths, sort(unique(depths))) - 1L
}

core_layout <- function(columns, layout, factors, covariates = list()) {
  covariates <- lapply(unname(as.list(covariates)), scaled_numbers)
  if (length(columns) == 0) {
    # The core takes covariates within blocks, so they get one.
    blockings <- lapply(utils::head(covariates, 1), function(x) 1 + 0 * x)
    return(list(
      blockings = blockings, stages = integer(length(blockings)),
      plots = list(), variance_ratio = NULL, covariates = covariates
    ))
  }
  columns <- outer_first(columns)
  list(
    blockings = lapply(columns, as.integer),
    stages = block_stages(columns) * (length(layout$hard) == 0),
    plots = lapply(factors, whole_plots, columns, layout$hard),
    variance_ratio = if (length(layout$hard) > 0) layout$variance_ratio,
    covariates = covariates
  )
}

# These columns of a coded experiment as R factors of its runs.
unit_factors <- function(experiment, columns) {
  check_columns(experiment, columns, experiment$dropped)
  lapply(experiment$columns[columns], function(column) {
    block_factor(column[coded_rows(experiment)])
  })
}

# The blocks that occur, as one factor; NULL if there are none.
joint_block <- function(blocks) {
  if (length(blocks) > 0) interaction(blocks, drop = TRUE, lex.order = TRUE)
}
