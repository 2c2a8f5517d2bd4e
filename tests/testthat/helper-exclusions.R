# A random request whose `exclude` names the layout. `is_banned()` judges the
# rows of any table by evaluating the rule on them.
local_request <- function(is_tiny = FALSE) {
  levels <- list(A = 1:2, B = seq_len(pick(2:3)))
  if (!is_tiny) levels$C <- c(10, 20, 30)
  size <- if (is_tiny) 3 else pick(c(8, 12))
  blocks <- pick(list(
    data.frame(U = rep(1:2, each = size), V = 1 + seq_len(2 * size) %% 2),
    expand.grid(U = 1:2, V = seq_len(size)),
    data.frame(U = sample(rep(1:2, size))),
    if (!is_tiny) list(U = 2, V = size / 2) else list(U = 2),
    if (!is_tiny) list(U = size / 2) else list(U = 3)
  ))
  term <- function(name, settings) {
    paste(name, pick(c("==", "==", "!=")), pick(settings))
  }
  rules <- replicate(pick(1:3), paste(collapse = " & ", c(
    term(pick(names(blocks)), 1:2),
    vapply(sample(names(levels), pick(1:2)), function(name) {
      term(name, levels[[name]])
    }, "")
  )))
  exclude <- stats::reformulate(paste0("(", paste(rules, collapse = "|"), ")"))
  list(
    arguments = list(
      levels = levels, runs = 2 * size, blocks = blocks, exclude = exclude,
      criterion = pick(c("D", "A", "I")), effort = 0.05
    ),
    is_banned = function(table) {
      eval(exclude[[2]], lapply(table, function(column) {
        as.numeric(as.character(column))
      }))
    }
  )
}

local_plan <- function(arguments) {
  tryCatch(do.call(plan_for, arguments), aberration_error = function(error) {
    causes <- "forbids every run|hard factor|whole plot|model has . param"
    if (!grepl(causes, error$message)) stop(error)
  })
}

expect_best_in_units <- function() {
  request <- local_request(TRUE)
  arguments <- request$arguments
  plan <- local_plan(arguments)
  if (is.null(plan)) {
    return(NULL)
  }
  units <- as.data.frame(plan)[names(arguments$blocks)]
  points <- expand.grid(lapply(arguments$levels, factor))
  allowed <- lapply(seq_len(nrow(units)), function(run) {
    which(!request$is_banned(c(points, units[run, , drop = FALSE])))
  })
  columns <- ref_columns(points, ~.)
  weights <- ref_weights(nrow(units), as.list(units))
  moments <- ref_moments(points, ~., character(), unique(unlist(allowed)))
  designs <- as.matrix(expand.grid(allowed))
  cells <- do.call(paste, units)
  for (run in which(duplicated(cells))) {
    first <- match(cells[[run]], cells)
    designs <- designs[designs[, first] <= designs[, run], , drop = FALSE]
  }
  if (nrow(designs) > 3000) {
    return(NULL)
  }
  best <- max(apply(designs, 1, function(own) {
    switch(plan$criterion,
      D = ref_d(columns[own, ], weights),
      A = ref_a(columns[own, ], weights),
      I = 1 / ref_i(columns[own, ], weights, moments)
    )
  }))
  case <- paste(deparse(arguments), collapse = "")
  testthat::expect_false(any(request$is_banned(plan$design)), label = case)
  sign <- if (plan$criterion == "I") -1 else 1
  testthat::expect_equal(plan$value^sign, best, label = case)
  plan
}

expect_obeyed_in_units <- function() {
  request <- local_request()
  arguments <- c(request$arguments, pick(list(
    list(), list(hard = stats::setNames(
      list("B"), utils::tail(names(request$arguments$blocks), 1)
    )),
    list(quantitative = "C", model = ~ . + I(C^2)), list(model = ~ A + C),
    list(keep = data.frame(A = 1:2, B = 1, C = 30, U = 2:1))
  )))
  plan <- local_plan(arguments)
  if (is.null(plan)) {
    return(NULL)
  }
  case <- paste(deparse(arguments), collapse = "")
  is_banned <- request$is_banned(plan$design)
  testthat::expect_identical(which(is_banned), plan$outside, label = case)
  sheet <- quietly(run_sheet(plan, 1))
  testthat::expect_setequal(
    sheet$Std[request$is_banned(sheet)], plan$outside
  )
  again <- quietly(run_sheet(sheet, 2))
  testthat::expect_identical(
    sum(request$is_banned(again)), sum(is_banned), label = case
  )
  plan
}
