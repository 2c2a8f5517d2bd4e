test_that("the paper's tables come out", {
  oa16 <- example_designs("oa16")
  third <- list(c(112, 0, 8), c(100, 16, 4), c(88, 32, 0))[c(1, 2, 2, 3, 3, 3)]
  fourth <- rep(list(c(192, 0, 18), c(168, 32, 10), c(180, 16, 14)), 2)
  expect_counts <- function(table, values, counts) {
    expect_table(table, values[counts > 0], counts[counts > 0])
  }
  for (i in 1:6) {
    expect_counts(aberration_table(oa16[[i]]), c(0, 1 / 4, 1), third[[i]])
    expect_counts(aberration_table(oa16[[i]], 4), c(0, 1 / 4, 1), fourth[[i]])
  }
  oa18 <- lapply(example_designs("oa18"), aberration_table)
  values <- c(0, 1 / 12, 1 / 4, 1)
  expect_counts(oa18$F1, values, c(134, 96, 48, 2))
  expect_counts(oa18$F2, values, c(198, 0, 80, 2))
  expect_counts(oa18$F3, values, c(102, 144, 32, 2))
  oa25 <- lapply(example_designs("oa25"), aberration_table)
  expect_table(oa25$F1, c(0, 0.04, 0.06, 0.36), c(12, 16, 32, 4))
  expect_table(oa25$F2, c(0, 1), c(60, 4))
})

test_that("tables of every measure match the definitions", {
  skip_on_cran()
  withr::local_seed(7)
  for (levels in mixed_cases) {
    codes <- random_codes(sample(c(12, 62, 70, 250, 260), 1), levels)
    design <- coded(codes, levels)
    for (measure in c("mean", "orbit", "aberration")) {
      order <- max(2, length(levels) - sample(0:1, 1))
      expected <- ref_table(ref_measure(codes, levels, order, measure))
      tables <- engine_values(\() aberration_table(design, order, measure))
      for (table in tables) {
        expect_table(table, expected$value, expected$count)
      }
    }
  }
})

test_that("large tables are the same on every engine, and sum to the GWLP", {
  skip_on_cran()
  withr::local_seed(8)
  cases <- list(
    list(68, rep(2, 45)), list(128, rep(2, 40)), list(300, rep(2, 35)),
    list(9000, rep(2, 20)), list(81, rep(3, 22)), list(2500, rep(3, 14)),
    list(125, rep(5, 12)), list(144, rep(c(2, 3, 4, 6), 4))
  )
  for (case in cases) {
    design <- balanced_codes(case[[1]], case[[2]])
    first <- aberration_table(design, 4, "orbit")
    words <- gwlp(design, 4, "pairs")[[4]]
    expect_equal(sum(first$value * first$count), words, tolerance = 1e-12)
    for_each_engine(function() {
      expect_identical(aberration_table(design, 4, "orbit"), first)
    })
  }
})

test_that("only the invariant table is free of the numbering", {
  skip_on_cran()
  square <- example_designs("oa25")$F2
  square$X1 <- factor(square$X1, levels = c(1, 0, 2:4))
  expect_table(aberration_table(square), c(0, 0.2, 0.3), c(48, 8, 8))
  withr::local_seed(9)
  oa25 <- example_designs("oa25")
  oa16 <- read_designs(catalogue_path("oa16_4-3"))
  invariant <- function(x) aberration_table(scramble(x), invariant = TRUE)
  for (trial in 1:5) {
    expect_table(invariant(oa25$F1), c(0, 0.04, 0.06, 0.36), c(12, 16, 32, 4))
    expect_table(invariant(oa25$F2), c(0, 1), c(60, 4))
    expect_table(invariant(oa16[[1]]), c(0, 1 / 2, 1), c(18, 8, 1))
    expect_table(invariant(oa16[[2]]), c(0, 1 / 3, 1), c(18, 6, 3))
  }
})

test_that("the invariant table is the worst over all numberings", {
  skip_on_cran()
  withr::local_seed(10)
  levels <- c(4, 2, 4)
  codes <- random_codes(14, levels)
  worst_of <- function(pair, measure) {
    numberings <- lapply(levels[pair], ref_permutations)
    choices <- expand.grid(lapply(numberings, function(all) seq_len(nrow(all))))
    tables <- apply(choices, 1, function(choice) {
      own <- cbind(
        numberings[[1]][choice[[1]], codes[, pair[[1]]] + 1],
        numberings[[2]][choice[[2]], codes[, pair[[2]]] + 1]
      )
      sort(-ref_measure(own - 1, levels[pair], 2, measure))
    })
    -ref_least(t(tables))
  }
  for (measure in c("mean", "orbit")) {
    expected <- ref_table(unlist(combn(3, 2, worst_of, FALSE, measure)))
    table <- aberration_table(coded(codes, levels), 2, measure, TRUE)
    expect_table(table, expected$value, expected$count)
  }
})

test_that("six and seven levels have invariant tables", {
  withr::local_seed(11)
  design <- coded(balanced_codes(42, c(6, 7, 5)), c(6, 7, 5))
  expect_identical(
    aberration_table(scramble(design), 3, invariant = TRUE),
    aberration_table(design, 3, invariant = TRUE)
  )
})

test_that("work beyond the limits is refused", {
  expect_refusal(
    aberration_table(paley(127), 20), "too_large", "terms.*aberration.max_terms"
  )
  design <- outer(0:48, 1:5, function(run, j) (run %/% 7 + j * run) %% 7)
  expect_refusal(
    aberration_table(design, 4, invariant = TRUE), "too_large",
    "1,036,800,000 renumberings.*aberration.invariant_budget"
  )
  expect_refusal(
    aberration_table(ref_points(c(10, 2)), invariant = TRUE), "too_large",
    "up to 9 levels"
  )
  expect_refusal(aberration_table(design, 1, "median"), "argument", "one of")
})

test_that("a table prints fractions and says what it cuts", {
  table <- aberration_table(example_designs("oa18")$F1)
  expect_printed(table, "1/12 96")
  expect_output(print(table, n = 1), "3 more rows")
})

test_that("numberings that a bound rules out are not the worst", {
  skip_on_cran()
  withr::local_seed(12)
  # Shifts of a level change no value, so both numberings may fix level 0.
  numberings <- cbind(0, ref_permutations(5))
  for (trial in 1:3) {
    codes <- random_codes(8 * trial, c(6, 6))
    choices <- expand.grid(a = 1:120, b = 1:120)
    peaks <- apply(ref_points(c(3, 3)) + 1, 1, function(power) {
      t <- 6 / max(Filter(function(d) all(c(power, 6) %% d == 0), 1:6))
      terms <- (power[[1]] * numberings[choices$a, codes[, 1] + 1] +
        power[[2]] * numberings[choices$b, codes[, 2] + 1]) %% 6
      squares <- rowSums(sapply(0:5, function(l) rowSums(terms == l)^2))
      max(t * squares / nrow(codes)^2 - 1) / (t - 1)
    })
    table <- aberration_table(coded(codes, c(6, 6)), 2, invariant = TRUE)
    expect_equal(max(table$value), max(peaks))
  }
})
