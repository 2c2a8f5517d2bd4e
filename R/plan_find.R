#' Find the least aliased design for your factors
#'
#' Builds a design with as little aberration as it can find: the smallest
#' \eqn{A_1} of the [gwlp()], then the smallest \eqn{A_2}, and so on. That gives
#' an orthogonal array of high strength where the size allows one, and else a
#' nearly orthogonal or supersaturated design. Levels occur as equally often as
#' they can. If the runs suffice, a design that estimates all main effects goes
#' before any that does not.
#'
#' With a `model`, given or implied, the efficiency for it comes first, and
#' aberration guards against the effects that it leaves out.
#'
#' @section Models:
#' The plan is the best by its `criterion` that the search finds.
#'
#' | `criterion` | seeks |
#' | --- | --- |
#' | `"D"` | the greatest D-efficiency, as in [design_efficiency()]: the smallest joint confidence region of the coefficients |
#' | `"A"` | the greatest A-efficiency: the least mean variance of the coefficients |
#' | `"I"` | the least mean variance of a prediction, in variances of one run |
#'
#' [design_efficiency()] defines all three. Among designs whose criterion is
#' equal within `1e-9`, the plan has the least GWLP, then the fewest words with
#' its blocks, then the best tables of mean aberrations. Levels may then be
#' uneven. A model has up to 500 parameters.
#'
#' Runs take only the settings given, so give a quantitative factor all that can
#' be run, as [continuous()] does. That page also describes how such factors
#' break ties, definitive screening designs, and follow-ups in another region.
#'
#' These criteria, a range, `quantitative`, `hard`, a list or a data frame in
#' `blocks`, and more than 255 blocks or levels each imply `model = ~ .`.
#'
#' @section Many entries:
#' One qualitative factor can have from 256 to 2,000 levels, as the entries of a
#' breeding trial do. It is a main effect, planned by D, and is replicated as
#' evenly as the runs allow. It cannot be `hard` or in `exclude`. Any other
#' factors are planned first. Such a plan has no `gwlp` or `strength`. For
#' checks or partial replication, list the plots for [assign_blocks()].
#'
#' @section Layouts:
#' | `blocks` | gives |
#' | --- | --- |
#' | `7` | seven equal blocks, in the column `Block`. Unlike `list(Block = 7)`, this implies no model, and the GWLP comes first |
#' | `list(Rep = 3, Block = 6)` | three replicates of six blocks each, numbered from 1 to 18. Their sizes differ by one if the runs do not divide |
#' | `data.frame(Day = rep(1:2, c(8, 4)))` | blocks of any sizes, with a row per run |
#' | `expand.grid(Row = 1:4, Col = 1:6)` | rows and columns |
#'
#' In a data frame, one label is one block: give nested blocks distinct labels,
#' or they cross the replicates. Its rows are the units. A column that
#' `quantitative` names is a covariate, such as an animal's weight, whose slope
#' is removed as block effects are. A column that names each unit once is
#' carried to the run sheet. A missing value is a level of its own, or the mean
#' of a covariate.
#'
#' The criterion is that of what remains of the model within blocks. Where
#' blocks are nested in replicates, a design whose replicates provably lose the
#' least, as complete ones do, goes before all others. The bounds then cover the
#' designs whose replicates are as good. At an equal criterion, better
#' replicates also go before a lesser GWLP.
#'
#' A choice experiment is a plan with a block for each question, and a run for
#' each of its alternatives.
#'
#' With `hard`, blocks are whole plots. All of them count as random, and the
#' criterion is that of generalized least squares at the `variance_ratio`. The
#' whole plots may leave no degrees of freedom to test the hard factors by; the
#' printed plan says so. It counts what they add to the model's rank.
#' [design_strata()] may leave fewer, as it also charges terms that lie partly
#' between whole plots. `vignette("layouts")` has examples.
#'
#' @section Ties:
#' Designs with one GWLP can differ greatly. Among them the plan has the highest
#' D-efficiency for the main effects, given the blocks, with differences below
#' `1e-9` ignored. A supersaturated plan has the fewest pairs of equivalent
#' factors instead, which differ only in the names of their levels. Last, it has
#' the best tables of its factors' mean aberrations, as [rank_designs()]
#' compares them: its aliasing is spread most thinly. Tables that would take too
#' long, or have a factor of over 9 levels, are not compared.
#'
#' @section The worst term first:
#' The least GWLP can leave a few terms completely aliased, where slightly more
#' words would avoid that. `criterion = "resolution"` compares the tables of
#' mean aberrations first, order by order and from the worst term down, and the
#' GWLP last. For two levels, that is Deng and Tang's minimum G-aberration, and
#' maximizes the [generalized_resolution()]. It takes about twice as long, and
#' up to half a minute where it goes through many arrays for a proof.
#'
#' Where a table would take too long or has a factor of over 9 levels, each set
#' of factors counts as one term, by its relative words in [projection_table()].
#' So does each factor with any `blocks`, at order 2. The blocks' further words
#' count with the GWLP.
#'
#' @section Regular fractions:
#' `regular = TRUE` allows only the fractions of the textbooks, in which terms
#' are either orthogonal or completely aliased, and main effects are orthogonal.
#' A size that has none is an error that says why. It takes a number of
#' `blocks`, but no other layout, model or constraint. The generators read as
#' follows.
#'
#' | generator | means |
#' | --- | --- |
#' | `E = A:B:C`, for two levels | the product, with -1 for a first setting and 1 for a second |
#' | `D = A:B^2`, for a prime number of levels | \eqn{A + 2B} modulo that prime, with settings numbered from 0 |
#' | `C = A[1]:B[2]`, for 4, 6, 8, ... levels | the same for the digits of that number. There is one per prime factor, ascending, and the first varies fastest |
#'
#' The plan prints up to seven short words of its defining relation, without
#' their powers or the blocks. It is a search too; `vignette("performance")`
#' compares it with FrF2's catalogue.
#'
#' @section Size:
#' Without `runs`, it takes the smallest size at which it finds an orthogonal
#' design, up to 36 runs or four times the fewest that estimate the main
#' effects. Failing that, it takes the most nearly balanced size up to twice
#' those fewest. Too few runs for the main effects give a warning.
#'
#' With `resolution`, it takes the smallest size at which it meets that demand,
#' and names the smaller ones that it could not rule out. A demand that is not
#' met is an error, which says whether it is impossible or was not found. Its
#' element `runs` has a size that meets it, if one was found. The first
#' constructions ignore `time_limit`, and can take a few seconds.
#'
#' For a model, it leaves at least 4 residual degrees of freedom, at a size that
#' divides well among the terms' combinations. Where it takes not many more
#' runs, each outermost block gets every treatment once instead. Too few runs
#' for its terms are an error; too few for the lower terms that they bring, as
#' `A:B` brings `B` to `~ A + A:B`, give a warning. [run_sizes()] shows the
#' choices. The limits are 200 factors and 2,000 runs, or 6,000 by D.
#'
#' @section Constraints:
#' All of these combine, also with a model and a layout, except `keep` with
#' `start`.
#'
#' * `exclude` as a formula is true for the combinations to avoid, as in
#'   `~ Heat > 220 & Tin == "glass"`. It must judge each run by itself, so use
#'   `&`, `|` and `pmax()`, not `&&` or `max()`. Its operators, sums
#'   and means are good to 14 digits of the largest term, so 0.1 + 0.2 - 0.3 is
#'   0; a function of your own should round its result. `<` takes text in the
#'   order of its settings. As a data frame it has a row per forbidden
#'   combination of some factors, with `NA` for any setting. Either may name
#'   a column of the layout, as in `~ Alt == "car" & Comfort == 1`. That
#'   implies a model, and takes no `resolution`. Nested blocks are numbered
#'   through, and the region of I is what any unit allows. Without a model,
#'   even levels still come first: if two factors lose one of their four
#'   combinations, that leaves them closely aliased, and one factor with the
#'   other three as its settings is the better plan.
#' * `keep` is matched to the factors by name or, if either has no names, by
#'   position. If it has responses, the runs without one are not done, and are
#'   left out. Where `levels` has only numbers of levels, the settings come from
#'   `keep`. With `blocks`, kept runs stay in the blocks they have, or else fill
#'   the first blocks in turn. If theirs have an equal share of the runs or
#'   more, the new runs share the others.
#'   With a model, only the new runs must obey `exclude`, and quantitative
#'   factors may have other values in kept runs. Centre runs are kept too,
#'   unless they alone have values that the listed settings lack.
#' * Without a model, `blocks` count as one more factor in \eqn{A_1} and
#'   \eqn{A_2}. From order 3 on, the words among the factors matter first, then
#'   those with the block, then the next order.
#' * `start` gives the search its [best_columns()], which may take up to half of
#'   `time_limit`. The result is never worse than those, as long as they
#'   estimate the main effects and there are no `blocks` or `exclude` to meet.
#'   With a model, worse means by its criterion.
#' * `start = "DoE.base"` takes that package's array with the columns needed:
#'   the smallest, unless `runs` is given, and then the strongest. A plan
#'   without a model, `exclude` or `keep` says so if it falls short of one,
#'   whether or not the package is installed.
#'
#' @section Method:
#' Constructions offer drafts: full factorials, regular fractions, codes over
#' \eqn{Z_4}, Hadamard matrices and their products with regular fractions,
#' cyclic codes, difference schemes and fold-overs. Two-level arrays of strength
#' 3 are also concatenated and doubled, and supersaturated ones are set side by
#' side. For many factors, a column of such an array is replaced by a smaller
#' array, or subspaces are packed into a vector space. A few arrays that took
#' long searches are stored. A tabu search completes and improves the drafts by
#' swapping cells within columns. It also starts from nothing, under each
#' symmetry that the size allows, and annealing tries symmetries that permute
#' the factors in cycles. Sources with good results get most of the new drafts,
#' and the best designs so far are searched further. A large draft is given up
#' once its first columns have more words than the best design.
#'
#' A word count is proved least when it meets a lower bound. The bounds come
#' from spreading the runs evenly as in [gwlp_lower_bound()], from the distances
#' between runs being whole numbers, and from linear programming, all in exact
#' integers. Without `exclude` or `keep`, the sizes that [enumerate_designs()]
#' lists in about a second are settled by going through all arrays, ties
#' included. Many designs are optimal without such a proof.
#'
#' At other sizes, ties are broken among further drafts, and by trading levels
#' between groups of runs in ways that keep the GWLP. For the worst term first,
#' the trades need only keep the strength, and columns are also chosen from
#' Paley's matrices and their fold-overs.
#'
#' For a model, those arrays are starts, with the factors assigned to their
#' columns. So are random runs, lattices, blocks developed from a few under a
#' group and, for nearly saturated two-level main effects, matrices of circulant
#' blocks. A tabu search changes single cells, among a range's ends and middle
#' first, and annealing trades runs between blocks. Neither needs a list of
#' candidate runs. The criterion is proved best
#' when it meets a bound. That of D is exact for orthogonal and balanced
#' designs, and loose for squares. For two levels or slopes, in runs that are no
#' multiple of four, it is that of Barba, Ehlich or Wojtas. Those of A and I
#' follow from it, and are also loose with whole plots or, for I, with slopes.
#'
#' The result depends on the arguments alone, not on the number of threads,
#' unless `time_limit` strikes. R's random numbers are not used. Where a model
#' decides, rounding may give another platform another plan. So may another
#' version of the package: save the plan that you run.
#'
#' @param levels The factors: a named list with each one's settings, in the
#'   order wanted or from [continuous()], or an integer vector of their numbers
#'   of levels, named or not. Mere numbers give the settings 0, 1, ...
#' @param runs Integer: the number of runs, with those of `keep`. `NULL`
#'   chooses.
#' @param blocks An integer, for that many equal blocks; a named list of
#'   integers, each nested in the one before; or a data frame with a row per run
#'   and a column per blocking factor, covariate or name.
#' @param exclude A one-sided formula or a data frame: the combinations that no
#'   run may have.
#' @param keep A design as in [as_coded_design()], or a string with the path of
#'   its file: runs that are done already. They stay first and unchanged.
#' @param start A design, a list of designs, or a character vector of files:
#'   arrays to start from, which may have more columns than needed. `"DoE.base"`
#'   takes one from that package.
#' @param max_order Integer: the highest order of the GWLP that counts. `NULL`
#'   means all, or 8 for very large requests. With dozens of factors, or many
#'   different numbers of levels, the search compares only the first 4 or 8.
#' @param effort Positive number: the work to spend, as a multiple of the
#'   default, which takes a few seconds. A greater effort continues the same
#'   search, so it never gives a worse design. A proof of the GWLP leaves only
#'   the ties, which take about a tenth as long. A search that keeps finding its
#'   best design again ends early, and one that is short of a known array takes
#'   up to four times as long.
#' @param time_limit Number of seconds, or `Inf`, after which the best design so
#'   far is returned. Measuring it comes on top, and takes up to a second,
#'   or a few with `criterion = "resolution"`.
#' @param seed Integer: another one gives another search.
#' @param regular Logical: allow only regular fractions?
#' @param model Formula of the factors, without blocks, such as `~ . + A:B`,
#'   `~ .^2`, `~ . + I(.^2)` or `~ quad(.)`; see [as_experiment()]. A mixture
#'   takes one without an intercept, such as `~ 0 + .^2`; see [continuous()].
#' @param quantitative Character vector: the factors that act as numbers, and
#'   any covariates in `blocks`; or `TRUE` for all factors whose
#'   settings are numbers. A range and a factor in `I(x^2)`
#'   or `poly(x, 2)` always do. `quad()` or `I(.^2)` alone implies `TRUE`,
#'   though beside ranges not for settings that count up from 0 or 1.
#' @param hard Character vector, for split plots: the factors that are hard to
#'   change, and stay fixed within each innermost block of `blocks`. Or a list
#'   of those by blocking factor, as in `list(Day = "Heat")`.
#' @param variance_ratio Number from 0 to 10,000: the variance between blocks
#'   over that between the runs of a block. With `hard` the search uses it, and
#'   [design_power()] always does.
#' @param criterion String: `"gma"` for generalized minimum aberration,
#'   `"resolution"` for the worst term first, or `"D"`, `"A"` or `"I"` for a
#'   model. `NULL` means `"D"` with a model, and else `"gma"`.
#' @param resolution Integer from 2, or a roman numeral: the least resolution,
#'   which is the strength plus 1. Any above the number of factors demands
#'   whole full factorials. A number of `blocks` must be orthogonal to the main
#'   effects from III on, and to two-factor interactions from V on. It raises a
#'   lower `max_order` to that strength. With a model it can only be 4, which
#'   keeps the main effects clear of two-factor interactions, squares and
#'   blocks; see [continuous()].
#' @return A list of class `design_plan`. Every function takes it as a design,
#'   and `as.data.frame()` gives its runs as R factors; [run_sheet()] has
#'   numbers as numbers.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `design` | a coded design: the factors, then the blocking factors. After the kept runs it is in standard order, block by block, with the first factor varying fastest. Only the plan knows its model and layout, so pass that on: in `design` alone, blocks can count as factors |
#'   | `gwlp`, `strength` | its [gwlp()] up to `max_order` and its [design_strength()], without the block |
#'   | `block_words` | what a single blocking factor of up to 255 blocks adds to each order of the GWLP, or `NULL` |
#'   | `method` | how it was made, in words |
#'   | `proved` | the order up to which the word counts are provably the least, each given those before it; may be 0. With a model, it is 0 unless the criterion is proved best, and covers the designs with that `value` |
#'   | `optimal` | whether that holds up to `max_order` |
#'   | `tie_proved` | whether no design with this GWLP and `value` (without a model, `D` or as few equivalent factors) has better tables of mean aberrations |
#'   | `criterion`, `value` | the criterion and its value, which for `"gma"` is the GWLP, and for `"resolution"` the `total` of [generalized_resolution()] |
#'   | `value_bound`, `value_proved` | with a model, a bound on the value of any design for the request, else `NULL`; and whether the plan is proved best by its criterion |
#'   | `D` | the D-efficiency of the model, or else of the main effects, as in [design_efficiency()]. With blocks it is that of what remains within them, without the intercept; with `hard`, that of generalized least squares |
#'   | `D_bound`, `D_proved` | an upper bound on the D of any design for the request, and whether the plan's is proved greatest |
#'   | `model`, `quantitative` | the formula and the names of the quantitative factors, or `NULL` without a model |
#'   | `layout` | with a model and blocks, a list: the names of the `blocks`, the `hard` factors of each, and the `variance_ratio`; else `NULL` |
#'   | `constrained` | the names of the factors in `exclude` |
#'   | `generators` | with `regular`, a character vector; else `NULL` |
#'   | `gap` | for the first word count without a proof: its `order`, whether it is that `with_block`, its `value` and a lower `bound`. `NULL` if there is none, or with another criterion than `"gma"` |
#'   | `estimable` | whether the model, or else all main effects, can be estimated |
#'   | `kept` | the number of kept runs |
#'   | `why_runs` | why this size was chosen, or `NULL` if `runs` gave it |
#'   | `orthogonal_runs` | if it is not orthogonal, a slightly larger size at which an orthogonal design was found; or `NULL` |
#'   | `stronger_sizes` | a data frame of up to two nearby `runs`, at which `resolution` gets a higher `strength`, up to 4; or `NULL`, as always with `keep`, `exclude` or `start` |
#'   | `known_array` | the `runs` and `strength` of an array of DoE.base that is stronger or, if the size was chosen, smaller; or `NULL` |
#'   | `avoidable` | whether terms of its lowest aliased order are completely aliased, and a short search by `criterion = "resolution"` found a design in which none is |
#'   | `clear_value` | for a screening model with quantitative factors whose main effects are not clear, the `value` that a short search with `resolution = 4` reached in as many runs; or `NULL` |
#'   | `region`, `outside` | where new runs may lie, as a list whose parts may change; and the rows of the kept runs that lie elsewhere |
#'   | `units`, `carried` | if the units have names or covariates: a data frame of those with a row per run, and a list whose parts may change |
#'   | `D_relative` | with covariates, the D-efficiency relative to the same runs without them or any blocks |
#'   | `timed_out` | whether `time_limit` struck |
#'   | `variance_ratio` | as it was given |
#'   | `format` | the version of the form in which the package stores things |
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
#' find_design(factors, runs = 12, exclude = ~ Heat > 220 & Flour == "rye")
#' find_design(factors, runs = 18, keep = plan)
#' find_design(c(A = 2, B = 2, C = 2), runs = 8, blocks = 2)
#' find_design(c(A = 2, B = 2, C = 2, D = 2, E = 2), runs = 8, regular = TRUE)
#' find_design(rep(2, 12), runs = 20, criterion = "resolution", effort = 0.05)
#' find_design(rep(2, 6), resolution = 5)
#'
#' find_design(factors, runs = 12, model = ~ . + Yeast:Heat + I(Heat^2))
#' find_design(factors, runs = 12, model = ~ . + I(Heat^2), criterion = "I")
#' find_design(list(Variety = 1:9), blocks = list(Rep = 4, Block = 3))
#' find_design(factors, runs = 18, blocks = 6, hard = "Heat")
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
