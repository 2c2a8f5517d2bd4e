# How well a plan balances given runs in blocks, or covariates in treatments.

is_assigned <- function(plan) !is.null(plan$rows) && is.null(plan$candidates)

# What runs tell without blocks: the model's `columns`, which of them are `free`
# of the others, and the `groups` of any entries, which need no columns.
run_information <- function(design, model) {
  variables <- design_variables(design, model$quantitative, FALSE)
  entry <- modelled_entry(lapply(design, levels), model)
  columns <- point_columns(variables, without_factors(model, entry))
  groups <- rep_len(row_ids(variables[entry]), nrow(columns))
  if (has_intercept(model)) columns <- within_groups(columns, groups)
  columns[abs(columns) < 1e-12] <- 0
  found <- qr(columns)
  list(
    columns = columns, free = found$pivot[seq_len(found$rank)], groups = groups
  )
}

# Samples' columns often overlap, as where two lack the same values. No blocks
# can mend that, so the search takes the free columns for its factors. The
# result has their D as `free_D`. NULL if there is no need, or no way.
search_overlapping <- function(request, search) {
  design <- new_coded_design(asplit(request$given + 1L, 2), request$labels)
  own <- run_information(design, request$model)
  count <- length(own$free)
  if (count == ncol(own$columns) || count + max(own$groups) == 1 ||
    count >= cpp_limits()$planned_factors) {
    return(NULL)
  }
  columns <- lapply(own$free, function(j) signif(own$columns[, j], 12))
  names(columns) <- sprintf("X%d", own$free)
  free <- lapply(columns, block_factor)
  if (max(own$groups) > 1) free$Entry <- factor(own$groups)
  has_mean <- has_intercept(request$model)
  request$labels <- lapply(free, levels)
  request$model <- parse_model(
    if (has_mean) ~. else ~ 0 + ., names(free), request$labels, names(columns)
  )
  cells <- design_codes(new_frame(free))
  request$kept$cells <- cells[0, , drop = FALSE]
  request$max_order <- 1L
  found <- search_given_points(request, cells, search)
  rows <- matching_rows(asplit(found$cells, 2), asplit(cells, 2))
  found$cells <- request$given[rows, , drop = FALSE]
  # The search has scaled each column to a range of 2.
  logs <- has_mean * sum(2 * log(vapply(columns, spread, 1) / 2))
  found$free_D <- found$D * (!found$singular) *
    exp(logs / (length(columns) + max(own$groups) - 1))
  as_singular(found, request$criterion)
}

# The `efficiency` of a plan over that of the same runs without fixed blocks and
# covariates. An intercept counts in neither. NULL for entries in whole plots.
relative_efficiency <- function(plan, model, efficiency) {
  own <- run_information(plan_factors(plan), model)
  columns <- own$columns[, own$free, drop = FALSE]
  entries <- max(own$groups)
  runs <- nrow(columns)
  if (length(plan$layout$hard) > 0) {
    if (entries > 1) {
      return(NULL)
    }
    plots <- lapply(plan$design[plan_blocks(plan)], as.integer)
    both <- whitener(plots, plan$variance_ratio)(cbind(1, columns))
    columns <- both[, -1, drop = FALSE]
    if (has_intercept(model)) columns <- qr.resid(qr(both[, 1]), columns)
  }
  # With unit contrasts, the entries' own determinant comes from their shares.
  logs <- sum(
    log(tabulate(own$groups) * entries / runs),
    determinant(crossprod(columns) / runs)$modulus
  )
  ratio <- efficiency / exp(logs / (ncol(columns) + entries - 1))
  if (isTRUE(ratio > 1 - 1e-9)) 1 else snapped(max(0, ratio, na.rm = TRUE))
}

has_relative_efficiency <- function(plan) isTRUE(plan[["D_relative"]] > 0)

describe_relative_efficiency <- function(x) {
  if (!has_relative_efficiency(x)) {
    return(NULL)
  }
  without <- c(
    if (length(plan_blocks(x)) > 0 && length(x$layout$hard) == 0) "blocks",
    if (length(x$layout$covariates) > 0) "covariates"
  )
  paste0(
    "D-efficiency for ", if (!x$estimable) "what can be fitted of ",
    "the model, relative to the same runs without ",
    paste(without, collapse = " or "), ": ", format_efficiency(x$D_relative),
    ".", if (is_assigned(x) && x$D_proved) " No other arrangement has more."
  )
}

print_balance <- function(x, factors, model) {
  used <- factors[names(factors) %in% rownames(model$powers)]
  if (is_assigned(x) && !is.null(x[["D_relative"]])) {
    variables <- design_variables(used, model$quantitative, FALSE)
    variables <- with_gaps(variables, plan_gaps(x))
    for (name in names(outer_first(as.list(x$design[plan_blocks(x)])))) {
      print_by_groups(paste("Balance by", name), variables, x$design[name])
    }
  }
  # A range may have a setting for each run.
  is_range <- names(used) %in% x$quantitative & vapply(used, function(column) {
    length(used_levels(column)) > 5
  }, NA)
  if (length(x$layout$covariates) > 0 && !all(is_range)) {
    print_by_groups(
      "Covariates by treatment", x$units[x$layout$covariates], used[!is_range]
    )
  }
}

# A row for each level of the `groups`. Counts and means differ in their scale,
# so each has a column of its own.
print_by_groups <- function(title, variables, groups, most = 30) {
  groups <- lapply(groups, droplevels)
  heads <- unlist(Map(function(own, name) {
    paste0(if (length(groups) > 1) paste0(name, "="), levels(own))
  }, groups, names(groups)), use.names = FALSE)
  is_wide <- length(heads) > 8
  parts <- Map(balance_rows, variables, names(variables), list(groups), is_wide)
  is_shown <- cumsum(vapply(parts, nrow, 1L)) <= most
  cells <- do.call(rbind, unname(parts[is_shown]))
  colnames(cells) <- if (is_wide) c("least", "most") else heads
  cat("\n")
  say(title, if (is_wide) paste(", over", big(length(heads)), "levels"), ":")
  print(t(cells), quote = FALSE, right = TRUE)
  if (!all(is_shown)) say("Not shown: ", some_of(names(parts)[!is_shown]), ".")
}

balance_rows <- function(variable, name, groups, is_wide) {
  if (is.numeric(variable)) {
    means <- unlist(lapply(groups, function(own) {
      tapply(variable, own, mean, na.rm = TRUE)
    }))
    if (is_wide) means <- range(means, na.rm = TRUE)
    # To about a thousandth of the range.
    digits <- max(0, 2 - floor(log10(spread(stats::na.omit(variable)))))
    shown <- formatC(round(means, digits) + 0, digits = digits, format = "f")
    return(matrix(shown, 1, dimnames = list(paste(name, "(mean)"), NULL)))
  }
  counts <- do.call(cbind, lapply(groups, function(own) {
    unclass(table(variable, own, useNA = "ifany"))
  }))
  if (nrow(counts) > 8) {
    shown <- if (is_wide) {
      range(counts)
    } else {
      apply(counts, 2, function(own) {
        paste(unique(range(own)), collapse = " to ")
      })
    }
    label <- paste0(name, " (runs of each of ", big(nrow(counts)), ")")
    return(matrix(as.character(shown), 1, dimnames = list(label, NULL)))
  }
  labels <- paste(name, "=", rownames(counts))
  if (is_wide) counts <- t(apply(counts, 1, range))
  matrix(as.character(counts), nrow(counts), dimnames = list(labels, NULL))
}
