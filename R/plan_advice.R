# What the caller of find_design() should hear even if the plan is never
# printed.

report_plan <- function(plan, exclusions) {
  if (!is.null(plan$why_runs)) {
    inform_aberration(
      "Chose {count_of(nrow(plan$design), 'run')}: {plan$why_runs}. \\
       run_sizes() shows other sizes."
    )
  }
  if (plan$timed_out) {
    inform_aberration(
      "The time limit cut the search short, so another call may give another \\
       design."
    )
  }
  if (!is.null(plan$known_array)) {
    inform_aberration("{describe_known_array(plan$known_array)}")
  }
  if (!is.null(plan$model)) {
    return(report_model_plan(plan, exclusions))
  }
  if (!plan$estimable) {
    warn_aberration(
      "Not all main effects can be estimated: \\
       {why_inestimable(plan, exclusions)}."
    )
  }
  for (exclusion in if (plan$estimable) exclusions) {
    report_close_pair(plan$design[exclusion$factors])
  }
}

report_model_plan <- function(plan, exclusions) {
  if (length(plan$outside) > 0) report_outside_runs(plan)
  if (plan$estimable) {
    return(inform_lines(describe_clear_value(plan)))
  }
  if (has_relative_efficiency(plan)) {
    # Samples are as they come, but in a design this is a flaw.
    report <- if (is.null(plan$units)) warn_aberration else inform_aberration
    return(report(c(
      "These runs cannot fit the model in any blocks, since its terms \\
       overlap. What they can fit is balanced.",
      i = "design_efficiency() names the terms that are lost."
    )))
  }
  ways <- c(
    "a `model` with fewer terms", if (!is.null(plan$layout)) "other `blocks`",
    if (length(exclusions) > 0) "an easier `exclude`",
    if (!is_assigned(plan) && length(exclusions) == 0) "more runs"
  )
  warn_aberration(c(
    "No design was found that can fit the model.",
    i = paste0(
      "design_efficiency() names the terms that this one loses. Try ",
      paste(ways, collapse = ", or "), "."
    )
  ))
}

# Such runs are right in a follow-up, but may be slips or in other units.
report_outside_runs <- function(plan) {
  inform_aberration(
    "{length(plan$outside)} of the {plan$kept} kept runs \\
     {cli::qty(length(plan$outside))}{?lies/lie} outside the region. Kept \\
     runs count as they were run."
  )
  is_coded <- vapply(plan$quantitative, function(name) {
    column <- plan$design[[name]]
    kept <- unique(as.numeric(as.character(column[seq_len(plan$kept)])))
    ends <- numeric_range(open_settings(plan$region, name, levels(column)))
    (all(kept %in% -1:1) || is_code(list(numbers = kept))) &&
      length(kept) > 1 && all(kept < ends[[1]] | kept > ends[[2]]) &&
      abs(log(diff(ends) / spread(kept))) > log(4)
  }, NA)
  if (any(is_coded)) {
    warn_aberration(c(
      "In {.arg keep}, the values of {some_of(names(which(is_coded)))} look \\
       coded, but were taken as real settings.",
      i = "Give the kept runs in the units of {.arg levels}."
    ))
  }
}

# Without a model, the search keeps the levels as even as it can. Giving that up
# can help only if the new runs could add the rank that the kept ones lack.
may_need_uneven_levels <- function(plan, needed) {
  if (!is.null(plan$model)) {
    return(FALSE)
  }
  kept <- stats::model.matrix(~., as.data.frame(plan))[seq_len(plan$kept), ]
  qr(rbind(kept))$rank + nrow(plan$design) - plan$kept >= needed
}

why_inestimable <- function(plan, exclusions) {
  are_tied <- vapply(exclusions, ties_main_effects, NA)
  needed <- count_parameters(vapply(plan$design, nlevels, 1L))
  if (any(are_tied, na.rm = TRUE)) {
    tied <- names(plan$design)[exclusions[[which(are_tied)[[1]]]]$factors]
    paste0(
      "`exclude` ties the effects of ", some_of(tied), " together, in any ",
      "number of runs. Ease it, or make them one factor"
    )
  } else if (nrow(plan$design) < needed) {
    blocks <- count_blocks(plan)
    runs <- blocks * ceiling(needed / blocks)
    paste("that takes at least", count_of(runs, "run"))
  } else {
    ways <- c(
      if (!anyNA(are_tied)) "more runs",
      if (length(exclusions) > 0) "an easier `exclude`",
      if (may_need_uneven_levels(plan, needed)) {
        "`model = ~ .`, which allows uneven levels"
      }
    )
    paste("no design was found that can. Try", paste(ways, collapse = ", or "))
  }
}

# Do all allowed combinations together leave a main effect inestimable? NA if
# they are too many to tell. One allowed run through each step of the diagram
# spans what all do.
ties_main_effects <- function(exclusion) {
  layers <- exclusion$layers
  levels <- vapply(layers, nrow, 1L)
  if (sum(lengths(layers)) * sum(levels)^2 > 2e9) {
    return(NA)
  }
  steps <- lapply(layers, function(layer) which(layer >= 0, arr.ind = TRUE))
  targets <- Map(function(layer, own) layer[own] + 1L, layers, steps)
  # For each state of a layer, the levels of one way to it.
  ways <- matrix(0L, 1, 0)
  runs <- matrix(0L, 0, 0)
  states <- integer()
  for (j in seq_along(layers)) {
    onward <- match(states, steps[[j]][, 2])
    started <- cbind(ways[steps[[j]][, 2], , drop = FALSE], steps[[j]][, 1])
    runs <- rbind(if (j > 1) cbind(runs, steps[[j]][onward, 1]), started)
    states <- c(targets[[j]][onward], targets[[j]])
    reached <- match(seq_len(max(targets[[j]])), targets[[j]])
    ways <- started[reached, , drop = FALSE]
  }
  indicators <- lapply(seq_along(levels), function(j) {
    outer(runs[, j], seq_len(levels[[j]]), `==`)
  })
  qr(do.call(cbind, indicators))$rank < count_parameters(levels)
}

# Even levels come first, which an exclusion can make dear.
report_close_pair <- function(design) {
  if (length(design) < 2) {
    return(invisible())
  }
  worst <- cpp_projections(pack_design(design), 2L, 1L)
  most <- min(vapply(design[worst$members], nlevels, 1L)) - 1
  if (worst$words > most / 2) {
    inform_aberration(c(
      "{.arg exclude} leaves {.val {names(design)[worst$members]}} closely \\
       aliased.",
      i = "Consider one factor, with their allowed combinations as settings."
    ))
  }
}
