# Times the package beside its peers, checks that the answers agree, and prints
# Markdown tables. From the root of the sources:
#
#   Rscript inst/bench/run.R [section ...]
#
# Without a name from `sections` below, it runs them all.
# OApackage is used if the Python in $PYTHON (default python3) can import it.
# So are the packages skpr and blocksdesign, if they are installed.
# Part `baseline` needs another build of the package, in the library $BASELINE.

library(aberration)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
bench_folder <- dirname(normalizePath(script))
for (part in setdiff(list.files(bench_folder, "[.]R$"), "run.R")) {
  source(file.path(bench_folder, part))
}
if (!suppressMessages(require("DoE.base", quietly = TRUE))) {
  stop("The benchmark takes its arrays from the package DoE.base.")
}

sections <- list(
  oapackage = function() against_oapackage(bench_folder),
  catalogues = function() catalogue_ranking(bench_folder),
  loop = function() against_loop(bench_folder),
  doe = against_doe_base,
  growth = growth,
  series = function() against_series(bench_folder),
  tables = large_tables,
  routes = route_sweep,
  plans = default_plans,
  records = function() against_records(bench_folder),
  published = function() against_published(bench_folder),
  frontier = function() frontier(bench_folder),
  packed = packed_arrays,
  ties = ties,
  resolution = worst_terms,
  models = function() model_plans(bench_folder),
  layouts = function() layout_plans(bench_folder),
  ranges = function() range_plans(bench_folder),
  ranges_skpr = function() ranges_beside_skpr(bench_folder),
  screening = screening_plans,
  entries = many_entries,
  trials = large_trials,
  candidates = candidate_plans,
  units = unit_plans,
  ablation = function() ablation(bench_folder),
  limits = time_limits,
  power = power_by_simulation,
  power_times = power_times,
  baseline = function() against_baseline(bench_folder),
  regular = regular_fractions,
  seeds = function() other_seeds(bench_folder),
  fresh = fresh_requests,
  rivals = against_rivals,
  sweeps = function() full_size_tests(bench_folder),
  install = function() installation(bench_folder)
)
wanted <- commandArgs(trailingOnly = TRUE)
if (length(wanted) == 0) wanted <- names(sections)
cat(sprintf(
  "aberration %s, DoE.base %s, %s, %s, %d cores, instructions: %s\n",
  packageVersion("aberration"), packageVersion("DoE.base"), R.version.string,
  R.version$platform, parallel::detectCores(),
  toString(aberration:::cpp_instruction_sets())
))
for (section in match.arg(wanted, names(sections), several.ok = TRUE)) {
  set.seed(1)
  sections[[section]]()
}
