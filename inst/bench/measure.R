# Seconds per call: the median of five batches of at least 0.1 s each, or a
# single call if that takes over two seconds. peer.py times the same way.
seconds_of <- function(call, shortest = 0.1, batches = 5, longest = 2) {
  batch <- function(size) {
    start <- Sys.time()
    for (i in seq_len(size)) call()
    as.numeric(Sys.time() - start, units = "secs")
  }
  size <- 1
  while ((spent <- batch(size)) < shortest) size <- 2 * size
  if (spent > longest) {
    spent / size
  } else {
    stats::median(replicate(batches, batch(size))) / size
  }
}

our_seconds <- function(call, threads = 2, instructions = NULL) {
  previous <- options(
    aberration.threads = threads, aberration.instructions = instructions
  )
  on.exit(options(previous))
  # A first call pays for memory and files that the system has yet to map.
  call()
  seconds_of(call)
}

# The seconds and the value of a slow peer's call.
peer_run <- function(call) {
  value <- NULL
  seconds <- seconds_of(function() utils::capture.output(value <<- call()))
  list(seconds = seconds, value = value)
}

agrees <- function(ours, theirs, tolerance = 1e-8) {
  ours <- unname(ours)
  length(ours) == length(theirs) &&
    all(abs(ours - theirs) <= tolerance * pmax(1, abs(ours)))
}

must_agree <- function(case, ...) {
  if (!agrees(...)) stop("The answers differ for ", case, ".")
}

show_time <- function(seconds) {
  if (length(seconds) == 0) {
    return("")
  }
  unit <- findInterval(seconds, c(1e-3, 1)) + 1
  paste(signif(seconds * c(1e6, 1e3, 1)[[unit]], 3), c("us", "ms", "s")[[unit]])
}

show_ratio <- function(ratio, target = NULL) {
  if (length(ratio) == 0) {
    return("")
  }
  text <- format(signif(ratio, 3), big.mark = ",")
  if (any(ratio < target)) paste(text, "(missed)") else text
}

show_table <- function(title, rows) {
  line <- function(cells) paste("|", paste(cells, collapse = " | "), "|")
  writeLines(c(
    "", paste("##", title), "", line(names(rows[[1]])),
    line(rep("---", length(rows[[1]]))), vapply(rows, line, "")
  ))
}
