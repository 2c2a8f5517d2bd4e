random_design <- function(runs, levels) {
  columns <- lapply(levels, function(s) factor(sample(s, runs, TRUE), 1:s))
  names(columns) <- paste0("X", seq_along(levels))
  as_coded_design(as.data.frame(columns))
}

# A call for the core's method of that number. Only "auto" can choose margins
# in gwlp(), so all are called below it.
by_method <- function(design, order, method) {
  core <- asNamespace("aberration")
  force(method)
  function() core$cpp_gwlp(core$pack_design(design), order, method, FALSE)
}

quick_seconds <- function(call) seconds_of(call, 0.005, 3, 0.1)

# Seconds for A1 to A_order by each route, or Inf if it is refused or hopeless.
route_seconds <- function(design, order, patience) {
  methods <- c(pairs = 1L, transform = 2L, counts = 3L, margins = 4L)
  routes <- c(
    lapply(methods, by_method, design = design, order = order),
    projections = function() projections(design, seq_len(order))
  )
  vapply(routes, function(call) {
    if (ends_within(patience, call)) quick_seconds(call) else Inf
  }, 1)
}

# The core takes the time limit for an interrupt, and R prints it as an error.
ends_within <- function(seconds, call) {
  previous <- options(show.error.messages = FALSE)
  on.exit({
    setTimeLimit()
    options(previous)
  })
  failed <- function(condition) FALSE
  tryCatch(
    {
      setTimeLimit(elapsed = seconds)
      call()
      setTimeLimit()
      TRUE
    },
    interrupt = failed, error = failed
  )
}

route_row <- function(runs, levels, order) {
  design <- random_design(runs, levels)
  first <- quick_seconds(by_method(design, order, 0L))
  others <- route_seconds(design, order, 0.05 + 1.2 * first)
  # Where all others ran out of patience, "auto" is the fastest.
  if (!any(is.finite(others))) others <- c(auto = first)
  # The others get the best of several draws of the noise, so this gets two.
  auto <- min(first, quick_seconds(by_method(design, order, 0L)))
  list(
    runs = runs, levels = aberration:::format_levels(levels), order = order,
    auto = auto, best = names(which.min(others)), ratio = auto / min(others)
  )
}

# Does "auto" pick well?
route_sweep <- function() {
  levels <- list(
    rep(2, 10), rep(2, 40), rep(3, 12), rep(3, 30), rep(5, 8), rep(2:4, 5),
    c(2:7, 2:7), rep(16, 6), c(12, 10, 7, 7, 2, 2), c(255, 254, 3),
    c(250, 136, 32, 4, rep(2, 6)), c(100, rep(2, 30))
  )
  rows <- list()
  for (runs in c(100, 2000, 32000, 250000)) {
    for (own in levels) {
      for (order in unique(c(1:3, if (runs <= 32000) length(own)))) {
        rows[[length(rows) + 1]] <- route_row(runs, own, order)
      }
    }
  }
  ratios <- vapply(rows, `[[`, 1, "ratio")
  show_table(
    sprintf(
      "\"auto\" over the fastest route: median %.2f in %d shapes; the worst",
      stats::median(ratios), length(rows)
    ),
    lapply(rows[utils::head(order(-ratios), 12)], function(row) {
      row$auto <- show_time(row$auto)
      row$ratio <- show_ratio(row$ratio)
      unlist(row)
    })
  )
}
