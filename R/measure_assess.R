#' Report on a design
#'
#' Says on one screen how badly a design aliases its effects, and where. For a
#' very large design it leaves out what would take more than a few seconds, and
#' says so.
#'
#' @inheritParams as_coded_design
#' @return A list that prints as a report. `as.data.frame()` gives one row with
#'   the size, strength and GWLP.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `runs`, `levels` | the number of runs, and each factor's number of levels |
#'   | `strength` | the [design_strength()] |
#'   | `gwlp` | the [gwlp()]; with over 100 factors, its first orders |
#'   | `table` | the [aberration_table()] of the lowest aliased order, or `NULL` |
#'   | `terms` | its five most aliased terms, from [term_aberrations()], or `NULL` |
#'   | `projections` | its five most aliased sets, from [projections()], or `NULL` |
#'   | `unbalanced` | the names of the factors whose levels occur unequally often |
#'   | `nonorthogonal` | labels of up to 100 pairs of factors whose levels do not occur together in proportion |
#' @inherit aberration-package references
#' @family measures
#' @examples
#' assess_design(example_designs("oa18")$F1)
#'
#' # One lost run costs the balance.
#' assess_design(example_designs("oa18")$F1[-1, 1:3])
#' @export
assess_design <- function(x) {
  coded <- as_coded_design(x)
  design <- pack_design(coded)
  plan <- cpp_plan_assessment(design)
  factors <- length(design$levels)
  max_order <- min(plan$max_order, if (factors > 100) plan$order + 7)
  report <- list(
    runs = design$runs, levels = stats::setNames(design$levels, design$names),
    strength = plan$strength, gwlp = cpp_gwlp(design, max_order, 0L, FALSE),
    table = NULL, terms = NULL, projections = NULL,
    unbalanced = character(), nonorthogonal = character()
  )
  # Every unbalanced factor is named, but only the worst five sets.
  sets <- if (plan$strength == 0) {
    cpp_projections(design, 1L, 0L)
  } else if (plan$can_walk) {
    cpp_projections(design, plan$order, 5L)
  }
  if (plan$can_walk) {
    report$table <- tables_frame(
      list(count = design), plan$order, "mean", FALSE, "aberration_table"
    )
    report$terms <- aberrations_frame(design, plan$order, NULL, TRUE, 5L)
    worst <- utils::head(which(sets$words > 0), 5)
    report$projections <- projections_frame(sets, design)[worst, ]
  }
  if (plan$strength == 0) {
    report$unbalanced <- design$names[sort(sets$members[sets$words > 0])]
  }
  if (plan$strength < 2 && factors > 1) {
    report$nonorthogonal <- nonorthogonal_pairs(coded, design, plan$strength)
  }
  structure(report, class = "design_assessment")
}

# Two unbalanced factors have words even if their levels meet in proportion, so
# the pairs with most words are only candidates.
nonorthogonal_pairs <- function(coded, design, strength) {
  pairs <- cpp_projections(design, 2L, min(100L, cpp_limits()$rows))
  members <- matrix(pairs$members, 2)
  is_proportional <- function(pair) {
    counts <- table(coded[members[, pair]])
    all(
      outer(rowSums(counts), colSums(counts)) == as.double(design$runs) * counts
    )
  }
  if (strength > 0) {
    return(pairs$factors[pairs$words > 0])
  }
  pairs$factors[!vapply(seq_along(pairs$factors), is_proportional, NA)]
}

#' @export
print.design_assessment <- function(x, ...) {
  say(
    count_of(x$runs, "run"), ", ", count_of(length(x$levels), "factor"), " (",
    format_levels(x$levels), "), strength ", x$strength, "."
  )
  say(describe_strength(x))
  cat("\n")
  say("Total aliasing by order (GWLP); lower orders matter more:")
  print_gwlp(x$gwlp)
  if (length(x$gwlp) < length(x$levels)) {
    say("Orders above ", length(x$gwlp), " are left to gwlp().")
  }
  if (is.null(x$table)) {
    say("There are too many terms for this report; see aberration_table().")
  } else if (x$strength < length(x$levels)) {
    print_worst(x)
  }
  invisible(x)
}

describe_strength <- function(x) {
  if (x$strength == length(x$levels)) {
    return("This is a full factorial: nothing is aliased.")
  }
  if (x$strength < 2) {
    return(describe_flaws(x$unbalanced, x$nonorthogonal))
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

describe_flaws <- function(unbalanced, pairs) {
  c(
    if (length(unbalanced) > 0) {
      paste0(
        "Unbalanced (levels occur unequally often): ", some_of(unbalanced), "."
      )
    },
    if (length(pairs) > 0) {
      paste0(
        "Not orthogonal (main effects are aliased with each other): ",
        some_of(pairs), if (length(pairs) == 100) " at least", "."
      )
    }
  )
}

print_worst <- function(x) {
  cat("\n")
  say(
    "Terms of order ", x$strength + 1, " by mean aberration, from 0 (no ",
    "aliasing) to 1 (complete):"
  )
  rows <- utils::tail(x$table, 8)
  counts <- rbind(terms = vapply(rows$count, big, ""))
  colnames(counts) <- format_fraction(rows$value)
  print(counts, quote = FALSE, right = TRUE)
  if (nrow(x$table) > 8) {
    say("... and ", count_of(nrow(x$table) - 8, "smaller value"), ".")
  }
  cat("\n")
  # A line breaks between items, never inside one.
  list_items <- function(title, labels, values) {
    items <- paste0(labels, " (", format_fraction(values), ")")
    ends <- c(rep(",", length(items) - 1), "")
    cat(title, paste0(items, ends), fill = min(getOption("width"), 80))
  }
  list_items("Most aliased terms:", x$terms$term, x$terms$mean_aberration)
  list_items(
    paste0("Largest shares of A", x$strength + 1, ":"),
    x$projections$factors, x$projections$words
  )
}

#' @export
as.data.frame.design_assessment <- function(x, ...) {
  new_frame(c(
    list(
      runs = x$runs, levels = format_levels(x$levels), strength = x$strength
    ),
    as.list(x$gwlp)
  ))
}
