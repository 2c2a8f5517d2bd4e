# select_runs() beside AlgDesign's optFederov(), on real and random candidates.

candidate_tables <- function() {
  case <- function(table, runs, model, criterion = "D") {
    model <- stats::as.formula(model, globalenv())
    list(table = table, runs = runs, model = model, criterion = criterion)
  }
  data <- function(name, package, columns) {
    if (requireNamespace(package, quietly = TRUE)) {
      table <- as.data.frame(getExportedValue(package, name))[columns]
      droplevels(stats::na.omit(table))
    }
  }
  random <- function(rows, columns, draw = stats::runif) {
    as.data.frame(matrix(draw(rows * columns), rows))
  }
  grid <- function(settings, columns) expand.grid(rep(list(settings), columns))
  mixed <- function(rows, ...) {
    labels <- lapply(c(...), function(s) factor(sample(s, rows, TRUE)))
    data.frame(random(rows, 3), F = labels, fix.empty.names = FALSE)
  }
  blends <- function(parts, steps) {
    table <- grid(0:steps, parts - 1)
    table$Rest <- steps - rowSums(table)
    table[table$Rest >= 0, ] / steps
  }
  diamonds <- data("diamonds", "ggplot2", c(1:3, 5:7))
  cases <- list(
    iris = case(datasets::iris, 16, "~ ."),
    airquality = case(data("airquality", "datasets", 1:4), 20, "~ .^2", "A"),
    crabs = case(data("crabs", "MASS", -3), 24, "~ .", "I"),
    Boston = case(data("Boston", "MASS", 1:13), 24, "~ ."),
    biopsy = case(data("biopsy", "MASS", 2:10), 15, "~ .", "A"),
    quakes = case(datasets::quakes, 30, "~ quad(.)"),
    quakes = case(datasets::quakes, 30, "~ quad(.)", "I"),
    MathAchieve = case(data("MathAchieve", "nlme", 2:6), 24, "~ .^2"),
    flchain = case(data("flchain", "survival", c(1:2, 4:5, 7)), 20, "~ .", "I"),
    nafld1 = case(data("nafld1", "survival", 2:6), 24, "~ .^2"),
    nafld1 = case(data("nafld1", "survival", 2:6), 24, "~ .^2", "A"),
    diamonds = case(diamonds, 30, "~ ."),
    diamonds = case(diamonds, 30, "~ .", "I"),
    uniform = case(random(100, 4), 20, "~ quad(.)"),
    normal = case(random(200, 10, stats::rnorm), 24, "~ ."),
    skewed = case(random(1000, 6, stats::rexp), 40, "~ .^2", "A"),
    `2^11` = case(grid(c(-1, 1), 11), 14, "~ ."),
    `3^6` = case(grid(-1:1, 6), 34, "~ quad(.)"),
    `3^7` = case(grid(-1:1, 7), 40, "~ quad(.)", "I"),
    blends = case(blends(5, 10), 20, "~ 0 + .^2"),
    mixed = case(mixed(5000, 3, 4), 48, "~ .^2"),
    uniform = case(random(10000, 4), 20, "~ quad(.)"),
    uniform = case(random(10000, 8), 200, "~ ."),
    normal = case(random(10000, 20, stats::rnorm), 30, "~ .", "A"),
    `5^6` = case(grid(-2:2, 6), 40, "~ quad(.)"),
    blends = case(blends(6, 15), 30, "~ 0 + .^2", "I"),
    mixed = case(mixed(30000, 2, 5), 24, "~ .", "I"),
    uniform = case(random(100000, 5), 30, "~ quad(.)"),
    normal = case(random(100000, 10, stats::rnorm), 16, "~ ."),
    uniform = case(random(100000, 3), 15, "~ quad(.)", "A")
  )
  Filter(function(own) !is.null(own$table), cases)
}

# Coded as ?design_efficiency has it, so that both tools have one criterion.
candidate_matrix <- function(case) {
  table <- case$table
  has_mean <- !grepl("0 +", deparse1(case$model), fixed = TRUE)
  for (name in names(table)) {
    x <- table[[name]]
    if (is.factor(x)) {
      table[[name]] <- factor(x, ordered = FALSE)
      stats::contrasts(table[[name]]) <-
        stats::contr.poly(nlevels(x)) * sqrt(nlevels(x))
    } else if (has_mean) {
      table[[name]] <- 2 * (x - min(x)) / diff(range(x)) - 1
    }
  }
  squares <- paste0("I(", names(table), "^2)", collapse = " + ")
  text <- sub("quad(.)", paste(".^2 +", squares), deparse1(case$model),
    fixed = TRUE
  )
  stats::model.matrix(stats::as.formula(text), table)
}

# Greater is better.
chosen_merit <- function(columns, rows, criterion) {
  information <- crossprod(columns[rows, ])
  switch(criterion,
    D = exp(determinant(information)$modulus[[1]] / ncol(columns)),
    A = 1 / sum(diag(solve(information))),
    I = 1 / sum(solve(information) * crossprod(columns))
  )
}

federov_calls <- function(case, columns) {
  table <- stats::setNames(
    as.data.frame(columns), paste0("X", seq_len(ncol(columns)))
  )
  calls <- Filter(length, replicate(5, simplify = FALSE, {
    first_peer_design(function() {
      AlgDesign::optFederov(~ 0 + ., table, case$runs,
        criterion = case$criterion
      )$rows
    })
  }))
  list(
    seconds = vapply(calls, `[[`, 1, "seconds"),
    merits = vapply(calls, function(call) {
      chosen_merit(columns, call$found, case$criterion)
    }, 1)
  )
}

candidate_row <- function(case, name, columns = candidate_matrix(case),
                          theirs = federov_calls(case, columns)) {
  arguments <- c(unname(case), planner = aberration::select_runs)
  merit <- function(plan) chosen_merit(columns, plan$rows, case$criterion)
  ours <- do.call(timed_plan, arguments)
  usual <- stats::median(theirs$merits) * (1 - 1e-9)
  is_large <- nrow(columns) >= 10000
  reach <- if (!is.na(usual)) {
    seconds_to_reach(arguments, function(plan) merit(plan) >= usual)
  }
  gain <- round(merit(ours$plan) / max(theirs$merits, 0) - 1, 9) + 0
  c(
    table = name, rows = nrow(columns), parameters = ncol(columns),
    runs = case$runs, criterion = case$criterion,
    ours = show_time(ours$seconds),
    `gain on the best of five` = paste0(
      sprintf("%+.2f%%", 100 * gain), if (gain < 0) " (missed)"
    ),
    `one call` = show_time(stats::median(theirs$seconds)[!is.na(usual)]),
    `speed-up to its value` =
      show_ratio(stats::median(theirs$seconds) / reach, 5 * is_large)
  )
}

candidate_plans <- function() {
  cases <- candidate_tables()
  if (requireNamespace("AlgDesign", quietly = TRUE)) {
    show_table("Candidates", Map(candidate_row, cases, names(cases)))
  }
}
