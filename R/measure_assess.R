#' Evaluate a design: estimability, efficiency and aliasing
#'
#' Gives a one-screen report on any design, whether it is planned or already
#' run. Use it to check a design before you run it, or after some runs were
#' lost.
#'
#' The report lists the factors and blocks that were read. It then says whether
#' the model can be fitted and how efficiently, and which effects are aliased.
#' It ends with the generalized word length pattern ([gwlp()]) and the mean
#' aberrations ([aberration()]).
#'
#' For a very large design, the report skips whatever would take more than a few
#' seconds, and says so. If a factor has more than 255 settings, it only says
#' how well the model can be fitted. `strength` is then `NA`, and `gwlp` is
#' `NULL`.
#'
#' @section Can the model be fitted?:
#' The answer is the report's *verdict*. It refers to `model`, or else to the
#' model of a plan, a run sheet or a fit, or else to the main effects. If there
#' are responses, only the runs that have one count. With blocks, the efficiency
#' is that within blocks. The verdict names any term that can be tested only
#' between blocks, such as a whole-plot factor, with its degrees of freedom from
#' [design_power()].
#'
#' Unless you name them in `quantitative`, factors with numeric levels are taken
#' as qualitative. The exception is a design that was evidently made for
#' quantitative factors, which shows in one of two ways:
#'
#' * Its linear effects are uncorrelated, although it is not orthogonal for
#'   qualitative factors. A Box-Behnken design is an example.
#' * Its factors cannot be fitted as qualitative. A central composite design is
#'   an example.
#'
#' For such a design, the default model is the first of these that can be
#' fitted: the full quadratic model, that model without interactions, and the
#' linear model. Centre runs count in the verdict. The GWLP always treats the
#' factors as qualitative, and leaves out added centre runs.
#'
#' In a choice experiment, each question is a block. If the alternatives stand
#' side by side, in columns such as `alt1.price` and `alt2.price`, they are
#' first stacked, unless you give `factors` or `levels`.
#'
#' @section Quantitative factors:
#' With quantitative factors, the report adds three things, as a printed plan
#' does:
#'
#' * the average prediction variance, which is `I` in [design_efficiency()];
#' * the [design_power()] for each kind of term; and
#' * the largest correlations between effects, each with its pair of effects.
#'   "Second-order terms" are two-factor interactions and quadratic terms.
#'
#' The correlations are absolute values, taken over all runs with the factors
#' coded from -1 to 1. They are the square roots of the R-squared values of
#' [effect_aliases()]. If one of the two effects has several degrees of freedom,
#' this is a multiple correlation. If both have, it is the root mean square of
#' their canonical correlations.
#'
#' The strength, the GWLP and the mean aberrations ignore the order and spacing
#' of the settings. They are therefore not printed if a quantitative factor has
#' more than two settings, but they are still in the result.
#'
#' @section Guessed columns:
#' A plain data frame does not say which columns are factors, so the package
#' guesses; see [column_roles]. The report then opens with a call that states
#' the guess, as it does for `npk` in the examples. Copy that call, and correct
#' what is wrong.
#'
#' If a column might not be a factor, the report counts it as one, and adds a
#' second verdict without it. If a column that groups the runs was left out, the
#' report adds a verdict with those groups as blocks.
#'
#' @inheritParams as_experiment
#' @inheritParams as_coded_design
#' @param ... For a file, `header` and `sheet` as in [read_design()].
#' @return A list that prints as a report. `as.data.frame()` gives one row with
#'   the size, the strength and the GWLP.
#'
#'   * `verdict` is the verdict in words.
#'   * `runs` is the number of runs that count, and `levels` gives each factor's
#'     number of levels.
#'   * `D` is the D-efficiency of the model, within any blocks, or `NA` if the
#'     design is too large. It is 0 if the model cannot be fitted within blocks.
#'     That happens in a split plot, whose plan reports another `D`.
#'   * `strata` is the model's [design_strata()], or `NULL`.
#'   * `efficiency` holds the numbers of [design_efficiency()] for the main
#'     effects without blocks, or `NULL`.
#'   * `strength` is the [design_strength()], and `gwlp` the [gwlp()]. With over
#'     100 factors, it has only the first orders.
#'   * `table` is the [aberration_table()] of the lowest order that has
#'     aliasing. `terms` and `projections` are the five worst rows of
#'     [term_aberrations()] and [projections()] at that order. Each may be
#'     `NULL`.
#'   * `unbalanced` names the factors whose levels occur unequally often.
#'   * `nonorthogonal` names up to 100 pairs of factors whose levels do not
#'     occur together in proportion.
#'   * `spoiler` is `NULL`, unless one factor alone keeps the strength below 2.
#'     It then holds that `factor`, and the `strength` and `gwlp` of the others.
#'   * `chains` holds up to two alias chains from [effect_aliases()].
#'   * `blocks` gives the number of blocks in each stratum.
#'   * `confounded` is a data frame with each `block` column, an `effect` that
#'     is confounded with it, and the proportion of that effect's information
#'     that is lost (`share`). Several block columns are also taken together.
#'     `block_orders` gives the highest order of effects that was checked for
#'     each.
#'   * `quantitative` names the quantitative factors.
#'   * `left_out` is a data frame with each `column` that is not a factor, its
#'     `role` and any further `reason`. `notes` says this in words, and names
#'     the doubtful factors.
#'   * `text` and `points` are for printing and plotting, and their contents may
#'     change.
#' @inherit aberration-package references
#' @family measures
#' @concept design evaluation
#' @concept design diagnostics
#' @concept orthogonality
#' @concept confounding
#' @concept missing runs
#' @concept failed runs
#' @concept estimable effects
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
