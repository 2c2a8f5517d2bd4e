# What the block columns that a coding leaves out are confounded with.

# A coded design holds no roles, so its blocks are known by name alone.
with_named_blocks <- function(source, names = c("Block", "Blocks")) {
  is_block <- names(source$columns) %in% names
  if (source$origin == "coded" && !all(is_block)) {
    source$roles[is_block] <- "block"
  }
  source
}

# For the functions that take a block for an effect of its own.
source_with_blocks <- function(x) {
  with_named_blocks(object_source(x), c("Block", "Blocks", "block"))
}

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

# The group numbers of the blocks that are not among the `chosen` columns, in
# the runs that are not `dropped`.
left_out_blocks <- function(source, chosen, dropped) {
  is_block <- (source$roles == "block" | source$doubts == "block") &
    lengths(source$values) > 0
  columns <- setdiff(which(is_block), chosen)
  blocks <- lapply(indices(source, columns), block_groups, dropped)
  names(blocks) <- names(source$columns)[columns]
  Filter(function(groups) max(groups) > 1, blocks)
}

# Blocks that are numbered within replicates, or by two generators, hide more
# than each column shows. Rows and columns that meet in single runs do not.
joint_block <- function(blocks) {
  groups <- row_ids(blocks)
  is_new <- length(blocks) > 1 && 2 * max(groups) <= length(groups) &&
    max(groups) > max(vapply(blocks, max, 1L))
  name <- paste(paste(names(blocks), collapse = " and "), "together")
  if (is_new) stats::setNames(list(groups), name)
}

# The `rows` of each `block`, an `effect` and the `share` of it that the block
# explains; and for each block the `orders` compared, which the budget may cut.
block_confounding <- function(design, blocks, max_order, budget) {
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
    partial <- partial[order(-signif(partial$share, 9)), ]
    shown <- seq_len(min(4, nrow(partial)))
    partial$effect[shown] <- sprintf(
      "%s (%s)", partial$effect[shown],
      format_fraction(partial$share[shown], 1e-9)
    )
    c(
      if (length(complete) > 0) {
        sprintf("Confounded with %s: %s.", block, some_of(complete))
      },
      if (nrow(partial) > 0) {
        sprintf(
          "Partly confounded with %s, by these shares: %s.", block,
          some_of(partial$effect, 4)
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
