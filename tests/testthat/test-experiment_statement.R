test_that("a formula states a table, as aov() and lme4 write it", {
  need("MASS")
  oats <- MASS::oats
  expected <- aov_df(stats::aov(Y ~ N * V + Error(B / V), oats))
  for (model in c(
    Y ~ N * V + Error(B / V), Y ~ Error(B / V) + N * V, ~ N * V + (1 | B / V),
    log(Y) ~ (1 | B:V) + N * V + (1 | B), Y ~ N * V * N + Error(B / V) - B
  )) {
    expect_equal(expect_silent(strata_df(oats, model)), expected)
  }
  runs <- as_experiment(oats, Y ~ N * V + Error(B / V))
  expect_identical(data.frame(runs), oats)
  expect_equal(aov_df(stats::aov(formula(runs), runs)), expected)
  expect_equal(strata_df(runs), expected)
  expect_named(expect_silent(assess_design(runs))$levels, c("N", "V"))
})

test_that("columns that a formula does not name play no part", {
  table <- cbind(
    npk, Block = c(1, NA), Shift = c("a", "a", "b"), Dose = sqrt(1:24 %/% 2)
  )
  table$Parts <- as.list(1:24)
  report <- expect_silent(
    assess_design(table, model = yield ~ N + P + Error(block))
  )
  expect_named(report$levels, c("N", "P"))
  expect_equal(report$blocks, c(block = 6))
  expect_no_match(printed(report), "guess|perhaps")
  expect_length(assess_design(table, model = yield ~ N + Error(1))$blocks, 0)
})

test_that("a formula without a layout keeps what is found of the rest", {
  expect_equal(strata_df(npk, yield ~ N * P), strata_df(npk, ~ N * P, "block"))
  expect_named(assess_design(npk, model = ~ N * P)$levels, c("N", "P", "K"))
  expect_named(assess_design(npk, model = yield ~ .^2)$levels, c("N", "P", "K"))
  pots <- measured(expand.grid(Glue = c("hide", "white"), Pot = 1:8))
  expect_named(assess_design(pots)$blocks, "Pot")
  expect_named(
    assess_design(pots, model = Gloss ~ Glue + Pot)$levels, c("Glue", "Pot")
  )
})

test_that("all functions that judge a model read their arguments alike", {
  skip_on_cran()
  runs <- measured(split_plot(3))
  path <- as_file(runs)
  described <- as_experiment(runs, Gloss ~ N * V + Error(B / V), NULL, "N")
  judges <- list(
    function(...) assess_design(...)[c("gwlp", "strata", "verdict")],
    design_efficiency, design_strata, design_power, effect_aliases
  )
  for (judge in lapply(judges, function(own) function(...) quietly(own(...)))) {
    expected <- judge(described)
    for (x in list(runs, path)) {
      expect_equal(
        judge(x, model = Gloss ~ N * V + Error(B / V), quantitative = "N"),
        expected
      )
      expect_equal(
        judge(x, model = ~ N * V, blocks = ~ B / V, quantitative = "N"),
        expected
      )
      expect_equal(judge(x, plan = described), expected)
    }
    expect_equal(
      judge(npk, blocks = TRUE),
      judge(npk, factors = c("block", "N", "P", "K"))
    )
  }
})

test_that("efficiency allows for a layout that is stated", {
  found <- quietly(design_efficiency(fano_plane(), blocks = "Block"))
  expect_equal(found$D, 7 / 9)
  runs <- split_plot(3)
  found <- quietly(design_efficiency(runs, ~ N * V + Error(B / V)))
  weights <- ref_weights(36, list(runs$B, paste(runs$B, runs$V)), 1)
  expect_equal(found$D, ref_d(ref_columns(runs, ~ N * V), weights))
})

test_that("a term has the lower ones that lm() gives it, in plans too", {
  skip_on_cran()
  levels <- c(A = 2, B = 3, C = 2)
  for (model in c(~ A + A:B, ~ A / B + C, ~ A:B)) {
    plan <- plan_for(levels, 8, model = model, effort = 0.01)
    fit <- stats::lm(formula(plan), cbind(run_sheet(plan, 1), y = sin(1:8)))
    found <- quietly(design_efficiency(plan))
    expect_identical(found$parameters, fit$rank)
    expect_equal(found$D, plan$D)
    expect_printed(plan, paste0(", ", fit$df.residual, " residual df"))
    expect_match(assess_design(plan)$verdict, "can be fitted")
  }
  expect_warning(plan <- find_design(levels[1:2], 4, model = ~ A + A:B), "fit")
  expect_false(plan$estimable)
  expect_match(assess_design(plan)$verdict, "cannot be fitted: it has 6 par")
})

test_that("the fit that a plan advises has the plan's verdict", {
  skip_on_cran()
  benches <- data.frame(Site = rep(c("x", "y"), each = 12), Bench = gl(6, 4))
  for (blocks in list(list(Week = 2, Shift = 3), benches)) {
    plan <- plan_for(bakery, 24, blocks, effort = 0.002)
    fit <- stats::lm(formula(plan), cbind(run_sheet(plan, 1), y = sin(1:24)))
    parts <- c("levels", "blocks", "D")
    expect_equal(assess_design(fit)[parts], assess_design(plan)[parts])
    expect_match(assess_design(fit)$verdict, "can be fitted within blocks")
    found <- quietly(design_efficiency(fit))
    expect_identical(c(found$parameters, found$rank), rep(fit$rank, 2))
  }
  # Treatments that are nested stay treatments.
  kin <- expand.grid(Line = letters[1:4], Dose = c("low", "high"))
  kin$Family <- kin$Line %in% c("a", "b")
  expect_length(factors_of(lm(sin(1:8) ~ Family + Line + Dose, kin)), 3)
})

test_that("a statement that cannot be read is refused", {
  skip_on_cran()
  refuses <- function(pattern, ...) {
    expect_refusal(as_experiment(npk, ...), "argument", pattern)
  }
  refuses("\"blok\", which the design lacks", yield ~ N + Error(blok))
  refuses("random slopes", yield ~ N + (N | block))
  refuses("can only join columns", yield ~ N + Error(log(block)))
  refuses("Both `model` and `blocks`", yield ~ N + Error(block), "block")
  refuses("no terms", yield ~ Error(block))
  refuses("`plan` must be a result", plan = npk)
  refuses("for files only", sheet = 1)
  refuses("Unknown argument", shet = 1)
  expect_refusal(
    find_design(bakery, model = ~ . + Error(Day)), "argument", "in `blocks`"
  )
})
