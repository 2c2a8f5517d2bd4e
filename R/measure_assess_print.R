#' @export
print.design_assessment <- function(x, ...) {
  given <- x
  x <- upgrade_stored(x)
  if (!is.null(x$text$guess)) {
    say(guess_title)
    writeLines(paste0("  ", x$text$guess))
  }
  by_model <- is_report_by_model(x)
  say(
    count_of(x$runs, "run"), ", ", count_of(length(x$levels), "factor"),
    if (!by_model) describe_array(x$levels, x$strength), "."
  )
  say(c(describe_factors(x), x$text$reading))
  cat("\n")
  say(c(x$verdict, x$text$model$variance, x$text$model$power))
  say(c(x$text$others, x$text$doubt))
  has_words <- !by_model && !is.na(x$strength)
  if (has_words) say(x$text$aliasing %||% describe_aliasing(x))
  if (is.na(x$strength)) say(describe_many_levels(x))
  if (!is.null(x$text$model$correlations)) cat("\n")
  print_correlations(x$text$model$correlations)
  if (has_words) print_report_words(x)
  invisible(given)
}

# A saved report of an earlier release has only its word counts to show.
is_report_by_model <- function(x) {
  !is.null(x[["points"]]) && has_inner_settings(x$levels, x$quantitative)
}

describe_array <- function(levels, strength) {
  if (length(levels) == 1) {
    return(paste(" with", count_of(levels, "level")))
  }
  paste0(
    " (", format_levels(levels), ")",
    if (!is.na(strength)) paste(", strength", strength)
  )
}

describe_many_levels <- function(x) {
  limit <- cpp_limits()$levels
  c(describe_flaws(x$unbalanced, NULL, NULL), paste0(
    "The strength, the word counts and the aliasing are left out: they take ",
    "up to ", limit, " settings of a factor, which is too few for ",
    some_of(names(which(x$levels > limit))), "."
  ))
}

print_report_words <- function(x) {
  cat("\n")
  is_named <- has_inner_settings(x$levels, x$quantitative)
  say(
    "Total aliasing by order (GWLP)",
    if (is_named) ", if all factors were qualitative",
    if (!is_named) "; lower orders matter more", ":"
  )
  print_gwlp(x$gwlp, 7)
  if (length(x$gwlp) < length(x$levels)) {
    say("Orders above ", length(x$gwlp), " are left to gwlp().")
  }
  if (is.null(x$table)) {
    say("There are too many terms for this report; see aberration_table().")
  } else if (x$strength < length(x$levels)) {
    print_worst(x)
  }
}

describe_factors <- function(x) {
  items <- sprintf("%s (%d)", names(x$levels), x$levels)
  if (spread(x$levels) == 0 && !is_report_by_model(x)) items <- names(x$levels)
  is_quantity <- names(x$levels) %in% x$quantitative
  labels <- lapply(x[["points"]]$settings[is_quantity], levels)
  paste(collapse = " ", c(
    if (!all(is_quantity)) {
      paste0("Qualitative factors: ", some_of(items[!is_quantity], 50), ".")
    },
    if (any(is_quantity)) {
      paste0("Quantitative factors: ", if (length(labels) > 0) {
        format_ranges(labels)
      } else {
        some_of(items[is_quantity], 50)
      }, ".")
    },
    describe_region(labels, x[["points"]]$region)
  ))
}

describe_aliasing <- function(x) {
  c(
    describe_strength(x), if (is.null(x$text$doubt)) describe_spoiler(x),
    describe_confounding(
      x$confounded, x$block_orders, length(x$levels), "all effects"
    ),
    describe_chains(x$chains)
  )
}

describe_chains <- function(chains) {
  if (length(chains) > 0) {
    paste0(
      "Completely aliased, for example: ", paste(chains, collapse = "; "), "."
    )
  }
}

describe_strength <- function(x) {
  if (x$strength == length(x$levels)) {
    if (NROW(x$confounded) > 0 || any(x$block_orders < length(x$levels))) {
      line <- "This is a full factorial: only its blocks can hide an effect."
      return(line[length(x$levels) > 1])
    }
    return("This is a full factorial: nothing is aliased.")
  }
  if (x$strength < 2) {
    return(describe_flaws(x$unbalanced, x$nonorthogonal, x$gwlp["A2"]))
  }
  c(
    paste(
      "Main effects are orthogonal to each other, but some are aliased with",
      "two-factor interactions."
    ),
    paste(
      "Main effects are clear of two-factor interactions, but some of those",
      "are aliased with each other."
    ),
    paste(
      "Main effects and two-factor interactions are all orthogonal to each",
      "other."
    )
  )[[min(x$strength, 4) - 1]]
}

describe_flaws <- function(unbalanced, pairs, pair_words) {
  c(
    if (length(unbalanced) > 0) {
      paste0(
        "Unbalanced (levels occur unequally often): ", some_of(unbalanced), "."
      )
    },
    if (length(pairs) > 0) {
      paste0(
        "Pairs of factors that are not orthogonal: ",
        some_of(pairs), if (length(pairs) == 100) " at least", "."
      )
    },
    if (length(pairs) > 0 && isTRUE(pair_words == 0)) {
      paste(
        "A2 is 0 all the same: this aliasing comes from the imbalance alone,",
        "which A1 measures."
      )
    }
  )
}

describe_spoiler <- function(x) {
  rest <- x$spoiler
  if (is.null(rest)) {
    return(NULL)
  }
  last <- rest$gwlp[length(rest$gwlp)]
  paste0(
    rest$factor, " alone causes this. Without it, the others ",
    if (last == 0) {
      "are a full factorial."
    } else {
      paste0(
        "have strength ", rest$strength, " and ", names(last), " = ",
        format_fraction(last), "."
      )
    }
  )
}

print_worst <- function(x) {
  say(
    "Terms of order ", x$strength + 1, " by mean aberration, from 0 (no ",
    "aliasing) to 1 (complete):"
  )
  rows <- utils::tail(x$table, 8)
  counts <- rbind(terms = vapply(rows$count, big, ""))
  colnames(counts) <- format_alike(rows$value)
  print(counts, quote = FALSE, right = TRUE)
  if (nrow(x$table) > 8) {
    say("... and ", count_of(nrow(x$table) - 8, "smaller value"), ".")
  }
  list_items <- function(title, labels, values) {
    items <- paste0(labels, " (", format_alike(values), ")")
    say_items(title, utils::head(items, 3))
  }
  list_items("Most aliased terms:", x$terms$term, x$terms$mean_aberration)
  list_items(
    paste0("Largest contributions to A", x$strength + 1, ":"),
    x$projections$factors, x$projections$words
  )
}
