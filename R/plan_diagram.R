# A diagram is a function of some factors, kept so that it stays small where
# their full factorial is huge. `factors` are ascending positions. A run starts
# in state 1, and its level l of the j-th factor leads from state i to
# `steps[[j]][i, l]`. The last state picks one of the `values`.

max_diagram_steps <- 2e6

# `values` has one for each combination, with the last factor varying fastest.
grid_diagram <- function(factors, levels, values) {
  states <- cumprod(c(1, levels))
  steps <- lapply(seq_along(factors), function(j) {
    matrix(seq_len(states[[j + 1]]), states[[j]], byrow = TRUE)
  })
  reduce_diagram(list(factors = factors, steps = steps, values = values))
}

# TRUE at the rows of `codes`, which has a column of levels from 1 per factor.
rows_diagram <- function(factors, levels, codes) {
  state <- rep(1L, nrow(codes))
  steps <- list()
  for (j in seq_along(factors)) {
    following <- row_ids(list(state, codes[, j]))
    # One more state collects the runs that have left all rows.
    step <- matrix(max(following) + 1L, max(state) + (j > 1), levels[[j]])
    step[cbind(state, codes[, j])] <- following
    steps[[j]] <- step
    state <- following
  }
  values <- c(rep(TRUE, max(state)), FALSE)
  reduce_diagram(list(factors = factors, steps = steps, values = values))
}

# For each row of `codes`, which has levels from 1 for all factors.
diagram_values <- function(diagram, codes) {
  state <- rep(1L, nrow(codes))
  for (j in seq_along(diagram$factors)) {
    state <- diagram$steps[[j]][cbind(state, codes[, diagram$factors[[j]]])]
  }
  diagram$values[state]
}

# Merges the states from which all ways end alike.
reduce_diagram <- function(diagram) {
  ids <- row_ids(list(diagram$values))
  diagram$values <- diagram$values[!duplicated(ids)]
  for (j in rev(seq_along(diagram$steps))) {
    step <- diagram$steps[[j]]
    step[] <- ids[step]
    ids <- row_ids(asplit(step, 2))
    diagram$steps[[j]] <- step[!duplicated(ids), , drop = FALSE]
  }
  diagram
}

# `combine()` gets a list with a vector of values for each diagram.
combine_diagrams <- function(diagrams, levels, combine) {
  factors <- sort(unique(unlist(lapply(diagrams, `[[`, "factors"))))
  states <- rep(list(1L), length(diagrams))
  steps <- list()
  for (factor in factors) {
    count <- length(states[[1]])
    check_diagram_size(count * levels[[factor]])
    targets <- Map(function(diagram, state) {
      j <- match(factor, diagram$factors)
      if (is.na(j)) {
        return(rep(state, levels[[factor]]))
      }
      as.vector(diagram$steps[[j]][state, ])
    }, diagrams, states)
    ids <- row_ids(targets)
    steps <- c(steps, list(matrix(ids, count)))
    states <- lapply(targets, `[`, !duplicated(ids))
  }
  values <- combine(Map(function(own, i) own$values[i], diagrams, states))
  reduce_diagram(list(factors = factors, steps = steps, values = values))
}

check_diagram_size <- function(steps) {
  if (steps > max_diagram_steps) {
    abort_aberration("too_large", c(
      "{.arg exclude} ties too many factors together to be followed.",
      i = "Write it with operators such as {.code +}, {.code &} and \\
           {.code |}, list tied factors side by side in {.arg levels}, or \\
           give a data frame of combinations."
    ))
  }
}

# Joins logical diagrams by "or", as far as they share factors.
join_diagrams <- function(diagrams, levels) {
  joined <- list()
  for (diagram in diagrams) {
    shares <- vapply(joined, function(own) {
      any(own$factors %in% diagram$factors)
    }, NA)
    joined <- c(joined[!shares], list(combine_diagrams(
      c(joined[shares], list(diagram)), levels,
      function(values) Reduce(`|`, values)
    )))
  }
  joined
}

# The core's form of a logical diagram: a matrix per factor with a column per
# state, numbered from 0, and -1 where all ways end in TRUE.
allowed_layers <- function(diagram) {
  is_open <- !diagram$values
  layers <- diagram$steps
  for (j in rev(seq_along(layers))) {
    step <- layers[[j]]
    step[] <- ifelse(is_open, cumsum(is_open) - 1L, -1L)[step]
    is_open <- rowSums(step >= 0) > 0
    layers[[j]] <- t(step[is_open, , drop = FALSE])
  }
  layers
}
