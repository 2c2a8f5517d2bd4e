test_that("A and I are the best of all designs, in every layout", {
  skip_on_cran()
  set.seed(1)
  cases <- expand.grid(
    layout = c("none", "blocks", "uneven", "crossed", "hard"),
    constraint = c("none", "exclude", "keep"), criterion = c("A", "I"),
    turn = if (is_sweep) 1:3 else 1:2, stringsAsFactors = FALSE
  )
  plans <- Map(
    expect_best_for_model, cases$layout, cases$constraint, 1500, cases$criterion
  )
  fitted <- table(cases[lengths(plans) > 0, c("layout", "criterion")])
  expect_identical(dim(fitted), c(5L, 2L))
  expect_true(all(fitted > 0))
})

test_that("each criterion's plan wins by it, at the value that it states", {
  skip_on_cran()
  levels <- list(x = 1:5, y = 1:5, Tin = c("a", "b", "c"))
  model <- ~ Tin + x * y + I(x^2) + I(y^2)
  points <- expand.grid(lapply(levels, factor))
  moments <- ref_moments(points, model, c("x", "y"))
  layouts <- list(
    list(), list(blocks = list(Rep = 2, Block = 3)),
    list(blocks = expand.grid(Row = 1:4, Col = 1:6)),
    list(blocks = 6, hard = "x", variance_ratio = 2)
  )
  for (layout in layouts) {
    values <- vapply(c("D", "A", "I"), function(criterion) {
      plan <- do.call(plan_for, c(layout, list(
        levels = levels, runs = 24, model = model, criterion = criterion,
        effort = 0.1
      )))
      design <- as.data.frame(plan)
      columns <- ref_columns(design[names(levels)], model, c("x", "y"))
      weights <- ref_weights(24, design[-(1:3)], layout$variance_ratio)
      own <- c(
        D = ref_d(columns, weights), A = ref_a(columns, weights),
        I = ref_i(columns, weights, moments)
      )
      expect_identical(plan$criterion, criterion)
      expect_equal(c(plan$value, plan$D), unname(own[c(criterion, "D")]))
      expect_equal(quietly(design_efficiency(plan))$A, own[["A"]])
      own
    }, numeric(3))
    merits <- values * c(1, 1, -1)
    expect_true(all(diag(merits) >= apply(merits, 1, max) - 1e-9))
    expect_lt(values["I", "I"], 0.99 * values["I", "D"])
  }
})

test_that("I is the mean variance of lm()'s predictions over the region", {
  plan <- plan_for(
    bakery, 14,
    model = ~ . + Yeast:Heat, quantitative = "Heat", criterion = "I",
    exclude = ~ Yeast == "dry" & Flour == "rye"
  )
  runs <- as.data.frame(plan)
  runs$Heat <- as.numeric(as.character(runs$Heat))
  fit <- lm(sin(1:14) ~ . + Yeast:Heat, runs)
  region <- expand.grid(
    Yeast = bakery$Yeast, Flour = bakery$Flour, Heat = 200 + (1:400 - 0.5) / 10
  )
  region <- region[region$Yeast != "dry" | region$Flour != "rye", ]
  errors <- predict(fit, region, se.fit = TRUE, scale = 1)$se.fit
  expect_equal(plan$value, mean(errors^2), tolerance = 1e-5)
})

test_that("a balanced design is proved best by A and by I", {
  # The efficiency factor is t (k - 1) / (k (t - 1)).
  by_a <- plan_for(7, 21, blocks = 7, criterion = "A")
  expect_equal(by_a$value, 7 / 9)
  expect_printed(by_a, "A-efficiency for the model within blocks: 77.8%")
  expect_printed(by_a, "so A is proved greatest")
  by_i <- plan_for(7, 21, blocks = 7, criterion = "I")
  expect_equal(by_i$value, (1 + 6 * 9 / 7) / 21)
  expect_printed(by_i, "That is its lower bound, so I is proved least")
  expect_true(all(meetings(by_i$design$X1, by_i$design$Block) == 1))
})

test_that("aberration breaks the ties of every criterion", {
  least <- plan_for(two_level(6), 16)
  expect_identical(least$criterion, "gma")
  expect_identical(least$value, least$gwlp)
  for (criterion in c("A", "I")) {
    plan <- plan_for(two_level(6), 16, criterion = criterion, effort = 0.3)
    expect_equal(plan$gwlp, least$gwlp)
    expect_printed(plan, paste("which breaks ties in", criterion))
  }
})

test_that("a criterion that does not fit the request is refused", {
  refuses <- function(text, ...) {
    expect_error(find_design(bakery, 12, ...), text, class = "aberration_error")
  }
  refuses("must be one of", criterion = "E")
  refuses("must be one of", criterion = c("A", "I"))
  refuses("takes no model", criterion = "gma", model = ~.)
  refuses("takes no model", criterion = "gma", blocks = list(Day = 2))
  refuses("combined with `criterion`", criterion = "A", regular = TRUE)
})
