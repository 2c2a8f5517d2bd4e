#' Alias structure: which effects are confounded, and how much
#'
#' Compares every main effect and interaction with every other, to show which of
#' them the design cannot separate. Use it before an experiment to see what you
#' risk, and afterwards to see what else could explain a large effect.
#'
#' Completely aliased effects print as alias chains, such as `A = B:D = C:E`.
#' Partly aliased effects print as a short list. `plot()` draws all pairs as a
#' colour map.
#'
#' @section The measure of aliasing:
#' The aliasing of an effect with another is an R-squared: the proportion of the
#' effect's variance that the alias explains. It is in the column `share`. For
#' two-level factors it is the squared correlation, so a correlation of 1/3
#' gives 1/9.
#'
#' In general, a factor with \eqn{s} levels has \eqn{s - 1} orthogonal
#' contrasts, and an interaction has their products. Let \eqn{P_E} be the
#' projector on the contrasts of effect \eqn{E}, centred over the runs. The
#' R-squared of \eqn{E} on \eqn{F} is
#' \eqn{\mathrm{tr}(P_E P_F) / \mathrm{rank}(P_E)}{tr(P_E P_F) / rank(P_E)},
#' which is their mean squared canonical correlation. It does not depend on how
#' the levels are numbered.
#'
#' An R-squared of 1 means that \eqn{E} cannot be separated from \eqn{F} at all.
#' If \eqn{F} has more degrees of freedom, the reverse R-squared is smaller, and
#' the printout says that \eqn{E} is *within* \eqn{F}. In `npk`, for example,
#' `N:P:K` has one degree of freedom, and is within the five of `block`.
#'
#' Only pairs of effects are compared. Several effects together can still make
#' another one inestimable, which [design_efficiency()] shows.
#'
#' The values are computed from singular values, and those below `1e-9` count
#' as 0. An R-squared below `1e-20` is reported as 0, and one within `1e-10` of
#' 1 as 1.
#'
#' @section Models and quantitative factors:
#' A quantitative factor is represented by its linear effect, also in
#' interactions. If it has three or more settings and `order` is at least 2, its
#' quadratic term is one more effect.
#'
#' With a `model`, each of its terms is compared with its other terms, and with
#' all effects up to `order`. Two effects that are both outside the model are
#' not compared. For `model = ~ A + B + C`, you see `A` against `B:C`, but not
#' `A:B` against `B:C`. If there is also a quantitative factor, the printout
#' ends with the largest correlations, as in [assess_design()]. If `x` is a
#' fitted model, its own formula and covariates are not used.
#'
#' In a `model` without an intercept, quantitative factors stay in their own
#' units. Their columns are still centred, so the components of a mixture are
#' always partly aliased with each other.
#'
#' @section Blocks:
#' A column of blocks is one more effect, and has no interactions. In a result
#' of [as_coded_design()], that is any column named `Block`, `Blocks` or
#' `block`. Effects that are confounded with whole plots, or with several block
#' columns together, are printed below the rest.
#'
#' @inheritParams as_experiment
#' @inheritParams as_coded_design
#' @param order Integer: the highest order of the effects to compare. The
#'   default of 2 compares main effects and two-factor interactions. It may
#'   exceed the number of factors.
#' @param ... Further arguments of [read_design()]: `levels`, `center` and, for
#'   a file, `header` and `sheet`.
#' @return A data frame with a row for each ordered pair of aliased effects, the
#'   most aliased first. Its columns are `effect`, `alias` and `share`, the
#'   R-squared of the effect on the alias. The attribute `constant` names the
#'   effects that are constant over the runs. They are aliased with the mean,
#'   and have no rows.
#' @family measures
#' @concept confounding
#' @concept alias chains
#' @concept partial aliasing
#' @concept correlation of effects
#' @examples
#' # A regular fraction has alias chains.
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1))
#' effect_aliases(transform(cube, D = A * B, E = A * C))
#'
#' # The three-factor interaction is confounded with blocks.
#' effect_aliases(npk, order = 3)
#'
#' # A non-regular array has partial aliasing.
#' effect_aliases(example_designs("oa18")$F1[1:4])
#'
#' # One lost run correlates the terms of a model slightly.
#' effect_aliases(ToothGrowth[-1, ], model = len ~ supp + poly(dose, 2))
#' @export
effect_aliases <- function(x, order = 2, factors = NULL, model = NULL,
                           quantitative = NULL, blocks = NULL, plan = NULL,
                           ...) {
  check_given()
  check_count(order, "order")
  experiment <- judged_factors(read_experiment(
    x, new_statement(model, blocks, quantitative, plan, factors = factors, ...)
  ))
  model <- experiment$description$model
  design <- pack_design(experiment$design)
  first <- matrix(0L, length(design$names), 0)
  parsed <- NULL
  if (!is.null(model)) {
    parsed <- parsed_model(experiment, model, lapply(experiment$design, levels))
    if (!has_intercept(parsed)) {
      parsed <- unscaled_model(parsed, experiment$design)
    }
    first <- powers_by_factor(parsed$powers, design$names)
  }
  terms <- alias_terms(first, experiment, order, has_intercept(parsed))
  order <- min(order, length(design$levels))
  blocks <- experiment$blocks
  leading <- if (is.null(model)) Inf else length(blocks) + ncol(terms$first)
  aliases <- aliases_frame(design, blocks, order, leading, terms = terms)
  groups <- compared_groups(experiment, is_choice(experiment))
  joint <- block_confounding(
    experiment$design, groups[!names(groups) %in% names(blocks)], order, 1e9
  )
  attr(aliases, "notes") <- c(
    describe_confounding(joint$rows, joint$orders, order, NULL),
    if (!is.null(model)) "Pairs of effects outside the model are not listed."
  )
  if (!is.null(model) && order > 1 && length(quantities(experiment)) > 0) {
    attr(aliases, "correlations") <- describe_correlations(experiment, parsed)
  }
  aliases
}

# The effects of the model, which come `first`, the squares that come `last`,
# and the factors' scaled `settings`.
alias_terms <- function(first, experiment, order, is_scaled = TRUE) {
  labels <- lapply(experiment$design, levels)
  quantitative <- quantities(experiment)
  curved <- quantitative[order > 1 & lengths(labels[quantitative]) > 2]
  last <- 2L * outer(names(labels), curved, `==`)
  list(
    first = first,
    last = last[, !power_keys(last) %in% power_keys(first), drop = FALSE],
    settings = scaled_settings(labels, quantitative, is_scaled)
  )
}

# `blocks` holds each block column's group numbers. With `leading`, only the
# pairs of that many first effects are compared. `terms` is from alias_terms().
aliases_frame <- function(design, blocks, order, leading = Inf, least = 0,
                          terms = NULL) {
  none <- matrix(0L, length(design$levels), 0)
  terms <- terms %||% list(
    first = none, last = none, settings = rep(list(numeric()), nrow(none))
  )
  found <- cpp_effect_aliases(design, blocks, order, leading, least, terms)
  labels <- c(
    names(blocks), power_labels(terms$first, design$names), found$labels,
    power_labels(terms$last, design$names)
  )
  # Equal shares differ in their last digits.
  rows <- order(-signif(found$share, 9), found$effect, found$alias)
  new_frame(
    list(
      effect = labels[found$effect[rows]], alias = labels[found$alias[rows]],
      share = found$share[rows]
    ),
    "effect_aliases",
    effects = labels, constant = labels[found$ranks == 0], rows = length(rows)
  )
}

# The complete aliasing in words: `chains` of effects that are each within the
# others, and the effects that are only `within` a larger one.
complete_aliasing <- function(rows, longest = Inf) {
  effects <- union(attr(rows, "effects"), c(rbind(rows$effect, rows$alias)))
  effect <- match(rows$effect[rows$share == 1], effects)
  alias <- match(rows$alias[rows$share == 1], effects)
  size <- as.double(length(effects))
  is_mutual <- (effect + size * alias) %in% (alias + size * effect)
  # A chain goes by its first effect.
  first <- seq_along(effects)
  descending <- which(is_mutual)[order(-alias[is_mutual])]
  first[effect[descending]] <- pmin(effect, alias)[descending]
  members <- split(effects, factor(first, seq_along(effects)))
  chains <- vapply(unname(members), function(own) {
    shown <- c(utils::head(own, longest), if (length(own) > longest) "...")
    paste(shown, collapse = " = ")
  }, "")
  is_within <- !is_mutual & first[effect] == effect & first[alias] == alias
  parts <- split(chains[effect[is_within]], alias[is_within])
  list(
    chains = chains[lengths(members) > 1],
    within = sprintf(
      "%s %s within %s", vapply(parts, some_of, "", shown = longest),
      ifelse(lengths(parts) > 1, "are", "is"), effects[as.integer(names(parts))]
    )
  )
}

#' @export
print.effect_aliases <- function(x, n = 12, ...) {
  # Chains can only be told from all the rows.
  if (!setequal(names(x), c("effect", "alias", "share")) ||
    !identical(nrow(x), attr(x, "rows"))) {
    return(print_rows(x, n, digits = 4))
  }
  n <- check_shown(n)
  constant <- attr(x, "constant")
  if (length(constant) > 0) {
    say(
      "Constant over the runs, and so aliased with the mean: ",
      some_of(constant, n), "."
    )
  }
  complete <- complete_aliasing(x)
  print_items("Completely aliased, ignoring signs:", complete$chains, 3 * n)
  print_items("Completely aliased with a larger effect:", complete$within, n)
  # The reverse of a row adds nothing if it is the same, or complete.
  pairs <- row_ids(list(pmin(x$effect, x$alias), pmax(x$effect, x$alias)))
  partial <- x[!duplicated(pairs) & x$share < 1, ]
  if (nrow(partial) > 0) {
    say(
      "Partly aliased (`share` is R-squared, the proportion of the effect's ",
      "variance that the alias explains):"
    )
    print_rows(partial, n, digits = 4)
  } else if (nrow(x) == 0) {
    say("No effect is aliased with another.")
  }
  say(attr(x, "notes"))
  print_correlations(attr(x, "correlations"))
  invisible(x)
}

print_items <- function(title, items, n) {
  if (length(items) > 0) {
    say(title)
    width <- min(getOption("width"), 80)
    writeLines(strwrap(utils::head(items, n), width, indent = 2, exdent = 4))
    say_more_rows(length(items) - n)
  }
}
