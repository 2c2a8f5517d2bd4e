# Exact relations among columns. They know no names and no roles. A column is
# its group numbers, or `values` as from distinct_values().

# Is each value of `finer` always beside the same value of `coarser`?
determines <- function(finer, coarser) {
  isTRUE(all(coarser == coarser[match(finer, finer)]))
}

# Numbers the different rows of the columns, in order of appearance.
row_ids <- function(columns) {
  if (length(columns) == 0 || length(columns[[1]]) == 0) {
    return(rep(1L, length(columns) == 0))
  }
  cpp_row_ids(lapply(columns, function(column) {
    is_numbered <- is.integer(column) && !anyNA(column) && min(column) > 0
    if (is_numbered) column else match(column, unique(column))
  }))
}

# No table of an experiment is wider, and the matrix grows as the square.
most_related_columns <- 1000

# Element [i, j] says whether the groups of column i lie within those of j. A
# column with gaps, one value or no repeated value says nothing by that.
column_nesting <- function(values) {
  if (length(values) > most_related_columns) {
    return(NULL)
  }
  is_grouping <- vapply(values, function(own) {
    length(own$counts) > 1 && max(own$counts) > 1 && !anyNA(own$index)
  }, NA)
  within <- matrix(FALSE, length(values), length(values))
  within[is_grouping, is_grouping] <- cpp_nesting(
    lapply(values[is_grouping], `[[`, "index")
  )
  within & diag(length(values)) == 0
}

names_each_run <- function(columns) {
  length(columns) > 0 && max(row_ids(columns)) == length(columns[[1]])
}

# Most runs have a twin.
is_replicated <- function(columns) {
  ids <- row_ids(columns)
  length(columns) > 0 && mean(tabulate(ids)[ids] > 1) >= 0.75
}

# Most runs have a twin in another group.
recurs_across <- function(treatments, groups) {
  is_first <- !duplicated(row_ids(list(treatments, groups)))
  mean(tabulate(treatments[is_first])[treatments] > 1) >= 0.75
}

has_all_combinations <- function(left, right) {
  max(row_ids(list(left, right))) == as.double(max(left)) * max(right)
}

has_same_runs <- function(groups, treatments) {
  cells <- row_ids(list(groups, treatments))
  has_all_combinations(groups, treatments) &&
    determines(treatments, tabulate(cells)[cells])
}

# As orthogonal to each of the `others` as whole runs allow.
is_crossed <- function(values, others) {
  count <- length(values$counts)
  is_apart <- function(other) {
    cells <- as.double(count) * length(other$counts)
    cells > 1e6 || any(1 <= abs(
      tabulate(values$index + count * (other$index - 1L), cells) -
        outer(values$counts, other$counts) / length(values$index)
    ))
  }
  min(values$counts) > 1 && is.null(Find(is_apart, others))
}

shares_settings <- function(values, others) {
  any(vapply(others, function(other) {
    setequal(values$numbers %||% values$text, other$numbers %||% other$text)
  }, NA))
}

# Uneven in just the way that another factor is.
shares_counts <- function(values, others) {
  counts <- values$counts
  is_same <- function(other) identical(sort(counts), sort(other$counts))
  length(counts) <= 10 && !is_evenly_repeated(counts) &&
    !is.null(Find(is_same, others))
}

# Numbers the stretches in which a column counts 1, 2, ... or A, B, ... anew.
# NULL if it does not count so.
counted_stretches <- function(values) {
  order <- values$numbers %||% (match(values$text, c(LETTERS, letters)) %% 26)
  if (!identical(as.double(order[values$index[1:2]]), c(1, 2))) {
    return(NULL)
  }
  order <- order[values$index]
  stretches <- cumsum(order == 1)
  is_counting <- !anyNA(order) && all(order == sequence(tabulate(stretches)))
  if (is_counting && max(stretches) > 1) stretches
}

# For each run, is the column at the middle of an odd number of settings?
is_at_middle <- function(values) {
  numbers <- as.double(values$numbers)
  if (length(numbers) %% 2 == 1 && length(numbers) > 1) {
    (numbers == stats::median(numbers))[values$index]
  }
}

# Do the numbers of one column rise, or fall, with those of the other?
keeps_order <- function(values, other) {
  if (is.null(values$numbers) || is.null(other$numbers)) {
    return(TRUE)
  }
  runs <- match(order(values$numbers), values$index)
  numbers <- other$numbers[other$index[runs]]
  !is.unsorted(numbers) || !is.unsorted(rev(numbers))
}

# Element [i, j] says whether the blocks of column i lie within those of j. Of
# two columns with the same blocks, the later is the inner one.
nesting_of <- function(columns) {
  groups <- lapply(columns, as.integer)
  positions <- seq_along(groups)
  is_within <- matrix(vapply(groups, function(outer) {
    vapply(groups, determines, NA, outer)
  }, logical(length(groups))), length(groups))
  is_within & (!t(is_within) | outer(positions, positions, `>`))
}

# From the outermost to the innermost.
outer_first <- function(columns) {
  if (length(columns) < 2) {
    return(columns)
  }
  columns[order(rowSums(nesting_of(columns)))]
}

# A square of two symbols in which any two columns agree in half of the runs.
is_hadamard <- function(values) {
  size <- length(values)
  has_size <- function(own) {
    length(own$index) == size && length(own$counts) <= 2 && !anyNA(own$index)
  }
  if (size %% 4 != 0 || size == 0 || !all(vapply(values, has_size, NA))) {
    return(FALSE)
  }
  signs <- vapply(values, function(own) 2 * own$index - 3, numeric(size))
  all(crossprod(signs, signs[, 1])[-1] == 0) &&
    all(crossprod(signs) == size * diag(size))
}

# How many of the first columns are nested in one another, the outer ones first,
# as the blocks are that start a formula for lm(). The last is never among them.
count_nested <- function(columns) {
  columns <- utils::head(columns, min(length(columns) - 1, 6))
  if (length(columns) < 2) {
    return(0)
  }
  groups <- lapply(columns, function(column) row_ids(list(column)))
  counts <- vapply(groups, max, 1L)
  is_within <- nesting_of(groups) & outer(counts, counts, `>`)
  is_within[upper.tri(is_within)] <- FALSE
  count <- sum(cumprod(rowSums(is_within) + colSums(is_within) > 0))
  if (any(is_within[seq_len(count), ])) count else 0
}
