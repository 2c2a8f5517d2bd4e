test_that("oats has its three strata, however it is given", {
  need("MASS")
  oats <- MASS::oats
  fit <- stats::aov(Y ~ N * V + Error(B / V), oats)
  expected <- c(
    `B Residual` = 5, `B:V V` = 2, `B:V Residual` = 10, `Within N` = 3,
    `Within N:V` = 6, `Within Residual` = 45
  )
  expect_equal(strata_df(fit), expected)
  expect_equal(strata_df(oats, ~ N * V, ~ B / V), expected)
  expect_equal(strata_df(as_file(oats), ~ N * V, ~ B / V), expected)
  expect_equal(strata_df(oats, blocks = ~ B / V)[["Within Residual"]], 51)
  expect_equal(design_strata(fit)$efficiency, c(NA, 1, NA, 1, 1, NA))
  expect_printed(design_strata(fit), "B:V V 2 100% Residual 10 Within")

  need("nlme")
  mixed <- nlme::lme(Y ~ N * V, oats, random = ~ 1 | B / V)
  expect_equal(strata_df(mixed), expected)
  expect_equal(stats::anova(mixed)$denDF[-1], design_power(mixed)$error_df)
  expect_named(assess_design(mixed)$levels, c("N", "V"))
  expect_identical(quietly(design_efficiency(mixed))$rank, 12L)
  skip_on_cran()
  need("lme4")
  mixed <- lme4::lmer(Y ~ N * V + (1 | B / V), oats)
  expect_equal(strata_df(mixed), expected)
  expect_equal(assess_design(mixed)$blocks, c(B = 6, `B:V` = 18))
  slopes <- lme4::lmer(Reaction ~ Days + (Days | Subject), lme4::sleepstudy)
  expect_printed(design_strata(slopes), "161.*ignore .* random effects of Days")
})

test_that("a fit of nlme keeps to the runs that it used", {
  need("nlme")
  runs <- transform(split_plot(4), y = sin(1:48), x = cos(1:48))
  runs$y[c(3, 20)] <- NA
  expected <- aov_df(stats::aov(y ~ x + V + Error(B), runs, subset = N != 4))
  expect_equal(expected, strata_df(nlme::lme(
    y ~ x + V, runs, ~ 1 | B,
    subset = N != 4, na.action = stats::na.omit
  )))
  expect_equal(expected, strata_df(nlme::gls(
    y ~ x + V, runs, nlme::corCompSymm(form = ~ 1 | B),
    subset = N != 4, na.action = stats::na.omit
  )))
})

test_that("the df are those of aov() on random layouts", {
  skip_on_cran()
  withr::local_seed(24)
  layouts <- c(
    "P", "P / Q", "P + Q", "P * Q", "P / (Q + R)", "P / A", "P / Q / R"
  )
  models <- c("A * B", "A + B + C", "A / B", "A * B * C", "B + A:x", "x + A:B")
  for (trial in thinned(1:60, 4)) {
    runs <- sample(24:70, 1)
    table <- as.data.frame(lapply(
      c(P = 3, Q = 3, R = 2, A = 3, B = 2, C = 2) + stats::rbinom(6, 1, 0.4),
      function(levels) factor(sample(rep_len(seq_len(levels), runs)))
    ))
    if (trial %% 3 == 0) table$B <- factor(as.integer(table$P) %% 2)
    table$x <- sample(c(1, 2, 5), runs, TRUE)
    table$y <- stats::rnorm(runs)
    layout <- sample(layouts, 1)
    model <- sample(models, 1)
    formula <- stats::as.formula(sprintf("y ~ %s + Error(%s)", model, layout))
    fit <- suppressWarnings(stats::aov(formula, table))
    expect_equal(strata_df(fit), aov_df(fit))
    expect_equal(aov_df(fit), strata_df(
      table, stats::reformulate(model), stats::reformulate(layout), "x"
    ))
  }
})

test_that("efficiency factors are those of the layout", {
  found <- quietly(design_strata(fano_plane()))
  expect_identical(found$df, c(6L, 0L, 6L, 8L))
  expect_equal(found$efficiency, c(2 / 9, NA, 7 / 9, NA))
  plan <- find_design(list(Variety = 1:9), 18, list(Rep = 2, Block = 3))
  found <- design_strata(plan)
  expect_identical(unique(found$stratum), c("Rep", "Block", "Within"))
  # A simple lattice has (k + 1) / (k + 3).
  expect_equal(found$efficiency[found$term == "Variety"], c(1 / 2, 2 / 3))
})

test_that("blocks that are found are nested or crossed as they lie", {
  cube <- transform(twice_cube, Rep = rep(1:2, each = 8), Block = A * B * C)
  expect_equal(
    strata_df(cube)[c("Rep Residual", "Rep:Block Residual", "Within Residual")],
    c(1, 2, 9),
    ignore_attr = TRUE
  )
  square <- expand.grid(Row = 1:4, Column = 1:4)
  square <- measured(cbind(square, Feed = LETTERS[rowSums(square) %% 4 + 1]))
  expect_equal(unname(strata_df(square)), c(3, 3, 3, 6))
  expect_equal(
    strata_df(square, blocks = c("Row", "Column")), strata_df(square)
  )
  expect_equal(unname(strata_df(square, blocks = ~1)), c(3, 12))
  fixed <- stats::aov(yield ~ block + N * P * K, npk)
  expect_equal(strata_df(fixed), aov_df(fixed))
  expect_equal(strata_df(npk, ~ block + N * P * K), aov_df(fixed))
  expect_printed(quietly(design_strata(fixed)), "aliased .*: N:P:K")
})

test_that("thousands of blocks need no matrix of them", {
  pairs <- data.frame(Block = rep(1:20000, each = 2), A = 1:2)
  expect_equal(unname(strata_df(pairs)), c(19999, 1, 19999))
})

test_that("a layout that cannot be read is refused", {
  expect_refusal(design_strata(npk, blocks = 6), "argument", "names of columns")
  expect_refusal(design_strata(npk, blocks = ~.), "argument", "formula of them")
  expect_refusal(design_strata(npk, blocks = "day"), "argument", "lacks")
  expect_refusal(design_strata(npk, blocks = ~ 1 | N), "argument", "only join")
  expect_refusal(design_strata(npk, "N"), "argument", "must be a formula")
  gap <- transform(npk, block = replace(block, 5, NA))
  expect_refusal(design_strata(gap, blocks = "block"), "design", "row 5")
  fit <- stats::lm(yield ~ N, npk)
  expect_refusal(design_strata(fit, quantitative = "N"), "argument", "decided")
  numbered <- transform(npk, block = as.integer(block))
  expect_printed(
    design_strata(stats::aov(yield ~ N + Error(block), numbered)),
    "block counts as groups here"
  )
})

test_that("the plots of a field book are whole plots", {
  need("agricolae")
  # agricolae changes the kind of random numbers.
  withr::local_seed(1)
  made <- agricolae::design.split(c("a", "b"), 1:3, r = 3, seed = 1)
  for (x in list(made, made$book)) {
    expect_equal(unname(strata_df(x, ~ .^2)), c(2, 1, 2, 2, 2, 8))
  }
})
