#' Choose the number of runs (sample size)
#'
#' Lists the numbers of runs that are worth considering for your factors. For
#' each size, it shows the balance that is possible, the residual degrees of
#' freedom and, if you ask, the power. Use it before [find_design()], to decide
#' how large the experiment should be.
#'
#' The table starts at the fewest runs that can estimate all main effects. A
#' larger size is listed if it is better balanced than all smaller sizes, if it
#' is as good as they are and lets every factor's levels occur equally often, or
#' if it allows an orthogonal array. For three two-level and three three-level
#' factors, the table starts with 10, 12, 18, 24 and 36 runs.
#'
#' @section Strength:
#' A design has strength \eqn{t} if any \eqn{t} factors show all their
#' combinations of levels equally often. The column `strength` checks two
#' necessary conditions: the runs must divide evenly among those combinations,
#' and they must reach Rao's bound. An array need not exist even then. For
#' example, 12 runs pass both tests for five two-level factors and one
#' three-level factor, but there is no such orthogonal array.
#'
#' The column `first_found` therefore marks the first sizes at which a quick
#' construction really gave strength 2, 3 and 4. If you ask [find_design()] for
#' that `resolution`, it never needs more runs, and it also searches the smaller
#' sizes. See [design_size].
#'
#' @section With a model:
#' With a `model`, the table starts at the number of its parameters, and it
#' checks pairs of terms in place of pairs of factors. A quantitative factor
#' counts as having one level more than its highest power, so `Heat + I(Heat^2)`
#' counts as three levels. The table includes the size that [find_design()]
#' would choose.
#'
#' @section Power:
#' If you give an `effect`, a quick design is built for each size. The column
#' `power` is the lowest [design_power()] among its terms, at the 5% level. The
#' table starts with at most 24 sizes. More are added where the power rises
#' steeply, and until the power reaches 0.9 or the size reaches `max_runs`.
#' `plot()` draws the power against the number of runs.
#'
#' The quick designs come from [find_design()] with a low `effort` and no
#' blocks. Designs of more than about 160 runs, or twice the number of
#' parameters if that is more, are put together from smaller ones. None is
#' optimized for its weakest term, so the power can dip from one size to the
#' next. Check the design that you finally choose with [design_power()].
#' Quadratic terms tend to have the least power, and `criterion = "I"` or `"A"`
#' in [find_design()] often gives them more.
#'
#' @inheritParams find_design
#' @param max_runs Integer: the largest size to list, up to 2,000. By default,
#'   the table goes to the first size that allows strength 3, or to twice the
#'   first size that allows strength 2 if that is larger, and never beyond the
#'   full factorial. The first size that allows strength 4 and the sizes of
#'   `first_found` are then added. With a `model`, the default is three times
#'   the number of parameters, plus 8.
#' @param effect Number above 0: the size of the effect to detect, in standard
#'   deviations, as in [design_power()]. `NULL` leaves out the power.
#' @return A data frame with a row for each size, the smallest first.
#'
#'   * `runs` is the number of runs.
#'   * `strength` is the highest [design_strength()] that this size allows.
#'   * `unbalanced` counts the factors whose levels cannot occur equally often.
#'   * `nonorthogonal` counts the pairs of factors, or of the terms of `model`,
#'     whose combinations cannot occur equally often.
#'   * `residual_df` is the degrees of freedom left after the mean and the main
#'     effects, or after the `model`.
#'   * `first_found` is the highest strength from 2 to 4 that was built at this
#'     size and at no smaller one, or `NA`. It is absent with a `model`.
#'   * `power` is the lowest power among the terms, or `NA` if some term cannot
#'     be tested. It is present only with an `effect`.
#' @inherit gwlp_lower_bound references
#' @family planning
#' @concept run size
#' @concept power analysis
#' @concept number of replicates
#' @examples
#' # Three two-level and three three-level factors.
#' run_sizes(c(2, 2, 2, 3, 3, 3))
#'
#' # Six two-level factors with all their two-factor interactions.
#' run_sizes(rep(2, 6), model = ~ .^2)
#'
#' # How many runs detect an effect of 1.5 standard deviations?
#' run_sizes(c(2, 2, 3), effect = 1.5)
#' @export
run_sizes <- function(levels, max_runs = NULL, model = NULL,
                      quantitative = NULL, effect = NULL) {
  check_given()
  if (!is.null(effect)) check_number(effect, "effect", "above 0", effect > 0)
  labels <- check_settings(levels, cpp_limits()$entries)
  for (name in names(labels)[has_many_levels(labels)]) {
    model <- model %||% ~.
    if (is.null(effect)) next
    abort_entries(name, "takes no {.arg effect}", c(
      i = "Plan each number of replicates, and give it to {.fn design_power}."
    ))
  }
  ranges <- names(labels)[is_range(levels)]
  levels <- lengths(labels)
  has_model <- !is.null(model) || !is.null(quantitative) || length(ranges) > 0
  last <- check_runs(max_runs %||% most_runs(has_model), "max_runs", has_model)
  if (has_model) {
    model <- plan_model(model, labels, quantitative, ranges = ranges)
    runs <- sizes_from(model$parameters, last, is_model = TRUE)
    if (is.null(max_runs)) last <- min(last, 3 * model$parameters + 8)
    chosen <- choose_model_runs(list(
      model = model, labels = labels, kept = kept_runs(NULL, levels, labels)
    ))
    if (is.null(effect)) runs <- runs[runs <= last]
    sizes <- model_size_table(model, labels, runs)
    return(listed_sizes(sizes, last, chosen$runs, effect, labels, model))
  }
  sizes <- size_table(levels, sizes_from(count_parameters(levels), last))
  sizes$first_found <- first_found_strengths(labels, sizes$runs)
  first_with <- function(t) sizes$runs[sizes$strength >= t][1]
  firsts <- c(
    vapply(seq_len(highest_sought_strength), first_with, 1L),
    sizes$runs[!is.na(sizes$first_found)]
  )
  if (is.null(max_runs)) {
    wanted <- max(first_with(3), 2 * first_with(2))
    last <- min(prod(levels), wanted, na.rm = TRUE)
  }
  listed_sizes(sizes, last, firsts, effect, labels)
}

# For each of the `runs`, the highest strength that is first built there, or NA.
first_found_strengths <- function(labels, runs) {
  found <- rep(NA_integer_, length(runs))
  request <- plan_request(labels)
  most <- min(highest_sought_strength, length(labels))
  last <- max(runs)
  # An array has the lower strengths too, so no larger size need be tried.
  for (strength in rev(seq_len(most)[-1])) {
    request <- with_demand(request, strength + 1L)
    sizes <- promising_sizes(request, open_sizes(request, last))
    array <- first_quick_array(request, sizes)
    if (is.null(array)) next
    found[runs == nrow(array$cells)] <- strength
    last <- nrow(array$cells) - 1L
  }
  found
}

# Fewer unbalanced factors outweigh any number of pairs.
size_flaws <- function(sizes) {
  sizes$unbalanced * (max(sizes$nonorthogonal) + 1) + sizes$nonorthogonal
}

listed_sizes <- function(sizes, last, chosen, effect, labels, model = NULL) {
  flaws <- size_flaws(sizes)
  fewest_before <- c(Inf, cummin(flaws))[seq_along(flaws)]
  is_listed <- sizes$runs %in% chosen | sizes$runs <= last &
    (flaws < fewest_before | (flaws == fewest_before & sizes$unbalanced == 0))
  if (is.null(effect)) {
    return(new_frame(lapply(sizes, `[`, is_listed), "run_sizes"))
  }
  # Longer words do not change the power of main effects.
  is_plain <- is.null(model) || all(colSums(model$powers) == 1)
  order <- if (is_plain) min(2, length(labels))
  request <- plan_request(labels, max_order = order)
  if (!is.null(model)) request[c("model", "criterion")] <- list(model, "D")
  powered_sizes(sizes, sizes$runs[is_listed], request, effect)
}

sizes_from <- function(first, last, multiple = 1L, is_model = FALSE) {
  sizes <- seq_len(last %/% multiple) * multiple
  if (!any(sizes >= first)) {
    abort_aberration("too_large", c(
      "These factors need at least {big(first)} runs, which is more than \\
       {big(last)}.",
      i = if (first <= most_runs(is_model)) "Raise {.arg max_runs}.",
      i = if (!is_model) {
        "With {.arg runs}, {.fn find_design} also builds designs that are too \\
         small for all main effects."
      }
    ))
  }
  sizes[sizes >= first]
}

size_table <- function(levels, runs) {
  levels <- unname(levels)
  pairs <- outer(levels, levels)
  list(
    runs = runs, strength = allowed_strength(levels, runs),
    unbalanced = count_misfits(runs, levels),
    nonorthogonal = count_misfits(runs, pairs[upper.tri(pairs)]),
    residual_df = runs - count_parameters(levels)
  )
}

# For each of the `runs`, how many of the numbers of `cells` do not divide it.
count_misfits <- function(runs, cells) {
  counts <- table(cells)
  is_misfit <- outer(runs, as.numeric(names(counts)), `%%`) != 0
  as.integer(is_misfit %*% counts)
}

allowed_strength <- function(levels, runs) {
  strength <- integer(length(runs))
  for (t in seq_len(min(length(levels), log2(max(runs))))) {
    is_allowed <- strength == t - 1 & allows_strength(levels, runs, t)
    strength <- strength + is_allowed
  }
  strength
}

# Whether each of the `runs` passes divisibility and Rao's bound.
allows_strength <- function(levels, runs, strength) {
  is_allowed <- runs > 0
  for (cells in vapply(hardest_sets(levels, strength), prod, 1)) {
    is_allowed <- is_allowed & runs %% cells == 0
  }
  if (!any(is_allowed)) {
    return(is_allowed)
  }
  is_allowed & runs >= rao_bound(levels, strength)
}

#' @export
print.run_sizes <- function(x, n = if (is.null(x[["power"]])) 20 else 40, ...) {
  say(
    "The table shows the best balance that each number of runs allows. Such a ",
    "design need not exist; find_design() shows what can be built."
  )
  shown <- as.data.frame(x)
  if (is.double(shown[["power"]])) shown$power <- format_places(shown$power, 3)
  print_rows(shown, n)
  say(sprintf(
    "%s. It is that of the weakest term in a quickly found design.",
    describe_power(x)
  ))
  found <- which(!is.na(x[["first_found"]]))
  if (length(found) > 0 && !is.null(x[["runs"]])) {
    strengths <- x$first_found[found]
    say("Arrays were first found in ", paste(collapse = ", ", sprintf(
      "%s runs for strength %s (resolution %s)", x$runs[found], strengths,
      as.character(utils::as.roman(strengths + 1))
    )), ". With `resolution`, find_design() also searches smaller sizes.")
  }
  invisible(x)
}
