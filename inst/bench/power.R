# design_power() beside a simulation of the analysis that plans advise.

# A run sheet of a random request. Half are full factorials in replicates. The
# others have sizes that no factorial fits, and may have lost runs.
random_plots <- function(kind, is_orthogonal) {
  settings <- list(c(10, 20), c("a", "b"), c(1, 2, 3), c("a", "b", "c"))
  factors <- stats::setNames(sample(settings, 3, TRUE), c("W", "S", "A"))
  counts <- lengths(factors)
  pick <- function(choices) choices[[sample(length(choices), 1)]]
  plots <- if (is_orthogonal) counts[["W"]] * pick(2:4) else pick(6:10)
  size <- function(name) if (is_orthogonal) counts[[name]] else pick(2:4)
  request <- switch(kind,
    split = list(
      blocks = data.frame(Plot = rep(seq_len(plots), size("S") * size("A"))),
      hard = list(Plot = "W")
    ),
    `split-split` = {
      units <- expand.grid(
        Run = seq_len(size("A")), Sub = seq_len(size("S")), Plot = 1:plots
      )
      units$Sub <- as.integer(interaction(units$Sub, units$Plot))
      list(blocks = units[c("Plot", "Sub")], hard = list(Plot = "W", Sub = "S"))
    },
    strip = {
      columns <- if (is_orthogonal) counts[["S"]] * pick(2:3) else pick(5:8)
      if (is_orthogonal) factors$A <- NULL
      list(
        blocks = expand.grid(Row = seq_len(plots), Column = seq_len(columns)),
        hard = list(Row = "W", Column = "S")
      )
    }
  )
  sheet <- run_sheet(find_design(
    factors, nrow(request$blocks), request$blocks,
    model = pick(c(~., ~ .^2, ~ quad(.))), hard = request$hard,
    quantitative = TRUE, variance_ratio = pick(c(0.5, 1, 1, 2, 4)), effort = 0.1
  ), seed = 1)
  lost <- if (is_orthogonal) 0 else pick(0:3)
  sheet[sort(sample(nrow(sheet), nrow(sheet) - lost)), ]
}

# The runs' means, with an effect of 2 in each term. Each has the pattern that
# generalized least squares finds hardest, by dense matrices.
hardest_means <- function(sheet, fit, variance) {
  columns <- stats::model.matrix(fit)
  whiten <- function(x) backsolve(chol(variance), x, transpose = TRUE)
  frame <- stats::model.frame(fit)
  members <- attr(stats::terms(fit), "factors")
  patterns_of <- function(column) {
    if (!is.factor(column)) {
      return(cbind(as.vector(column)))
    }
    utils::combn(levels(column), 2, function(pair) {
      (column == pair[[1]]) - (column == pair[[2]])
    })
  }
  rowSums(vapply(seq_len(ncol(members)), function(term) {
    parts <- lapply(frame[rownames(members)[members[, term] > 0]], patterns_of)
    patterns <- Reduce(function(left, right) {
      do.call(cbind, lapply(asplit(right, 2), function(own) c(own) * left))
    }, parts)
    others <- whiten(columns[, attr(columns, "assign") != term])
    patterns[, which.min(colSums(qr.resid(qr(others), whiten(patterns))^2))]
  }, numeric(nrow(sheet))))
}

simulated_power <- function(sheet, effect, times) {
  layout <- attr(sheet, "experiment")$layout
  variance <- diag(nrow(sheet))
  for (name in names(layout$blocks)) {
    variance <- variance +
      layout$variance_ratio * outer(sheet[[name]], sheet[[name]], `==`)
  }
  fit_to <- function(means) {
    sheet$y <- means + drop(stats::rnorm(nrow(sheet)) %*% chol(variance))
    suppressWarnings(suppressMessages(fit_experiment(sheet, "y")))
  }
  means <- effect / 2 * hardest_means(sheet, fit_to(0), variance)
  found <- replicate(times, stats::anova(fit_to(means))[["Pr(>F)"]] < 0.05)
  rowMeans(found)
}

power_by_simulation <- function(times = 1000, seed = 0) {
  cases <- expand.grid(
    kind = c("split", "split-split", "strip"), is_orthogonal = c(TRUE, FALSE),
    copy = 1:5, stringsAsFactors = FALSE
  )
  terms <- do.call(rbind, parallel::mclapply(seq_len(nrow(cases)), function(i) {
    set.seed(seed + i)
    sheet <- suppressMessages(
      random_plots(cases$kind[[i]], cases$is_orthogonal[[i]])
    )
    effect <- sample(c(1, 2, 3), 1)
    found <- as.data.frame(suppressMessages(design_power(sheet, NULL, effect)))
    data.frame(
      case = i, cases[i, 1:2], found, runs = nrow(sheet), row.names = NULL,
      ratio = attr(sheet, "experiment")$layout$variance_ratio,
      simulated = simulated_power(sheet, effect, times)
    )
  }, mc.cores = if (.Platform$OS.type == "unix") 2 else 1))
  terms <- terms[terms$error_df >= 3, ]
  misses <- terms[abs(terms$power - terms$simulated) > 0.05, ]
  if (nrow(misses) > 0) print(misses, digits = 3, row.names = FALSE)
  groups <- split(terms, list(terms$is_orthogonal, terms$kind))
  show_table("Power beside simulation", lapply(groups, function(own) {
    errors <- own$power - own$simulated
    c(
      layout = own$kind[[1]],
      factorial = if (own$is_orthogonal[[1]]) "full" else "no",
      plans = length(unique(own$case)), terms = nrow(own),
      `mean difference` = sprintf("%.3f", mean(errors)),
      `largest difference` = sprintf("%.3f", max(abs(errors))),
      `over 0.05` = sum(abs(errors) > 0.05)
    )
  }))
}

power_times <- function() {
  runs <- as.data.frame(replicate(6, sample(c(-1, 0, 1), 500, TRUE)))
  in_plots <- function(groups) sample(c(-1, 0, 1), max(groups), TRUE)[groups]
  layouts <- list(
    `100 plots` = list(rep(1:100, 5), 1:500),
    `125 plots in 250 subplots` = list(rep(1:125, 4), rep(1:250, 2)),
    `25 rows by 20 columns` = list(rep(1:25, 20), rep(1:20, each = 25))
  )
  show_table("Power for 500 runs", Map(function(groups, name) {
    runs[c("P", "Q", "V1", "V2")] <- c(groups, lapply(groups, in_plots))
    seconds <- our_seconds(function() {
      design_power(runs, ~ quad(V1, V2, V3, V4, V5, V6) + Error(P + Q),
        quantitative = TRUE
      )
    })
    c(layout = name, time = show_time(seconds))
  }, layouts, names(layouts)))
}
