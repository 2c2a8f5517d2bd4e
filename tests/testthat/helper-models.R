# The columns of a model by stats::model.matrix(), for a frame of R factors.
ref_columns <- function(design, model, quantitative = character()) {
  design <- as.data.frame(design)
  for (name in quantitative) {
    settings <- as.numeric(levels(design[[name]]))
    scaled <- (settings - mean(range(settings))) / diff(range(settings)) * 2
    design[[name]] <- scaled[design[[name]]]
  }
  for (name in setdiff(names(design), quantitative)) {
    s <- nlevels(design[[name]])
    basis <- qr.Q(qr(rep(1, s)), complete = TRUE)[, -1, drop = FALSE]
    stats::contrasts(design[[name]]) <- basis * sqrt(s)
  }
  stats::model.matrix(model, design)
}

# The matrix W of the information X'WX. With a `ratio`, blocks are random.
ref_weights <- function(runs, blocks, ratio = NULL) {
  z <- do.call(cbind, lapply(blocks, function(own) {
    outer(own, unique(own), `==`) + 0
  }))
  if (is.null(z)) {
    diag(runs)
  } else if (is.null(ratio)) {
    qr.resid(qr(z), diag(runs))
  } else {
    solve(diag(runs) + ratio * tcrossprod(z))
  }
}

# Fixed blocks absorb the intercept, which is the first column.
ref_d <- function(columns, weights) {
  if (abs(sum(weights)) < 1e-9) columns <- columns[, -1, drop = FALSE]
  m <- crossprod(columns, weights %*% columns) / nrow(columns)
  values <- eigen(m, symmetric = TRUE, only.values = TRUE)$values
  if (min(values) < 1e-10) 0 else exp(mean(log(values)))
}

ref_a <- function(columns, weights) {
  if (ref_d(columns, weights) == 0) {
    return(0)
  }
  if (abs(sum(weights)) < 1e-9) columns <- columns[, -1, drop = FALSE]
  m <- crossprod(columns, weights %*% columns) / nrow(columns)
  1 / mean(diag(solve(m)))
}

# The means of the products of the model's columns over the region. Gauss's
# three points are exact for a quantitative factor up to its square. With
# `allowed` rows of `points`, the region is those.
ref_moments <- function(points, model, quantitative, allowed = NULL) {
  if (!is.null(allowed)) {
    columns <- ref_columns(points, model, quantitative)[allowed, , drop = FALSE]
    return(crossprod(columns) / length(allowed))
  }
  settings <- lapply(points, function(own) factor(levels(own), levels(own)))
  nodes <- c(-1, -sqrt(0.6), 0, sqrt(0.6), 1)
  settings[quantitative] <- list(factor(rep(nodes[2:4], c(5, 8, 5)), nodes))
  columns <- ref_columns(expand.grid(settings), model, quantitative)
  crossprod(columns) / nrow(columns)
}

# With fixed blocks, a prediction is the mean response plus the effect of going
# there from the mean run. The two are uncorrelated.
ref_i <- function(columns, weights, moments) {
  if (ref_d(columns, weights) == 0) {
    return(Inf)
  }
  m <- crossprod(columns, weights %*% columns)
  if (abs(sum(weights)) > 1e-9) {
    return(sum(diag(solve(m, moments))))
  }
  shift <- cbind(-colMeans(columns)[-1], diag(ncol(columns) - 1))
  spread <- shift %*% moments %*% t(shift)
  1 / nrow(columns) + sum(diag(solve(m[-1, -1], spread)))
}

# The D of a plan by its definition. `blocks` names the columns of its layout.
ref_plan_d <- function(plan, model = ~., quantitative = character(),
                       blocks = character(), ratio = NULL) {
  design <- as.data.frame(plan)
  ref_d(
    ref_columns(design[setdiff(names(design), blocks)], model, quantitative),
    ref_weights(nrow(design), design[blocks], ratio)
  )
}

two_level <- function(count) {
  stats::setNames(rep(2, count), LETTERS[seq_len(count)])
}

# How often each pair of treatments shares a block.
meetings <- function(treatments, blocks) {
  counts <- crossprod(table(blocks, treatments))
  counts[upper.tri(counts)]
}

is_fixed_in <- function(column, blocks) {
  nrow(unique(data.frame(column, blocks))) == length(unique(blocks))
}

# A column for each design: the point of each run. Runs with the same `cells`
# are alike, and ascend. The first runs are those `kept`.
ref_layouts <- function(allowed, cells, kept = integer()) {
  open <- setdiff(seq_along(cells), seq_along(kept))
  places <- split(open, cells[open])
  choices <- lapply(lengths(places), function(size) {
    chosen <- combn(length(allowed) + size - 1, size) - seq_len(size) + 1
    matrix(allowed[chosen], size)
  })
  picks <- expand.grid(lapply(choices, function(own) seq_len(ncol(own))))
  designs <- matrix(0, length(cells), nrow(picks))
  designs[seq_along(kept), ] <- kept
  for (i in seq_along(places)) {
    designs[places[[i]], ] <- choices[[i]][, picks[[i]]]
  }
  designs
}

tiny_blocks <- function(layout, runs) {
  half <- runs %/% 2
  switch(layout,
    none = list(),
    crossed = list(Row = rep(1:2, each = half), Col = rep(seq_len(half), 2)),
    uneven = list(Day = sort(c(1, 1, 2, 2, sample(2, runs - 4, TRUE)))),
    list(Block = rep(seq_len(half), each = 2))
  )
}

tiny_model <- function(levels, quantitative) {
  names <- names(levels)
  terms <- c(
    names[seq_len(max(1, length(names) - sample(0:1, 1, prob = 4:3)))],
    if (length(names) > 1 && sample(2, 1) == 1) "A*B",
    sprintf(
      "I(%s^2)", quantitative[levels[quantitative] > 2 & sample(2, 1) > 1]
    )
  )
  stats::reformulate(terms)
}

# A random request that is small enough to go through all its designs.
tiny_request <- function(layout, constraints, most) {
  repeat {
    levels <- sample(c(2, 2, 3, 3, 4), sample(3, 1), TRUE)
    names(levels) <- LETTERS[seq_along(levels)]
    runs <- if (layout %in% c("none", "uneven")) {
      sample(4:9, 1)
    } else {
      2 * sample(2:4, 1)
    }
    blocks <- tiny_blocks(layout, runs)
    settings <- lapply(levels, function(s) sort(sample(9, s)))
    points <- expand.grid(lapply(settings, factor))
    quantitative <- names(levels)[sample(3, length(levels), TRUE) == 1]
    model <- tiny_model(levels, quantitative)
    banned <- if ("exclude" %in% constraints) sample(nrow(points), 1)
    allowed <- setdiff(seq_len(nrow(points)), banned)
    cells <- do.call(paste, c(list(character(runs)), blocks))
    sizes <- table(cells)
    count <- prod(choose(length(allowed) + sizes - 1, sizes))
    has_all_levels <- is.null(banned) || length(levels) > 1
    if (count > 20 && count <= most && has_all_levels) break
  }
  kept <- if ("keep" %in% constraints) sample(allowed, 1)
  list(
    settings = settings, runs = runs, blocks = blocks, model = model,
    quantitative = quantitative, points = points, banned = banned, kept = kept,
    ratio = if (layout == "hard") sample(c(0.3, 1, 5), 1),
    designs = ref_layouts(allowed, cells, kept)
  )
}

tiny_plan <- function(request, criterion) {
  rows <- function(own) if (length(own) > 0) request$points[own, , drop = FALSE]
  plan_for(
    request$settings, request$runs,
    if (length(request$blocks) > 0) data.frame(request$blocks) else 1,
    exclude = rows(request$banned), keep = rows(request$kept),
    model = request$model, quantitative = request$quantitative,
    hard = if (!is.null(request$ratio)) "A",
    variance_ratio = request$ratio %||% 1, criterion = criterion
  )
}

# Checks the plan for a tiny request, and each of its claims, against all
# designs. NULL if none of them fits the model.
expect_best_for_model <- function(layout, constraints = NULL, most = 4000,
                                  criterion = "D") {
  request <- tiny_request(layout, constraints, most)
  points <- request$points
  designs <- request$designs
  if (layout == "hard") {
    hard <- matrix(points$A[designs], 2)
    is_fixed <- colSums(matrix(hard[1, ] != hard[2, ], request$runs / 2)) == 0
    designs <- designs[, is_fixed, drop = FALSE]
  }
  columns <- ref_columns(points, request$model, request$quantitative)
  weights <- ref_weights(request$runs, request$blocks, request$ratio)
  moments <- ref_moments(
    points, request$model, request$quantitative,
    if (!is.null(request$banned)) seq_len(nrow(points))[-request$banned]
  )
  # Greater is better.
  merit <- function(own) {
    switch(criterion,
      D = ref_d(columns[own, ], weights),
      A = ref_a(columns[own, ], weights),
      I = 1 / ref_i(columns[own, ], weights, moments)
    )
  }
  d <- apply(designs, 2, merit)
  plan <- tryCatch(
    tiny_plan(request, criterion),
    aberration_error = function(error) NULL
  )
  case <- paste(utils::capture.output(dput(request[1:5])), collapse = "")
  testthat::expect_identical(isTRUE(plan$estimable), max(d) > 0, label = case)
  if (max(d) == 0) {
    return(NULL)
  }
  own <- match(
    do.call(paste, plan$design[names(points)]), do.call(paste, points)
  )
  testthat::expect_false(any(own %in% request$banned), label = case)
  testthat::expect_true(all(own[seq_along(request$kept)] == request$kept))
  sign <- if (criterion == "I") -1 else 1
  testthat::expect_equal(merit(own), max(d), label = case)
  testthat::expect_equal(plan$value^sign, max(d), label = case)
  testthat::expect_gte(plan$value_bound^sign, max(d) - 1e-9, label = case)
  testthat::expect_equal(plan$D, ref_d(columns[own, ], weights), label = case)
  testthat::expect_gte(plan$D_bound, plan$D - 1e-9, label = case)
  tied <- cbind(own, designs[, d > max(d) - 1e-9, drop = FALSE])
  counts <- t(apply(tied, 2, tabulate, nrow(points)))
  words <- ref_aims(counts, lengths(request$settings), FALSE)
  if (length(request$quantitative) > 0) {
    words <- cbind(t(apply(tied, 2, function(runs) {
      design <- points[runs, , drop = FALSE]
      ref_aliasing(design, request$model, request$quantitative)
    })), words)
  }
  least <- words[do.call(order, asplit(words, 2))[[1]], ]
  testthat::expect_identical(words[1, ], least, label = case)
  plan
}

unit_ranges <- function(count) {
  ranges <- rep(list(continuous(-1, 1, 0.1)), count)
  stats::setNames(ranges, LETTERS[seq_len(count)])
}

# The columns of each main effect, and of each second-order term, by label.
ref_orders <- function(design, quantitative) {
  design <- as.data.frame(design)
  curved <- quantitative[vapply(design[quantitative], nlevels, 1L) > 2]
  model <- stats::reformulate(c(".^2", sprintf("I(%s^2)", curved)))
  columns <- ref_columns(design, model, quantitative)
  labels <- labels(stats::terms(model, data = design))
  terms <- lapply(seq_along(labels), function(term) {
    columns[, attr(columns, "assign") == term, drop = FALSE]
  })
  split(stats::setNames(terms, labels), 2 - labels %in% names(design))
}

# The sum of the squared canonical correlations between two lists of terms.
ref_overlap <- function(terms, others) {
  projectors <- function(terms) {
    Reduce(`+`, lapply(terms, function(columns) {
      parts <- svd(scale(columns, scale = FALSE))
      tcrossprod(parts$u[, parts$d > 1e-9, drop = FALSE])
    }), 0)
  }
  round(sum(projectors(terms) * projectors(others)), 8)
}

# What breaks the ties of a plan with quantitative factors.
ref_aliasing <- function(design, model, quantitative) {
  used <- all.vars(model)
  orders <- ref_orders(design[used], intersect(quantitative, used))
  own <- labels(stats::terms(model))
  is_own <- lapply(orders, function(terms) {
    names(terms) %in% c(own, sub("(.*):(.*)", "\\2:\\1", own))
  })
  left_out <- orders[2][[1]][!is_own[2][[1]] %in% TRUE]
  c(
    ref_overlap(orders[[1]][is_own[[1]]], left_out),
    ref_overlap(orders[2][[1]][is_own[2][[1]]], left_out)
  )
}
