# Finders for column_kind() of blocks and positions. A complete block is crossed
# with the rest just as a factor is, so names settle more here than elsewhere.

block_finding <- function(source, j, others, is_sure = TRUE) {
  fixed <- intersect(which(source$within[j, ]), others)
  treatments <- if (length(fixed) == 0) row_ids(indices(source, others))
  finding("block", is_sure, if (length(fixed) > 0) {
    paste("each of its groups has one level of", listed(source, fixed))
  } else if (has_same_runs(source$values[[j]]$index, treatments)) {
    paste("each of its groups has the same runs of", listed(source, others))
  } else {
    "marks groups of runs"
  })
}

# The factors that do not vary within its groups, in any one block.
fixed_factors <- function(source, j, others) {
  plots <- row_ids(indices(source, c(block_columns(source), j)))
  if (2 * max(plots) > length(plots)) plots <- source$values[[j]]$index
  others[vapply(indices(source, others), determines, NA, finer = plots)]
}

# A replicate must repeat runs, and a whole plot must hold a factor fixed.
judge_group <- function(source, j, others) {
  values <- source$values[[j]]
  is_named <- vapply(group_names, is_called, NA, source = source, columns = j)
  is_block <- is_named[["block"]] ||
    (is_named[["replicate"]] &&
      recurs_across(row_ids(indices(source, others)), values$index)) ||
    (is_named[["plot"]] && length(fixed_factors(source, j, others)) > 0)
  if (is_block && numbers_groups(values, with_letters = TRUE)) {
    block_finding(source, j, others)
  }
}

# In any language, Minitab has its blocks after two orders and a point type.
find_minitab_blocks <- function(source, open) {
  if (4 %in% open && all(source$roles[1:2] == "run label") &&
    source$roles[[3]] %in% c("constant", "point type") &&
    numbers_groups(source$values[[4]])) {
    4
  }
}

judge_unit <- function(source, j, others) {
  values <- source$values[[j]]
  count <- length(values$counts)
  is_named <- function(...) is_called(source, j, ...)
  is_counter <- is_named("^[ijknr]$") && all(nchar(source$words[others]) > 2)
  # Letters that name the levels of a factor too are settings.
  is_twin <- shares_settings(values, source$values[others])
  is_unit <- any(
    is_named(group_names$block),
    count > cpp_limits()$levels & !is_named(treatment_names),
    is.null(values$numbers) & c(
      is_named(block_words), count > 3 & is_named(unit_names) & !is_twin
    ),
    numbers_groups(values, count > 2 & !is_twin) &
      c(is_counter, is_named(unit_ends))
  )
  if (!is_unit) {
    return(NULL)
  }
  # Plots that are numbered anew in each block hold any treatments.
  units <- others[is_called(source, others, unit_names)]
  groups <- c(block_columns(source), units)
  if (is_named("plot|parcel") && length(groups) > 0 &&
    length(fixed_factors(source, j, setdiff(others, units))) == 0 &&
    names_each_run(indices(source, c(j, groups)))) {
    return(position_finding(source, groups))
  }
  block_finding(source, j, others)
}

# Filler plots, for one, are in no block.
find_blocks_with_gaps <- function(source, open) {
  Filter(function(j) {
    values <- source$values[[j]]
    anyNA(values$index) && numbers_groups(values) && is_record(source)
  }, open[is_called(source, open, unit_names, line_names)])
}

position_finding <- function(source, partner, is_sure = TRUE) {
  finding("position", is_sure, if (length(partner) > 0) {
    paste("with", listed(source, partner), "it names each run once")
  } else {
    "numbered, and named like a place or a counter"
  })
}

# Rows and columns that the treatments were balanced over are blocks.
judge_position <- function(source, j, others) {
  values <- source$values[[j]]
  is_line <- is_called(source, j, line_names)
  if (!numbers_groups(values, is_line) ||
    is_called(source, j, treatment_names)) {
    return(NULL)
  }
  blocks <- block_columns(source)
  blocks <- blocks[!is_called(source, blocks, line_names)]
  partner <- position_partner(source, j, others, blocks)
  rest <- setdiff(others[!is_called(source, others, line_names)], partner)
  is_even <- is_crossed(values, source$values[rest])
  if (is_line && (is_even ||
    length(blocks) == 0 && names_each_run(indices(source, c(j, rest))))) {
    block_finding(source, j, others)
  } else if (is_called(source, j, line_names, position_names)) {
    position_finding(source, partner)
  } else if (!is_even && !any(source$within[j, rest])) {
    judge_unnamed_place(source, j, rest, partner)
  }
}

# The blocks or a second column with which it fills a grid of single runs.
position_partner <- function(source, j, others, blocks) {
  runs <- length(source$values[[j]]$index)
  size <- as.double(count_values(source, j))
  seconds <- c(which(source$roles == "position"), others[length(others) > 1])
  seconds <- Filter(
    function(other) numbers_groups(source$values[[other]]),
    seconds[size * count_values(source, seconds) >= runs]
  )
  Find(function(partner) {
    count <- max(row_ids(indices(source, partner)))
    min(size, count) > 2 && size * count <= 1.25 * runs &&
      names_each_run(indices(source, c(j, partner)))
  }, c(list(blocks), as.list(c(blocks, seconds))))
}

# A numbered treatment lies in its blocks just so. The factors that remain must
# therefore be no mere numbers, and a design by themselves; and the rows must
# follow the places.
judge_unnamed_place <- function(source, j, rest, partner) {
  is_set <- !vapply(source$values[rest], numbers_groups, NA) |
    is_called(source, rest, treatment_names)
  if (length(partner) > 0) {
    counts <- range(tabulate(row_ids(indices(source, rest))))
    is_design <- counts[[1]] > 1 && counts[[2]] <= 2 * counts[[1]]
    values <- source$values[[j]]
    places <- list(row_ids(indices(source, partner)), code_values(values))
    is_sorted <- !is.unsorted(do.call(order, places)) ||
      !is.unsorted(do.call(order, rev(places)))
    return(
      position_finding(source, partner, all(any(is_set), is_design, is_sorted))
    )
  }
  has_blocks <- length(block_columns(source)) > 0
  fixed <- if (has_blocks) fixed_factors(source, j, rest)
  if (length(fixed) > 0) {
    finding(
      "block", any(is_set[rest %in% fixed]),
      "in a block, each of its groups has one level of", listed(source, fixed)
    )
  }
}

# Where few columns are mere numbers, one that tells the runs of a treatment
# apart may be a block, whatever it is called. It is taken for one only if it
# has many levels and is crossed with the rest, so that it hides nothing.
find_unnamed_blocks <- function(source, open) {
  sure <- if (is_record(source)) undoubted_factors(source)
  sizes <- count_values(source, TRUE)
  tags <- Filter(function(j) {
    values <- source$values[[j]]
    numbers_groups(values, sizes[[j]] > 4) & (sizes[[j]] > 3 | is_code(values))
  }, sure[!is_called(source, sure, treatment_names)])
  if (!length(tags) %in% 1:3 || length(sure) < 2) {
    return(NULL)
  }
  all <- c(sure, block_columns(source))
  runs <- length(source$values[[sure[[1]]]]$index)
  is_only <- length(all) == length(sure) && names_each_run(indices(source, all))
  found <- Filter(function(j) {
    rest <- setdiff(sure, if (length(tags) < length(sure)) tags else j)
    (sizes[[j]]^2 == runs & length(all) > 2) |
      ((is_only | sizes[[j]] > 4) & is_replicated(indices(source, rest)))
  }, intersect(tags, open))
  least <- if (length(tags) > 1 || length(sure) > 2) 12 else 8
  sound <- Filter(function(j) {
    values <- source$values[[j]]
    all(is_only, sizes[[j]] >= least, numbers_groups(values)) &&
      sum(sizes[tags] >= sizes[[j]]) == 1 &&
      is_crossed(values, source$values[setdiff(sure, j)])
  }, found)
  is_sure <- length(sound) > 0
  list(columns = if (is_sure) sound else found, is_sure = is_sure)
}

# Run numbers that repeat may be groups, such as the wafers of a furnace run, or
# the whole plots in a field book.
find_run_groups <- function(source, open) {
  name <- c(paste0("run", numbered), if (!is_plain_file(source)) "plots")
  runs <- which(source$roles == "bookkeeping" & lengths(source$values) > 0)
  Filter(function(j) {
    values <- source$values[[j]]
    if (anyNA(values$index) || !is_replicated(list(values$index)) ||
      names_each_run(indices(source, c(j, block_columns(source))))) {
      return(FALSE)
    }
    sure <- sure_factors(source)
    fixed <- fixed_factors(source, j, sure)
    is_label <- length(fixed) == length(sure) && is_function_of(source, j, sure)
    !is_label && (length(fixed) > 0 || !is.unsorted(values$index))
  }, runs[is_called(source, runs, any_name(paste(name, collapse = "|")))])
}
