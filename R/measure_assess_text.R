# The lines of a report that need the whole experiment.

describe_reading <- function(experiment) {
  coding <- experiment$coding
  left <- coding$left_out
  is_block <- left$role == "block" & left$column %in% experiment$block_columns
  if (is_choice(experiment)) is_block <- FALSE
  is_fitted <- experiment$uses_fit & left$role == "covariate"
  covariates <- left$column[is_fitted]
  left <- left[!is_block & !is_fitted, ]
  left$reason[left$role %in% c("response", "covariate")] <- ""
  omitted <- describe_left_out(left, rep(TRUE, nrow(left)), coding$others)
  stacked <- experiment$source$stacked
  c(
    if (length(stacked) > 0) {
      paste0("The alternatives ", some_of(stacked), " are stacked as runs.")
    },
    if (length(covariates) > 0) {
      paste0("Covariates, in the model only: ", some_of(covariates), ".")
    },
    describe_strata(experiment$strata),
    if (length(omitted) > 0) paste(omitted, collapse = " "),
    experiment$notes, coding$hadamard
  )
}

describe_strata <- function(strata) {
  sizes <- vapply(strata, function(groups) {
    paste(unique(range(tabulate(groups))), collapse = " to ")
  }, "")
  if (length(strata) > 0) {
    counts <- vapply(lapply(strata, max), big, "")
    items <- sprintf("%s (%s groups of %s runs)", names(strata), counts, sizes)
    paste0("Blocks: ", toString(items), ".")
  }
}

describe_without_doubted <- function(experiment) {
  doubt <- experiment$coding$doubt
  if (length(doubt$rest) == 0) {
    return(c(doubt$line, doubt$advice))
  }
  experiment$options$factors <- doubt$rest
  experiment$options$levels <- NULL
  other <- tryCatch(
    suppressMessages(code_experiment(experiment)),
    aberration_error = function(error) NULL
  )
  c(paste(doubt$line, doubt$advice), if (!is.null(other)) {
    design <- pack_design(other$coding$design)
    strength <- cpp_strength(design)
    main <- within_limits(main_effects_efficiency(design, strength))
    paste0(
      "Without ", some_of(doubt$columns), ", the strength is ", strength, ". ",
      paste(find_verdict(other, main)$verdict, collapse = " ")
    )
  })
}

# NULL leaves it to the lines for labels. Those would blame a response surface
# for what it is made to do, and a choice design for its small blocks.
describe_model_aliasing <- function(experiment, report) {
  coding <- experiment$coding
  if (!any(report$levels[coding$quantitative] > 2)) {
    if (!is_choice(experiment)) {
      return(NULL)
    }
    hidden <- report$confounded[report$confounded$share == 1, ]
    return(c(
      character(), describe_strength(report),
      describe_confounding(hidden, report$block_orders, 0, NULL)
    ))
  }
  sizes <- replace(report$levels - 1, coding$quantitative, 1)
  if (report$runs * (sum(sizes)^2 / 2)^2 > report_budget) {
    return("What is aliased with what is left to effect_aliases().")
  }
  order <- min(2, length(sizes))
  rows <- aliases_frame(
    pack_design(coding$design), list(), order,
    terms = alias_terms(NULL, coding, 2)
  )
  pairs <- row_ids(
    list(pmin(rows$effect, rows$alias), pmax(rows$effect, rows$alias))
  )
  partial <- rows[!duplicated(pairs) & rows$share < 1 & rows$share > 1e-4, ]
  items <- sprintf(
    "%s with %s (%.2g)", partial$effect, partial$alias, partial$share
  )
  constant <- attr(rows, "constant")
  lines <- c(
    if (length(constant) > 0) {
      paste0("The same in all runs, so not estimable: ", some_of(constant), ".")
    },
    describe_chains(utils::head(unlist(complete_aliasing(rows, 6)), 2)),
    if (length(items) > 0) {
      paste0("Partly aliased, by these shares: ", some_of(items, 2), ".")
    }
  )
  lines %||% "Slopes, squares and pairs are as good as orthogonal."
}
