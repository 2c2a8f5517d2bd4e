# The time and memory of large plans from given units, with their printouts.

unit_row <- function(case, planner, ...) {
  call <- function(own) {
    utils::capture.output(print(do.call(own$planner, own$arguments)))
  }
  own <- list(planner = planner, arguments = list(...))
  seconds <- system.time(suppressMessages(call(own)))[["elapsed"]]
  c(
    request = case, time = show_time(seconds),
    `peak MB` = peak_megabytes(call, own)
  )
}

unit_plans <- function() {
  samples <- data.frame(
    Sample = paste0("s", 1:1000), Age = stats::rnorm(1000, 50, 12),
    Sex = sample(c("f", "m"), 1000, TRUE), Site = sample(letters, 1000, TRUE)
  )
  plots <- data.frame(Entry = paste0("e", c(1:900, 1:180, rep(901:904, 30))))
  points <- as.data.frame(matrix(stats::runif(1e6), 1e5))
  quadratic <- stats::as.formula("~ quad(.)", globalenv())
  trial <- function(entries) list(Rep = 3, Block = entries / 10)
  show_table("Large plans from given units", list(
    unit_row("1,000 samples in 12 plates", assign_blocks, samples, 12),
    unit_row("900 entries and 4 checks", assign_blocks, plots, 30),
    unit_row("1,000 entries x 3", find_design, 1000, 3000, trial(1000)),
    unit_row("2,000 entries x 3", find_design, 2000, 6000, trial(2000)),
    unit_row(
      "80 of 100,000 rows, model matrix of 50 MB", select_runs, points, 80,
      quadratic
    )
  ))
}
