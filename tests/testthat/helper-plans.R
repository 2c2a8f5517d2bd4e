# Plans of any size, without their notes on runs and estimability.
plan_for <- function(...) {
  withCallingHandlers(
    quietly(find_design(...)),
    aberration_warning = function(warning) invokeRestart("muffleWarning")
  )
}

bakery <- list(
  Yeast = c("dry", "fresh"), Heat = c(240, 200, 220),
  Flour = c("wheat", "rye", "spelt")
)

has_main_effects <- function(codes, levels) {
  dummies <- lapply(seq_along(levels), function(j) {
    outer(codes[, j], seq_len(levels[[j]]) - 1, `==`)
  })
  qr(do.call(cbind, dummies))$rank == 1 + sum(levels - 1)
}

# The largest t for which any t columns show all combinations equally often.
ref_strength <- function(codes, levels, most = 5) {
  is_even <- function(set) {
    cells <- codes[, set, drop = FALSE] %*%
      cumprod(c(1, levels[set]))[seq_along(set)]
    counts <- tabulate(cells + 1, prod(levels[set]))
    all(counts == counts[[1]])
  }
  for (t in seq_len(min(most, length(levels)))) {
    if (!all(combn(length(levels), t, is_even))) {
      return(t - 1)
    }
  }
  min(most, length(levels))
}

# For each row of `counts`, which says how often each point is run: n^2 times
# the word counts that a plan minimises, in turn. A block is the last factor.
ref_aims <- function(counts, levels, blocked) {
  points <- ref_points(levels)
  order <- rowSums(points > 0)
  has_block <- blocked & points[, length(levels)] > 0 & order > 2
  values <- apply(points, 1, ref_values, codes = points, levels = levels)
  words <- rowsum(t(Mod(counts %*% values)^2), 2 * order + has_block)
  round(t(words[-1, , drop = FALSE]))
}

point_counts <- function(codes, levels) {
  places <- cumprod(c(1, levels))[seq_along(levels)]
  t(tabulate(codes %*% places + 1, prod(levels)))
}

# The aims of all designs that add `runs` allowed points to the `kept` codes,
# best first, and the best of those that estimate the main effects if any do.
ref_plans <- function(levels, runs, blocked, is_allowed, kept) {
  points <- ref_points(levels)
  allowed <- which(is_allowed(points))
  chosen <- combn(length(allowed) + runs - 1, runs) - seq_len(runs) + 1
  counts <- t(apply(chosen, 2, function(own) {
    tabulate(allowed[own], nrow(points))
  })) + point_counts(kept, levels)[rep(1, ncol(chosen)), ]
  if (blocked) {
    sizes <- t(rowsum(t(counts), points[, length(levels)]))
    counts <- counts[rowSums(sizes != sizes[, 1]) == 0, , drop = FALSE]
  }
  aims <- ref_aims(counts, levels, blocked)
  ranked <- do.call(order, asplit(aims, 2))
  usable <- if (runs + nrow(kept) > sum(levels - 1)) {
    Find(function(i) {
      has_main_effects(points[counts[i, ] > 0, , drop = FALSE], levels)
    }, ranked)
  }
  list(least = aims[ranked[[1]], ], best = aims[c(usable, ranked)[[1]], ])
}

# Draws a tiny request with the given constraints, and checks its plan against
# all designs. `most` bounds their number.
expect_brute_force <- function(constraints, most = 20000) {
  repeat {
    levels <- sample(c(2, 2, 2, 3, 3, 4), sample(2:4, 1), TRUE)
    blocks <- if ("blocks" %in% constraints) sample(c(2, 2, 3), 1) else 1
    all_levels <- c(levels, if (blocks > 1) blocks)
    kept <- if ("keep" %in% constraints) sample(4, 1) else 0
    added <- sample(2:9, 1)
    size <- choose(prod(all_levels) + added - 1, added)
    if (size > 50 && size <= most && (kept + added) %% blocks == 0) break
  }
  runs <- kept + added
  banned <- if ("exclude" %in% constraints) random_codes(1, levels[1:2])
  is_allowed <- function(codes) {
    !(codes[, 1] %in% banned[1] & codes[, 2] %in% banned[2])
  }
  points <- ref_points(levels)
  keep <- points[sample(which(is_allowed(points)), kept, TRUE), , drop = FALSE]
  plan <- plan_for(
    lapply(levels, function(s) seq_len(s) - 1), runs, blocks,
    exclude = if (!is.null(banned)) ~ X1 == banned[1] & X2 == banned[2],
    keep = if (kept > 0) keep
  )
  if (blocks > 1) keep <- cbind(keep, (seq_len(kept) - 1) %/% (runs / blocks))
  expected <- ref_plans(all_levels, added, blocks > 1, is_allowed, keep)
  codes <- codes_of(plan$design)
  aims <- ref_aims(point_counts(codes, all_levels), all_levels, blocks > 1)[1, ]
  case <- paste(runs, "runs,", toString(all_levels), toString(constraints))
  testthat::expect_identical(aims, expected$best, label = case)
  testthat::expect_true(
    all(is_allowed(codes)) && all(codes[seq_len(kept), ] == keep)
  )
  testthat::expect_identical(
    plan$estimable, has_main_effects(codes, all_levels)
  )
  proved <- plan$optimal | as.numeric(names(aims)) %/% 2 <= plan$proved
  testthat::expect_identical(aims[proved], expected$least[proved], label = case)
  if (!is.null(plan$gap)) {
    open <- as.character(2 * plan$gap$order + plan$gap$with_block)
    testthat::expect_lte(plan$gap$bound * runs^2, expected$least[[open]] + 1e-9)
  }
  plan
}

# Three factors whose labels a reader or a spreadsheet could take for something
# else. Those of one factor mostly come from one family.
awkward_settings <- function() {
  families <- list(
    c("01", "1", "1.0", "+1", "1e0", "1.", " 1", "1.10", "1.1", "-0", "0"),
    c("a", "A", "a.", " a", "a ", "'a", "a b", "a  b", "\u00e1", "\uff41"),
    c("NA", "N/A", "NaN", "NULL", "#N/A", "nan", "TRUE", "true", "Inf", "T"),
    c("1,5", "1.5", "1,000", "1.000", "1000", "1,000.5", "1 000", "1;5", "5%"),
    c("-N", "+N", "=A1", "@x", "-", "+", "--", "\u2212", "(1)", "'", "'=b"),
    c("1-2", "1/2", "3:1", "Mar-1", "SEPT2", "2026-03-01", "1 pm", "$5"),
    c("x\"y", "\"", "x\ty", "x\ny", "# x", "x|y", "Run", "<b>&", "_x0041_")
  )
  pools <- c(families, list(unlist(families)))
  lapply(c(P = 2, Q = 3, R = 4), function(count) {
    sample(sample(pools, 1)[[1]], count)
  })
}

awkward_sheet <- function(settings) {
  run_sheet(find_design(settings, 12, effort = 0.001), seed = 1)
}

# The D-efficiency of the main effects. A block is the last column.
ref_efficiency <- function(design, blocked = FALSE) {
  columns <- lapply(design, function(column) {
    s <- nlevels(column)
    stats::contr.poly(s)[column, , drop = FALSE] * sqrt(s)
  })
  x <- cbind(1, do.call(cbind, columns))
  if (blocked) {
    factors <- do.call(cbind, utils::head(columns, -1))
    x <- qr.resid(qr(cbind(1, columns[[length(columns)]])), factors)
  }
  max(det(crossprod(x) / nrow(x)), 0)^(1 / ncol(x))
}
