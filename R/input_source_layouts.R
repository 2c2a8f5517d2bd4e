# The layouts and models that other packages record.

# `strata` has the columns of each, from the outermost on. `groups` are those
# columns that the object keeps elsewhere, as in its row names.
with_units <- function(source, strata, groups = list()) {
  names <- unused_names(names(groups), names(source$columns))
  source$columns[names] <- groups
  source$roles <- c(source$roles, rep("spare", length(groups)))
  source$certain <- c(source$certain, rep(TRUE, length(groups)))
  source$units <- lapply(strata, function(own) {
    ifelse(own %in% names(groups), names[match(own, names(groups))], own)
  })
  source
}

# What a design was made for. Its numbers were slopes there.
with_made_model <- function(source, model) {
  factors <- source$columns[source$roles == "factor"]
  right <- if (inherits(model, "formula")) one_sided(right_side(model))
  is_usable <- !is.null(right) && all(all.vars(right) %in% names(factors)) &&
    all(lengths(lapply(formula_calls(right), leaf_powers)) > 0) &&
    attr(stats::terms(right), "intercept") == 1
  source$made$quantitative <- names(Filter(is.numeric, factors))
  if (is_usable) {
    source$made$model <- right
  } else if (!is.null(right)) {
    source$made$notes$model <- paste0(
      "The design was made for ", deparse1(right), ", which is no model of ",
      "factors, their powers and a mean. Give `model`."
    )
  }
  source
}

# A table that has lost its list or its attributes may still show where it is
# from: by blocksdesign's columns, or by skpr's row names.
with_table_units <- function(source, row_names) {
  blocks <- blocksdesign_blocks(source$columns)
  if (length(blocks) > 0) {
    return(with_plain_blocks(source, blocks))
  }
  groups <- row_name_groups(row_names)
  is_fixed <- function(column) {
    is.atomic(column) && length(unique(column)) > 1 &&
      determines(groups[[1]], row_ids(list(column)))
  }
  is_split <- length(groups) > 0 && anyDuplicated(groups[[1]]) &&
    !anyDuplicated(sub(".*[.]", "", row_names)) &&
    !"Block1" %in% names(source$columns) &&
    any(vapply(source$columns, is_fixed, NA))
  if (is_split) with_units(source, as.list(names(groups)), groups) else source
}
