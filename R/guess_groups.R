# Finders for column_kind() of the columns that group runs without being
# factors. Each starts from a relation. It is sure only in the record of an
# experiment, or by a name: in a bare design, that relation may be the flaw.

# A run sheet says itself where its blocks are.
is_record <- function(source) {
  any(c(source$roles, source$doubts) %in% c("response", "incomplete")) &&
    !is_sheet(source)
}

is_called <- function(source, columns, pattern) {
  has_name(source$words[columns], pattern)
}

block_columns <- function(source) {
  which(source$roles == "block" & lengths(source$values) > 0)
}

# A finder from a function of a source, a column and the other sure factors. It
# returns NULL or a finding(), which the next columns see.
by_relation <- function(judge, is_related = function(source) TRUE) {
  function(source, open) {
    if (is.null(source$within) || !any(is_related(source))) {
      return(NULL)
    }
    sure <- sure_factors(source, which(source$doubts != ""))
    open <- intersect(open, sure)
    sizes <- lengths(lapply(source$values[open], `[[`, "counts"))
    found <- list()
    for (j in open[order(-sizes, -open)]) {
      own <- if (length(sure) > 1) judge(source, j, setdiff(sure, j))
      if (is.null(own)) next
      found <- c(found, list(c(own, columns = j)))
      if (own$is_sure) source$roles[[j]] <- own$role
      if (own$is_sure) sure <- setdiff(sure, j)
    }
    if (length(found) > 0) do.call(Map, c(list(c), found))
  }
}

finding <- function(role, reason, is_sure = TRUE) {
  list(role = role, reason = reason, is_sure = is_sure)
}

has_nesting <- function(source) source$within

# Of two columns with the same groups, the one in codes goes. With few levels
# they may be two aliased factors, and with the same settings too they are.
judge_copy <- function(source, j, others) {
  values <- source$values[[j]]
  twins <- source$within & t(source$within)
  original <- Find(function(other) {
    !other %in% others || is_coded(values) >= is_coded(source$values[[other]])
  }, intersect(which(twins[j, ]), c(others, which(source$roles == "position"))))
  if (is.null(original)) {
    return(NULL)
  }
  is_many <- is_record(source) && length(values$counts) > 3
  is_same <- shares_settings(values, source$values[original])
  is_code <- vapply(source$values[rowSums(twins) > 0], is_coded, NA)
  is_series <- is_coded(values) && !is_same && min(sum(is_code), sum(!is_code)) > 1
  is_alike <- is_record(source) && min(nchar(source$words[c(j, original)])) > 2 &&
    any(startsWith(source$words[c(j, original)], source$words[c(original, j)]))
  is_sure <- is_series || is_alike ||
    (is_many && any(is_coded(values), is_same, !original %in% others))
  name <- names(source$columns)[[original]]
  if (!is_same || is_sure) {
    finding(
      paste0(if (is_coded(values)) "coded ", "copy", if (!is_sure) paste(" of", name)),
      paste("the same groups of runs as", name), is_sure
    )
  }
}

# Such as AB or x1sq, which the factors in its name determine.
judge_product <- function(source, j, others) {
  rest <- names(source$columns)[[j]]
  parts <- others[order(-nchar(names(source$columns)[others]))]
  parts <- Filter(function(part) {
    before <- rest
    rest <<- gsub(names(source$columns)[[part]], "", rest, fixed = TRUE)
    rest != before
  }, parts)
  is_spelled <- grepl("^I?[ ._:*x()^]*(2|sq)?[.)]?$", rest) &&
    length(parts) + grepl("sq|[.^]2", rest) > 1
  if (is_spelled && is_function_of(source, j, parts)) {
    finding("model term", "computed from the factors in its name", is_record(source))
  }
}

is_function_of <- function(source, j, columns) {
  determines(row_ids(indices(source, columns)), source$values[[j]]$index)
}

# Its groups lie within those of other columns: it labels their combinations, or
# it is a plot, batch or subject. But a treatment may lie within its family.
judge_nested <- function(source, j, others) {
  coarser <- which(source$within[j, ] & !source$within[, j])
  parts <- intersect(coarser, others)
  outer <- intersect(coarser, block_columns(source))
  values <- source$values[[j]]
  is_tag <- is_record(source) && numbers_groups(values)
  if (length(parts) > 1 && is_function_of(source, j, parts)) {
    rest <- setdiff(others, parts)
    is_named <- is_called(source, j, label_names)
    if (is_named || length(rest) == 0 || !names_each_run(indices(source, c(j, rest)))) {
      return(finding(
        "treatment label", paste(
          "one value for each combination of", some_of(names(source$columns)[parts])
        ),
        is_named || is_tag || (is_record(source) && is.null(values$numbers))
      ))
    }
  }
  if (length(c(parts, outer)) > 0 && !is_called(source, j, treatment_names) &&
    (numbers_groups(values) || is.null(values$numbers))) {
    is_many <- length(values$counts) >= 6 || length(c(parts, outer)) > 1
    blocks <- indices(source, setdiff(block_columns(source), outer))
    recurs <- length(c(parts, outer)) == 1 && any(vapply(blocks, recurs_across, NA, treatments = values$index))
    block_finding(source, j, others, (is_tag && is_many && !recurs) || (is_record(source) &&
      length(parts) > 0 && length(outer) > 0))
  }
}

# Its groups are made of those of a factor that stayed.
judge_family <- function(source, j, others) {
  finer <- intersect(which(source$within[, j] & !source$within[j, ]), others)
  if (is_record(source) && any(source$doubts[finer] == "")) {
    finding(paste("a grouping of", names(source$columns)[[finer[[1]]]]), "", FALSE)
  }
}

# The factors that do not vary within its groups, in any one block.
fixed_factors <- function(source, j, others) {
  plots <- row_ids(indices(source, c(block_columns(source), j)))
  if (2 * max(plots) > length(plots)) plots <- source$values[[j]]$index
  Filter(function(other) determines(plots, source$values[[other]]$index), others)
}

block_finding <- function(source, j, others, is_sure = TRUE) {
  fixed <- names(source$columns)[intersect(which(source$within[j, ]), others)]
  treatments <- row_ids(indices(source, others))
  reason <- if (length(fixed) > 0) {
    paste("each of its groups has one level of", some_of(fixed))
  } else if (has_same_runs(source$values[[j]]$index, treatments)) {
    "the same runs in each replicate"
  } else {
    "numbers groups of runs"
  }
  finding("block", reason, is_sure)
}

# A complete block is crossed with the rest just as a factor is, so there only
# its name can tell. Minitab has its blocks after three columns of its own.
judge_named_block <- function(source, j, others) {
  values <- source$values[[j]]
  is_named <- function(pattern) is_called(source, j, pattern)
  is_plain <- numbers_groups(values, with_letters = TRUE)
  is_counter <- is_named("^[ijknr]$") && all(nchar(source$words[others]) > 2)
  is_unit <- function() {
    is_record(source) && source$origin != "model" && any(
      is_named(group_names$block), length(values$counts) > cpp_limits()$levels && !is_named(treatment_names),
      is_named(block_words) && is.null(values$numbers),
      (is_counter || is_named(unit_ends)) &&
        numbers_groups(values, length(values$counts) > 2),
      is_named(unit_names) && is.null(values$numbers) && length(values$counts) > 3
    )
  }
  is_minitab <- j == 4 && all(source$roles[1:2] == "run label") &&
    source$roles[[3]] %in% c("constant", "point type")
  is_block <- is_unit() || is_plain && any(
    is_minitab, is_named(group_names$block),
    is_named(group_names$replicate) &&
      recurs_across(row_ids(indices(source, others)), values$index),
    is_named(group_names$plot) && length(fixed_factors(source, j, others)) > 0
  )
  if (is_block && is_named("plot|parcel") && is_place(source, j, others)) {
    finding("position", "numbers places or repeats")
  } else if (is_block) {
    block_finding(source, j, others)
  }
}

# Plots that are numbered anew in each block hold any treatments.
is_place <- function(source, j, others) {
  units <- others[is_called(source, others, unit_names)]
  groups <- c(block_columns(source), units)
  length(fixed_factors(source, j, setdiff(others, units))) == 0 &&
    length(groups) > 0 && names_each_run(indices(source, c(j, groups)))
}

# With the blocks or a second such column, it names each run once. Rows and
# columns that the treatments were balanced over are blocks.
judge_position <- function(source, j, others) {
  values <- source$values[[j]]
  is_line <- is_called(source, j, line_names)
  if (!numbers_groups(values, is_line) || is_called(source, j, treatment_names)) {
    return(NULL)
  }
  blocks <- block_columns(source)
  blocks <- blocks[!is_called(source, blocks, line_names)]
  partner <- position_partner(source, j, others, blocks)
  rest <- setdiff(others, partner)
  rest <- rest[!is_called(source, rest, line_names)]
  is_even <- length(rest) > 0 && is_crossed(values, source$values[rest])
  is_binary <- length(blocks) == 0 && names_each_run(indices(source, c(j, rest)))
  if (is_line && (is_even || is_binary)) {
    block_finding(source, j, others)
  } else if (is_line || is_called(source, j, position_names)) {
    finding("position", "numbers places or repeats")
  } else if (!is_even) {
    judge_unnamed_place(source, j, rest, partner)
  }
}

# A numbered treatment lies in its blocks just so. The factors that remain must
# therefore be no mere numbers, and a design by themselves.
judge_unnamed_place <- function(source, j, rest, partner) {
  is_set <- !vapply(source$values[rest], numbers_groups, NA) |
    is_called(source, rest, treatment_names)
  fixed <- fixed_factors(source, j, rest)
  if (length(rest) == 0 || any(source$within[j, rest])) {
    NULL
  } else if (length(partner) > 0) {
    counts <- tabulate(row_ids(indices(source, rest)))
    finding("position", paste(
      "with", some_of(names(source$columns)[partner]), "it names each run once"
    ), any(is_set) && min(counts) > 1 && max(counts) <= 2 * min(counts))
  } else if (length(fixed) > 0) {
    finding("block", paste(
      "in a block, each of its groups has one level of",
      some_of(names(source$columns)[fixed])
    ), any(is_set[rest %in% fixed]))
  }
}

position_partner <- function(source, j, others, blocks) {
  size <- function(columns) max(row_ids(indices(source, columns)))
  runs <- length(source$values[[j]]$index)
  size_j <- length(source$values[[j]]$counts)
  seconds <- Filter(function(other) {
    own <- source$values[[other]]
    length(own$counts) * size_j >= runs && numbers_groups(own)
  }, c(which(source$roles == "position"), if (length(others) > 1) others))
  Find(function(partner) {
    length(partner) > 0 && size_j > 2 && size(partner) > 2 &&
      as.double(size(partner)) * size_j <= 1.25 * runs &&
      names_each_run(indices(source, c(j, partner)))
  }, c(list(blocks), as.list(blocks), as.list(seconds)))
}

# A number that alone tells runs of the same treatment apart may be a block,
# whatever it is called. Not so where all the factors are numbered. It is taken
# for one only if it is crossed with the rest, so that it hides nothing.
find_unnamed_blocks <- function(source, open) {
  sure <- if (is_record(source)) sure_factors(source, which(source$doubts != ""))
  sizes <- lengths(lapply(source$values, `[[`, "counts"))
  tags <- Filter(function(j) {
    values <- source$values[[j]]
    numbers_groups(values, sizes[[j]] > 4) && (sizes[[j]] > 3 || is_code(values))
  }, sure[!is_called(source, sure, treatment_names)])
  blocks <- block_columns(source)
  if (!length(tags) %in% 1:3 || length(sure) < 2) {
    return(NULL)
  }
  is_single <- names_each_run(indices(source, c(sure, blocks)))
  runs <- length(source$values[[sure[[1]]]]$index)
  found <- Filter(function(j) {
    rest <- setdiff(sure, if (length(tags) < length(sure)) tags else j)
    (sizes[[j]]^2 == runs && length(c(sure, blocks)) > 2) ||
      (length(blocks) == 0 && (is_single || sizes[[j]] > 4) &&
        is_replicated(indices(source, rest)))
  }, intersect(tags, open))
  least <- if (length(tags) > 1) 12 else if (length(sure) > 2) 6 else 4
  sound <- Filter(function(j) {
    is_single && length(blocks) == 0 && sizes[[j]] >= least &&
      numbers_groups(source$values[[j]]) &&
      sum(sizes[tags] >= sizes[[j]]) == 1 &&
      is_crossed(source$values[[j]], source$values[setdiff(sure, j)])
  }, found)
  list(columns = if (length(sound) > 0) sound else found, is_sure = length(sound) > 0)
}

# Filler plots, for one, are in no block.
find_blocks_with_gaps <- function(source, open) {
  Filter(function(j) {
    values <- source$values[[j]]
    anyNA(values$index) && numbers_groups(values) && is_record(source)
  }, open[is_called(source, open, paste(unit_names, line_names, sep = "|"))])
}

# Run numbers that repeat may be groups, such as the wafers of a furnace run.
find_run_groups <- function(source, open) {
  sure <- sure_factors(source, NULL)
  blocks <- block_columns(source)
  runs <- which(source$roles == "bookkeeping")
  Filter(function(j) {
    values <- source$values[[j]]
    if (anyNA(values$index) || !numbers_groups(values) ||
      names_each_run(indices(source, c(j, blocks)))) {
      return(FALSE)
    }
    fixed <- fixed_factors(source, j, sure)
    is_label <- length(fixed) == length(sure) && is_function_of(source, j, sure)
    !is_label && (length(fixed) > 0 || !is.unsorted(values$index))
  }, runs[is_called(source, runs, paste0("^run", numbered, "$"))])
}
