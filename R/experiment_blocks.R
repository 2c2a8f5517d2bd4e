# What the block columns that a coding leaves out are confounded with.

# From 1, with no gaps. A missing value is one more group.
group_numbers <- function(column) row_ids(list(column))

# Merged cells name a block in its first run only.
is_merged <- function(index) {
  length(index) > 0 && !is.na(index[[1]]) && !anyDuplicated(index, NA)
}

block_groups <- function(index, dropped) {
  if (is_merged(index)) index <- cumsum(!is.na(index))
  group_numbers(if (length(dropped) > 0) index[-dropped] else index)
}

# The strata of a coded experiment that effects are compared with. One of
# several block columns is named as those together.
compared_groups <- function(experiment, only_blocks = FALSE) {
  layout <- experiment$description$layout
  is_blocks <- vapply(layout$strata, function(columns) {
    all(columns %in% names(layout$blocks))
  }, NA)
  groups <- experiment$groups
  is_joint <- is_blocks & lengths(layout$strata) > 1
  for (i in which(is_joint)) {
    joined <- paste(layout$strata[[i]], collapse = " and ")
    names(groups)[[i]] <- paste(joined, "together")
  }
  Filter(function(own) max(own) > 1, groups[is_blocks | !only_blocks])
}

# The `rows` of each `block`, an `effect` and the `share` of it that the block
# explains; and for each block the `orders` compared, which the budget may cut.
block_confounding <- function(design, blocks, max_order, budget) {
  if (!fits_in_bytes(design)) blocks <- list()
  if (length(blocks) > 0) design <- cpp_pack_factors(design, TRUE)
  found <- lapply(blocks, function(groups) {
    cpp_block_shares(design, groups, max_order, budget / length(blocks))
  })
  effects <- lapply(found, `[[`, "effect")
  list(
    rows = new_frame(list(
      block = rep(as.character(names(found)), lengths(effects)),
      effect = as.character(unlist(effects)),
      share = as.double(unlist(lapply(found, `[[`, "share")))
    )),
    orders = vapply(found, `[[`, 1L, "order")
  )
}

# `clear` says what a block is clear of, if it is so up to `max_order`.
describe_confounding <- function(rows, orders, max_order, clear) {
  describe <- function(block, order) {
    own <- rows[rows$block == block, ]
    complete <- own$effect[own$share == 1]
    partial <- own[own$share < 1, ]
    partial <- partial[
      order(effect_orders(partial$effect), -signif(partial$share, 9)),
    ]
    shown <- seq_len(min(4, nrow(partial)))
    partial$effect[shown] <- sprintf(
      "%s (%s)", partial$effect[shown],
      format_alike(partial$share[shown], 1e-9)
    )
    c(
      if (length(complete) > 0) {
        sprintf("Confounded with %s: %s.", block, some_of(complete))
      },
      if (nrow(partial) > 0) {
        sprintf(
          "Partly confounded with %s (proportion of information lost): %s.",
          block, some_of(partial$effect, 4)
        )
      },
      if (order < max_order) {
        sprintf(
          "Effects of %d or more factors are too many to compare with %s.",
          order + 1, block
        )
      } else if (nrow(rows) == 0 && !is.null(clear)) {
        sprintf("%s is clear of %s.", block, clear)
      }
    )
  }
  unlist(Map(describe, names(orders), orders), use.names = FALSE)
}
