#' Find a design for your factors, model and layout
#'
#' Builds the best design that it can find for the factors in `levels`. The same
#' call gives fractional factorials, orthogonal arrays, optimal designs for a
#' model, block designs and split plots. If you know the name of the design that
#' you want, [design_names] has its call.
#'
#' Without a model, the plan has generalized minimum aberration, as far as the
#' search reaches: its effects are aliased as little as possible, and the lower
#' orders matter most. For example, `find_design(rep(2, 11), 12)` gives the
#' Plackett-Burman design. Where no orthogonal array has the size that you ask
#' for, the plan is nearly orthogonal or supersaturated.
#'
#' With a `model`, the plan is D-optimal, as far as the search reaches, or A- or
#' I-optimal if `criterion` says so. Among equally efficient designs, it is the
#' one that is least aliased with the effects that the model leaves out.
#'
#' | to learn about | see |
#' | --- | --- |
#' | what the plan is best for, and how ties are broken | [design_criteria] |
#' | blocks, rows and columns, split plots and covariates | [design_layouts] |
#' | forbidden combinations, and runs that were already made | [design_constraints] |
#' | the number of runs, and demanding a resolution | [design_size] |
#' | generators and defining relations | [regular_fractions] |
#' | continuous factors and response surfaces | [continuous()] |
#' | screening quantitative factors | [definitive_screening] |
#' | blends whose components have a fixed sum | [mixture_designs] |
#' | how the search works, and what it proves | [design_search] |
#'
#' The plan depends on the arguments alone, and not on R's random numbers or the
#' number of threads, unless `time_limit` stops the search. Another version of
#' the package may give another plan. So may another platform, if there is a
#' model, because rounding differs. Save the plan that you run.
#'
#' @param levels The factors. Give a named list with the levels of each factor,
#'   such as `list(Tin = c("steel", "glass"), Heat = continuous(200, 240))`. Or
#'   give an integer vector with their numbers of levels, such as
#'   `c(A = 2, B = 3)`; the levels are then called 0, 1 and so on, and factors
#'   without names are called `X1`, `X2` and so on. There can be 200 factors.
#' @param runs Integer: the number of runs, including those of `keep`. It can be
#'   up to 2,000, or 6,000 for a D-optimal plan. `NULL` chooses a size.
#' @param blocks The layout. An integer gives that many equal blocks. A named
#'   list of integers gives nested blocks, as in `list(Rep = 3, Block = 4)`. A
#'   data frame has a row for each run, and a column for each blocking factor,
#'   covariate or name of the units.
#' @param exclude A one-sided formula or a data frame: the combinations of
#'   levels that no run may have, as in `~ Heat > 220 & Tin == "glass"`.
#' @param keep A design as in [as_coded_design()], or a string with the path of
#'   its file: the runs that were already made. They come first in the plan,
#'   unchanged.
#' @param start A design, a list of designs, or a character vector of files:
#'   arrays for the search to start from. They may have more columns than you
#'   need. `"DoE.base"` takes an array of that package.
#' @param max_order Integer: the highest order of the [gwlp()] that is compared.
#'   `NULL` means all orders, or 8 for very large requests. With dozens of
#'   factors, or many different numbers of levels, the search compares only the
#'   first 4 or 8 orders.
#' @param effort Positive number: how much work the search may do. The default
#'   takes up to a few seconds. A greater effort continues the same search, so
#'   it never gives a worse design.
#' @param time_limit Number of seconds, or `Inf`, after which the search stops
#'   and returns its best design. Measuring that design then takes up to a
#'   second more, or a few with `criterion = "resolution"`.
#' @param seed Integer: the seed of the search. Another seed may give another
#'   plan.
#' @param regular Logical: should the plan be a regular fraction, with
#'   generators and a defining relation?
#' @param model One-sided formula of the factors, without the blocks. `~ .` has
#'   the main effects, `~ . + A:B` adds one interaction, and `~ .^2` adds all
#'   two-factor interactions. `~ . + I(.^2)` adds the squares of quantitative
#'   factors, and `~ quad(.)` is the full second-order model. A mixture takes a
#'   model without an intercept, such as `~ 0 + .^2`. See [model_formulas].
#' @param quantitative Character vector: the factors whose levels enter the
#'   model as numbers, and any covariates in `blocks`. `TRUE` means all factors
#'   with numeric levels. A factor from [continuous()] is always quantitative,
#'   and so is one in a term such as `I(x^2)` or `poly(x, 2)`. See
#'   [model_formulas] for the default.
#' @param hard Character vector: the hard-to-change factors of a split plot.
#'   They are constant within each of the smallest blocks. A list names them for
#'   each blocking factor, as in `list(Day = "Heat", Batch = "Flour")`.
#' @param variance_ratio Number from 0 to 10,000: the variance between blocks,
#'   divided by the variance between the runs of a block. The search uses it if
#'   there are `hard` factors, and [design_power()] always does.
#' @param criterion String. Without a model, `"gma"` is generalized minimum
#'   aberration, and `"resolution"` makes the worst aliasing as weak as it can.
#'   `"D"`, `"A"` and `"I"` are for a model. `NULL` means `"D"` with a model,
#'   and `"gma"` without one.
#' @param resolution Integer from 2, or a roman numeral: the least resolution
#'   that the plan must have. With a model it can only be 4, which keeps the
#'   main effects clear of two-factor interactions, squares and blocks.
#' @return A list of class `design_plan`, whose elements [design_plan] lists.
#'   Its printout says how good the design is. Pass it on to [run_sheet()] for
#'   the runs in random order, to [assess_design()] for its aliasing, or to
#'   [design_power()].
#' @inherit aberration-package references
#' @family planning
#' @examples
#' factors <- list(
#'   Yeast = c("dry", "fresh"), Heat = c(200, 220, 240),
#'   Flour = c("rye", "spelt", "wheat")
#' )
#' plan <- find_design(factors, runs = 12)
#' plan
#' run_sheet(plan, seed = 1)
#'
#' # A D-optimal design for a model.
#' find_design(factors, runs = 12, model = ~ . + Yeast:Heat + I(Heat^2))
#'
#' # A split plot: six oven loads, each at one heat.
#' find_design(factors, runs = 18, blocks = 6, hard = "Heat")
#'
#' # Six more runs, none of them with rye at the highest heat.
#' find_design(
#'   factors,
#'   runs = 18, keep = plan, model = ~ . + Yeast:Heat,
#'   exclude = ~ Heat > 220 & Flour == "rye"
#' )
#' @export
find_design <- function(levels, runs = NULL, blocks = 1, exclude = NULL,
                        keep = NULL, start = NULL, max_order = NULL, effort = 1,
                        time_limit = 60, seed = 1, regular = FALSE,
                        model = NULL, quantitative = NULL, hard = NULL,
                        variance_ratio = 1, criterion = NULL,
                        resolution = NULL) {
  check_given()
  if (!is.null(keep) && !is.null(start)) {
    abort_argument(c(
      "{.arg keep} and {.arg start} cannot be combined.",
      i = "Give the runs that are done in {.arg keep}, and drop {.arg start}."
    ))
  }
  if (isFALSE(quantitative) && is.null(model)) quantitative <- NULL
  exclude <- check_exclude(exclude)
  implied <- list(
    model = model, quantitative = quantitative, hard = hard,
    blocks = if (!is_plain_blocks(blocks)) list(blocks),
    `continuous()` = if (any(is_range(levels))) TRUE,
    `over 255 levels` = if (has_entries(levels)) TRUE
  )
  has_model <- !is.null(model) ||
    any(lengths(c(implied, excluded_columns(exclude, blocks))) > 0)
  stated <- criterion
  criterion <- check_criterion(stated, has_model)
  check_regular(regular, c(implied, list(
    criterion = if (!has_model && criterion != "gma") criterion,
    exclude = exclude, keep = keep, start = start
  )))
  check_effort(effort)
  check_variance_ratio(variance_ratio)
  has_model <- !criterion %in% array_criteria
  if (!is.null(runs)) runs <- check_runs(runs, is_by_d = criterion == "D")
  end <- deadline_after(check_seconds(time_limit))
  request <- plan_request(
    levels, exclude, keep, max_order, regular, has_model, blocks, runs
  )
  resolution <- check_resolution(resolution)
  if (!has_model) request <- with_demand(request, resolution)
  check_entry_arguments(request$labels, resolution, start)
  request$variance_ratio <- as.double(variance_ratio)
  request$worst_first <- criterion == "resolution"
  search <- plan_search(effort, check_seed(seed), end)
  if (is_plain_blocks(blocks)) blocks <- check_count(blocks, "blocks")
  arrays <- start_arrays(start, request, runs, blocks)
  blocks <- blocks_beside(request$kept, blocks, runs)
  plan <- if (!has_model && is_plain_blocks(blocks)) {
    find_least_words(
      blocked_request(request, blocks), runs, arrays, search, effort, end
    )
  } else {
    # Kept runs can make blocks unequal, which implies a model too.
    criterion <- check_criterion(stated, TRUE)
    layout <- check_layout(
      blocks, names(request$labels), hard, variance_ratio, quantitative
    )
    request$seed <- check_seed(seed)
    request <- model_request(request, model, quantitative, layout, criterion)
    request <- with_clear_demand(request, resolution)
    find_model_design(request, runs, arrays, search, end)
  }
  report_plan(plan, request$exclusions)
  plan
}

find_least_words <- function(request, runs, arrays, search, effort, end) {
  size <- plan_size(request, runs, arrays, search, effort)
  check_plan_size(request, check_runs(size$runs))
  starts <- start_designs(arrays, request, size$runs, seconds_until(end) / 2)
  starts <- c(starts, Filter(length, list(size$start)))
  sizes <- serving_sizes(request)
  strength <- max(0L, sizes$strength[sizes$runs == size$runs])
  found <- search(
    c(request, known_strength = strength), size$runs, effort, starts,
    ties = TRUE
  )
  found <- demanded_result(request, found, size, arrays, search, effort)
  if (request$regular) check_regular_result(request, found)
  larger <- next_orthogonal(request, found$cells, search, effort)
  steps <- c(starts, list(size, found, larger))
  timed_out <- any(unlist(lapply(steps, `[[`, "timed_out")))
  known <- better_known_array(
    request, found$cells, is.null(runs) && length(arrays) == 0, sizes
  )
  plan <- new_design_plan(
    found, request, size$why, larger$runs, known, timed_out
  )
  if (request$worst_first) plan <- with_resolution(plan, found)
  if (length(arrays) == 0) plan <- with_stronger_sizes(plan, request)
  plan
}

# The criteria that take no model.
array_criteria <- c("gma", "resolution")

check_criterion <- function(criterion, has_model) {
  criterion <- criterion %||% if (has_model) "D" else "gma"
  for_models <- names(cpp_criteria())
  choices <- c(array_criteria, for_models)
  criterion <- choices[[check_choice(criterion, choices, "criterion") + 1]]
  if (has_model && criterion %in% array_criteria) {
    abort_argument(c(
      "{.code criterion = \"{criterion}\"} takes no model, and only a number \\
       of {.arg blocks}.",
      i = "A range from {.fn continuous} implies a model, as do over 255 \\
           levels and an {.arg exclude} that names the blocks.",
      i = "With a model or a layout, use {.or {.val {for_models}}}. \\
           Aberration then breaks its ties."
    ))
  }
  criterion
}

check_effort <- function(effort) {
  if (!is.numeric(effort) || length(effort) != 1 || !is.finite(effort) ||
    effort <= 0) {
    abort_argument(
      "{.arg effort} must be one number above 0, not {describe(effort)}."
    )
  }
}
