# Factors that are hard to change, and their whole plots.

# The hard factors of each blocking factor that has any.
check_hard <- function(hard, layout, factors) {
  if (length(hard) == 0) {
    return(list())
  }
  blocks <- names(layout$frame %||% layout$counts)
  if (length(blocks) == 0) {
    abort_argument(c(
      "{.arg hard} needs whole plots, within which its factors stay fixed.",
      i = "Give their number in {.arg blocks}."
    ))
  }
  if (is.character(hard) && is.null(names(hard))) {
    hard <- stats::setNames(list(hard), innermost_blocks(layout))
  }
  is_names <- vapply(hard, function(own) is.character(own) && !anyNA(own), NA)
  if (!all(is_names) || !rlang::is_named(hard)) {
    abort_argument(
      "{.arg hard} must be names of factors, or a list of those that is named \\
       by blocking factors, not {describe(hard)}."
    )
  }
  unknown <- setdiff(as_utf8(names(hard)), blocks)
  if (length(unknown) > 0) {
    abort_argument(c(
      "{.arg hard} has {.val {unknown}}, which {?is/are} not in {.arg blocks}.",
      i = "The blocking factors are {some_of(blocks)}."
    ))
  }
  column_positions(unlist(hard), factors, "hard")
  by_blocks <- factor(as_utf8(rep(names(hard), lengths(hard))), blocks)
  Filter(
    length, lapply(split(as_utf8(unname(unlist(hard))), by_blocks), unique)
  )
}

innermost_blocks <- function(layout) {
  if (is.null(layout$frame)) {
    return(utils::tail(names(layout$counts), 1))
  }
  innermost <- names(layout$frame)[colSums(nesting_of(layout$frame)) == 0]
  if (length(innermost) > 1) {
    abort_argument(c(
      "{.val {innermost}} cross each other, so {.arg hard} must say within \\
       which of them each factor is fixed.",
      i = "Give a list, such as {.code list({innermost[[1]]} = \"A\")}."
    ))
  }
  innermost
}

check_variance_ratio <- function(ratio) {
  if (!is.numeric(ratio) || length(ratio) != 1 ||
    !isTRUE(ratio >= 0 && ratio <= 1e4)) {
    abort_argument(
      "{.arg variance_ratio} must be one number from 0 to 10,000, not \\
       {describe(ratio)}."
    )
  }
  as.double(ratio)
}

# The group numbers of the runs that must share the factor's level, or none if
# it is easy to change. Blocks that overlap make one plot.
whole_plots <- function(factor, columns, hard) {
  own <- columns[names(Filter(function(names) factor %in% names, hard))]
  if (length(own) == 0) {
    return(integer())
  }
  plots <- as.integer(own[[1]])
  while (!all(vapply(own, determines, NA, plots))) {
    for (blocks in own) plots <- stats::ave(plots, blocks, FUN = min)
  }
  group_numbers(plots)
}

# The terms that are fixed within some plots are estimated from those alone.
check_whole_plots <- function(request, columns) {
  hard <- unique(unlist(request$layout$hard))
  plots <- lapply(
    stats::setNames(hard, hard), whole_plots, columns, request$layout$hard
  )
  powers <- request$model$powers
  sizes <- effect_sizes(request$model, lengths(request$labels))
  for (name in hard) {
    if (!anyDuplicated(plots[[name]])) {
      abort_argument(c(
        "Each whole plot of {.val {name}} has one run, so nothing stays fixed.",
        i = "Have more runs or fewer {.arg blocks}, or drop {.arg hard}."
      ))
    }
    fixed <- hard[vapply(plots, determines, NA, finer = plots[[name]])]
    is_fixed <- colSums(powers * !rownames(powers) %in% fixed) == 0
    needed <- 1 + sum(sizes[is_fixed])
    if (needed > max(plots[[name]])) {
      abort_argument(c(
        "The terms in {some_of(fixed)} need at least {needed} whole plots, \\
         but {.arg blocks} gives {max(plots[[name]])}.",
        i = "Add plots, or take factors out of {.arg hard} or terms out of \\
             {.arg model}."
      ))
    }
    kept <- request$kept$cells[, match(name, names(request$labels))]
    if (!determines(plots[[name]][seq_along(kept)], kept)) {
      abort_argument(
        "In {.arg keep}, the hard factor {.val {name}} changes within a whole \\
         plot."
      )
    }
  }
}
