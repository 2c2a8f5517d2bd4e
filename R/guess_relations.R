# Finders for column_kind() that weigh a column against the others.

# The factors other than `open` that nothing speaks against.
sure_factors <- function(source, open) {
  Filter(function(j) {
    values <- source$values[[j]]
    !is.null(values) && !anyNA(values$index) &&
      (source$certain[[j]] || !is_doubtful(values))
  }, setdiff(which(source$roles == "factor"), open))
}

is_doubtful <- function(values) {
  !values$is_typed && looks_measured(values) && !is_star(values)
}

indices <- function(source, columns) {
  lapply(source$values[columns], `[[`, "index")
}

# Is each value of `finer` always beside the same value of `coarser`?
determines <- function(finer, coarser) {
  isTRUE(all(coarser == coarser[match(finer, finer)]))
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

# Where the other factors show that runs were lost, as much is allowed.
is_nearly_even <- function(values, others) {
  counts <- values$counts
  spreads <- vapply(others, function(other) spread(other$counts), 1)
  slack <- min(max(0, spreads), 2)
  (min(counts) > 1 && max(counts) < 2 * min(counts)) ||
    (spread(counts) <= 1 + slack && sum(counts == 1) <= slack)
}

is_like_factor <- function(values, others) {
  if (is_doubtful(values) || length(values$counts) > cpp_limits()$levels) {
    return(FALSE)
  }
  is_nearly_even(values, others) || shares_settings(values, others) ||
    shares_counts(values, others) ||
    (!anyNA(values$index) && is_crossed(values, others))
}

find_responses <- function(source, open) {
  others <- source$values[sure_factors(source, open)]
  Filter(function(j) {
    values <- source$values[[j]]
    !values$is_typed && if (anyNA(values$index)) {
      !shares_settings(values, others) || !is_like_factor(values, others)
    } else {
      !is_like_factor(values, others) && !looks_chosen(values)
    }
  }, open)
}

# Beside R factors that are uneven themselves, unevenness says nothing.
find_uneven_numbers <- function(source, open) {
  sure <- sure_factors(source, NULL)
  typed <- Filter(function(values) values$is_typed, source$values[sure])
  if (length(typed) == 0) {
    return(NULL)
  }
  is_balanced <- all(vapply(typed, function(own) spread(own$counts) <= 1, NA))
  Filter(function(j) {
    values <- source$values[[j]]
    counts <- values$counts
    is.null(values$text) && length(counts) >= 4 && spread(counts) > 1 && all(
      is_balanced || length(counts) > 6, !is_star(values),
      !looks_chosen(values),
      !is_like_factor(values, source$values[setdiff(sure, j)])
    )
  }, open)
}

# With ties, a column among the factors or named like them stays unclear: the
# components of a mixture look the same.
find_measurements <- function(source, open) {
  open <- Filter(function(j) length(source$values[[j]]$counts) >= 4, open)
  sure <- if (length(open) > 0) sure_factors(source, NULL)
  stems <- sub(" [0-9]+$", "", source$words)
  Filter(function(j) {
    values <- source$values[[j]]
    others <- setdiff(sure, j)
    levels <- lengths(lapply(source$values[others], `[[`, "counts"))
    is_among <- (any(others < j) && any(others > j)) ||
      stems[[j]] %in% stems[others]
    count <- length(values$counts)
    is_measurement(values, length(values$index) - sum(levels - 1)) &&
      (!is_among || count > min(0.85 * sum(values$counts), 20))
  }, open)
}

# A summary beside the runs, or responses that are still coming in.
find_short_columns <- function(source, open) {
  open <- Filter(function(j) anyNA(source$values[[j]]$index), open)
  ends <- vapply(source$values[open], function(values) {
    filled <- which(!is.na(values$index))
    is_short <- diff(range(filled)) + 1 == length(filled) &&
      max(filled) <= length(values$index) - 2
    if (is_short) max(filled) else NA
  }, 1)
  is_distinct <- vapply(source$values[open], function(values) {
    max(values$counts) == 1 && length(values$counts) > 1
  }, NA)
  open[!is.na(ends) & ends %in% ends[is_distinct]]
}

find_run_labels <- function(source, open) {
  if (length(source$columns) > 1) each_column(is_distinct)(source, open)
}

# Most runs have a twin in another replicate.
find_replicates <- function(source, open) {
  others <- sure_factors(source, open)
  treatments <- row_ids(indices(source, others))
  Filter(function(j) {
    values <- source$values[[j]]
    if (length(others) == 0 || !numbers_groups(values)) {
      return(FALSE)
    }
    is_first <- !duplicated(row_ids(list(treatments, values$index)))
    mean(tabulate(treatments[is_first])[treatments] > 1) >= 0.75
  }, open)
}

# Whole plots may be numbered within blocks.
find_whole_plots <- function(source, open) {
  others <- indices(source, sure_factors(source, open))
  blocks <- indices(source, which(source$roles == "block"))
  Filter(function(j) {
    values <- source$values[[j]]
    plots <- row_ids(c(blocks, list(values$index)))
    numbers_groups(values) && 2 * max(plots) <= length(plots) &&
      any(vapply(others, determines, NA, finer = plots))
  }, open)
}

find_treatment_labels <- function(source, open) {
  Filter(function(j) {
    labels <- source$values[[j]]$index
    others <- indices(source, sure_factors(source, j))
    parts <- Filter(function(other) determines(labels, other), others)
    length(parts) > 1 && determines(row_ids(parts), labels) &&
      !any(vapply(parts, determines, NA, coarser = labels))
  }, open)
}

find_uncrossed <- function(source, open) {
  others <- source$values[sure_factors(source, open)]
  Filter(function(j) {
    values <- source$values[[j]]
    !anyNA(values$index) && !is_doubtful(values) &&
      !is_crossed(values, others) && !shares_counts(values, others)
  }, open)
}

# Uneven numbers before or after factors that are all balanced, or anywhere
# among R factors.
find_uneven_ends <- function(source, open) {
  sure <- sure_factors(source, NULL)
  even <- Filter(function(j) {
    values <- source$values[[j]]
    is_evenly_repeated(values$counts) || values$is_typed
  }, sure)
  uneven <- setdiff(sure, even)
  others <- source$values[even]
  is_odd <- function(j) {
    values <- source$values[[j]]
    j %in% open && !is.null(values$numbers) && all(
      length(values$counts) > 2 || !is_nearly_even(values, others),
      !shares_settings(values, others), !is_crossed(values, others)
    )
  }
  if (length(even) == 0 || length(uneven) > 2 * length(even)) {
    return(NULL)
  }
  is_apart <- all(uneven < min(even) | uneven > max(even)) ||
    all(vapply(others, `[[`, NA, "is_typed"))
  if (is_apart && all(vapply(uneven, is_odd, NA))) uneven
}

# A package's own factor, or an only factor, gets the benefit of the doubt.
find_unclear <- function(source, open) {
  is_trusted <- source$origin == "declared" ||
    sum(source$roles == "factor") == 1
  Filter(function(j) {
    values <- source$values[[j]]
    is_doubtful(values) && (!is_trusted || (is_distinct(values) &&
      length(values$index) >= 8 && !is_regular(values$numbers)))
  }, open)
}
