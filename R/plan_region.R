# The region of a request, and whether it has points enough for the model.

# A range ends where `exclude` lets it, so that its coding and its middle are
# those of the region.
with_allowed_ranges <- function(request) {
  for (exclusion in request$exclusions) {
    factors <- exclusion$factors
    for (i in which(names(request$labels)[factors] %in% request$ranges)) {
      open <- which(is_open_setting(exclusion$layers[[i]]))
      request <- with_only_settings(request, factors[[i]], min(open):max(open))
    }
  }
  request
}

# A range that the model leaves out is there for the words, which two settings
# serve best.
with_spare_ends <- function(request) {
  spare <- setdiff(request$ranges, rownames(request$model$powers))
  restricted <- unlist(lapply(request$exclusions, `[[`, "factors"))
  for (j in setdiff(match(spare, names(request$labels)), restricted)) {
    request <- with_only_settings(request, j, c(1, length(request$labels[[j]])))
  }
  request
}

# Those of the kept runs stay too.
with_only_settings <- function(request, factor, wanted) {
  wanted <- sort(union(wanted, request$kept$cells[, factor] + 1L))
  if (length(wanted) < 2) {
    return(request)
  }
  request$labels[[factor]] <- request$labels[[factor]][wanted]
  request$kept$cells[, factor] <-
    match(request$kept$cells[, factor] + 1L, wanted) - 1L
  request$exclusions[] <- lapply(request$exclusions, function(own) {
    for (i in which(own$factors == factor)) {
      own$layers[[i]] <- own$layers[[i]][wanted, , drop = FALSE]
    }
    own
  })
  request
}

# Where `exclude` leaves a range so little that no design can fit the model.
check_region_points <- function(request) {
  for (exclusion in request$exclusions) {
    labels <- request$labels[exclusion$factors]
    if (!any(names(labels) %in% request$ranges)) next
    codes <- listed_combinations(exclusion$layers)
    if (is.null(codes)) next
    kept <- request$kept$cells[, exclusion$factors, drop = FALSE] + 1L
    points <- new_coded_design(asplit(unique(rbind(codes, kept)), 2), labels)
    others <- !rownames(request$model$powers) %in% names(labels)
    is_own <- colSums(request$model$powers * others) == 0
    own <- with_effects(request$model, is_own)
    own$powers <- own$powers[!others, , drop = FALSE]
    if (ncol(own$powers) == 0) next
    quantitative <- intersect(own$quantitative, names(labels))
    variables <- design_variables(points, quantitative, has_intercept(own))
    columns <- model_matrix(variables, own)$matrix
    rank <- qr(columns, tol = 1e-10)$rank
    if (rank < ncol(columns)) {
      abort_argument(c(
        "The region of {.val {names(labels)}} has too few points for the \\
         model, in any number of runs.",
        x = "Its {count_of(nrow(columns), 'point')} can fit {rank} of the \\
             {ncol(columns)} parameters that have no other factor.",
        i = "Ease {.arg exclude}, take a smaller {.arg step}, or give a \\
             {.arg model} with fewer terms."
      ))
    }
  }
}

# A constant sum in `exclude` is told before the search spends its time.
check_mixture <- function(request, runs, search) {
  quantitative <- request$model$quantitative
  is_joint <- vapply(request$exclusions, function(own) {
    sum(names(request$labels)[own$factors] %in% quantitative) > 1
  }, NA)
  if (!any(is_joint) && has_intercept(request$model)) {
    return(invisible())
  }
  count <- 200 + 10 * request$model$parameters
  cells <- request$given %||%
    rbind(allowed_sample(request, count) - 1L, request$kept$cells)
  variables <- cell_variables(cells, request)
  check_cell_means(variables, request$model)
  # A sample can miss the few runs that break the sum; a search does not.
  if (any(is_joint) && length(blend_weights(variables, request$model)) > 0 &&
    !can_fit(variables, request$model) &&
    search(request, runs, trial_effort)$singular) {
    abort_singular(variables, request$model, "the runs that `exclude` allows")
  }
}

# Levels from 1 for that many allowed runs, drawn without R's random numbers.
allowed_sample <- function(request, count) {
  draw <- function(j, is_open) {
    draws <- matrix(cpp_random_order(length(is_open), j), count)
    max.col(draws * is_open, "first")
  }
  codes <- do.call(cbind, Map(function(j, levels) {
    draw(j, matrix(TRUE, count, levels))
  }, seq_along(request$labels), lengths(request$labels)))
  for (own in request$exclusions) {
    states <- rep(1L, count)
    for (i in seq_along(own$factors)) {
      j <- own$factors[[i]]
      codes[, j] <- draw(j, t(own$layers[[i]][, states, drop = FALSE] >= 0))
      states <- own$layers[[i]][cbind(codes[, j], states)] + 1L
    }
  }
  codes
}

# A row of levels from 1 for each allowed combination, or NULL if they are many.
listed_combinations <- function(layers, most = 1e5) {
  codes <- matrix(0L, 1, 0)
  states <- 1L
  for (layer in layers) {
    if (nrow(codes) > most) {
      return(NULL)
    }
    steps <- layer[, states, drop = FALSE]
    ways <- which(steps >= 0, arr.ind = TRUE)
    codes <- cbind(codes[ways[, 2], , drop = FALSE], ways[, 1])
    states <- steps[ways] + 1L
  }
  if (nrow(codes) <= most) codes
}
