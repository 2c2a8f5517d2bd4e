test_that("the paper's six-level counts give its three aberrations", {
  for (case in list(c(1, 2, 3), c(5, 1, 2), c(0, 4, 7))) {
    u0 <- case[[1]]
    u1 <- case[[2]]
    h <- case[[3]]
    counts <- c(u0 + h, u1, u0, u1 + h, u0, u1)
    n <- sum(counts)
    expect_identical(aberration(counts), 0)
    expect_equal(aberration(counts[c(2, 1, 3:6)]), (u0 - u1 + h)^2 / n^2)
    expect_equal(aberration(counts[c(3, 2, 1, 4:6)]), 3 * h^2 / n^2)
    expect_equal(
      mean_aberration(counts), (9 * (u0 - u1)^2 + 8 * h^2) / (5 * n^2)
    )
  }
})

test_that("four levels: orbit aberrations sum to A1, mean ones do not", {
  design <- data.frame(X = factor(rep(0:3, c(1, 2, 1, 2))))
  expect_identical(unname(aberration(design)), c(0, 1 / 9, 0))
  expect_equal(sum(mean_aberration(design)), 5 / 27)
  expect_equal(sum(orbit_aberration(design)), 1 / 9)
  expect_identical(gwlp(design), c(A1 = 1 / 9))
})

test_that("the closed forms for 2, 3 and 4 levels hold", {
  withr::local_seed(1)
  for (trial in 1:10) {
    n <- sample(1:50, 4, TRUE)
    expect_identical(aberration(n[1:2]), (n[1] - n[2])^2 / sum(n[1:2])^2)
    expect_identical(
      aberration(n[1:3]),
      (sum(n[1:3]^2) - sum(n[1:3] * n[c(2, 3, 1)])) / sum(n[1:3])^2
    )
    expect_identical(
      aberration(n), (sum(n^2) - 2 * n[1] * n[3] - 2 * n[2] * n[4]) / sum(n)^2
    )
  }
})

test_that("mean aberration is the mean over all orderings of the counts", {
  withr::local_seed(2)
  for (t in 2:6) {
    counts <- sample(0:9, t)
    values <- apply(ref_permutations(t), 1, function(p) ref_cosine(counts[p]))
    expect_equal(mean_aberration(counts), mean(values))
    expect_equal(aberration(counts), ref_cosine(counts))
  }
})

test_that("swapping two of five counts changes the aberration as derived", {
  n <- c(3, 7, 1, 5, 2)
  change <- 2 * (cos(2 * pi / 5) - cos(4 * pi / 5)) * (7 - 2) * (1 - 5)
  expect_equal(aberration(n) - aberration(n[c(1, 5, 3, 4, 2)]), change / 18^2)
})

test_that("zero is exact, and what is tiny is not zero", {
  expect_identical(aberration(rep(c(3, 8, 1, 1, 5, 0), 5)), 0)
  expect_equal(aberration(c(4e8 + 1, rep(4e8, 4))) * (2e9 + 1)^2, 1)
})

test_that("term counts and one-way tables are counts", {
  design <- example_designs("oa25")$F1
  expect_identical(
    mean_aberration(term_counts(design)), mean_aberration(design)
  )
  expect_identical(aberration(table(c("a", "a", "a", "b"))), 1 / 4)
})

test_that("bad counts are refused", {
  expect_refusal(aberration(c(2, -1)), "argument", "count 2 is -1")
  expect_refusal(aberration(c(1.5, 2)), "argument", "whole numbers")
  expect_refusal(aberration(c(1, NA)), "argument", "whole numbers")
  expect_refusal(aberration(c(0, 0)), "argument", "sum to between")
  expect_refusal(aberration(1:3, order = 1), "argument", "no further")
  expect_refusal(aberration(1:3, colour = 1), "argument", "colour")
})
