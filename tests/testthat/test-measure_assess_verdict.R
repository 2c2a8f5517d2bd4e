verdict_of <- function(...) quietly(assess_design(...))$verdict

test_that("the report reads, judges, and then counts, in twenty lines", {
  withr::local_options(width = 80)
  half <- measured(
    transform(twice_cube, D = A * B * C, Rep = rep(1:2, each = 8))
  )
  for (x in list(npk, half, composite(), fano_plane(), paley(11))) {
    report <- expect_silent(assess_design(x))
    lines <- utils::capture.output(report)
    expect_lte(length(lines[cumsum(grepl("runs, ", lines)) > 0]), 20)
    expect_printed(report, "ive factors: .* can be fitted.*(GWLP|correlations)")
  }
  expect_printed(
    assess_design(half), "factors: A, B, C, D. Blocks: Rep \\(2 groups of 8"
  )
  # Once in the guess, and once among the columns that are left out.
  expect_length(gregexpr("Gloss", printed(assess_design(half)))[[1]], 2)
})

test_that("efficiency is within blocks", {
  report <- assess_design(fano_plane())
  expect_equal(report$D, 7 / 9)
  expect_printed(
    report, "within blocks, with a D-efficiency of 77.8% and 8 res"
  )
  apart <- data.frame(
    Block = rep(1:4, each = 2), Variety = c(1, 2, 1, 2, 3, 4, 3, 4)
  )
  expect_identical(assess_design(apart)$D, 0)
  expect_match(
    verdict_of(apart), "Confounded with Block.*: part of Variety"
  )
  expect_match(
    verdict_of(experiment_file("blocks-confounded-a.csv")),
    "cannot be fitted within blocks. Confounded with Block, .*: Salt"
  )
  plan <- find_design(rep(2, 3), 24, 12, model = ~ .^2, effort = 0.1)
  expect_equal(summary(plan)$D, 2 / 3)
})

test_that("whole plots are said to test their factors", {
  expect_match(
    verdict_of(split_plot(6), model = ~ N * V, blocks = ~ B / V),
    "whole plots of B:V, with 10 residual df: V\\. .* 100% and 45 residual df"
  )
  expect_match(
    verdict_of(experiment_file("run-group-a.csv")), "Run, .* 2 .*: Gas"
  )
  need("FrF2")
  fraction <- FrF2::FrF2(16, 4, WPs = 4, nfac.WP = 2, randomize = FALSE)
  expect_match(verdict_of(fraction), "with 1 residual df: A, B")
})

test_that("a response surface is judged by the model that it can fit", {
  skip_on_cran()
  report <- assess_design(composite())
  expect_identical(report$quantitative, c("A", "B", "C"))
  expect_printed(
    report, "quadratic model can be fitted, with 10 .* each other: 0 "
  )
  expect_false(grepl("cannot|Unbalanced", printed(report)))
  expect_match(
    verdict_of(composite(), quantitative = FALSE), "cannot be fitted"
  )
  expect_match(verdict_of(composite()[-1, ]), "quadratic .* with 9 residual")
  expect_match(verdict_of(composite()[-(1:8), ]), "without interactions, can")
  expect_match(verdict_of(composite()[-(9:14), ]), "^The linear model can")
  expect_match(verdict_of(experiment_file("surface-centre-a.csv")), "quadratic")
  expect_match(verdict_of(ToothGrowth), "So can the quadratic model, with dose")
  expect_length(assess_design(example_designs("oa18")$F1[-1, ])$quantitative, 0)
})

test_that("no verdict on a model is refuted by lm()", {
  skip_on_cran()
  withr::local_seed(31)
  models <- c("A + B + C", "A * B + C", "A * B * C", "A + B + I(B^2)", "A / C")
  for (trial in thinned(1:40, 2)) {
    runs <- sample(c(8, 12, 18), 1)
    table <- as.data.frame(balanced_codes(runs, c(2, 3, 2, sample(2:4, 1))))
    names(table) <- c("A", "B", "C", "Block")
    model <- sample(models, 1)
    report <- assess_design(table, model = stats::reformulate(model))
    labels <- if (grepl("I", model)) names(table)[-2] else names(table)
    table[labels] <- lapply(table[labels], factor)
    fit <- function(...) {
      stats::lm(stats::reformulate(c(...), "seq_len(runs)"), table)
    }
    expect_identical(
      grepl("cannot be fitted:", report$verdict), anyNA(stats::coef(fit(model)))
    )
    within <- fit("Block", model)
    expect_identical(report$D > 0, !anyNA(stats::coef(within)))
    expect_identical(utils::tail(report$strata$df, 1), within$df.residual)
  }
})

test_that("a choice design is judged within its questions, wide or long", {
  report <- assess_design(experiment_file("paired-choice-a.txt"))
  expect_named(report$levels, c("wifi", "seat", "meal"))
  expect_printed(
    report, "choice model .* can be fitted within questions.* 100%"
  )
  wide <- data.frame(
    price.alt1 = c(1, 2, 1, 2), size.alt1 = c(1, 1, 2, 2),
    price.alt2 = c(2, 1, 2, 1), size.alt2 = c(1, 1, 2, 2)
  )
  expect_identical(assess_design(wide)$D, 0)
  expect_length(assess_design(wide, names(wide))$levels, 4)
  stages <- expand.grid(Heat1 = 1:2, Time1 = 1:2, Heat2 = 1:2, Time2 = 1:2)
  expect_length(assess_design(stages)$levels, 4)
  long <- utils::read.csv(experiment_file("choice-long-a.csv"))
  expect_equal(assess_design(long)$blocks, c(question = 24))
})

test_that("a column in doubt gets the verdict without it too", {
  path <- experiment_file("label-column-a.csv")
  expect_match(said(report <- assess_design(path)), "perhaps .* trt")
  expect_printed(report, "cannot be fitted.* Without rep, trt, .* 100% and 11")
})

test_that("the report refuses blocks and models that it cannot read", {
  expect_refusal(
    assess_design(npk, blocks = 2), "argument", "TRUE, FALSE, names"
  )
  expect_refusal(assess_design(npk, model = ~Q), "argument", "lacks")
  expect_refusal(assess_design(npk, quantitative = 1), "argument", "names")
})

test_that("nothing is tested between questions, or between fixed blocks", {
  long <- utils::read.csv(experiment_file("choice-long-a.csv"))
  for (prices in list(c(90, 140, 190), 1:3)) {
    long$price <- prices[long$ques %% 3 + 1]
    expect_match(verdict_of(long), "cannot be fitted within questions.*: price")
  }
  expect_match(
    verdict_of(stats::aov(yield ~ block + N * P * K, npk)),
    "cannot be fitted within blocks.*: N:P:K"
  )
})

test_that("a fit without a mean is judged without one", {
  blends <- measured(data.frame(a = c(1, 0, 0.5, 1), b = c(0, 1, 0.5, 0)))
  fit <- stats::lm(Gloss ~ 0 + a * b, blends)
  expect_match(verdict_of(fit), "can be fitted, .* 1 residual df")
  expect_printed(design_strata(fit), "adds a mean")
})

test_that("quantities are found for a model too, and pointed out elsewhere", {
  expect_match(verdict_of(composite(), model = ~ A * B * C), "can be fitted")
  expect_match(
    verdict_of(composite(), model = ~ factor(A) * factor(B)), "cannot"
  )
  expect_printed(design_power(composite()), "Taken as qualitative: A, B, C")
})

test_that("squares that never change are not called orthogonal", {
  report <- function(settings) {
    runs <- expand.grid(A = settings, B = settings)
    levels <- list(A = 1:3, B = 1:3)
    quietly(assess_design(runs, levels = levels, quantitative = TRUE))
  }
  expect_no_match(printed(report(1:3)), "constant")
  expect_printed(report(c(1, 3)), r"(with the mean: I\(A\^2\), I\(B\^2\))")
})
