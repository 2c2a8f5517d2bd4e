# The region over which a model predicts.
#
# `factors` Their names, in order.
# `ends`    The range of each quantitative factor, in real units.
# `span`    The settings of each that are coded as -1 and 1.
# `labels`  The levels of each qualitative factor.
# `parts`   Those of the description's region that do more than narrow a range.
# `is_listed`    Whether it is a list of points, which are the `candidates`.
# `is_unscaled`  Whether the model takes quantities in their own units.
# `unknown`      NULL, or in words why the points are not known.

model_region <- function(experiment, model) {
  description <- experiment$description
  names <- rownames(model$powers)
  numbers <- rlang::set_names(intersect(names, model$quantitative))
  settings <- lapply(experiment$design[numbers], levels)
  parts <- Filter(function(part) {
    own <- names(part$settings)
    any(own %in% names) && !(isTRUE(part$is_interval) && own %in% numbers)
  }, description$region)
  region <- with_open_parts(list(
    factors = names(experiment$design), span = lapply(settings, numeric_range),
    ends = lapply(numbers, function(name) {
      planned <- description$factors[[name]] %||% settings[[name]]
      numeric_range(open_settings(description$region, name, planned))
    }),
    labels = lapply(model$variables[setdiff(names, numbers)], levels),
    parts = parts, is_unscaled = !has_intercept(model)
  ))
  with_candidates(
    region, description$candidates %||% experiment$known$candidates, model
  )
}

with_candidates <- function(region, candidates, model) {
  names <- c(names(region$ends), names(region$labels))
  region$is_listed <- !is.null(candidates)
  if (is.null(candidates)) {
    if (!all(names(model$blend) %in% tied_factors(region))) {
      region$unknown <- paste(
        "The table does not say which blends are possible, so its region is",
        "not known. A plan from find_design() or select_runs() has one."
      )
    }
  } else if (nrow(candidates) == 0) {
    region$unknown <- paste(
      "The region is the list of candidates, which the sheet does not hold.",
      "Give its `plan`."
    )
  } else {
    region$candidates <- as.list(candidates)[names(candidates) %in% names]
    lacking <- vapply(names, function(name) {
      is.null(candidates[[name]]) ||
        anyNA(region_variable(unique(candidates[[name]]), name, region))
    }, NA)
    if (any(lacking)) {
      region$unknown <- paste0(
        "The region is the list of candidates, whose settings of ",
        some_of(names[lacking]), " this model does not cover."
      )
    }
  }
  region
}

candidate_variables <- function(region) {
  points <- region$candidates
  Map(region_variable, points, names(points), list(region))
}

# For the `root` of the coefficients' covariance. A long list goes in parts.
point_variances <- function(root, variables, model) {
  rows <- seq_along(variables[[1]])
  unlist(lapply(split(rows, rows %/% 10000L), function(own) {
    columns <- model_matrix(lapply(variables, `[`, own), model)$matrix
    rowSums((columns %*% root)^2)
  }), use.names = FALSE)
}

numeric_range <- function(labels) range(as.numeric(labels))

# Forbids the settings of the parts that the rest of the region lacks.
with_open_parts <- function(region) {
  region$parts <- lapply(region$parts, function(part) {
    part$layers <- Map(function(layer, settings, name) {
      ends <- region$ends[[name]]
      is_open <- if (is.null(ends)) {
        settings %in% (region$labels[[name]] %||% settings)
      } else {
        as.numeric(settings) >= ends[[1]] & as.numeric(settings) <= ends[[2]]
      }
      layer[!is_open, ] <- -1L
      layer
    }, part$layers, part$settings, names(part$settings))
    part
  })
  region
}

tied_factors <- function(region) {
  unlist(lapply(region$parts, function(part) names(part$settings)))
}

# Whether the columns of any model have the identity for their moments.
is_orthonormal <- function(region) {
  length(c(region$ends, region$parts, region$candidates)) == 0
}

# Settings in real units, as model_matrix() takes them.
region_variable <- function(settings, name, region) {
  span <- region$span[[name]]
  if (is.null(span)) {
    if (is.numeric(settings)) settings <- number_labels(settings)
    return(factor(settings, region$labels[[name]]))
  }
  if (is.factor(settings)) settings <- levels(settings)[settings]
  if (isTRUE(region$is_unscaled)) span <- c(-1, 1)
  # A constant becomes 0, as in scaled_numbers().
  (as.numeric(settings) - mean(span)) / max(diff(span) / 2, 1e-300)
}

# The means of the products of the columns of model_matrix(). Each column is a
# product of a function of each factor, and factors that no part ties together
# are independent, so their means multiply.
region_moments <- function(model, region) {
  index <- column_functions(model)
  moments <- matrix(1, nrow(index), nrow(index))
  free <- setdiff(colnames(index), tied_factors(region))
  for (name in free) {
    own <- index[, name]
    used <- own > 0
    means <- if (name %in% names(region$ends)) {
      uniform_moments(region_variable(region$ends[[name]], name, region), own)
    } else {
      diag(max(own) + 1)
    }
    moments[used, ] <- moments[used, ] * means[own[used] + 1, own + 1]
    moments[!used, used] <- moments[!used, used] *
      rep(means[1, own[used] + 1], each = sum(!used))
  }
  for (part in region$parts) {
    moments <- moments * part_moments(part, index, region)
  }
  if (has_intercept(model)) moments else moments[-1, -1, drop = FALSE]
}

# For each column and factor, the number of its contrast or its exponent, or 0.
column_functions <- function(model) {
  powers <- model$powers
  contrasts <- vapply(model$variables[rownames(powers)], nlevels, 1L) - 1L
  effects <- Map(function(rows, effect) {
    sizes <- pmax(contrasts[rows], 1L)
    own <- matrix(0, prod(sizes), nrow(powers))
    own[, rows] <- arrayInd(seq_len(nrow(own)), sizes)
    slopes <- rows[contrasts[rows] < 0]
    own[, slopes] <- rep(powers[slopes, effect], each = nrow(own))
    own
  }, effect_factors(powers), seq_len(ncol(powers)))
  constant <- list(numeric(nrow(powers)))
  `colnames<-`(do.call(rbind, c(constant, effects)), rownames(powers))
}

# Of the products of two powers, from 0 to the highest of the `exponents`.
uniform_moments <- function(ends, exponents) {
  sums <- outer(0:max(exponents), 0:max(exponents), `+`)
  sums[] <- vapply(sums, function(k) mean(ends[[1]]^(0:k) * ends[[2]]^(k:0)), 1)
  sums
}

# Sums the products along all allowed paths, a factor at a time. Pairs of
# columns that agree in the factors so far share their sums.
part_moments <- function(part, index, region) {
  names <- names(part$settings)
  kinds <- row_ids(asplit(index[, colnames(index) %in% names, drop = FALSE], 2))
  first <- match(seq_len(max(kinds)), kinds)
  sums <- matrix(1)
  pairs <- rep(1L, length(first)^2)
  for (j in seq_along(names)) {
    own <- if (names[[j]] %in% colnames(index)) index[first, names[[j]]] else 0
    left <- rep_len(own, length(pairs)) + 1
    right <- rep_len(rep(own, each = length(first)), length(pairs)) + 1
    later <- row_ids(list(pairs, pmin(left, right), pmax(left, right)))
    new <- match(seq_len(max(later)), later)
    values <- function_values(part$settings[[j]], names[[j]], max(own), region)
    sums <- next_sums(
      sums[, pairs[new], drop = FALSE], part$layers[[j]],
      values[, left[new], drop = FALSE] * values[, right[new], drop = FALSE],
      if (j < length(names)) ncol(part$layers[[j + 1]]) else 1
    )
    pairs <- later
  }
  matrix(sums[pairs] / sums[pairs[[1]]], length(first))[kinds, kinds]
}

# A row for each setting, and a column for each function from 0 to the `last`.
function_values <- function(settings, name, last, region) {
  if (last == 0) {
    return(matrix(1, length(settings)))
  }
  variable <- region_variable(settings, name, region)
  if (is.factor(variable)) {
    cbind(1, power_columns(variable))
  } else {
    outer(variable, 0:last, `^`)
  }
}

# `sums` has a row for each state, and `values` one for each setting.
next_sums <- function(sums, layer, values, states) {
  later <- matrix(0, states, ncol(sums))
  for (setting in which(is_open_setting(layer))) {
    from <- layer[setting, ] >= 0
    to <- layer[setting, from] + 1
    own <- rowsum(sums[from, , drop = FALSE], to, reorder = FALSE)
    later[unique(to), ] <- later[unique(to), ] +
      own * rep(values[setting, ] / nrow(layer), each = nrow(own))
  }
  later
}
