# Works out each generator as ?find_design defines it, and counts the different
# runs that they leave.
expect_generators <- function(plan) {
  digits <- list()
  for (name in names(plan$design)) {
    code <- as.integer(plan$design[[name]]) - 1
    s <- nlevels(plan$design[[name]])
    primes <- switch(paste(s), `4` = c(2, 2), `6` = 2:3, `9` = c(3, 3), s)
    for (i in seq_along(primes)) {
      label <- if (length(primes) > 1) sprintf("%s[%d]", name, i) else name
      digits[[label]] <- list(prime = primes[[i]], value = code %% primes[[i]])
      code <- code %/% primes[[i]]
    }
  }
  points <- prod(vapply(digits, `[[`, 1, "prime"))
  for (sides in strsplit(plan$generators, " = ")) {
    own <- digits[[sides[[1]]]]
    parts <- strsplit(strsplit(sides[[2]], ":")[[1]], "^", fixed = TRUE)
    values <- sapply(parts, function(part) digits[[part[[1]]]]$value)
    powers <- vapply(parts, function(part) as.numeric(c(part, 1)[[2]]), 1)
    expect_equal(own$value, if (own$prime == 2) {
      (apply(2 * values - 1, 1, prod) + 1) / 2
    } else {
      as.vector(values %*% powers) %% own$prime
    })
    points <- points / own$prime
  }
  expect_equal(nrow(unique(plan$design)), points)
}

test_that("two-level fractions are those of FrF2's catalogue", {
  skip_on_cran()
  need("FrF2")
  for (case in list(
    c(8, 5), c(16, 5), c(16, 10), c(32, 7), c(32, 12), c(32, 21), c(64, 13),
    c(128, 15), c(256, 17)
  ) |> thinned(3)) {
    levels <- rep(2, case[[2]])
    plan <- find_design(levels, case[[1]], regular = TRUE, effort = 0.2)
    expect_equal(plan$gwlp, gwlp(quietly(FrF2::FrF2(case[[1]], case[[2]]))))
    expect_generators(plan)
    generated <- names(plan$design)[-seq_len(log2(case[[1]]))]
    expect_identical(sub(" =.*", "", plan$generators), generated)
  }
})

test_that("three-level fractions have the least words of any choice of forms", {
  skip_on_cran()
  points <- ref_points(c(3, 3, 3))
  is_first_one <- apply(points, 1, function(own) c(own[own > 0], 0)[[1]] == 1)
  others <- points[is_first_one & rowSums(points > 0) > 1, ]
  for (added in 1:3) {
    words <- combn(10, added, function(chosen) {
      forms <- t(rbind(diag(3), others[chosen, ]))
      gwlp(points %*% forms %% 3)
    })
    plan <- find_design(rep(3, 3 + added), 27, regular = TRUE, effort = 0.2)
    expect_equal(unname(plan$gwlp), ref_least(t(words)), ignore_attr = TRUE)
  }
})

test_that("generators give the runs, for any levels and with blocks", {
  skip_on_cran()
  for (case in list(
    list(c(4, 2, 2, 4, 2), 16, 1), list(rep(2, 6), 32, 4),
    list(c(6, 6, 2, 3), 36, 1), list(c(3, 9, 3, 3), 27, 1),
    list(rep(5, 4), 25, 5), list(rep(2, 3), 24, 3), list(rep(4, 5), 16, 1)
  )) {
    plan <- find_design(
      case[[1]], case[[2]], case[[3]],
      regular = TRUE, effort = 0.02
    )
    expect_generators(plan)
    expect_gte(ref_strength(codes_of(plan$design), levels_of(plan$design)), 2)
  }
})

test_that("a regular plan prints its generators, and picks its own size", {
  plan <- plan_for(c(A = 2, B = 2, C = 2, D = 2), 8, regular = TRUE)
  expect_printed(plan, "Generators: D = A:B:C[.]")
  expect_true(plan$optimal && plan$tie_proved)
  plan <- plan_for(rep(2, 10), regular = TRUE, effort = 0.1)
  expect_identical(nrow(plan$design), 16L)
  # The paper's F5 has the same GWLP, and better tables.
  expect_false(plan$tie_proved)
  expect_null(find_design(rep(2, 4), 8)$generators)
})

test_that("a fraction of a size that it picks is regular too", {
  skip_on_cran()
  for (levels in list(rep(2, 11), rep(2, 12), c(3, 2, 2, 2), c(3, 3, 3, 2))) {
    plan <- plan_for(levels, regular = TRUE, effort = 0.2)
    expect_generators(plan)
    expect_setequal(aberration_table(plan, 3)$value, 0:1)
  }
})

test_that("a size without a regular fraction is refused with the reason", {
  skip_on_cran()
  refuses <- function(pattern, ...) {
    expect_refusal(find_design(..., regular = TRUE), "argument", pattern)
  }
  refuses("of 12 runs.*divide the 128.*Try 8 or 16 runs", rep(2, 7), 12)
  refuses("power of 2 of 9 or more.*Try 16 runs", rep(2, 8), 8)
  refuses("8 runs in 2 blocks.*effects and blocks", rep(2, 7), 8, blocks = 2)
  refuses("16 combinations of 4 and 4 levels", c(4, 4, 2), 8)
  # The 31 points of that space hold no more than nine disjoint lines.
  refuses("search found no regular", rep(4, 10), 32, effort = 0.01)
  refuses("`time_limit` ended the search", rep(4, 10), 32, time_limit = 1e-6)
  refuses("combined with `exclude`", c(2, 2, 2), 4, exclude = ~ X1 < X2)
  refuses("combined with `keep`", c(2, 2), 4, keep = diag(2))
  expect_refusal(find_design(2, regular = NA), "argument", "TRUE or FALSE")
  expect_refusal(
    find_design(c(5, 7, 11, 13), regular = TRUE), "too_large", "up to 2,000"
  )
})
