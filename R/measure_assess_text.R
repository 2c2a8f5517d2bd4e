# The lines of a report that need the whole experiment.

# `counted` has the runs of the word counts.
describe_reading <- function(experiment, counted) {
  left <- experiment$left_out
  is_block <- left$role == "block" & left$column %in% names(experiment$blocks)
  if (is_choice(experiment)) is_block <- FALSE
  is_fitted <- experiment$uses_fit & left$role == "covariate"
  covariates <- left$column[is_fitted]
  is_removed <- left$column %in% names(experiment$covariates)
  left <- left[!is_block & !is_fitted & !is_removed, ]
  left$reason[left$role %in% c("response", "covariate")] <- ""
  omitted <- describe_left_out(left, rep(TRUE, nrow(left)), experiment$others)
  stacked <- experiment$stacked
  centre_runs <- nrow(experiment$design) - nrow(counted$design)
  c(
    if (length(stacked) > 0) {
      paste0("The alternatives ", some_of(stacked), " are stacked as runs.")
    },
    if (length(covariates) > 0) {
      paste0("Covariates, in the model only: ", some_of(covariates), ".")
    },
    describe_strata(experiment$strata),
    describe_covariates(names(experiment$covariates)),
    if (length(omitted) > 0) paste(omitted, collapse = " "),
    if (centre_runs > 0 && !is_by_model(counted)) {
      paste0(
        "The verdict counts ", count_of(centre_runs, "centre run"),
        ", which the strength and the word counts leave out."
      )
    },
    experiment[["notes"]], describe_origin(experiment), experiment$hadamard
  )
}

# What the source of the description leaves open.
describe_origin <- function(experiment) {
  description <- experiment$description
  c(
    if (!is.null(experiment$fit)) fit_parts(experiment$fit)$notes,
    if (is.null(experiment$statement$layout)) experiment$made$notes$layout,
    if (is.null(experiment$statement$model)) experiment$made$notes$model,
    if (description$basis == "sheet" && is.null(description$model)) {
      paste(
        "This run sheet has no description of its plan, so the model is not",
        "known. Give `plan` or `model`."
      )
    }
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

# For the experiment as it would be otherwise: the verdict, and the `strength`
# if that means something. NULL if it cannot be judged.
other_verdict <- function(described) {
  tryCatch(
    suppressMessages({
      experiment <- reported_experiment(described)
      counted <- counted_runs(experiment)
      design <- within_limits(pack_design(counted$design))
      strength <- if (!is.null(design)) cpp_strength(design)
      main <- if (!is.null(design)) {
        within_limits(main_effects_efficiency(design, strength))
      }
      if (is_by_model(counted)) strength <- NULL
      c(find_verdict(experiment, main), strength = strength)
    }),
    aberration_error = function(error) NULL
  )
}

describe_without_doubted <- function(experiment) {
  doubt <- experiment[["doubt"]]
  if (length(doubt$rest) == 0) {
    return(c(doubt$line, doubt$advice))
  }
  statement <- experiment$statement
  statement[c("factors", "levels")] <- list(doubt$rest, NULL)
  other <- other_verdict(describe_source(experiment$source, statement))
  c(paste(doubt$line, doubt$advice), if (!is.null(other)) {
    paste0(
      "Without ", some_of(doubt$columns),
      if (is.null(other$strength)) ": " else ", the strength is ",
      sprintf("%d. ", other$strength), other$verdict
    )
  })
}

# Leaving out blocks or failed runs makes a design look better than it is. So
# the verdict is given for groups that a guess has left out, and for responses
# that lack more runs than others.
describe_other_verdicts <- function(described, experiment, verdict) {
  groups <- ignored_groups(experiment)
  blocked <- if (length(groups) > 0) {
    other_verdict(with_more_blocks(described, groups))
  }
  is_same <- isTRUE(all.equal(blocked$D, verdict$D))
  partial <- partial_responses(experiment$lacks, experiment$undone)
  c(
    if (!is.null(blocked) && !is_same) {
      paste0(
        "The runs are also grouped by ", some_of(groups), ". If those are ",
        "blocks: ", blocked$verdict
      )
    },
    unlist(lapply(utils::head(partial, 3), function(name) {
      described$description$responses <- name
      paste0(
        "For ", name, " alone, which lacks ",
        count_of(length(experiment$lacks[[name]]), "run"), ": ",
        other_verdict(described)$verdict %||% "Too few are left to judge."
      )
    })),
    if (length(partial) > 3) {
      paste0("Runs are also missing in ", some_of(partial[-(1:3)]), ".")
    }
  )
}

# NULL leaves it to the lines for labels. Those would blame a choice design for
# its small blocks.
describe_choice_aliasing <- function(experiment, report) {
  if (is_choice(experiment) && !is.na(report$strength)) {
    hidden <- report$confounded[report$confounded$share == 1, ]
    c(
      character(), describe_strength(report),
      describe_confounding(hidden, report$block_orders, 0, NULL)
    )
  }
}
