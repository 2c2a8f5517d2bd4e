random_codes <- function(runs, levels) {
  matrix(vapply(levels, sample.int, integer(runs), runs, TRUE) - 1L, runs)
}

balanced_codes <- function(runs, levels) {
  vapply(levels, function(s) sample(rep_len(seq_len(s) - 1L, runs)), 1:runs)
}

coded <- function(codes, levels) {
  columns <- lapply(seq_along(levels), function(j) {
    names <- as.character(seq_len(levels[[j]]) - 1)
    structure(as.integer(codes[, j] + 1), levels = names, class = "factor")
  })
  names(columns) <- colnames(codes) %||% paste0("X", seq_along(levels))
  structure(list2DF(columns), class = c("coded_design", "data.frame"))
}

codes_of <- function(design) unname(data.matrix(design)) - 1L

levels_of <- function(design) unname(vapply(design, nlevels, 1L))

# An isomorphic copy.
scramble <- function(design) {
  codes <- codes_of(design)
  levels <- levels_of(design)
  for (j in seq_along(levels)) {
    codes[, j] <- sample.int(levels[[j]])[codes[, j] + 1] - 1L
  }
  columns <- sample.int(length(levels))
  coded(codes[sample.int(nrow(codes)), columns, drop = FALSE], levels[columns])
}

# The Paley array with `prime + 1` runs, for a prime that is 3 modulo 4.
paley <- function(prime) {
  residues <- seq_len(prime) - 1
  is_square <- outer(
    residues, residues, `-`
  ) %% prime %in% (residues^2 %% prime)
  rbind(matrix(as.integer(is_square), prime), 0L)
}

catalogue_path <- function(name) {
  testthat::test_path("fixtures", "catalogues", paste0(name, ".oa.gz"))
}

# Too large to ship: 57,389 arrays of 24 runs, and 187,188 of 27.
large_catalogue <- function(runs, levels) {
  testthat::skip_on_cran()
  path <- file.path(tempdir(), sprintf("catalogue-%d.oab", runs))
  if (!file.exists(path)) enumerate_designs(levels, runs, path = path)
  path
}

user_file <- function(name) testthat::test_path("fixtures", "user-files", name)

doe_array <- function(name) {
  quietly(testthat::skip_if_not_installed("DoE.base"))
  peer <- asNamespace("DoE.base")
  if (exists(name, peer)) {
    return(get(name, peer))
  }
  # Most arrays are made on demand, from a parent.
  record <- DoE.base::oacat[DoE.base::oacat$name == name, ]
  peer$genChild(peer$parseArrayLine(record))
}

# DoE.base finds its contrasts and parent arrays only when it is attached.
local_peer <- function(envir = parent.frame()) {
  quietly(testthat::skip_if_not_installed("DoE.base"))
  quietly(withr::local_package("DoE.base", .local_envir = envir))
}

file_with <- function(content, extension = ".csv", envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = extension, .local_envir = envir)
  if (is.character(content)) {
    content <- charToRaw(enc2utf8(paste0(content, "\n", collapse = "")))
  }
  writeBin(content, path)
  path
}

# OApackage's text format, written without the package.
text_catalogue <- function(arrays, format_row = NULL, end = "",
                           envir = parent.frame()) {
  cells <- do.call(rbind, arrays)
  rows <- if (is.null(format_row)) {
    do.call(paste, asplit(cells, 2))
  } else {
    apply(cells, 1, format_row)
  }
  lines <- c(
    paste(ncol(cells), nrow(arrays[[1]]), length(arrays)),
    rbind(seq_along(arrays), matrix(rows, ncol = length(arrays))), "-1"
  )
  file_with(paste0(lines, end), ".oa", envir)
}

quietly <- function(code) suppressMessages(code)

# Brings back the bars that setup.R hides, at once and as messages.
local_progress_bars <- function(envir = parent.frame()) {
  withr::local_options(
    cli.progress_show_after = 0, cli.dynamic = FALSE,
    cli.progress_handlers_only = "cli", .local_envir = envir
  )
}

# Runs `check()` with each instruction set and number of threads.
for_each_engine <- function(check) {
  for (instructions in cpp_instruction_sets()) {
    for (threads in 1:2) {
      withr::with_options(
        list(
          aberration.instructions = instructions, aberration.threads = threads
        ),
        check()
      )
    }
  }
}

# The distinct values of `value()` over all engines.
engine_values <- function(value) {
  values <- list()
  for_each_engine(function() values <<- c(values, list(value())))
  unique(values)
}

expect_refusal <- function(code, kind, pattern) {
  error <- testthat::expect_error(
    suppressMessages(code),
    class = paste0("aberration_error_", kind)
  )
  testthat::expect_s3_class(error, "aberration_error")
  testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
}

expect_table <- function(table, value, count) {
  testthat::expect_equal(table$value, value, tolerance = 1e-12)
  testthat::expect_equal(table$count, count)
}

expect_gwlp <- function(design, expected) {
  testthat::expect_equal(
    unname(quietly(gwlp(design))), expected, tolerance = 1e-12
  )
}

printed <- function(x) {
  gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))
}

expect_printed <- function(x, pattern) {
  testthat::expect_match(printed(x), pattern)
}

mixed_cases <- list(
  c(2, 2, 2, 2, 2, 2), c(3, 3, 3, 3, 3), c(2, 3, 4), c(4, 4, 2, 2), c(5, 5, 3),
  c(6, 2, 3, 4), c(8, 9), c(17, 2, 3), c(12, 11), c(7, 5, 4)
)

need <- function(package) quietly(testthat::skip_if_not_installed(package))

factors_of <- function(x, ...) names(quietly(as_coded_design(x, ...)))

experiment_file <- function(name) {
  testthat::test_path("fixtures", "experiments", name)
}

as_file <- function(table, envir = parent.frame()) {
  lines <- utils::capture.output(utils::write.csv(table, row.names = FALSE))
  file_with(lines, envir = envir)
}

# All messages of the code, on one line.
said <- function(code) {
  gsub("\\s+", " ", paste(testthat::capture_messages(code), collapse = " "))
}

# A 2^3 in two replicates.
twice_cube <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1, -1, 1))
