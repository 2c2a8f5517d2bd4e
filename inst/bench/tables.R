# A million runs of ten factors: "bare", with run numbers and a "response", or
# as a run "sheet" with its description.
table_file <- function(runs, kind) {
  settings <- list(
    c(-1, 1), c("low", "mid", "high"), c(150, 175, 200), 0:1, 1:4,
    c("steel", "glass"), c(0.5, 1.5), 1:3, 0:1, 1:5
  )
  table <- lapply(settings, sample, runs, TRUE)
  names(table) <- LETTERS[seq_along(table)]
  response <- round(stats::rnorm(runs, 50, 10), 4)
  path <- tempfile(fileext = ".csv")
  if (kind == "sheet") {
    sheet <- run_sheet(as_coded_design(data.frame(table)), 1)
    return(write_run_sheet(cbind(sheet, Yield = response), path))
  }
  if (kind == "response") {
    table <- c(list(Run = seq_len(runs)), table, list(Yield = response))
  }
  utils::write.csv(table, path, row.names = FALSE)
  path
}

reading_row <- function(case, kind) {
  paths <- lapply(c(1e5, 1e6), table_file, kind)
  on.exit(unlink(paths))
  read <- function(path) suppressMessages(read_design(path))
  must_agree(
    case, gwlp(read(paths[[1]])),
    gwlp(utils::read.csv(paths[[1]])[LETTERS[1:10]])
  )
  ours <- vapply(paths, function(path) our_seconds(function() read(path)), 1)
  peer <- seconds_of(function() utils::read.csv(paths[[2]]))
  c(
    case = case, `read.csv()` = show_time(peer),
    `read_design()` = show_time(ours[[2]]),
    `ours over theirs` = show_ratio(ours[[2]] / peer),
    `over a tenth of the runs` = show_ratio(ours[[2]] / ours[[1]])
  )
}

# Every fifth column is a copy or a label of earlier ones.
wide_table <- function(runs, count) {
  table <- lapply(rep_len(2:6, count), sample, runs, TRUE)
  for (j in seq(5, count, by = 5)) {
    table[[j]] <- table[[j - 1]] + 10 * table[[j - 2]] * (j %% 2)
  }
  data.frame(table, Yield = stats::rnorm(runs)) |>
    stats::setNames(c(paste0("Setting", seq_len(count)), "Yield"))
}

large_tables <- function() {
  show_table("Reading a million runs", list(
    reading_row("10 factors", "bare"),
    reading_row("with run numbers and a response", "response"),
    reading_row("a run sheet with its description", "sheet")
  ))
  show_table("Roles in 1,000 runs", lapply(c(20, 200), function(count) {
    table <- wide_table(1000, count)
    seconds <- our_seconds(function() suppressMessages(as_coded_design(table)))
    c(columns = count, time = show_time(seconds))
  }))
  survey <- random_design(32000, c(250, 136, 32, 4, rep(2, 6)))
  calls <- alist(gwlp(x, 2), projections(x, 2), assess_design(x))
  show_table("A survey of 32,000 runs", lapply(calls, function(call) {
    seconds <- our_seconds(function() eval(call, list(x = survey)))
    c(call = paste0("`", deparse(call), "`"), time = show_time(seconds))
  }))
}
