# Finders for column_kind() that weigh a column against the others.

# The factors other than `open` that nothing speaks against.
sure_factors <- function(source, open) {
  Filter(function(j) {
    values <- source$values[[j]]
    !is.null(values) && !anyNA(values$index) && (source$certain[[j]] ||
      !is_doubtful(values) || length(named_groups(source, j)) > 0)
  }, setdiff(which(source$roles == "factor"), open))
}

is_doubtful <- function(values) {
  !values$is_typed && looks_measured(values) && !is_star(values)
}

indices <- function(source, columns) {
  lapply(source$values[columns], `[[`, "index")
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
  factors <- which(source$roles == "factor" & lengths(source$values) > 0)
  sure <- sure_factors(source, NULL)
  is_like <- function(j, others) {
    is_like_factor(source$values[[j]], source$values[setdiff(others, j)])
  }
  uneven <- Filter(function(j) {
    values <- source$values[[j]]
    !values$is_typed && !is.null(values$numbers) && !is_star(values) &&
      !is_nearly_even(values, list())
  }, setdiff(open, named_groups(source, open)))
  uneven <- Filter(function(j) {
    values <- source$values[[j]]
    is_set <- length(values$counts) <= 6 && any(source$within[sure, j])
    !is_set && !is_like(j, setdiff(sure, uneven)) && !is_repeated(source, j)
  }, uneven)
  core <- setdiff(factors, uneven)
  if (length(uneven) == 0 || length(core) == 0) {
    return(NULL)
  }
  is_typed <- vapply(source$values[core], `[[`, NA, "is_typed")
  is_even <- vapply(source$values[core], function(own) {
    spread(own$counts) <= 1 || is_star(own)
  }, NA)
  responses <- which(source$roles == "response")
  is_sure <- vapply(uneven, function(j) {
    values <- source$values[[j]]
    is_beside <- all(core < j) || (length(responses) == 0 && all(core > j)) ||
      any(vapply(responses, function(other) !any(core %in% j:other), NA))
    least <- if (all(is_even)) 5 - (any(is_typed) || length(responses) > 0) else 7
    length(values$counts) >= least && !looks_chosen(values) && !is_like(j, sure) &&
      (is_beside || (any(is_typed) && (length(values$counts) > 6 || !j %in% sure)))
  }, NA)
  is_odd <- all(is_even | is_typed) && length(uneven) <= 2 * length(core)
  is_told <- is_sure | (uneven %in% sure &
    (is_odd | (length(responses) > 0 & !vapply(uneven, is_like, NA, sure))))
  list(columns = uneven[is_told], is_sure = is_sure[is_told])
}

# Settings recur in each replicate, and measurements do not.
is_repeated <- function(source, j) {
  values <- source$values[[j]]
  if (length(values$counts) < 4 || min(values$counts) < 2 || anyNA(values$index) ||
    any(source$within[source$roles != "response", j])) {
    return(FALSE)
  }
  others <- c(sure_factors(source, j), block_columns(source))
  others <- others[is_called(source, others, paste(block_words, block_names, sep = "|"))]
  any(vapply(indices(source, others), function(groups) {
    !anyNA(groups) && has_same_runs(groups, values$index)
  }, NA))
}

# Whole numbers may be labels: with the name of a treatment or a unit, or in
# stretches that are mostly of one length.
named_groups <- function(source, open) {
  names <- paste(treatment_names, unit_names, line_names, sep = "|")
  Filter(function(j) {
    values <- source$values[[j]]
    counts <- values$counts
    2 * length(counts) <= length(values$index) && is_index(values) &&
      (is_called(source, j, names) ||
        (!is.unsorted(values$index) && mean(counts == most_common(counts)) > 0.5))
  }, open)
}

# With ties, a column among the factors or named like them stays unclear: the
# components of a mixture look the same.
find_measurements <- function(source, open) {
  open <- Filter(function(j) length(source$values[[j]]$counts) >= 4, open)
  open <- setdiff(open, named_groups(source, open))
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
      !is_repeated(source, j) &&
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

# One of its values marks just the runs at the middle of all other numbers.
find_point_type <- function(source, open) {
  sure <- sure_factors(source, NULL)
  sizes <- lengths(lapply(source$values[sure], `[[`, "counts"))
  for (j in if (length(sure) %in% 3:30) intersect(open, sure[sizes <= 3])) {
    values <- source$values[[j]]
    if (!is.null(values$numbers) && !0 %in% values$numbers) next
    if (is_evenly_repeated(values$counts) || shares_settings(values, source$values[setdiff(sure, j)])) next
    middles <- Filter(length, lapply(source$values[setdiff(sure, j)], is_at_middle))
    is_center <- if (length(middles) > 1) Reduce(`&`, middles)
    own <- unique(values$index[is_center])
    if (length(own) == 1 && values$counts[[own]] == sum(is_center)) {
      return(list(columns = j, center = is_center))
    }
  }
}

# It follows no design, and stands beyond a response or is far from even.
find_strays <- function(source, open) {
  sure <- if (is_record(source)) sure_factors(source, which(source$doubts != ""))
  ratios <- vapply(source$values[sure], function(own) max(own$counts) / min(own$counts), 1)
  even <- sure[ratios < 1.2]
  first <- min(which(source$roles == "response"), Inf)
  Filter(function(j) {
    values <- source$values[[j]]
    length(even) > 0 && !any(source$within[sure, j]) &&
      (ratios[sure == j] > 2.5 || (j > first && all(even < first))) &&
      !is_called(source, j, treatment_names) && !is_star(values) &&
      !is_crossed(values, source$values[even]) &&
      !shares_counts(values, source$values[setdiff(sure, j)])
  }, setdiff(intersect(open, sure), even))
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
    is_doubtful(values) && (!is_trusted || (is_distinct(values) &&
      length(values$index) >= 8 && !is_regular(values$numbers)))
  }, setdiff(open, named_groups(source, open)))
}
