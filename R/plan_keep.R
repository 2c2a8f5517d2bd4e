# The runs of `keep` that are done: their `cells` as levels from 0, their
# `block` as a factor or NULL, their other `columns`, and the factors' `labels`,
# which may come from `keep`. With `has_model`, the labels gain the numbers that
# only kept runs have: those are `added`.
kept_runs <- function(keep, levels, labels, has_model = FALSE) {
  if (is.null(keep) || (is.data.frame(keep) && nrow(keep) == 0)) {
    return(list(cells = matrix(0L, 0, length(labels)), labels = labels))
  }
  with_context("`keep`", {
    source <- kept_source(keep, levels, labels)
    has_names <- !is.matrix(keep) || !is.null(colnames(keep))
    by_name <- has_names && !is.null(names(levels))
    factors <- kept_columns(source, labels, by_name)
    is_open <- has_model && is.list(levels)
    wider <- if (is_open) with_kept_numbers(labels, source$values[factors])
    declared <- wider %||% if (is.list(levels)) labels else lengths(labels)
    experiment <- describe_source(
      source, read_options(factors, unname(declared)), TRUE
    )
    center <- is_open && keeps_center(experiment, factors, labels, levels)
    responses <- read_responses(experiment, experiment$responses)
    experiment[c("lacks", "undone")] <- responses[c("lacks", "undone")]
    experiment$news <- as.character(responses$notes)
    experiment$hints <- c(
      center = "The centre runs do not count in {.arg runs} or {.arg blocks}. \\
                To keep them, give the factors as {.fn continuous} ranges."
    )
    experiment <- code_kept_runs(experiment, center, is.list(levels))
  })
  design <- experiment$design
  if (!is.null(names(levels))) names(design) <- names(labels)
  added <- if (is_open) Map(setdiff, lapply(design, used_levels), labels)
  for (j in seq_along(added)) {
    design[[j]] <- with_added_levels(design[[j]], labels[[j]], added[[j]])
  }
  blocks <- setdiff(block_columns(experiment), factors)
  if (length(blocks) == 0) {
    blocks <- utils::head(setdiff(hidden_blocks(experiment), factors), 1)
  }
  list(
    cells = design_codes(design),
    block = joint_block(unit_factors(experiment, blocks)),
    columns = lapply(
      with_gaps(experiment$columns[-factors], experiment$gaps), `[`,
      coded_rows(experiment)
    ),
    labels = lapply(design, base::levels), added = added
  )
}

code_kept_runs <- function(experiment, center, is_listed) {
  withCallingHandlers(
    explain_coding(code_runs(experiment, center, experiment$undone), TRUE),
    aberration_error_design = function(error) {
      hint <- "If it does not show all settings, list them in `levels`."
      if (!is_listed && is.null(error$footer)) {
        error$body <- c(error$body, i = hint)
      }
      stop(error)
    }
  )
}

# Settings that are numbers, with the others among their column's `values`.
with_kept_numbers <- function(labels, values) {
  Map(function(own, values, name) {
    numbers <- as.double(unlist(lapply(value_labels(values), as_numbers)))
    others <- if (is_numbers(own)) {
      setdiff(
        number_labels(numbers[is.finite(numbers)]),
        number_labels(as.numeric(own))
      )
    }
    all <- c(own, others)
    if (length(own) <= cpp_limits()$levels &&
      length(all) > cpp_limits()$levels) {
      abort_aberration("too_large", c(
        "With these runs, {.val {name}} has {length(all)} settings; the limit \\
         is {cpp_limits()$levels}.",
        i = "Round its values, or give it fewer settings in {.arg levels}."
      ))
    }
    if (length(others) > 0) all[order(as.numeric(all))] else own
  }, labels, values, names(labels))
}

# Runs that are not done add none, and leave the `listed` ones in their order.
with_added_levels <- function(column, listed, added) {
  all <- intersect(levels(column), c(listed, added))
  factor(column, if (length(added) > 0) all else listed)
}

# Centre runs stay out of a follow-up that has the other runs' settings, but not
# theirs.
keeps_center <- function(source, factors, labels, levels) {
  is_listed <- Reduce(`&`, Map(function(column, own) {
    as_labels(column) %in% own
  }, source$columns[factors], labels))
  is_center <- source$center %||% FALSE
  any(is_range(levels)) || all(is_listed[is_center]) ||
    !all(is_listed[!is_center])
}

check_added_settings <- function(kept, quantitative) {
  is_odd <- lengths(kept$added) > 0 & !names(kept$added) %in% quantitative
  for (name in names(kept$added)[is_odd]) {
    abort_design(c(
      "{.arg keep} has {some_of(kept$added[[name]])} for {.val {name}}, which \\
       is not among its settings.",
      i = "Only a {.arg quantitative} factor may have other values in kept \\
           runs."
    ))
  }
}

# With a role for each column.
kept_source <- function(keep, levels, labels) {
  is_named <- !is.null(names(levels))
  declared <- if (is.list(levels)) (if (is_named) labels else unname(labels))
  options <- read_options(if (is_named) names(labels), declared)
  source <- if (is_paths(keep)) {
    read_source(keep, options)
  } else {
    design_source(keep)
  }
  source$path <- NULL
  # A coded design holds no roles, and write_designs() marks blocks as a factor.
  is_block <- names(source$columns) %in% c("Block", "Blocks") &
    (source$origin == "coded" | source$certain)
  source$roles[is_block] <- "block"
  with_roles(source, options)
}

# Columns with a name of blocks that are none in a design by itself: those that
# were taken for a factor, and one block alone, which later runs will add to.
hidden_blocks <- function(source) {
  words <- name_words(names(source$columns))
  is_single <- vapply(source$values, is_constant, NA)
  c(
    which(has_name(words, block_names) & count_values(source, TRUE) > 0),
    which(has_match("\\bbl(oc)?ks?\\b", words) & is_single)
  )
}

# By name or, where one side has no names, by position.
kept_columns <- function(source, labels, by_name) {
  named <- match(names(labels), names(source$columns))
  if (!anyNA(named)) {
    return(named)
  }
  factors <- guessed_factors(source, unname(labels))
  # A few runs may well have a factor at one level.
  if (length(factors) < length(labels)) {
    factors <- sort(union(factors, which(source$roles == "constant")))
  }
  if (by_name) {
    abort_argument(c(
      "There is no column for {.val {names(labels)[is.na(named)]}}.",
      i = "The columns are {some_of(names(source$columns), 20)}. Name the \\
           factors alike in {.arg levels}."
    ))
  }
  if (length(factors) != length(labels)) {
    abort_argument(c(
      "It has {count_of(length(factors), 'factor')}, but {.arg levels} has \\
       {length(labels)}.",
      i = "Name the factors in {.arg levels} as its columns are named."
    ))
  }
  factors
}

# The kept runs' blocks, from 0. Without their own, they fill the first blocks.
kept_blocks <- function(kept, blocks, runs) {
  size <- runs %/% blocks
  if (is.null(kept$block)) {
    return((seq_len(nrow(kept$cells)) - 1L) %/% size)
  }
  counts <- table(kept$block)
  if (length(counts) > blocks || max(counts) > size) {
    abort_argument(c(
      "{.arg keep} has {count_of(length(counts), 'block')} of up to \\
       {count_of(max(counts), 'run')}, which do not fit {blocks} blocks of \\
       {size}.",
      i = "Change {.arg blocks} or {.arg runs}, or drop its block column."
    ))
  }
  as.integer(kept$block) - 1L
}

# Kept blocks keep their names, and the others are numbered on from them.
block_labels <- function(kept, blocks) {
  own <- as.character(levels(kept$block))
  last <- max(length(own), as.numeric(grep("^[0-9]{1,9}$", own, value = TRUE)))
  c(own, number_labels(last + seq_len(blocks)))[seq_len(blocks)]
}
