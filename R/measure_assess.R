#' Report on a design
#'
#' Says on one screen how badly a design aliases its effects, and where. For a
#' very large design it leaves out what would take more than a few seconds, and
#' says so.
#'
#' @param x A design as in [as_coded_design()], which includes a fitted `lm` or
#'   `aov`, or a string: the path of a file for [read_design()].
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
#'   | `spoiler` | if one factor alone keeps the strength below 2, its name as `factor`, and the `strength` and `gwlp` of the others; else `NULL` |
#'   | `efficiency` | the numbers of [design_efficiency()] for the main effects without blocks, or `NULL` |
#'   | `chains` | up to two statements of complete aliasing, from [effect_aliases()] |
#'   | `confounded` | a data frame: each `block` that is left out, an `effect` of any order that it is confounded with, and the `share` of that effect. Several block columns are also taken together |
#'   | `block_orders` | for each such block, the order up to which effects were compared |
#'   | `left_out` | a data frame with each `column` that is not counted, its `role`, and any further `reason` |
#'   | `notes` | in words, what was left out and which factors are in doubt |
#' @inherit aberration-package references
#' @family measures
#' @examples
#' assess_design(example_designs("oa18")$F1)
#'
#' # One lost run costs the balance.
#' assess_design(example_designs("oa18")$F1[-1, 1:3])
#'
#' # An experiment that was run, with its blocks and its response.
#' assess_design(npk)
#' assess_design(aov(breaks ~ wool * tension, warpbreaks))
#' @export
assess_design <- function(x, factors = NULL, levels = NULL, blocks = FALSE,
                          center = FALSE) {
  check_given()
  coding <- find_coding(x, read_options(factors, levels, blocks, center))
  report <- assess_factors(coding$design)
  report[c("left_out", "notes")] <- coding[c("left_out", "notes")]
  report[c("confounded", "block_orders")] <- block_confounding(
    coding$design, c(coding$blocks, joint_block(coding$blocks)),
    length(coding$design), report_budget
  )
  structure(report, class = "design_assessment")
}

find_coding <- function(x, options) {
  if (is_paths(x)) {
    return(read_coding(x, options))
  }
  if (has_own_coding(x)) {
    x <- rlang::exec(as_coded_design, x, !!!options[names(coding_options())])
    options <- coding_options()
  }
  code_source(find_columns(x), options)
}

assess_factors <- function(coded) {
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
  report["spoiler"] <- list(find_spoiler(coded, report))
  c(report, report_costs(design, plan$strength))
}

# The factor that is in every flaw. Of an aliased pair, the later is blamed.
find_spoiler <- function(coded, report) {
  if (report$strength >= 2 || length(coded) < 3) {
    return(NULL)
  }
  flaws <- c(
    as.list(match(report$unbalanced, names(coded))),
    asplit(
      matrix(cpp_factors_in_sets(names(coded), report$nonorthogonal), 2), 2
    )
  )
  blamed <- utils::tail(sort(Reduce(intersect, flaws)), 1)
  if (length(blamed) == 0) {
    return(NULL)
  }
  others <- pack_design(coded[-blamed])
  strength <- cpp_strength(others)
  if (strength >= 2) {
    max_order <- min(strength + 1, length(coded) - 1)
    list(
      factor = names(coded)[[blamed]], strength = strength,
      gwlp = cpp_gwlp(others, max_order, 0L, FALSE)
    )
  }
}

# Two unbalanced factors have words even if their levels meet in proportion, so
# the pairs with most words are only candidates.
nonorthogonal_pairs <- function(coded, design, strength) {
  pairs <- cpp_projections(design, 2L, min(100L, cpp_limits()$rows))
  members <- matrix(pairs$members, 2)
  is_proportional <- function(pair) {
    own <- coded[members[, pair]]
    size <- design$levels[members[, pair]]
    cells <- as.integer(own[[1]]) + size[[1]] * (as.integer(own[[2]]) - 1L)
    counts <- matrix(tabulate(cells, prod(size)), size[[1]])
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
as.data.frame.design_assessment <- function(x, ...) {
  new_frame(c(
    list(
      runs = x$runs, levels = format_levels(x$levels), strength = x$strength
    ),
    as.list(x$gwlp)
  ))
}
