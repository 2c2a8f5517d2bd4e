balanced <- function(runs, levels) {
  vapply(levels, function(s) sample(rep_len(seq_len(s) - 1L, runs)), 1:runs)
}

# The Paley array with `prime + 1` runs.
paley <- function(prime) {
  squares <- seq_len(prime - 1)^2 %% prime
  first <- as.integer((seq_len(prime) - 1) %in% squares)
  shifts <- lapply(
    seq_len(prime), function(i) first[(seq_len(prime) - i) %% prime + 1]
  )
  rbind(do.call(rbind, shifts), 1L)
}

doe_array <- function(name) {
  suppressMessages(eval(str2lang(sprintf("DoE.base::%s", name))))
}

# As integers from 0, which is what the peers take.
codes_from_zero <- function(design) {
  unname(data.matrix(as_coded_design(design))) - 1L
}

# An uncompressed copy of a catalogue of the tests, `times` times over.
catalogue_file <- function(bench_folder, name, times = 1) {
  lines <- readLines(file.path(
    bench_folder, "..", "..", "tests", "testthat", "fixtures", "catalogues",
    paste0(name, ".oa.gz")
  ))
  header <- scan(text = lines[[1]], quiet = TRUE) * c(1, 1, times)
  path <- tempfile(fileext = ".oa")
  arrays <- lines[-c(1, length(lines))]
  writeLines(
    c(paste(as.integer(header), collapse = " "), rep(arrays, times), "-1"), path
  )
  path
}
