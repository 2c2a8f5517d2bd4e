# Finders for column_kind() of the columns that were measured, not set.

is_doubtful <- function(values) {
  !values$is_typed && looks_measured(values) && !is_star(values)
}

# Numbers that recur may be labels: with the name of a treatment or, if whole,
# of a unit; or if most occur equally often, in stretches or with no gap.
may_be_labels <- function(source, j) {
  values <- source$values[[j]]
  counts <- values$counts
  is_grouping <- 2 * length(counts) <= length(values$index)
  if (length(counts) == length(values$index) || !is_index(values)) {
    return(is_grouping && is_called(source, j, treatment_names))
  }
  is_series <- (is_grouping && !is.unsorted(values$index)) ||
    (length(counts) > 20 && is_code(values))
  (is_series && mean(counts == most_common(counts)) > 0.5) || (is_grouping &&
    is_called(source, j, treatment_names, unit_names, line_names))
}

# Settings recur in each replicate, and measurements do not. But those of a
# subject do, in each of its runs.
is_set <- function(source, j) {
  values <- source$values[[j]]
  if (min(values$counts) < 2 || anyNA(values$index) ||
    any(source$within[source$roles != "response", j])) {
    return(may_be_labels(source, j))
  }
  blocks <- setdiff(which(is_called(source, TRUE, block_words)), j)
  recurs <- vapply(indices(source, blocks), function(own) {
    length(own) > 0 && !anyNA(own) && has_same_runs(own, values$index)
  }, NA)
  any(recurs) || may_be_labels(source, j)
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

# Numbers that are uneven where the other columns are even, or R factors. A few
# such values may also be a factor's, least so beside the responses.
find_counts <- function(source, open) {
  uneven <- uneven_numbers(source, open)
  core <- which(source$roles == "factor" & lengths(source$values) > 0)
  core <- setdiff(core, uneven)
  if (length(uneven) == 0 || length(core) == 0) {
    return(NULL)
  }
  sure <- sure_factors(source)
  responses <- which(source$roles == "response")
  sizes <- count_values(source, uneven)
  has_others <- length(responses) > 0
  is_typed <- vapply(source$values[core], `[[`, NA, "is_typed")
  is_even <- vapply(source$values[core], function(own) {
    length(own$counts) > 0 && (spread(own$counts) <= 1 || is_star(own))
  }, NA)
  is_alone <- vapply(uneven, function(j) {
    counts <- source$values[[j]]$counts
    (length(counts) > 7 & max(counts) > 4 * min(counts)) |
      !is_like_factor(source$values[[j]], source$values[setdiff(sure, j)])
  }, NA)
  is_beside <- vapply(uneven, function(j) {
    ends <- c(responses, length(source$roles), 1[!has_others])
    any(vapply(ends, function(end) !any(core %in% j:end), NA))
  }, NA)
  is_sure <- is_alone & vapply(
    source$values[uneven], is_unlike_settings, NA,
    all(is_even), any(is_typed), any(has_others, sizes > 12, !uneven %in% sure)
  ) & (is_beside | (any(is_typed) & (sizes > 6 | !uneven %in% sure)))
  is_odd <- all(is_even | is_typed) &
    (length(uneven) <= 2 * length(core) | any(is_sure))
  is_told <- is_sure | (is_odd & uneven %in% sure)
  list(columns = uneven[is_told], is_sure = is_sure[is_told])
}

# Evenly spaced numbers may be a factor's, however unevenly they occur. It takes
# R factors or other responses beside them to say otherwise.
is_unlike_settings <- function(values, is_even, is_typed, has_responses) {
  steps <- diff(sort(as.double(values$numbers)))
  least <- if (is_typed) {
    if (is_even) 4 else 7
  } else if (!is_regular(c(0, cumsum(steps)) / min(steps, Inf))) {
    if (is_even) 5 else 7
  } else if (has_responses) {
    if (is_even) 8 else 11
  } else {
    Inf
  }
  length(values$counts) >= least && !looks_chosen(values)
}

uneven_numbers <- function(source, open) {
  uneven <- Filter(function(j) {
    values <- source$values[[j]]
    !values$is_typed && !is.null(values$numbers) &&
      !is_nearly_even(values, list()) && !has_star_settings(values) &&
      !is_set(source, j)
  }, open)
  sure <- if (length(uneven) > 0) sure_factors(source)
  Filter(function(j) {
    (count_values(source, j) > 6 || !any(source$within[sure, j])) &&
      !is_like_factor(source$values[[j]], source$values[setdiff(sure, uneven)])
  }, uneven)
}

# With ties, a column among the factors or named like them stays unclear: the
# components of a mixture look the same.
find_measurements <- function(source, open) {
  open <- Filter(function(j) length(source$values[[j]]$counts) >= 4, open)
  sure <- if (length(open) > 0) sure_factors(source)
  stems <- sub(" [0-9]+$", "", source$words)
  Filter(function(j) {
    values <- source$values[[j]]
    others <- setdiff(sure, j)
    levels <- lengths(lapply(source$values[others], `[[`, "counts"))
    is_among <- (any(others < j) && any(others > j)) ||
      stems[[j]] %in% stems[others]
    count <- length(values$counts)
    is_measurement(values, length(values$index) - sum(levels - 1)) &&
      !is_set(source, j) &&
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

find_typed_labels <- function(source, open) {
  if (is_record(source)) find_run_labels(source, open)
}

# It follows no design, beside columns that do: it is far from even, stands
# beyond a response, or is not what the table calls its treatment.
find_strays <- function(source, open) {
  sure <- undoubted_factors(source)
  named <- sure[is_called(source, sure, treatment_names)]
  if (!is_record(source) && length(named) == 0) {
    return(NULL)
  }
  counts <- lapply(source$values[sure], `[[`, "counts")
  ratios <- vapply(counts, max, 1) / vapply(counts, min, 1)
  even <- c(named, sure[ratios < 1.1])
  is_designed <- length(named) > 0 || 2 * length(even) >= length(sure)
  first <- min(which(source$roles == "response"), Inf)
  is_odd <- ratios > 2.5 | (is_record(source) &
    (length(named) > 0 | (sure > first & all(even < first))))
  Filter(function(j) {
    values <- source$values[[j]]
    !any(source$within[sure, j], has_star_settings(values)) &&
      !is_crossed(values, source$values[even]) &&
      !shares_counts(values, source$values[setdiff(sure, j)])
  }, if (is_designed) setdiff(intersect(open, sure[is_odd]), even))
}

find_uncrossed <- function(source, open) {
  others <- source$values[sure_factors(source, open)]
  Filter(function(j) {
    values <- source$values[[j]]
    !anyNA(values$index) && !is_doubtful(values) &&
      !is_crossed(values, others) && !shares_counts(values, others)
  }, open)
}

# A package's own factor, or an only factor, gets the benefit of the doubt.
find_unclear <- function(source, open) {
  is_trusted <- source$origin == "declared" ||
    sum(source$roles == "factor") == 1
  Filter(function(j) {
    values <- source$values[[j]]
    is_odd <- !is_trusted || (is_distinct(values) &&
      length(values$index) >= 8 && !is_regular(values$numbers))
    is_doubtful(values) && is_odd && !may_be_labels(source, j)
  }, open)
}
