#' Which effects are aliased, and by how much
#'
#' Compares every main effect and interaction with every other. Effects that
#' cannot be told apart print as chains, such as `A = B:D = C:E`, and the others
#' as a short list. `plot()` draws them all as a map.
#'
#' A factor with \eqn{s} levels has \eqn{s - 1} orthogonal contrasts, and an
#' interaction has their products. Let \eqn{P_E} be the projector on the
#' contrasts of effect \eqn{E}, centred over the runs. The share of \eqn{E} that
#' \eqn{F} explains is \eqn{\mathrm{tr}(P_E P_F) / \mathrm{rank}(P_E)}: their
#' mean squared canonical correlation, and for two-level factors the squared
#' correlation. It does not depend on how levels are numbered.
#'
#' At a share of 1, \eqn{E} cannot be told from \eqn{F} at all. The reverse
#' share is smaller if \eqn{F} has more degrees of freedom; \eqn{E} is then
#' *within*
#' \eqn{F}. Shares are for pairs: several effects together may still hide one,
#' which [design_efficiency()] shows.
#'
#' A quantitative factor counts by its slope, also in interactions. From order
#' 2, its square is one more effect, if it has three settings or more. With a
#' `model`, its terms are compared with each other and with all effects up to
#' `order`, but those that it lacks are not compared among themselves. A fit's
#' own model and covariates are not used. With both a model and a quantitative
#' factor, the print ends in the largest correlations, as in [assess_design()].
#'
#' For a `model` without an intercept, the quantities are in their own units.
#' Their columns are still centred, so the components of a mixture are always
#' partly aliased with each other.
#'
#' A block column is one more effect, with no interactions. In a coded design,
#' that is a column named `Block`, `Blocks` or `block`. What whole plots or
#' several block columns together hide is printed below the rest.
#'
#' Shares come from singular values, of which those below `1e-9` count as 0. A
#' share below `1e-20` is 0, and one within `1e-10` of 1 is 1.
#'
#' @inheritParams as_experiment
#' @inheritParams as_coded_design
#' @param order Integer: the most factors in an effect. All factors, if the
#'   design has fewer.
#' @param ... Further arguments of [read_design()]: `levels`, `center` and, for
#'   a file, `header` and `sheet`.
#' @return A data frame with a row for each ordered pair whose share is above 0,
#'   largest first: `effect`, `alias`, and the `share` of the first that the
#'   second explains. The attribute `constant` names the effects that are
#'   constant over the runs; they are aliased with the mean, and have no rows.
#' @family measures
#' @examples
#' cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1))
#' effect_aliases(transform(cube, D = A * B, E = A * C))
#'
#' effect_aliases(npk, order = 3)
#' effect_aliases(example_designs("oa18")$F1[1:4])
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
    if (!is.null(model)) "Effects outside the model are not compared in pairs."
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
    return(print_rows(x, n, "share", 1e-9))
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
  print_items("Completely aliased:", complete$chains, 3 * n)
  print_items("Completely aliased with a larger effect:", complete$within, n)
  # The reverse of a row adds nothing if it is the same, or complete.
  pairs <- row_ids(list(pmin(x$effect, x$alias), pmax(x$effect, x$alias)))
  partial <- x[!duplicated(pairs) & x$share < 1, ]
  if (nrow(partial) > 0) {
    say("Partly aliased, with the share of the effect that the alias explains:")
    print_rows(partial, n, "share", 1e-9)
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
