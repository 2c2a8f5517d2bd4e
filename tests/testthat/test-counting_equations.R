# The rows of `candidates`, a column per variable, that solve the system.
solutions <- function(equations, candidates) {
  colnames(candidates) <- attr(equations, "variables")$variable
  for (polynomial in equations) {
    values <- eval(str2lang(polynomial), as.data.frame(candidates))
    candidates <- candidates[values == 0, , drop = FALSE]
  }
  apply(candidates, 1, paste, collapse = " ")
}

# All ways to give each of `terms` terms `s` counts that sum to `runs`.
all_candidates <- function(terms, s, runs) {
  counts <- ref_points(rep(runs + 1, s))
  counts <- counts[rowSums(counts) == runs, ]
  choices <- ref_points(rep(nrow(counts), terms)) + 1
  do.call(cbind, lapply(seq_len(terms), function(j) counts[choices[, j], ]))
}

counts_of_subsets <- function(equations, levels, subsets) {
  terms <- ref_points(levels)
  wanted <- unique(attr(equations, "variables")$term)
  own <- terms[match(wanted, ref_labels(terms)), , drop = FALSE]
  apply(subsets, 2, function(rows) {
    paste(
      apply(own, 1, ref_counts, codes = terms[rows, ], levels = levels),
      collapse = " "
    )
  })
}

test_that("3^3 in 9 runs holds the paper's quadratics", {
  equations <- convolution_equations(c(3, 3, 3), 9, 2)
  withr::local_seed(24)
  at <- as.data.frame(matrix(sample(99, 240, TRUE), 20))
  names(at) <- attr(equations, "variables")$variable
  expect_match(names(at), "^[a-z][a-z0-9]*$")
  values <- vapply(
    equations, function(text) eval(str2lang(text), at), numeric(20)
  )
  a <- at$n111k0
  b <- at$n111k1
  c <- at$n111k2
  for (paper in list(
    a^2 - b^2 - 2 * a * c + 2 * b * c - 9 * a + 9 * b,
    -2 * a * b + b^2 + 2 * a * c - c^2 - 9 * b + 9 * c
  )) {
    expect_true(
      any(colSums(values == paper) == 20 | colSums(values == -paper) == 20)
    )
  }
})

test_that("its solutions are the counts of the 12 Latin squares", {
  equations <- convolution_equations(c(3, 3, 3), 9, 2)
  # Each term's own equations leave few counts for it; then all are combined.
  single <- all_candidates(1, 3, 9)
  names <- matrix(attr(equations, "variables")$variable, 3)
  allowed <- lapply(1:4, function(term) {
    is_own <- vapply(equations, function(text) {
      all(all.vars(str2lang(text)) %in% names[, term])
    }, NA)
    at <- stats::setNames(as.data.frame(single), names[, term])
    holds <- lapply(
      equations[is_own], function(text) eval(str2lang(text), at) == 0
    )
    which(Reduce(`&`, holds))
  })
  choices <- expand.grid(allowed)
  found <- solutions(
    equations, do.call(cbind, lapply(choices, function(i) single[i, ]))
  )
  rows <- ref_permutations(3)
  squares <- apply(ref_points(c(6, 6, 6)) + 1, 1, function(i) rows[i, ])
  is_latin <- apply(
    squares, 2, function(x) all(apply(matrix(x, 3), 2, anyDuplicated) == 0)
  )
  expect_identical(sum(is_latin), 12L)
  subsets <- 1:9 + 9 * (squares[, is_latin] - 1)
  expect_setequal(found, counts_of_subsets(equations, c(3, 3, 3), subsets))
})

test_that("without strength, the solutions are those of all subsets", {
  for (case in list(list(c(2, 2, 2), 3, 7), list(c(3, 3), 2, 4))) {
    levels <- case[[1]]
    equations <- convolution_equations(levels, case[[2]])
    found <- solutions(
      equations, all_candidates(case[[3]], levels[[1]], case[[2]])
    )
    subsets <- combn(prod(levels), case[[2]])
    expect_setequal(found, counts_of_subsets(equations, levels, subsets))
  }
})

test_that("5^3 has the paper's 80 variables, and scripts declare them", {
  equations <- convolution_equations(c(5, 5, 5), 25, 2)
  expect_identical(nrow(attr(equations, "variables")), 80L)
  expect_match(
    format(equations, "singular")[[1]],
    "^ring R = 0, \\(n111k0, .*n144k4\\), dp;"
  )
  expect_printed(equations, "80 counts")
})

test_that("each system's script declares the ring and lists the ideal", {
  equations <- convolution_equations(c(2, 2, 2), 4, 2)
  # The counts of ABC sum to 4, and are 4 and 0 in either order.
  expect_setequal(
    solutions(equations, ref_points(c(9, 9)) - 2), c("4 0", "0 4")
  )
  listed <- paste(equations, collapse = ", ")
  script <- function(system) {
    paste(trimws(format(equations, system)), collapse = " ")
  }
  expect_identical(
    script("singular"),
    sprintf("ring R = 0, (n111k0, n111k1), dp; ideal I = %s;", listed)
  )
  expect_identical(
    script("macaulay2"),
    sprintf("R = QQ[n111k0, n111k1]; I = ideal( %s);", listed)
  )
  expect_identical(
    script("cocoa"),
    sprintf("use R ::= QQ[n111k0, n111k1]; I := ideal( %s);", listed)
  )
  expect_refusal(format(equations, "maple"), "argument", "macaulay2")
  expect_refusal(
    format(convolution_equations(c(2, 2), 4, 2), "cocoa"),
    "argument", "no count unknown"
  )
})

test_that("an odd strength is left to the equations to rule out", {
  # Five sets of four factors and one of five, with two counts each.
  equations <- convolution_equations(rep(2, 5), 8, 3)
  expect_identical(nrow(attr(equations, "variables")), 12L)
})

test_that("impossible and huge systems are refused", {
  expect_refusal(
    convolution_equations(rep(2, 5), 17, 2), "argument", "multiple of 4"
  )
  expect_refusal(convolution_equations(c(4, 4), 8, 1), "argument", "prime")
  expect_refusal(convolution_equations(rep(3, 12), 27), "too_large", "max_rows")
})
