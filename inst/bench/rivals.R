# What users would run instead of find_design(), and requests that are not among
# the records.

# The `seconds` and the `value` of a call, which has no value if it fails or
# takes too long. Needs fork().
capped_run <- function(call, cap) {
  job <- parallel::mcparallel(silent = TRUE, {
    seconds <- system.time(
      value <- tryCatch(suppressMessages(call()), error = function(error) NULL)
    )
    list(seconds = seconds[["elapsed"]], value = value)
  })
  result <- parallel::mccollect(job, wait = FALSE, timeout = cap)
  if (is.null(result)) {
    tools::pskill(job$pid, tools::SIGKILL)
    suppressWarnings(parallel::mccollect(job))
  }
  if (is.null(result[[1]])) list(seconds = Inf) else result[[1]]
}

federov_design <- function(levels, runs) {
  candidates <- expand.grid(lapply(levels, function(s) factor(seq_len(s))))
  AlgDesign::optFederov(~., candidates, runs)$design
}

rival_row <- function(runs, text, cap = 10) {
  levels <- parse_levels(text)
  results <- lapply(list(
    ours = function() find_design(levels, runs)$design,
    oa.design = function() {
      DoE.base::oa.design(nruns = runs, nlevels = levels, columns = "min34")
    },
    optFederov = function() federov_design(levels, runs)
  ), capped_run, cap)
  # oa.design() may give a replicated full factorial of another size.
  designs <- lapply(results, function(result) {
    if (identical(nrow(result$value), as.integer(runs))) {
      as_coded_design(as.data.frame(unclass(result$value)), seq_along(levels))
    }
  })
  describe <- function(result, design) {
    if (is.null(design)) {
      return(if (is.finite(result$seconds)) "none" else paste("over", cap, "s"))
    }
    words <- gwlp(design)
    first <- which(words > 0)[[1]]
    sprintf(
      "A%d = %.4g, D = %.3f, %s", first, words[[first]],
      design_efficiency(design)$D, show_time(result$seconds)
    )
  }
  for (design in Filter(length, designs)) {
    stopifnot(versus_record(gwlp(designs$ours), gwlp(design), 12) <= 0)
  }
  efficiencies <- vapply(Filter(length, designs), function(design) {
    design_efficiency(design)$D
  }, 1)
  c(
    case = show_size(runs, levels),
    unlist(Map(describe, results, designs)),
    `our D over the best` = show_ratio(efficiencies[[1]] / max(efficiencies))
  )
}

against_rivals <- function() {
  show_table("Beside other tools", Map(
    rival_row, c(12, 15, 16, 18, 20, 24, 30, 36, 36, 48, 60, 72),
    c(
      "2^3 3 4", "2 3^3 5", "2^5 4", "2 3^5", "2^7", "2^5 3 4", "2^3 3^2 5",
      "2^3 3^3", "2^4 3^3 4", "2^4 3 4^2", "2^4 3^2 5", "2^4 3^2 4"
    )
  ))
}

# Some columns of one of DoE.base's arrays, with the best such choice as record.
draw_request <- function(arrays) {
  array <- as_coded_design(unclass(doe_array(sample(arrays, 1))))
  own <- vapply(array, nlevels, 1L)
  levels <- sort(sample(own, sample(4:min(12, length(own)), 1)))
  best <- suppressMessages(best_columns(array, levels, time_limit = 2))
  words <- c(gwlp(best), 0)[1:5]
  runs <- rle(unname(levels))
  data.frame(
    runs = nrow(array), source = "columns",
    levels = paste0(runs$values, "^", runs$lengths, collapse = " "),
    as.list(stats::setNames(words, paste0("A", 1:5)))
  )
}

fresh_requests <- function(count = 40) {
  listed <- DoE.base::oacat
  factors <- rowSums(listed[grep("^n[0-9]+$", names(listed))])
  arrays <- listed$name[
    listed$lineage == "" & factors >= 4 & listed$nruns <= 144 &
      listed$name %in% getNamespaceExports("DoE.base")
  ]
  requests <- replicate(count, draw_request(arrays), simplify = FALSE)
  results <- meet_records(do.call(rbind, requests))
  missed <- results[results$outcome == "missed", ]
  if (nrow(missed) > 0) show_frame("Fresh requests that are missed", missed)
  show_table("Fresh requests", list(tally_row("best columns", results)))
}
