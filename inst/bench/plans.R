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
    `1 thread` = show_time(times[[1]]), `2 threads` = show_time(times[[2]])
  )
}

default_plans <- function() {
  show_table("Plans", list(
    plan_row(27, rep(3, 13)), plan_row(36, rep(2:3, 3)),
    plan_row(72, rep(2:4, c(4, 2, 1))), plan_row(72, rep(2:4, c(4, 5, 1))),
    plan_row(144, rep(2:4, c(3, 5, 2))), plan_row(400, rep(5, 8)),
    plan_row(2000, rep(2, 200))
  ))
}
