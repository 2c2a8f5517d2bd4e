# Slow, literal versions of the definitions, in complex numbers. `codes` is a
# matrix of levels from 0, and `levels` each factor's number of them.

ref_gcd <- function(a, b) if (b == 0) a else ref_gcd(b, a %% b)

ref_levels <- function(alpha, levels) {
  t <- 1
  for (j in which(alpha != 0)) {
    own <- levels[[j]] / ref_gcd(alpha[[j]], levels[[j]])
    t <- t * own / ref_gcd(t, own)
  }
  t
}

ref_values <- function(codes, levels, alpha) {
  exp(2i * pi * drop(codes %*% (alpha / levels)))
}

ref_counts <- function(codes, levels, alpha) {
  t <- ref_levels(alpha, levels)
  turns <- Arg(ref_values(codes, levels, alpha)) / (2 * pi)
  tabulate(round(turns * t) %% t + 1, t)
}

ref_aberration <- function(codes, levels, alpha) {
  Mod(mean(ref_values(codes, levels, alpha)))^2
}

ref_cosine <- function(counts) {
  t <- length(counts)
  lags <- outer(seq_len(t), seq_len(t), `-`)
  sum(outer(counts, counts) * cos(2 * pi * lags / t)) / sum(counts)^2
}

ref_mean <- function(counts) {
  t <- length(counts)
  # Each pair of levels comes twice.
  sum((counts - rep(counts, each = t))^2) / (2 * (t - 1) * sum(counts)^2)
}

ref_orbit <- function(codes, levels, alpha) {
  t <- ref_levels(alpha, levels)
  units <- Filter(function(h) ref_gcd(h, t) == 1, seq_len(t))
  mean(vapply(units, function(h) ref_aberration(codes, levels, h * alpha), 1))
}

ref_points <- function(levels) {
  arrayInd(seq_len(prod(levels)), levels) - 1
}

ref_terms <- function(levels, order) {
  exponents <- ref_points(levels)
  exponents[rowSums(exponents > 0) %in% order, , drop = FALSE]
}

ref_labels <- function(terms) {
  apply(terms, 1, function(alpha) {
    used <- which(alpha > 0)
    powers <- ifelse(alpha[used] > 1, paste0("^", alpha[used]), "")
    if (length(used) > 0) paste0("X", used, powers, collapse = ":") else "1"
  })
}

# One value per term of the order, by the name of the measure.
ref_measure <- function(codes, levels, order, measure) {
  apply(ref_terms(levels, order), 1, function(alpha) {
    switch(measure,
      aberration = ref_aberration(codes, levels, alpha),
      mean = ref_mean(ref_counts(codes, levels, alpha)),
      orbit = ref_orbit(codes, levels, alpha)
    )
  })
}

ref_gwlp <- function(codes, levels) {
  vapply(seq_along(levels), function(order) {
    sum(ref_measure(codes, levels, order, "aberration"))
  }, 1)
}

ref_table <- function(values) {
  values <- sort(values)
  group <- cumsum(c(TRUE, diff(values) > 1e-12))
  list(value = values[!duplicated(group)], count = tabulate(group))
}

ref_permutations <- function(size) {
  if (size == 1) {
    return(matrix(1L))
  }
  shorter <- ref_permutations(size - 1)
  do.call(rbind, lapply(seq_len(size), function(first) {
    cbind(first, shorter + (shorter >= first), deparse.level = 0)
  }))
}

# n^2 A_k of a two-level design as big integers, by Krawtchouk polynomials.
ref_binary_words <- function(codes) {
  m <- ncol(codes)
  distances <- table(as.matrix(stats::dist(codes, "manhattan")))
  words <- lapply(seq_len(m), function(k) {
    sum(do.call(c, Map(function(d, pairs) {
      signs <- (-1)^(0:k)
      pairs * sum(signs * gmp::chooseZ(d, 0:k) * gmp::chooseZ(m - d, k:0))
    }, as.integer(names(distances)), as.vector(distances))))
  })
  do.call(c, words)
}

# The row of `scores` that is lexicographically least.
ref_least <- function(scores) {
  scores[do.call(order, asplit(round(scores, 9), 2))[[1]], ]
}

# Dense ranks by the GWLP and then, for two and three levels, by the mean
# aberrations of each order from the largest down.
ref_ranks <- function(arrays, tie_break = TRUE, max_order = ncol(arrays[[1]])) {
  scores <- do.call(rbind, lapply(arrays, function(codes) {
    levels <- apply(codes, 2, max) + 1
    by_order <- function(measure, summary) {
      unlist(lapply(seq_len(max_order), function(order) {
        summary(ref_measure(codes, levels, order, measure))
      }))
    }
    tables <- if (tie_break) by_order("mean", function(x) rev(sort(x)))
    round(c(by_order("aberration", sum), tables) + pi, 9)
  }))
  rows <- do.call(order, asplit(scores, 2))
  cumsum(!duplicated(scores[rows, , drop = FALSE]))[order(rows)]
}

# An effect's columns, from polynomial contrasts with a mean square of 1.
ref_effect <- function(design, factors) {
  Reduce(function(product, column) {
    s <- nlevels(column)
    own <- (stats::contr.poly(s) * sqrt(s))[as.integer(column), , drop = FALSE]
    pairs <- expand.grid(seq_len(ncol(product)), seq_len(s - 1))
    product[, pairs[[1]], drop = FALSE] * own[, pairs[[2]], drop = FALSE]
  }, design[factors], matrix(1, nrow(design)))
}

# The matrix of shares among the given sets of factors, by literal projectors.
ref_shares <- function(design, sets) {
  projectors <- lapply(sets, function(set) {
    parts <- svd(scale(ref_effect(design, set), scale = FALSE))
    tcrossprod(parts$u[, parts$d > 1e-7, drop = FALSE])
  })
  shares <- outer(seq_along(sets), seq_along(sets), Vectorize(function(e, f) {
    sum(projectors[[e]] * projectors[[f]]) / max(1, sum(diag(projectors[[e]])))
  }))
  dimnames(shares) <- rep(list(vapply(sets, paste, "", collapse = ":")), 2)
  shares * !diag(length(sets))
}

sets_up_to <- function(names, order) {
  unlist(
    lapply(seq_len(order), utils::combn, x = names, simplify = FALSE), FALSE
  )
}
