# records.csv has the least GWLP that other free tools give on each request, to
# seven digits or decimals or, in Xu's tables, to three digits.

# -1, 0 or 1, as our GWLP is less than the record, equal or greater.
versus_record <- function(ours, record, digits = 7) {
  record <- record[cumsum(is.na(record)) == 0]
  ours <- c(ours, numeric(length(record)))[seq_along(record)]
  slack <- pmax(10^(floor(log10(record)) - digits + 1), 1e-7 * (record > 0))
  first <- which(abs(ours - record) > slack)[1]
  if (is.na(first)) 0 else sign(ours[[first]] - record[[first]])
}

# The sign of the first difference beyond rounding.
first_difference <- function(ours, theirs) {
  is_other <- abs(ours - theirs) > 1e-9 * pmin(1e3, abs(theirs))
  c(sign(ours - theirs)[is_other], 0)[[1]]
}

record_words <- function(request) {
  unlist(request[paste0("A", 1:5)], use.names = FALSE)
}

versus_request <- function(ours, request) {
  digits <- if (request$source == "Xu") 3 else 7
  versus_record(ours, record_words(request), digits)
}

strength_in <- function(words) sum(cumsum(words != 0) == 0, na.rm = TRUE)

show_words <- function(words) {
  words <- utils::head(words[!is.na(words)], 5)
  paste(signif(words, 4), collapse = ", ")
}

# The `plan` and its `seconds`. It also runs in a fresh process.
timed_plan <- function(levels, runs, ..., planner = aberration::find_design) {
  seconds <- system.time(gcFirst = FALSE, plan <- suppressWarnings(
    suppressMessages(planner(levels, runs, ...))
  ))[["elapsed"]]
  list(plan = plan, seconds = seconds)
}

# A row of a data frame. `request` has `runs`, `levels`, `source` and A1 to A5.
meet_record <- function(request, ...) {
  record <- record_words(request)
  timed <- timed_plan(parse_levels(request$levels), request$runs, ...)
  plan <- timed$plan
  words <- unname(gwlp(plan$design))
  first <- min(strength_in(record) + 1, sum(!is.na(record)), length(words))
  versus <- versus_request(words, request)
  data.frame(
    request[c("runs", "levels", "source")],
    record = show_words(record), ours = show_words(words),
    outcome = c("beaten", "matched", "missed")[versus + 2],
    weaker = strength_in(words) < min(strength_in(record), length(words)),
    ratio = signif(words[[first]] / record[[first]], 3),
    seconds = round(timed$seconds, 2), method = plan$method,
    proved = if (plan$optimal) "all" else paste0("to A", plan$proved),
    tie = plan$tie_proved
  )
}

meet_records <- function(requests, ...) {
  rows <- lapply(split(requests, seq_len(nrow(requests))), meet_record, ...)
  do.call(rbind, rows)
}

show_frame <- function(title, frame) {
  cells <- lapply(frame, as.character)
  show_table(title, lapply(seq_len(nrow(frame)), function(i) {
    vapply(cells, `[[`, "", i)
  }))
}

tally_row <- function(case, results) {
  count <- function(outcome) sum(results$outcome == outcome)
  c(
    case = case, requests = nrow(results), beaten = count("beaten"),
    matched = count("matched"), missed = count("missed"),
    `lower strength` = sum(results$weaker),
    `GWLP proved` = sum(results$proved == "all"),
    `tie proved` = sum(results$tie),
    `median time` = show_time(stats::median(results$seconds)),
    longest = show_time(max(results$seconds))
  )
}

read_records <- function(bench_folder, file = "records.csv") {
  utils::read.csv(
    file.path(bench_folder, file),
    colClasses = c(levels = "character")
  )
}

# With RESULTS naming a file, the data for the vignette's plot go there.
against_records <- function(bench_folder) {
  results <- meet_records(read_records(bench_folder))
  show_frame("Each record", results)
  show_table("Records", list(tally_row("default seed", results)))
  if (nzchar(Sys.getenv("RESULTS"))) {
    plotted <- results[c("runs", "levels", "source", "outcome", "ratio")]
    utils::write.csv(plotted, Sys.getenv("RESULTS"), row.names = FALSE)
  }
}

# More effort never gives a worse design, so only a short search that misses
# needs the default. `attempt` takes the effort.
briefly_first <- function(effort, attempt, is_miss) {
  result <- attempt(effort)
  if (is_miss(result)) attempt(1) else result
}

meet_briefly <- function(records, ...) {
  rows <- lapply(split(records, seq_len(nrow(records))), function(record) {
    briefly_first(
      0.1, function(effort) meet_record(record, effort = effort, ...),
      function(row) row$outcome == "missed"
    )
  })
  do.call(rbind, rows)
}

seed_row <- function(case, records, seed = 1) {
  results <- meet_briefly(records, seed = seed, time_limit = Inf)
  missed <- results[results$outcome == "missed", ]
  c(
    case = case, requests = nrow(records),
    `matched or beaten` = sum(results$outcome != "missed"),
    `beaten, at least` = sum(results$outcome == "beaten"),
    `lower strength` = sum(results$weaker),
    misses = paste(missed$runs, missed$levels, sep = " x ", collapse = "; ")
  )
}

other_seeds <- function(bench_folder) {
  records <- read_records(bench_folder)
  show_table("Records with other seeds", lapply(2:6, function(seed) {
    seed_row(paste("seed", seed), records, seed)
  }))
}

# published.csv has the GWLPs of designs from catalogues and papers.
against_published <- function(bench_folder) {
  records <- read_records(bench_folder, "published.csv")
  show_table("Published designs", list(seed_row("published", records)))
}
