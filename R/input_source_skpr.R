# The designs of skpr.

is_skpr_design <- function(x) {
  inherits(attr(x, "generating_model", TRUE), "formula") &&
    is.data.frame(attr(x, "candidate_set", TRUE))
}

# skpr has its blocks in the columns Block1, Block2, ..., or else in row names
# such as 2.5.9, whose last number is the run's.
skpr_source <- function(x) {
  model <- attr(x, "generating_model")
  source <- new_source(x, "added", FALSE, "declared")
  names <- names(source$columns)
  factors <- c(names(attr(x, "candidate_set")), all.vars(model))
  source$roles[grepl("^Block[0-9]+$", names)] <- "block"
  source$roles[names %in% factors] <- "factor"
  blocks <- names[source$roles == "block"]
  groups <- if (length(blocks) == 0) row_name_groups(row.names(x))
  strata <- as.list(c(blocks, names(groups)))
  source <- with_made_model(with_units(source, strata, groups), model)
  is_split <- isTRUE(attr(x, "splitplot"))
  if (length(strata) == 0 && (is_split || isTRUE(attr(x, "blocking")))) {
    source$made$notes$layout <- paste(
      "The design was made with blocks or whole plots, which neither its",
      "columns nor its row names show. Give `blocks`."
    )
  }
  # The runs' own variance is the last of a split plot, and else the first.
  ratios <- attr(x, "varianceratios")
  if (length(ratios) == length(strata) + 1 && length(strata) > 0) {
    ratios <- if (is_split) utils::head(ratios, -1) else ratios[-1] / ratios[1]
  }
  if (length(strata) > 0 && length(unique(ratios)) == 1) {
    source$made$ratio <- ratios[[1]]
  } else if (length(strata) > 0 && length(ratios) == length(strata)) {
    source$made$ratio <- stats::setNames(ratios, unlist(source$units))
  }
  source
}

row_name_groups <- function(names) {
  if (!is.character(names) || !all(grepl("^[0-9]+([.][0-9]+)+$", names))) {
    return(list())
  }
  parts <- strsplit(names, ".", fixed = TRUE)
  levels <- lapply(seq_len(min(lengths(parts)) - 1), function(level) {
    as.integer(vapply(parts, `[[`, "", level))
  })
  # Inner plots may be numbered anew in each outer one.
  groups <- lapply(seq_along(levels), function(level) {
    joint <- row_ids(levels[seq_len(level)])
    if (determines(levels[[level]], joint)) levels[[level]] else joint
  })
  stats::setNames(groups, paste0("Block", seq_along(groups)))
}
