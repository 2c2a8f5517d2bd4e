# For each value of the core's Draft::Search. The last needs none, since the
# origin is then a search itself.
search_phrases <- c("", ", completed by a search", ", improved by a search", "")

new_design_plan <- function(found, request, why_runs, orthogonal_runs,
                            timed_out) {
  levels <- column_levels(request)
  factors <- seq_along(request$labels)
  kept <- nrow(request$kept$cells)
  cells <- in_standard_order(found$cells, kept)
  labels <- request$labels
  if (request$blocks > 1) {
    labels$Block <- block_labels(request$kept, request$blocks)
  }
  treatments <- pack_codes(cells[, factors, drop = FALSE], levels[factors])
  words <- cpp_gwlp(treatments, request$max_order, 0L, FALSE)
  structure(
    list(
      design = new_coded_design(asplit(cells + 1L, 2), labels), gwlp = words,
      strength = cpp_strength(treatments),
      block_words = if (request$blocks > 1) {
        cpp_block_words(pack_codes(cells, levels), request$max_order)
      },
      method = paste0(found$origin, search_phrases[[found$search + 1]]),
      proved = found$proved, optimal = found$optimal, gap = found$gap,
      estimable = !found$singular && nrow(cells) >= count_parameters(levels),
      kept = kept, why_runs = why_runs, orthogonal_runs = orthogonal_runs,
      timed_out = timed_out, tie_proved = found$tie_proved
    ),
    class = "design_plan"
  )
}

# Sorts the runs after the kept ones, with the first column varying fastest.
in_standard_order <- function(cells, kept) {
  rank <- pmin(seq_len(nrow(cells)), kept + 1)
  cells[do.call(order, c(list(rank), rev(asplit(cells, 2)))), , drop = FALSE]
}

# What the caller should hear even if the plan is never printed.
report_plan <- function(plan, exclusions) {
  if (!is.null(plan$why_runs)) inform_aberration("{describe_size(plan)}")
  if (plan$timed_out) inform_aberration("{timed_out_note}")
  if (!plan$estimable) warn_aberration("{describe_inestimable(plan)}")
  for (exclusion in if (plan$estimable) exclusions) {
    report_close_pair(plan$design[exclusion$factors])
  }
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

timed_out_note <- paste(
  "The time limit cut the search short, so another call may give another",
  "design."
)

describe_size <- function(plan) {
  paste0(
    "Chose ", count_of(nrow(plan$design), "run"), ": ", plan$why_runs,
    ". run_sizes() shows other sizes."
  )
}

describe_inestimable <- function(plan) {
  needed <- count_parameters(vapply(plan$design, nlevels, 1L))
  paste0(
    "Not all main effects can be estimated: ",
    if (nrow(plan$design) < needed) {
      paste("that takes at least", count_of(needed, "run"))
    } else {
      "no design was found that can. Add runs, or ease `exclude` or `keep`"
    }, "."
  )
}

describe_proof <- function(x) {
  orders <- if (x$proved > 2) {
    paste0("A1 to A", x$proved, " are")
  } else {
    c("A1 is", "A1 and A2 are")[x$proved]
  }
  if (x$optimal) {
    return(paste("Proved optimal:", orders, "the least possible."))
  }
  paste(c(
    if (x$proved > 0) paste(orders, "proved to be the least possible."),
    if (is.null(x$gap)) "Higher orders were not compared." else describe_gap(x)
  ), collapse = " ")
}

describe_gap <- function(x) {
  gap <- x$gap
  name <- paste0("A", gap$order)
  if (gap$with_block) {
    name <- paste("The block's part of", name)
  } else if (!is.null(x$block_words) && gap$order == 2) {
    name <- "A2 with the block's part"
  }
  shown <- as.character(signif(c(gap$value - gap$bound, gap$bound), 3))
  paste0(
    name, " is not proved least: it is ", shown[[1]], " above the lower bound ",
    "of ", shown[[2]], ", which may be out of reach."
  )
}

#' @export
print.design_plan <- function(x, ...) {
  levels <- vapply(x$design, nlevels, 1L)
  is_blocked <- !is.null(x$block_words)
  blocks <- if (is_blocked) paste(" in", levels[[length(levels)]], "blocks")
  if (is_blocked) levels <- levels[-length(levels)]
  say(
    "A plan with ", count_of(nrow(x$design), "run"), blocks,
    if (x$kept > 0) paste0(" (", x$kept, " kept)"), " for ",
    count_of(length(levels), "factor"), " (", format_levels(levels),
    "), strength ", x$strength, "."
  )
  if (!is.null(x$why_runs)) say(describe_size(x))
  say("Method: ", x$method, ".")
  cat("\n")
  say("Total aliasing by order (GWLP); lower orders matter more:")
  print_gwlp(x$gwlp)
  if (is_blocked) {
    say("The block's part (A2 with main effects, A3 with pairs, ...):")
    print_gwlp(x$block_words)
  }
  cat("\n")
  say(describe_proof(x))
  if (!x$estimable) say(describe_inestimable(x))
  if (!is.null(x$orthogonal_runs)) {
    say(
      "With ", count_of(x$orthogonal_runs - nrow(x$design), "more run"),
      " (runs = ", x$orthogonal_runs, "), the design can be orthogonal."
    )
  }
  if (x$timed_out) say(timed_out_note)
  say("run_sheet() gives the runs in random order.")
  invisible(x)
}

#' @export
as.data.frame.design_plan <- function(x, ...) as.data.frame(x$design)
