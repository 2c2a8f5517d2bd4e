# Installs the package and its suggestions, and runs the tests whose file names
# match the optional argument. With CI set, a skipped test counts as failed.
source("tools/build.R")
install_missing(declared_packages("Suggests"))
install_sources()

cat("Running the tests...\n")
# Two processes share the files, with DESCRIPTION's slowest first. A large heap
# spares them most garbage collections.
Sys.setenv(
  NOT_CRAN = "true", TESTTHAT_PARALLEL = "true",
  R_NSIZE = "10M", R_VSIZE = "400M"
)
filter <- commandArgs(trailingOnly = TRUE)
tests <- normalizePath("tests/testthat")
# The reporters leave files in the working directory.
setwd(tempdir())
results <- as.data.frame(testthat::test_dir(
  tests,
  filter = if (length(filter) > 0) filter[[1]], package = "aberration",
  load_package = "installed", reporter = "check", stop_on_failure = FALSE
))
failed <- results$failed > 0 | results$error | results$warning > 0
if (nzchar(Sys.getenv("CI"))) failed <- failed | results$skipped
skipped <- results$skipped & !failed
cat(sprintf(
  "%d passed, %d failed%s\n", sum(!failed & !skipped), sum(failed),
  if (any(skipped)) sprintf(", %d skipped", sum(skipped)) else ""
))
quit(status = as.integer(any(failed)))
