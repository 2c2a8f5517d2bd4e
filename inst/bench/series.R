# series.csv has the numbers of classes from strength + 1 factors on, as
# OApackage counts them. Those of 6^3 and 7^3 are in OEIS A003090.
series_row <- function(series, oapackage) {
  levels <- parse_levels(series$levels)
  case <- show_size(series$runs, levels)
  known <- scan(text = series$counts, quiet = TRUE)
  call <- function(factors = length(levels)) {
    enumerate_designs(levels[seq_len(factors)], series$runs, series$strength)
  }
  counts <- lengths(lapply(series$strength + seq_along(known), call))
  must_agree(case, counts, known, 0)
  peer <- oapackage(
    "series", paste(c(series$runs, levels), collapse = " "), series$strength,
    timeout = 100
  )
  if (!is.null(peer$value)) must_agree(case, peer$value, known, 0)
  over <- if (isTRUE(peer$is_capped)) "over "
  one <- our_seconds(call, 1)
  two <- our_seconds(call)
  c(
    case = case, strength = series$strength,
    `most arrays` = format(max(known), big.mark = ","),
    OApackage = paste0(over, show_time(peer$seconds)),
    `1 thread` = show_time(one), `2 threads` = show_time(two),
    ratio = paste0(over, show_ratio(peer$seconds / two)),
    `2 threads over 1` = show_ratio(one / two)
  )
}

streamed_row <- function(runs, levels) {
  call <- function(size) {
    path <- tempfile(fileext = ".oab")
    on.exit(unlink(path))
    enumerate_designs(size$levels, size$runs, path = path)
  }
  size <- list(runs = runs, levels = levels)
  count <- call(size)
  one <- our_seconds(function() call(size), 1)
  two <- our_seconds(function() call(size))
  c(
    case = show_size(runs, levels),
    arrays = format(count, big.mark = ","), `1 thread` = show_time(one),
    `2 threads` = show_time(two), `2 threads over 1` = show_ratio(one / two),
    `peak MB` = peak_megabytes(call, size)
  )
}

against_series <- function(bench_folder) {
  oapackage <- oapackage_runner(bench_folder)
  series <- utils::read.csv(
    file.path(bench_folder, "series.csv"),
    colClasses = c(counts = "character")
  )
  show_table(
    "Enumeration",
    lapply(split(series, seq_len(nrow(series))), series_row, oapackage)
  )
  show_table("Enumeration to a file", list(
    streamed_row(24, rep(2, 7)), streamed_row(24, rep(2, 8))
  ))
}
