# Says once what the coding leaves out or doubts, and adds that for a report:
# the columns `left_out`, any `doubt`, lines on a `hadamard` matrix, and all of
# it as `explained`. A caller that `uses_blocks` hears nothing of them, nor of
# what a description has settled. A report says the rest itself.
explain_coding <- function(experiment, uses_blocks = FALSE, is_report = FALSE) {
  chosen <- factor_columns(experiment)
  left <- setdiff(which(experiment$roles != "spare"), chosen)
  left <- left[experiment$basis[left] != "joined"]
  roles <- experiment$roles[left]
  roles[roles %in% c("factor", "unclear")] <- "not in `factors`"
  left_out <- new_frame(list(
    column = names(experiment$columns)[left], role = roles,
    reason = experiment$reasons[left]
  ))
  is_described <- !all(experiment$known$basis %in% c("sheet", "guess"))
  is_settled <- roles == "block" | (is_described & roles != "added")
  is_news <- !left %in% experiment$named & !(uses_blocks & is_settled)
  others <- experiment$others
  undone <- describe_undone(experiment, experiment$undone)
  news <- experiment[["news"]] %||% describe_settings(experiment)
  if (!is_report) {
    # The shares would take the settings of quantities as names.
    blocks <- if (!uses_blocks && !is_by_model(experiment)) {
      compared_groups(experiment, TRUE)
    }
    inform_lines(
      c(
        describe_left_out(left_out, is_news, others), undone,
        describe_partial(experiment),
        describe_left_blocks(experiment$design, blocks, any(is_news))
      ),
      how_to_keep(
        roles[is_news], any(grepl("centre run", others)), experiment[["hints"]]
      )
    )
  }
  inform_lines(news)
  doubt <- report_doubts(experiment, chosen)
  hadamard <- report_hadamard(experiment, chosen)
  if (experiment$may_hide_center) report_likely_center(experiment$design)
  experiment$notes <- c(experiment[["notes"]], undone, news)
  experiment[c("left_out", "doubt", "hadamard", "explained")] <- list(
    left_out, doubt, hadamard,
    c(
      describe_left_out(left_out, rep(TRUE, length(left)), others),
      experiment$notes, doubt$line, doubt$advice, hadamard
    )
  )
  experiment
}

# Whoever named the factors knows of the blocks, and hears only of their harm.
describe_left_blocks <- function(design, blocks, is_news) {
  if (length(blocks) == 0) {
    return(NULL)
  }
  order <- min(2, length(design))
  found <- block_confounding(design, blocks, order, 1e9)
  clear <- if (is_news) "main effects and two-factor interactions"
  describe_confounding(found$rows, found$orders, order, clear)
}

# One line for all that is left out, then one for each of the first reasons.
describe_left_out <- function(left_out, rows, others) {
  listed <- function(by) {
    by <- by[rows]
    vapply(split(left_out$column[rows], in_order(by)), some_of, "", 30)
  }
  if (!any(rows) && length(others) == 0) {
    return(character())
  }
  roles <- listed(left_out$role)
  reasons <- listed(left_out$reason)
  is_said <- names(reasons) != ""
  parts <- c(sprintf("%s (%s)", roles, names(roles)), others)
  c(
    paste0("Left out: ", paste(parts, collapse = "; "), "."),
    utils::head(sprintf("%s: %s.", reasons, names(reasons))[is_said], 6)
  )
}

# A caller's own `hints`, for `columns` or the `center`, replace the usual ones.
how_to_keep <- function(roles, has_center, hints = NULL) {
  ways <- c(
    columns = if (any(roles != "block")) "columns by naming them in `factors`",
    blocks = if (any(roles == "block")) "blocks with `blocks = TRUE`",
    center = if (has_center) "centre runs with `center = TRUE`"
  )
  usual <- ways[!names(ways) %in% names(hints)]
  lines <- c(
    if (length(usual) > 0) {
      paste0(
        "In {.fn as_coded_design}, {.fn read_design} or {.fn assess_design}, ",
        "keep ", paste(usual, collapse = ", or "), "."
      )
    },
    hints[names(hints) %in% names(ways)]
  )
  if (length(lines) > 0) stats::setNames(lines, rep("i", length(lines)))
}

report_doubts <- function(source, chosen) {
  doubted <- setdiff(chosen[source$doubts[chosen] != ""], source$named)
  if (length(doubted) == 0) {
    return(NULL)
  }
  names <- names(source$columns)
  groups <- split(names[doubted], in_order(source$doubts[doubted]))
  parts <- sprintf("%s (%s)", vapply(groups, some_of, "", 30), names(groups))
  line <- paste0(
    "Counted as ", if (length(doubted) == 1) "a factor" else "factors",
    ", but perhaps something else: ",
    paste(parts, collapse = "; "), "."
  )
  rest <- c(setdiff(chosen, doubted), which(source$basis == "joined"))
  rest <- rest[!names[rest] %in% unlist(source$units)]
  rest <- names[unique(rest[order(source$place[rest])])]
  advice <- "Name those that are factors in `factors`."
  if (length(rest) == 0) {
    inform_lines(line, c(i = advice))
  } else {
    inform_lines(line, c(i = "If so, use:"), footer = call_to_paste(rest))
    advice <- paste0("If so, give factors = ", names_as_code(rest), ".")
  }
  list(line = line, columns = names[doubted], rest = rest, advice = advice)
}

# Its columns are orthogonal, but not balanced.
report_hadamard <- function(source, chosen) {
  values <- source$values[chosen]
  if (source$origin == "coded" ||
    length(values) != length(values[1][[1]]$index) || !is_hadamard(values)) {
    return(character())
  }
  lines <- c(
    "This Hadamard matrix is not normalised, and is read as it stands.",
    "To get its orthogonal array, call the matrix or design x, and run:",
    "as.matrix(x)[, -1] == as.matrix(x)[, 1]"
  )
  inform_lines(lines)
  lines
}

names_as_code <- function(names) {
  paste0("c(", paste(encodeString(names, quote = "\""), collapse = ", "), ")")
}

# The user's own call with these `factors`, as the footer of a condition.
call_to_paste <- function(factors) {
  call_footer(call_with_factors(user_call(), factors))
}

call_footer <- function(call) {
  call <- paste(trimws(deparse(call, width.cutoff = 500)), collapse = " ")
  # A line may break after a comma, but not within a name or a path.
  strings <- gregexpr("\"(\\\\.|[^\"\\\\])*\"|`[^`]*`", call)
  regmatches(call, strings) <- lapply(
    regmatches(call, strings), gsub,
    pattern = " ", replacement = "\u00a0"
  )
  c(" " = call)
}

# The user's call, if it is one of `name`, with these arguments. A call that is
# not as the user typed it, such as by lapply(), gets a stand-in.
user_call_with <- function(name, arguments) {
  given <- typed_call(user_call())
  if (!rlang::is_call(given, name)) given <- call(name, x = quote(x))
  given[names(arguments)] <- arguments
  if (names(given)[[2]] %in% c("x", "path")) names(given)[[2]] <- ""
  given
}

# With its arguments named, or NULL.
typed_call <- function(call) {
  name <- if (rlang::is_call_simple(call)) rlang::call_name(call)
  is_typed <- isTRUE(name %in% getNamespaceExports(topenv())) &&
    !"..." %in% all.names(call) && utils::object.size(call) < 1e4
  if (is_typed) match.call(get(name), call)
}

call_with_factors <- function(call, factors) {
  name <- if (rlang::is_call_simple(call)) rlang::call_name(call)
  given <- typed_call(call)
  takes_factors <- isTRUE(name %in% c(
    "as_coded_design", "as_experiment", "assess_design", "effect_aliases",
    "design_efficiency", "design_strata", "design_power", "fit_experiment",
    "as_doe_design"
  )) || isTRUE(grepl("^read_", name))
  if (takes_factors) {
    user_call_with(name, list(factors = factors))
  } else if (!is.null(given$x) && is.null(given$y)) {
    coded <- call("as_coded_design", given$x, factors = factors)
    user_call_with(name, list(x = coded))
  } else {
    call("as_coded_design", quote(x), factors = factors)
  }
}

# Nothing marks these runs, so they stay; but the user should know.
report_likely_center <- function(coded) {
  is_three_numbers <- function(column) {
    values <- as_numbers(levels(column))
    length(values) == 3 && isTRUE(all.equal(values[[2]], mean(values[-2])))
  }
  if (length(coded) < 2 || !all(vapply(coded, is_three_numbers, NA))) {
    return(invisible())
  }
  middle <- unclass(coded[[1]]) == 2L
  same <- function(column) all((unclass(column) == 2L) == middle)
  if (any(middle) && all(vapply(coded, same, NA)) && mean(middle) != 1 / 3) {
    inform_aberration(c(
      "{count_of(sum(middle), 'run')} at the middle of every factor will \\
       count as a third level: {some_of(which(middle))}.",
      i = "If these are centre runs, remove them to assess the cube."
    ))
  }
}
