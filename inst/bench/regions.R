# Plans for ranges. A request is a row of regions.csv: that many `ranges` from
# -1 to 1 in steps of 0.1, then qualitative factors. Its record `value` is the
# best of AlgDesign and skpr in two seconds each, and of a plain coordinate
# exchange in six.

region_models <- c(
  main = "~ .", pairs = "~ .^2", squares = "~ . + I(.^2)",
  quadratic = "~ quad(.)"
)

unit_ranges <- function(count) {
  ranges <- rep(list(continuous(-1, 1, 0.1)), count)
  stats::setNames(ranges, sprintf("X%d", seq_len(count)))
}

region_arguments <- function(request) {
  levels <- c(
    unit_ranges(request$ranges),
    lapply(parse_levels(request$levels), function(s) factor(seq_len(s)))
  )
  list(
    levels = stats::setNames(levels, paste0("X", seq_along(levels))),
    runs = request$runs, criterion = request$criterion,
    model = stats::as.formula(region_models[[request$model]]),
    exclude = if (nzchar(request$exclude)) {
      stats::as.formula(paste("~", request$exclude))
    },
    blocks = if (nzchar(request$blocks)) as.numeric(request$blocks) else 1,
    hard = words_in(request$hard)
  )
}

# As lm() would take it.
region_formula <- function(request) {
  is_curved <- request$model %in% c("squares", "quadratic")
  stats::reformulate(c(
    if (request$model %in% c("pairs", "quadratic")) ".^2" else ".",
    if (is_curved) sprintf("I(X%d^2)", seq_len(request$ranges))
  ))
}

# All allowed combinations, with `free` as the settings of a range, and `tied`
# as those of one in the constraint.
region_points <- function(request, free, tied = free) {
  arguments <- region_arguments(request)
  settings <- arguments$levels
  for (name in names(settings)[seq_len(request$ranges)]) {
    is_tied <- name %in% all.vars(arguments$exclude)
    settings[[name]] <- if (is_tied) tied else free
  }
  points <- expand.grid(settings)
  if (is.null(arguments$exclude)) {
    return(points)
  }
  points[!eval(arguments$exclude[[2]], points), ]
}

# By the definitions. Gauss's three points give the moments exactly.
region_value <- function(request, settings) {
  model <- region_formula(request)
  m <- request_information(request, model, settings)
  if (rcond(m) < 1e-12) {
    return(if (request$criterion == "I") Inf else 0)
  }
  if (request$criterion != "I") {
    values <- eigen(m / request$runs, TRUE, TRUE)$values
    return(switch(request$criterion,
      D = exp(mean(log(values))),
      A = 1 / mean(1 / values)
    ))
  }
  points <- region_points(request, sqrt(0.6) * (-1:1), (-10:10) / 10)
  free <- setdiff(
    names(points)[seq_len(request$ranges)],
    all.vars(region_arguments(request)$exclude)
  )
  weights <- Reduce(`*`, lapply(points[free], function(x) 5 + 3 * (x == 0)), 1)
  weights <- rep_len(weights, nrow(points))
  x <- request_columns(model, points)
  sum(diag(solve(m, crossprod(x, weights * x)))) / sum(weights)
}

# Above 0 if `value` is better than `other`.
region_gain <- function(request, value, other) {
  if (request$criterion == "I") other / value - 1 else value / other - 1
}

region_record <- function(request, ...) {
  timed <- do.call(timed_plan, c(region_arguments(request), list(...)))
  settings <- timed$plan$design[names(region_arguments(request)$levels)]
  for (j in seq_len(request$ranges)) {
    settings[[j]] <- as.numeric(as.character(settings[[j]]))
  }
  value <- region_value(request, as.data.frame(as.list(settings)))
  must_agree("a plan for ranges", timed$plan$value, value)
  is_equal <- abs(value - request$value) < 1e-7
  gain <- region_gain(request, value, request$value)
  data.frame(
    kind = request$criterion, seconds = timed$seconds,
    proved = timed$plan$value_proved, sign = sign(gain) * !is_equal, gain = gain
  )
}

# Its candidates are the finest grid of at most 1,400 points, or three settings.
region_beside_skpr <- function(request) {
  grids <- lapply(c(1, 2, 5, 10), function(step) seq(-10, 10, step) / 10)
  size <- lengths(grids)^request$ranges * prod(parse_levels(request$levels))
  candidates <- region_points(request, c(grids[size <= 1400], grids[4])[[1]])
  own <- request
  own$model <- deparse1(region_formula(request))
  call <- first_peer_design(function() {
    skpr_call(own, candidates, request$criterion)
  })
  if (is.null(call)) {
    return(NULL)
  }
  theirs <- region_value(request, as.data.frame(call$found)[names(candidates)])
  c(theirs = call$seconds, ours = seconds_to_reach(
    region_arguments(request),
    function(plan) region_gain(request, plan$value, theirs) > -1e-9
  ))
}

range_plans <- function(folder) {
  requests <- read_requests(folder, "regions.csv")
  show_model_records("Ranges", lapply(requests, region_record))
  quadratic <- stats::as.formula("~ quad(.)", globalenv())
  show_table("Ranges by size", Map(function(count, runs, criterion) {
    size_row(
      paste(count, "ranges, quadratic,", criterion), unit_ranges(count), runs,
      model = quadratic, criterion = criterion
    )
  }, c(3, 7, 15, 15), c(16, 45, 150, 150), c("I", "I", "D", "I")))
}

ranges_beside_skpr <- function(folder) {
  requests <- read_requests(folder, "regions.csv")
  row <- peer_row("skpr", requests, 20, region_beside_skpr)
  if (length(row) > 0) show_table("Ranges, beside one call of skpr", list(row))
}
