# For each value of the core's Draft::Search. The last needs none, since the
# origin is then a search itself.
search_phrases <- c("", ", completed by a search", ", improved by a search", "")

new_design_plan <- function(found, request, why_runs, orthogonal_runs,
                            known_array, timed_out) {
  levels <- column_levels(request)
  factors <- seq_along(request$labels)
  kept <- nrow(request$kept$cells)
  fraction <- if (request$regular) {
    textbook_fraction(found$cells, levels, factors)
  }
  cells <- in_standard_order(fraction$cells %||% found$cells, kept)
  labels <- request$labels
  if (request$blocks > 1) {
    labels$Block <- block_labels(request$kept, request$blocks)
  }
  plan <- new_plan(
    cells, labels, found, request,
    why_runs = why_runs, timed_out = timed_out,
    orthogonal_runs = orthogonal_runs, known_array = known_array,
    estimable = !found$singular && nrow(cells) >= count_parameters(levels),
    block_words = if (request$blocks > 1) {
      cpp_block_words(pack_codes(cells, levels), request$max_order)
    },
    generators = fraction$generators
  )
  plan$value <- plan$gwlp
  plan$D <- plan_efficiency(plan)
  plan$D_proved <- plan$estimable && plan$D > plan$D_bound - 1e-9
  plan
}

# What all plans have, and then the elements in `...`. The factors come first in
# `cells` and `labels`.
new_plan <- function(cells, labels, found, request, ...) {
  levels <- lengths(request$labels)
  treatments <- if (!any(has_many_levels(request$labels))) {
    pack_codes(cells[, seq_along(levels), drop = FALSE], levels)
  }
  constrained <- unlist(lapply(request$exclusions, `[[`, "stated"))
  region <- plan_region(request)
  plan <- list(
    design = new_coded_design(asplit(cells + 1L, 2), labels),
    gwlp = if (length(treatments) > 0) {
      cpp_gwlp(treatments, request$max_order, 0L, FALSE)
    },
    strength = if (length(treatments) > 0) cpp_strength(treatments),
    block_words = NULL,
    method = paste0(found$origin, search_phrases[[found$search + 1]]),
    proved = found$proved, optimal = found$optimal, gap = found$gap,
    estimable = NULL, kept = nrow(request$kept$cells), why_runs = NULL,
    orthogonal_runs = NULL, timed_out = NULL, tie_proved = found$tie_proved,
    generators = NULL, D = NULL, D_bound = found$D_bound, D_proved = NULL,
    model = NULL, quantitative = NULL, layout = NULL,
    constrained = names(levels)[sort(as.integer(constrained))],
    known_array = NULL, variance_ratio = request$variance_ratio %||% 1,
    format = stored_format, criterion = "gma", value = NULL, value_bound = NULL,
    value_proved = found$optimal, avoidable = found$avoidable,
    stronger_sizes = NULL, clear_value = NULL, region = region,
    outside = kept_outside(request, region)
  )
  own <- list(...)
  plan[names(own)] <- own
  structure(plan, class = "design_plan")
}

# Sorts the runs after the kept ones, with the first column varying fastest.
in_standard_order <- function(cells, kept) {
  rank <- pmin(seq_len(nrow(cells)), kept + 1)
  cells[do.call(order, c(list(rank), rev(asplit(cells, 2)))), , drop = FALSE]
}

#' @export
as.data.frame.design_plan <- function(x, ...) new_frame(plan_columns(x))
