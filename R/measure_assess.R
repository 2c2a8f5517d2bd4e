#' Report on a design
#'
#' Says on one screen what was read, whether the model can be fitted in the
#' layout and how well, what is aliased with what, and the word counts and mean
#' aberrations. For a very large design it leaves out what would take more than
#' a few seconds, and says so.
#'
#' @section The verdict:
#' It says whether a model can be fitted in the runs that are done, and how
#' well: `model`, or that of a plan, a run sheet or a fit, or else the main
#' effects. With blocks, efficiency is within them, and a term that only their
#' stratum can test is named, with the df of [design_power()].
#'
#' Without `quantitative`, numbers are mere labels of levels, unless the design
#' is made for quantities: its slopes are uncorrelated while its labels are not
#' orthogonal, as in a Box-Behnken design, or its labels cannot be fitted, as in
#' a central composite one. Without `model`, the verdict is then for the first
#' of these models that can be fitted: the quadratic, that without interactions,
#' and the linear. Centre runs count for it. The word counts are always for
#' labels, and leave out added centre runs as [gwlp()] does.
#'
#' A choice design is judged within its questions. If the alternatives stand
#' side by side, as in `alt1.price` and `alt2.price`, they are stacked first,
#' unless `factors` or `levels` is given.
#'
#' @section Quantitative factors:
#' The report, like a printed plan, then gives three things for its model: the
#' average prediction variance, which is `I` of [design_efficiency()]; the
#' [design_power()] of each kind of term; and the largest correlations, each
#' with its pair. Second-order terms are two-factor interactions and squares.
#'
#' Correlations are in absolute value, over all runs, for settings from -1 to 1.
#' They are the square roots of the shares of [effect_aliases()]. For an effect
#' with several df that is a multiple correlation, and for two such effects the
#' root mean square of their canonical correlations.
#'
#' The strength, the word counts and the mean aberrations take settings as
#' names. So they are not printed if a quantitative factor has more than two
#' settings, but they stay in the result.
#'
#' @section A guess:
#' For a bare table, the report opens with the guess of [column_roles] as a call
#' that gives the same report. Paste it, and edit what is wrong. Where a column
#' may be no factor, the report counts it, and adds the verdict without it.
#' Where a column that groups the runs is left out, it adds the verdict with
#' those groups as blocks.
#'
#' @inheritParams as_experiment
#' @inheritParams as_coded_design
#' @param ... For a file, `header` and `sheet` as in [read_design()].
#' @return A list that prints as a report. `as.data.frame()` gives one row with
#'   the size, strength and GWLP.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `runs`, `levels` | the number of runs that the verdict is for, and each factor's number of levels |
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
#'   | `quantitative` | the names of the factors that count as quantities |
#'   | `blocks` | the number of blocks in each stratum, by name |
#'   | `D` | the D-efficiency of the verdict's model, within any blocks; 0 if it cannot be fitted there, as in a split plot, whose plan has another `D`; `NA` if too large |
#'   | `strata` | the [design_strata()] of that model, or `NULL` |
#'   | `verdict` | the verdict, in words |
#'   | `text`, `points` | lists for printing and, with quantitative factors, for plotting, whose parts may change |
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
#' assess_design(npk, model = yield ~ N * P * K + Error(block))
#' @export
assess_design <- function(x, factors = NULL, levels = NULL, blocks = FALSE,
                          center = FALSE, model = NULL, quantitative = NULL,
                          plan = NULL, ...) {
  check_given()
  statement <- new_statement(
    model, blocks, quantitative, plan,
    factors = factors, levels = levels, center = center, ...
  )
  described <- read_experiment(x, statement, stacks = TRUE, blocks = NULL)
  experiment <- explain_coding(reported_experiment(described), TRUE, TRUE)
  counted <- counted_runs(experiment)
  report <- if (fits_in_bytes(counted$design)) {
    assess_factors(counted$design)
  } else {
    assess_many_levels(counted$design, quantities(experiment))
  }
  report$runs <- nrow(experiment$design)
  report[c("left_out", "notes")] <- experiment[c("left_out", "explained")]
  report[c("confounded", "block_orders")] <- block_confounding(
    counted$design, compared_groups(counted), length(counted$design),
    report_budget
  )
  report$quantitative <- quantities(experiment)
  report$blocks <- vapply(experiment$strata, max, 1L)
  verdict <- find_verdict(experiment, report$efficiency)
  report[c("D", "strata", "verdict")] <- verdict[c("D", "strata", "verdict")]
  report$text <- list(
    guess = if (experiment$description$basis == "guess") {
      call <- guess_as_call(experiment, verdict$terms, "assess_design")
      trimws(deparse(call, width.cutoff = 60), "right")
    },
    reading = describe_reading(experiment, counted),
    doubt = describe_without_doubted(experiment),
    others = describe_other_verdicts(described, experiment, verdict),
    aliasing = describe_choice_aliasing(experiment, report)
  )
  if (length(report$quantitative) > 0) {
    report$text$model <- describe_model(experiment, verdict$model)
    report$points <- experiment_points(experiment, x)
  }
  structure(report, class = "design_assessment")
}

# What plot_points() draws: the factors' `settings`, the `blocks`, how many
# runs are `kept`, and the `region`. Only a plan `x` knows of kept runs.
experiment_points <- function(experiment, x) {
  blocks <- experiment$columns[names(experiment$blocks)]
  list(
    settings = experiment$design, quantitative = quantities(experiment),
    blocks = lapply(blocks, function(own) factor(own[coded_rows(experiment)])),
    kept = if (inherits(x, "design_plan")) x$kept else 0,
    region = experiment$description$region
  )
}

# As in gwlp(), the word counts are without the centre runs that were added.
counted_runs <- function(experiment) {
  center <- which(experiment$center %||% FALSE)
  if (experiment$statement$center || all(center %in% experiment$dropped)) {
    return(experiment)
  }
  suppressMessages(code_runs(experiment, FALSE, experiment$undone))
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

# As assess_factors(), without all that needs a level in a byte.
assess_many_levels <- function(coded, quantitative) {
  labels <- as.list(coded)[!names(coded) %in% quantitative]
  is_even <- vapply(labels, function(own) spread(table(own)) == 0, NA)
  list(
    runs = nrow(coded), levels = vapply(coded, nlevels, 1L),
    strength = NA_integer_, gwlp = NULL, table = NULL, terms = NULL,
    projections = NULL, unbalanced = names(labels)[!is_even],
    nonorthogonal = character(), spoiler = NULL, efficiency = NULL,
    chains = character()
  )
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
