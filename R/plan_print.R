#' @export
print.design_plan <- function(x, ...) {
  given <- x
  x <- upgrade_stored(x)
  factors <- plan_factors(x)
  blocks <- x$design[plan_blocks(x)]
  levels <- vapply(factors, nlevels, 1L)
  say(
    "A plan with ", count_of(nrow(factors), "run"),
    if (length(blocks) == 1) {
      paste(" in", count_of(nlevels(blocks[[1]]), "block"))
    },
    if (x$kept > 0) paste0(" (", x$kept, " kept)"), " for ",
    count_of(length(factors), "factor"),
    if (!has_inner_settings(levels, x$quantitative) && !is.null(x$gwlp)) {
      describe_array(levels, x$strength)
    }, "."
  )
  if (is.null(x$model)) {
    print_word_plan(x, factors, lapply(blocks, as.integer))
  } else {
    print_model_plan(x, factors)
  }
  say(
    "run_sheet() gives the runs in random order, and fit_experiment() fits ",
    "their results."
  )
  invisible(given)
}

print_word_plan <- function(x, factors, blocks) {
  is_blocked <- length(blocks) > 0
  say(describe_method(x))
  if (length(x$generators) > 0) {
    say_items("Generators:", x$generators, ".")
    say_defining_relation(factors, x$strength)
  }
  say(c(
    describe_worst_aliasing(factors, x$strength),
    describe_supersaturation(x, factors),
    if (is_blocked) describe_left_blocks(factors, blocks, TRUE),
    if (is_blocked && x$estimable && !is.null(x$D_bound)) {
      describe_criterion(x, "the main effects", "D", x$D, x$D_bound, x$D_proved)
    } else {
      describe_plan_efficiency(x$D, is_blocked)
    },
    describe_meetings(x, factors)
  ))
  # One factor has nothing to be aliased with.
  if (length(factors) > 1) {
    cat("\n")
    print_plan_words(
      x, "Total aliasing by order (GWLP); lower orders matter more:"
    )
    cat("\n")
    say(describe_claims(x, factors))
  }
  if (isTRUE(x$avoidable)) say(describe_avoidable_aliasing(x))
  if (!is.null(x$orthogonal_runs)) {
    say(
      "With ", count_of(x$orthogonal_runs - nrow(x$design), "more run"),
      " (runs = ", x$orthogonal_runs, "), the design can be orthogonal."
    )
  }
  if (!is.null(x$stronger_sizes)) say(describe_stronger_sizes(x$stronger_sizes))
  if (!is.null(x$known_array)) say(describe_known_array(x$known_array))
}

describe_method <- function(x) {
  paste0("Method: ", x$method, if (x$timed_out) ", until the time limit", ".")
}

print_plan_words <- function(x, title) {
  say(title)
  print_gwlp(x$gwlp)
  if (!is.null(x$block_words)) {
    say(
      "The blocks add this (A1 for unequal sizes, A2 for confounded main ",
      "effects, A3 for confounded two-factor interactions):"
    )
    print_gwlp(x$block_words)
  }
}

describe_plan_efficiency <- function(efficiency, is_blocked) {
  if (efficiency < 1) {
    paste0(
      "D-efficiency for the main effects", if (is_blocked) " within blocks",
      ": ", format_efficiency(efficiency),
      if (efficiency == 0) "; some are not estimable", "."
    )
  }
}

describe_worst_aliasing <- function(factors, strength) {
  if (strength == length(factors)) {
    return(if (strength > 1) "The factors form a full factorial.")
  }
  design <- pack_design(factors)
  if (strength < 2) {
    uneven <- cpp_projections(design, 1L, 0L)
    uneven <- design$names[sort(uneven$members[uneven$words > 0])]
    return(c(describe_flaws(uneven, NULL), describe_worst_pair(design)))
  }
  sizes <- c((strength + 1) %/% 2, strength %/% 2 + 1)
  counts <- c("one", "two", "three", "four", "five", "six")[sizes]
  kinds <- paste0(counts, "-factor interactions")
  kinds[sizes == 1] <- "main effects"
  paste0(
    "Some ", kinds[[1]], " are aliased with ",
    if (sizes[[1]] == sizes[[2]]) "each other" else kinds[[2]],
    if (cpp_plan_assessment(design)$can_walk) {
      describe_worst_set(design, sizes)
    }, "."
  )
}

describe_worst_pair <- function(design) {
  cost <- design$runs * count_parameters(design$levels)^2
  worst <- if (cost <= 10 * report_budget) {
    within_limits(aliases_frame(design, list(), 1))
  }
  if (NROW(worst) > 0) {
    paste0(
      "Some main effects are aliased with each other. At worst, ",
      describe_share(worst$effect[[1]], worst$alias[[1]], worst$share[[1]]), "."
    )
  }
}

# Each half of the set with most words is orthogonal in itself, so the words are
# all that the halves share.
describe_worst_set <- function(design, sizes) {
  worst <- cpp_projections(design, sum(sizes), 1L)
  members <- worst$members[order(design$levels[worst$members])]
  effect <- sort(members[seq_len(sizes[[1]])])
  label <- function(set) paste(design$names[set], collapse = ":")
  paste0(". In the worst set of factors, ", describe_share(
    label(effect), label(setdiff(worst$members, effect)),
    worst$words / prod(design$levels[effect] - 1)
  ))
}

describe_share <- function(effect, alias, share) {
  if (share == 1) {
    return(paste(effect, "cannot be told from", alias))
  }
  part <- format_fraction(share, 1e-9)
  paste(alias, "explains", part, "of the variance of", effect)
}

describe_claims <- function(x, factors) {
  if (x$criterion == "resolution") {
    return(describe_resolution(x))
  }
  c(describe_proof(x), describe_tie(x, if (is_supersaturated(factors)) {
    "as few equivalent factors"
  } else if (x$D < 1) {
    "D"
  }))
}

describe_proof <- function(x) {
  orders <- if (x$proved > 2) {
    paste0("A1 to A", x$proved, " are")
  } else {
    c("A1 is", "A1 and A2 are")[x$proved]
  }
  with_block <- if (!is.null(x$block_words)) ", also with the blocks"
  least <- if (x$proved > 0) {
    paste0(orders, " the least possible", with_block, ".")
  }
  paste(collapse = " ", if (x$optimal) {
    c("The GWLP is proved least:", least)
  } else {
    c("The GWLP is not proved least.", least, describe_gap(x))
  })
}

# Without aliasing among the factors, there is no tie to speak of.
describe_tie <- function(x, criterion) {
  rival <- paste(c("design with this GWLP", criterion), collapse = " and ")
  if (all(x$gwlp == 0)) {
    NULL
  } else if (isTRUE(x$tie_proved)) {
    paste("It is proved that no", rival, "has better mean aberrations.")
  } else {
    paste("Another", rival, "may have better mean aberrations.")
  }
}

describe_gap <- function(x) {
  gap <- x$gap
  if (is.null(gap)) {
    return("Higher orders were not compared.")
  }
  name <- paste0("A", gap$order)
  if (gap$with_block) {
    name <- paste(name, "of the confounding with blocks")
  } else if (!is.null(x$block_words) && gap$order == 2) {
    name <- "A2, including the confounding with blocks,"
  }
  shown <- as.character(signif(c(gap$value - gap$bound, gap$bound), 3))
  paste0(
    name, " is ", shown[[1]], " above the lower bound of ", shown[[2]],
    if (!is.null(x$generators)) " for all designs, regular or not",
    ", which may be out of reach."
  )
}
