test_that("D of quantitative terms is that of the scaled model matrix", {
  withr::local_seed(1)
  settings <- list(x = c(1, 2, 7, 10), z = c(-5, 0, 5), f = 1:3)
  models <- list(
    ~., ~ x * f + z, ~ (x + z)^2 + I(x^2) + I(x^3), ~ f * I(z^2) + z
  )
  for (model in rep(models, 3)) {
    runs <- data.frame(lapply(settings, function(own) {
      factor(sample(rep_len(own, 30)))
    }))
    columns <- ref_columns(runs, model, c("x", "z"))
    result <- quietly(design_efficiency(runs, model, c("x", "z")))
    expect_equal(result$D, ref_d(columns, diag(30)))
    expect_equal(
      result$A, ncol(columns) / sum(diag(solve(crossprod(columns) / 30)))
    )
    expect_equal(result$residual_df, 30 - ncol(columns))
  }
})

test_that("quad() and poly() are their spelled-out terms", {
  runs <- expand.grid(
    x = factor(1:4), z = factor(c(0, 1)), f = c("a", "b", "c")
  )
  expected <- ref_d(ref_columns(runs, ~ .^2 + I(x^2), c("x", "z")), diag(24))
  expect_equal(design_efficiency(runs, ~ quad(.), TRUE)$D, expected)
  expect_message(result <- design_efficiency(runs, ~ quad(.)), "x, z count")
  expect_equal(result$D, expected)
  expect_equal(
    design_efficiency(runs, ~ poly(x, 3))$D,
    ref_d(ref_columns(runs, ~ x + I(x^2) + I(x^3), "x"), diag(24))
  )
  expect_identical(
    design_efficiency(runs, ~ factor(x) + z, TRUE)$terms$df, c(3L, 1L)
  )
  expect_refusal(
    design_efficiency(runs, ~ factor(x) + I(x^2)), "argument",
    "cannot be quantitative"
  )
})

test_that("a plan is judged by its own model and layout", {
  skip_on_cran()
  model <- ~ Yeast * Heat + Flour
  for (hard in list(NULL, "Yeast")) {
    plan <- find_design(
      bakery, 16, list(Rep = 2, Day = 2),
      model = model, quantitative = "Heat", hard = hard, variance_ratio = 3,
      effort = 0.01
    )
    ratio <- if (!is.null(hard)) 3
    expect_equal(
      quietly(design_efficiency(plan))$D,
      ref_plan_d(plan, model, "Heat", c("Rep", "Day"), ratio)
    )
    expect_equal(
      quietly(design_efficiency(plan, ~ Heat + Flour))$D,
      ref_plan_d(plan, ~ Heat + Flour, "Heat", c("Rep", "Day"), ratio)
    )
  }
})

test_that("the alias of a slope is its squared correlation", {
  withr::local_seed(3)
  runs <- data.frame(
    x = sample(rep(c(0, 1, 4), 5)), z = sample(rep(1:5, 3)),
    f = sample(rep(c("a", "b", "c"), 5))
  )
  aliases <- quietly(effect_aliases(runs, quantitative = c("x", "z")))
  share <- function(effect, alias) {
    aliases$share[aliases$effect == effect & aliases$alias == alias]
  }
  x <- runs$x / 2 - 1
  z <- (runs$z - 3) / 2
  expect_equal(share("x", "z"), stats::cor(x, z)^2)
  expect_equal(share("z", "I(x^2)"), stats::cor(z, x^2)^2)
  expect_equal(share("x", "x:z"), stats::cor(x, x * z)^2)
  expect_equal(share("x", "f"), summary(lm(x ~ runs$f))$r.squared)
})

test_that("a model's terms are compared with all effects", {
  plan <- find_design(two_level(4), 8, model = ~ . + A:B)
  aliases <- effect_aliases(plan)
  expect_setequal(paste(aliases$effect, aliases$alias), c("A:B C:D", "C:D A:B"))
  expect_identical(nrow(effect_aliases(plan$design)), 6L)
})

test_that("a plan with a number of blocks has its own D in a note", {
  result <- quietly(design_efficiency(find_design(7, 21, blocks = 7)))
  expect_match(toString(result$notes), "blocks, D is 77.8%")
})
