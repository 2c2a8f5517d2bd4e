# A long test runs a sample of its cases, or a short search. Part `sweeps` of
# the benchmark runs it at full size.
is_sweep <- Sys.getenv("ABERRATION_SWEEPS") == "true"

# Every `step`-th case, or all in a sweep.
thinned <- function(cases, step) {
  if (is_sweep) cases else cases[seq(1, length(cases), step)]
}
