#' Numbers of runs worth considering
#'
#' Lists the sizes of a design for given factors, with what each could offer. It
#' starts at the fewest runs that can estimate all main effects. A size is
#' listed if it leaves fewer flaws than all smaller ones, if it is balanced and
#' no worse than they are, or if it allows strength 2.
#'
#' The `strength` rests on arithmetic alone. Strength \eqn{t} needs the runs to
#' divide among the level combinations of any \eqn{t} factors, and to reach
#' Rao's bound. That does not promise an array: 12 runs pass both tests for five
#' two-level factors and one with three levels, but no such orthogonal array
#' exists. So `first_found` marks the first sizes at which a quick construction
#' gives strength 2, 3 and 4. [find_design()] always reaches those with
#' `resolution`, and also searches the smaller ones.
#'
#' With a `model`, the table starts at its number of parameters, and the pairs
#' are pairs of its terms. A quantitative factor then counts with one level more
#' than its highest power. The size that [find_design()] would choose is listed
#' too.
#'
#' @section Power:
#' With an `effect`, each size gets a quick plan, and `power` is the least that
#' [design_power()] gives for its terms, at level 0.05. Sizes are added until it
#' reaches 0.9, up to `max_runs`, and where it rises steeply. Of a long table,
#' 24 sizes stay. `plot()` draws the power against the runs.
#'
#' The plans are those of [find_design()] with a low `effort`, and without
#' blocks. Beyond about 160 runs, or twice the parameters if that is more, they
#' are put together from smaller ones. Neither is chosen for its weakest term,
#' so the power can dip from one size to the next: check the plan that you take.
#' Squares tend to be weakest, and `criterion = "I"` or `"A"` often gives them
#' more power.
#'
#' @inheritParams find_design
#' @param max_runs Integer: the largest size to list, up to 2,000. `NULL` goes
#'   to the first size that allows strength 3 or to twice the first that allows
#'   strength 2, whichever is larger, but not beyond the full factorial. The
#'   first size that allows strength 4 and those of `first_found` follow. With a
#'   `model`, it goes to three times its parameters, and 8 more.
#' @param effect Number above 0: the size of the effect to detect, in standard
#'   deviations, as in [design_power()]. `NULL` leaves out the power.
#' @return A data frame, by ascending size:
#'
#'   | column | holds |
#'   | --- | --- |
#'   | `runs` | the number of runs |
#'   | `strength` | the highest [design_strength()] that it allows, with a quantity's levels counted as above |
#'   | `unbalanced` | the number of factors whose levels cannot occur equally often |
#'   | `nonorthogonal` | the number of pairs of factors, or of the terms of `model`, whose combinations cannot |
#'   | `residual_df` | the degrees of freedom left after the mean and the main effects, or the `model` |
#'   | `first_found` | without a `model`, the highest strength from 2 to 4 that was built at this size and at no smaller one, or `NA` |
#'   | `power` | with an `effect`, the least power among the terms, or `NA` if some term has no test |
#' @inherit gwlp_lower_bound references
#' @family planning
#' @examples
#' run_sizes(c(2, 2, 2, 3, 3, 3))
#' run_sizes(rep(2, 11))
#' run_sizes(rep(2, 6), model = ~ .^2)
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
    "What each number of runs allows at best. That does not promise that such ",
    "an array exists; find_design() shows what can be built."
  )
  shown <- as.data.frame(x)
  if (is.double(shown[["power"]])) shown$power <- round(shown$power, 3)
  print_rows(shown, n)
  say(sprintf(
    "%s: that of the weakest term of a quick plan.", describe_power(x)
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
