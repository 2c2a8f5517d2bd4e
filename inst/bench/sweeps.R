# Runs the test files whose long tests have a full size, at that size. A
# failure, a warning or a skipped test is an error.
full_size_tests <- function(bench_folder) {
  folder <- file.path(bench_folder, "..", "..", "tests", "testthat")
  files <- Filter(function(file) {
    any(grepl("is_sweep|thinned[(]", readLines(file.path(folder, file))))
  }, list.files(folder, "^test-"))
  names <- gsub("^test-|[.]R$", "", files)
  withr::local_envvar(ABERRATION_SWEEPS = "true", NOT_CRAN = "true")
  results <- as.data.frame(testthat::test_dir(
    folder, paste0("^(", paste(names, collapse = "|"), ")$"), "check",
    package = "aberration", load_package = "installed", stop_on_warning = TRUE
  ))
  if (any(results$skipped)) stop("Some tests were skipped.")
  show_table("Tests at full size", list(c(
    tests = nrow(results), expectations = sum(results$passed)
  )))
}
