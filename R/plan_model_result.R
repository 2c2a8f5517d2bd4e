# A plan for a model, from what the core has found.

new_model_plan <- function(found, request, why_runs, timed_out) {
  columns <- request$blocks_of_runs
  if (isTRUE(request$is_short)) found <- as_singular(found, request$criterion)
  cells <- found$cells[standard_places(found$cells, request), , drop = FALSE]
  levels <- lengths(request$labels)
  plan <- new_plan(
    cells, request$labels, found, request,
    why_runs = why_runs, timed_out = timed_out, estimable = !found$singular,
    block_words = if (has_block_words(columns) &&
      !any(has_many_levels(request$labels))) {
      with_block <- cbind(cells, as.integer(columns[[1]]) - 1L)
      cpp_block_words(
        pack_codes(with_block, c(levels, nlevels(columns[[1]]))),
        request$max_order
      )
    },
    D = snapped(found$D), D_proved = found$D_proved && !found$singular,
    criterion = request$criterion, value = snapped(found$value),
    value_bound = found$value_bound,
    value_proved = found$value_proved && !found$singular,
    model = request$model$formula, quantitative = request$model$quantitative,
    layout = if (length(columns) + length(request$covariates) > 0) {
      c(
        list(blocks = as.character(names(columns))),
        request$layout[c("hard", "variance_ratio")],
        if (length(request$covariates) > 0) {
          list(covariates = names(request$covariates))
        }
      )
    }
  )
  plan$units <- request$units
  plan$carried <- Filter(length, request$layout[c("placed", "missing")])
  if (length(plan$carried) == 0) plan$carried <- NULL
  plan$design <- new_frame(c(unclass(plan$design), columns), "coded_design")
  if (!is.null(plan$layout) &&
    length(c(request$given, request$covariates)) > 0) {
    plan$D_relative <- relative_efficiency(
      plan, request$model, found$free_D %||% (plan$D * plan$estimable)
    )
  }
  plan
}

as_singular <- function(found, criterion) {
  found[c("singular", "D", "D_bound")] <- list(TRUE, 0, 0)
  is_variance <- cpp_criteria()[[criterion]]$is_variance
  found[c("value", "value_bound")] <- if (is_variance) Inf else 0
  without_word_proofs(found)
}

without_word_proofs <- function(found) {
  found[c("proved", "optimal", "tie_proved")] <- list(0L, FALSE, FALSE)
  found
}

# The run that takes each place, so that like units are in standard order. With
# covariates the order is random, since the sheet will not shuffle them.
standard_places <- function(cells, request) {
  runs <- seq_len(nrow(cells))
  places <- unname(c(
    list(pmin(runs, nrow(request$kept$cells) + 1)), request$blocks_of_runs,
    request$covariates,
    Filter(length, lapply(request$exclusions, `[[`, "starts"))
  ))
  keys <- rev(asplit(cells, 2))
  if (length(request$covariates) > 0) {
    keys <- list(random_order(length(runs), request$seed))
  }
  runs[do.call(order, places)] <- do.call(order, c(places, keys))
  runs
}

# Without its rounding errors, so that equal designs have one value, and an
# orthogonal one has exactly 1.
snapped <- function(value) if (abs(value - 1) < 1e-12) 1 else signif(value, 12)

has_block_words <- function(columns) {
  length(columns) == 1 && nlevels(columns[[1]]) %in% 2:cpp_limits()$levels
}
