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
