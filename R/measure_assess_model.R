# What a printed plan and a report say of a model with quantitative factors.

# Its ends, in few more digits than tell them apart.
shown_range <- function(labels) {
  ends <- numeric_range(labels)
  round(ends, 4 - floor(log10(max(diff(ends), 1e-300))))
}

# Factors with one range share its mention.
format_ranges <- function(labels) {
  ranges <- vapply(labels, function(own) {
    paste(number_labels(shown_range(own)), collapse = " to ")
  }, "")
  groups <- split(names(labels), in_order(ranges))
  shown <- paste(vapply(groups, some_of, "", 30), "from", names(groups))
  paste0(
    paste(utils::head(shown, 30), collapse = "; "),
    if (length(shown) > 30) "; and others"
  )
}

# Where it is narrower than the `labels` of the quantitative factors, or some of
# the `kept` runs lie `outside` it.
describe_region <- function(labels, region, kept = 0, outside = 0) {
  open <- Map(function(own, name) {
    open_settings(region, name, own)
  }, labels, names(labels))
  ends <- function(settings) lapply(settings, numeric_range)
  is_narrower <- !identical(ends(open), ends(labels))
  if (outside > 0 || is_narrower) {
    paste0(
      "The region", if (kept > 0) " of the new runs", " has ",
      format_ranges(open), ".",
      if (kept > 0) sprintf(" Kept runs outside it: %d of %d.", outside, kept),
      if (is_narrower) " D, power and correlations are for the whole ranges."
    )
  }
}

# The lines on the `variance`, the `power` and the `correlations` of a judged
# experiment. The `formula` is NULL for a fit's own model.
describe_model <- function(experiment, formula) {
  model <- within_limits(experiment_model(experiment, formula))
  if (is.null(model)) {
    return(NULL)
  }
  experiment$description["model"] <- list(formula)
  # The mark of centre runs is no factor: it has neither range nor interactions.
  has_mark <- tests_curvature(formula)
  lines <- list(
    correlations = if (!has_mark) describe_correlations(experiment, model)
  )
  if (is_choice(experiment)) {
    return(lines)
  }
  strata <- experiment$strata
  crossed <- if (length(strata) > 0) count_crossed_blocks(strata) else 0
  if (nrow(experiment$design) * crossed^2 > report_budget ||
    !is_quick_model(model, experiment)) {
    return(c(lines, power = paste(
      "The prediction variance and the power are left to design_efficiency()",
      "and design_power()."
    )))
  }
  c(lines, within_limits(describe_precision(experiment, model, has_mark)))
}

describe_precision <- function(experiment, model, has_mark) {
  layout <- experiment$description$layout
  efficiency <- if (experiment$uses_fit) fit_efficiency else model_efficiency
  variance <- suppressMessages(efficiency(experiment))$I
  if (isTRUE(variance == Inf)) {
    return(NULL)
  }
  ignores_blocks <- length(experiment$strata) > 0 &&
    !any(names(layout$blocks) %in% rownames(model$powers)) &&
    (experiment$uses_fit || !layout$basis %in% c("planned", "stated"))
  region <- if (!experiment$uses_fit) model_region(experiment, model)
  list(
    variance = if (is.na(variance)) {
      region$unknown
    } else if (!has_mark) {
      paste0(
        "The model's average prediction variance over the ",
        if (isTRUE(region$is_listed)) "candidates" else "region",
        if (ignores_blocks) ", ignoring the blocks,", " is ",
        format_figures(variance), " times the variance of a run."
      )
    },
    power = describe_model_power(new_analysis(experiment, model))
  )
}

describe_model_power <- function(analysis) {
  tests <- term_tests(analysis)
  power <- term_power(tests, analysis, 1, 0.05)
  if (all(tests$error_df == 0)) {
    return("The model leaves no df for the error, so its terms have no tests.")
  }
  model <- analysis$model
  kinds <- c("main effects", "interactions", "squares", "other terms")
  degrees <- effect_degrees(model)
  is_square <- degrees == 2 & colSums(model$powers > 0) == 1
  kind <- ifelse(degrees > 2, 4, degrees + is_square)
  kind <- kinds[tapply(kind, model$term, function(own) {
    if (spread(own) == 0) own[[1]] else 4
  })]
  is_mark <- has_name(name_words(model$terms), center_mark_names)
  is_part <- is_term_of(model$terms, names(model$blend)) & kind == kinds[[1]]
  kind[is_part] <- "components against the others"
  kind[is_mark] <- "curvature"
  kind <- factor(kind, unique(c(kind[is_part], kinds, "curvature")))
  is_shown <- !is_term_of(model$terms, names(analysis$layout$blocks))
  parts <- vapply(split(power[is_shown], kind[is_shown], TRUE), function(own) {
    if (all(is.na(own))) {
      return("no test")
    }
    ends <- unique(sprintf("%.2f", range(own, na.rm = TRUE)))
    paste0(paste(ends, collapse = " to "), if (anyNA(own)) " or no test")
  }, "")
  paste0(
    describe_power(structure(list(), effect = 1, alpha = 0.05)),
    if (tests$is_random) {
      paste(" and a variance ratio of", toString(unique(analysis$ratio)))
    },
    ": ", toString(paste(names(parts), parts)), "."
  )
}

# A qualitative factor counts once, whatever its exponent.
effect_degrees <- function(model) {
  is_number <- rownames(model$powers) %in% model$quantitative
  colSums(pmin(model$powers, ifelse(is_number, Inf, 1)))
}

# A line for each kind of pair. Unless the `model` is in terms of the factors,
# it is not known which terms it leaves out.
describe_correlations <- function(experiment, model) {
  design <- experiment$design
  # The columns of a mixture are correlated in any design.
  if (!has_intercept(model) || !fits_in_bytes(design)) {
    return(NULL)
  }
  blocks <- if (length(experiment$description$layout$hard) == 0) {
    finest_blocks(experiment$strata)
  }
  model <- without_terms_of(model, names(experiment$blocks))
  is_factor <- rownames(model$powers) %in% names(design)
  is_known <- all(model$powers[!is_factor, ] == 0)
  is_second <- is_known & effect_degrees(model) == 2
  first <- cbind(diag(1L, length(design)), powers_by_factor(
    model$powers[is_factor, is_second, drop = FALSE], names(design)
  ))
  sizes <- replace(vapply(design, nlevels, 1L) - 1, quantities(experiment), 1)
  columns <- sum(exp(log(sizes) %*% (first > 0)), vapply(blocks, max, 1))
  work <- (nrow(design) + 500) * columns * max(columns, sum(sizes)^2 / 2)
  rows <- if (work <= report_budget) {
    within_limits(aliases_frame(
      pack_design(design), as.list(blocks), min(2, length(design)),
      length(blocks) + ncol(first),
      terms = alias_terms(first, experiment, 2)
    ))
  }
  if (is.null(rows)) {
    return("too many to compare here; see effect_aliases()")
  }
  effects <- attr(rows, "effects")
  counts <- c(length(blocks), length(design), sum(is_second))
  kinds <- rep(
    c("block", "main", "own", "other"), c(counts, length(effects) - sum(counts))
  )
  # A constant has no correlation.
  is_constant <- effects %in% attr(rows, "constant")
  effect <- kinds[match(rows$effect, effects)]
  alias <- kinds[match(rows$alias, effects)]
  largest <- function(title, left, right) {
    varying <- kinds[!is_constant]
    if (sum(varying == left) > (left == right) && right %in% varying) {
      is_forward <- effect == left & alias == right
      row <- which(is_forward | (alias == left & effect == right))[1]
      paste0(title, ": ", format_correlation(rows[row, ], is_forward[row]))
    }
  }
  others <- if (is_known) "left out of the model"
  c(
    largest("main effects with each other", "main", "main"),
    largest("main effects with second-order terms in the model", "main", "own"),
    largest(
      paste(c("main effects with second-order terms", others), collapse = " "),
      "main", "other"
    ),
    largest("second-order terms in the model with each other", "own", "own"),
    largest("those in the model with those left out", "own", "other"),
    largest("main effects with the blocks", "main", "block"),
    if (any(is_constant)) {
      paste(
        "constant, so aliased with the mean:", some_of(effects[is_constant], 4)
      )
    }
  )
}

# `row` is one of aliases_frame(), or NA.
format_correlation <- function(row, is_forward) {
  if (is.na(row$share)) {
    return("0")
  }
  pair <- if (is_forward) c(row$effect, row$alias) else c(row$alias, row$effect)
  size <- if (row$share < 1) min(signif(sqrt(row$share), 2), 0.99) else 1
  paste0(size, " (", toString(pair), ")")
}

print_correlations <- function(lines) {
  print_items("Largest correlations, over all runs:", lines, Inf)
}

# As pack_design(), for a measure that knows no numbers.
pack_labels <- function(x) {
  design <- pack_design(x)
  levels <- stats::setNames(design$levels, design$names)
  if (has_inner_settings(levels, carried_quantities(x))) {
    inform_aberration(c(
      "This treats the quantitative factors as qualitative.",
      i = "{.fn assess_design} judges them as numbers, for their model."
    ))
  }
  design
}
