plan_row <- function(runs, levels) {
  seconds <- function(threads) {
    previous <- options(aberration.threads = threads)
    on.exit(options(previous))
    system.time(plans[[threads]] <<- suppressMessages(
      find_design(levels, runs)
    ))[["elapsed"]]
  }
  plans <- list()
  times <- vapply(1:2, seconds, 1)
  stopifnot(identical(plans[[1]], plans[[2]]))
  plan <- plans[[2]]
  first <- plan$strength + 1
  c(
    runs = runs,
    levels = show_levels(levels),
    `first word count` = paste0(
      "A", first, " = ", format(signif(plan$gwlp[[first]], 4), big.mark = ",")
    ),
    proved = if (plan$optimal) "all" else paste0("to A", plan$proved),
    `1 thread` = show_time(times[[1]]), `2 threads` = show_time(times[[2]]),
    `2 threads over 1` = show_ratio(times[[1]] / times[[2]]),
    `peak MB` = peak_megabytes(
      function(size) find_design(size$levels, size$runs, effort = 0.1),
      list(levels = levels, runs = runs)
    )
  )
}

default_plans <- function() {
  show_table("Plans", list(
    plan_row(36, rep(2:3, 3)), plan_row(72, rep(2:4, c(4, 2, 1))),
    plan_row(100, rep(2:5, c(6, 4, 2, 2))), plan_row(400, rep(5, 8)),
    plan_row(1000, rep(2:5, c(6, 4, 2, 2))), plan_row(2000, rep(2, 200))
  ))
}

limit_row <- function(case, ...) {
  arguments <- list(...)
  overruns <- vapply(c(0.5, 3), function(limit) {
    timed <- do.call(timed_plan, c(arguments, effort = 100, time_limit = limit))
    timed$seconds - limit
  }, 1)
  c(
    request = case, `seconds over the limit` = round(max(overruns), 2),
    `peak MB` = peak_megabytes(
      function(own) suppressWarnings(do.call(find_design, own)),
      c(arguments, time_limit = 8)
    )
  )
}

time_limits <- function() {
  pairs <- stats::as.formula("~ .^2", globalenv())
  show_table("Time limits and memory", list(
    limit_row("2000 x 2\\^200", rep(2, 200), 2000),
    limit_row("2000 x 200 of 2 to 9 levels", rep(2:9, 25), 2000),
    limit_row("1728 x 200 of 2 to 6 levels", rep(c(2:4, 6), 50), 1728),
    limit_row("2000 x 2\\^31, all pairs", rep(2, 31), 2000, model = pairs),
    limit_row("3\\^4 in 288 blocks", rep(3, 4), 864, 288),
    limit_row("250 entries in 1,000 pairs", 250, 2000, 1000),
    limit_row("2\\^12 in 1,000 pairs, by I", rep(2, 12), 2000, 1000,
      criterion = "I"
    )
  ))
}
