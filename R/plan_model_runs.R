# The sizes of a plan for a model.

# What a plan that chooses its own size leaves to judge the effects by.
least_residual_df <- 4L

# As size_table(). A quantitative factor counts with the settings that its
# highest power needs, and the pairs are those of terms.
model_size_table <- function(model, labels, runs) {
  degrees <- model_degrees(model, names(labels))
  levels <- ifelse(degrees > 0, as.integer(degrees) + 1L, lengths(labels))
  sizes <- size_table(levels, runs)
  has_factor <- unique(t(powers_by_factor(model$powers, names(labels)) > 0))
  own <- as.vector(has_factor %*% log(levels))
  shared <- has_factor %*% (t(has_factor) * log(levels))
  # Beyond the largest plan, the exact number does not matter.
  cells <- round(exp(pmin(outer(own, own, `+`) - shared, log(1e6))))
  sizes$nonorthogonal <- count_misfits(runs, cells[upper.tri(cells)])
  sizes$residual_df <- runs - as.integer(model$parameters)
  sizes
}

# As choose_runs().
choose_model_runs <- function(request) {
  blocks <- count_finest_blocks(request$layout)
  needed <- request$model$parameters + blocks - 1
  fewest <- max(
    needed + least_residual_df, nrow(request$kept$cells) + 1, 2 * blocks,
    if (blocks > 1) blocks * max(0, table(request$kept$block))
  )
  limit <- most_runs(!isTRUE(request$criterion != "D"))
  runs <- sizes_from(fewest, limit, blocks, is_model = TRUE)
  last <- max(runs[[1]], fewest + 8, 1.5 * fewest)
  complete <- complete_runs(request, needed, last, limit)
  if (!is.null(complete)) {
    return(list(runs = complete, why = paste(
      "each", names(request$layout$counts)[[1]], "then has every treatment once"
    )))
  }
  sizes <- model_size_table(request$model, request$labels, runs[runs <= last])
  best <- sizes$runs[[order(sizes$nonorthogonal, sizes$unbalanced)[[1]]]]
  list(runs = best, why = paste0(
    "the model's ", request$model$parameters, " parameters",
    if (blocks > 1) " and the blocks", " then leave ", best - needed,
    " residual df",
    if (length(sizes$runs) > 1) {
      paste0(
        ", and of the sizes from ", runs[[1]], " to ", max(sizes$runs),
        " it is the smallest with the most nearly orthogonal terms"
      )
    }
  ))
}

# The size at which each outermost block has every treatment once, or NULL if
# that does not suit the request, or is far beyond the `usual` size.
complete_runs <- function(request, needed, usual, limit) {
  counts <- request$layout$counts
  if (length(counts) == 0 ||
    names(counts)[[1]] %in% names(request$layout$hard) ||
    length(c(request$model$quantitative, request$exclusions)) > 0) {
    return(NULL)
  }
  runs <- counts[[1]] * prod(lengths(request$labels))
  fewest <- max(needed + 1, nrow(request$kept$cells) + 1, 2 * prod(counts))
  most <- if (length(request$labels) > 1) 2 * usual
  if (runs >= fewest && runs <= min(most, limit)) runs
}
