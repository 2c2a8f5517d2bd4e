filled <- function(plan, response = function(sheet) sin(sheet$Run)) {
  sheet <- run_sheet(plan, seed = 1)
  sheet$y <- response(sheet)
  sheet
}

surface <- function(...) {
  plan_for(
    list(pH = c(6.6, 7, 7.4), Temp = c(33, 35, 37), Tank = c(4, 5, 9)), 24, ...,
    model = ~ quad(pH, Temp) + Tank, quantitative = c("pH", "Temp"),
    effort = 0.02
  )
}

test_that("slopes are for settings from -1 to 1", {
  sheet <- filled(surface(2))
  fit <- fit_experiment(sheet)
  expect_identical(class(fit), "lm")
  scaled <- transform(sheet, pH = (pH - 7) / 0.4, Temp = (Temp - 35) / 2)
  expected <- stats::lm(
    y ~ Block + pH * Temp + I(pH^2) + I(Temp^2) + factor(Tank), scaled
  )
  table <- function(fit) {
    rows <- stats::coef(summary(fit))
    unname(rows[grepl("pH|Temp", rownames(rows)), ])
  }
  expect_equal(table(fit), table(expected))
  expect_equal(colSums(fit$contrasts$Tank), c(0, 0), ignore_attr = TRUE)
  expect_equal(design_power(fit)$power[-1], design_power(sheet)$power)
  again <- fit_experiment(sheet, model = stats::formula(fit))
  expect_equal(stats::coef(again), stats::coef(fit))
})

test_that("the fit finds an effect as often as its power says", {
  skip_on_cran()
  withr::local_seed(2)
  sheet <- filled(surface())
  fit <- fit_experiment(sheet)
  noise <- matrix(stats::rnorm(24 * 4000), 24)
  fits <- summary(stats::lm(
    noise + (sheet$pH - 7) / 0.8 ~ stats::model.matrix(fit)[, -1]
  ))
  found <- mean(vapply(fits, function(own) stats::coef(own)[2, 4] < 0.05, NA))
  expect_lt(abs(found - design_power(sheet)$power[[1]]), 0.025)
})

test_that("predictions take real units, also after update() and saving", {
  sheet <- filled(surface(2))
  raw <- stats::lm(
    y ~ Block + pH * Temp + I(pH^2) + I(Temp^2) + factor(Tank), sheet
  )
  new <- data.frame(pH = c(6.7, 8), Temp = c(34, 0), Tank = c(9, 4), Block = 2)
  typed <- transform(new, Block = factor(Block))
  fit <- unserialize(serialize(fit_experiment(sheet), NULL))
  expect_equal(predict(fit, new), predict(raw, typed))
  expect_equal(predict(fit, sheet), stats::fitted(raw))
  # No variable of the caller may stand in for the fit's data.
  runs <- sheet[1:5, ]
  expect_equal(
    predict(stats::update(fit, . ~ . - coded(pH):coded(Temp)), new),
    predict(stats::update(raw, . ~ . - pH:Temp), typed)
  )
  expect_error(predict(fit, transform(new, Tank = 6)), "Tank = 6 is none")
})

test_that("emmeans and broom read the fit in real units", {
  need("emmeans")
  need("broom")
  plan <- find_design(
    list(Heat = c(200, 240), Mix = 1:3), 12, quantitative = "Heat"
  )
  sheet <- filled(plan)
  means <- function(fit, ...) {
    summary(emmeans::emmeans(fit, "Mix", ...))[c("emmean", "SE")]
  }
  fit <- fit_experiment(sheet)
  raw <- stats::lm(y ~ Heat + factor(Mix), sheet)
  expect_equal(means(fit), means(raw))
  at <- list(Heat = 230)
  expect_equal(means(fit, at = at), means(raw, at = at))
  expect_equal(broom::tidy(fit)$estimate[[2]], 20 * stats::coef(raw)[[2]])
  expect_equal(broom::augment(fit)$.fitted, unname(stats::fitted(raw)))
})

test_that("the plots of FrF2 and DoE.base show the effects", {
  skip_on_cran()
  need("FrF2")
  withr::local_pdf(NULL)
  settings <- list(A = c(-1, 1), B = c(0, 5), C = c("a", "b"), D = c(10, 20))
  for (quantitative in list(FALSE, TRUE, "D")) {
    plan <- find_design(
      settings, 16,
      model = ~ .^2, quantitative = quantitative
    )
    sheet <- filled(plan, function(sheet) {
      signs <- sapply(sheet[names(settings)], function(x) {
        2 * as.integer(factor(x)) - 3
      })
      drop(signs %*% 1:4) + 5 * signs[, 2] * signs[, 4] +
        apply(signs, 1, prod) / 10
    })
    fit <- fit_experiment(sheet)
    effects <- c(1:4, 0, 0, 0, 0, 5, 0)
    expect_equal(FrF2::DanielPlot(fit)$x, 2 * effects, ignore_attr = TRUE)
    expect_equal(FrF2::MEPlot(fit)[2, ], 1:4, ignore_attr = TRUE)
    expect_equal(FrF2::IAPlot(fit)[, 5], c(-1, -7, -3, 11), ignore_attr = TRUE)
    utils::capture.output(found <- quietly(DoE.base::halfnormal(fit)))
    expect_equal(found$coef[1:10], effects, ignore_attr = TRUE)
  }
  half <- fit_experiment(filled(find_design(two_level(4), 8, regular = TRUE)))
  expect_printed(FrF2::aliases(stats::update(half, . ~ .^2)), "A:B = C:D")
  mixed <- fit_experiment(filled(find_design(c(A = 3, B = 4), 12)))
  utils::capture.output(found <- quietly(DoE.base::halfnormal(mixed)))
  expect_equal(12 * sum(found$coef[1:2]^2), stats::anova(mixed)$`Sum Sq`[[1]])
})

test_that("whole plots get the tests of their stratum", {
  need("lmerTest")
  need("MASS")
  need("emmeans")
  model <- Y ~ N * V + Error(B / V)
  fit <- fit_experiment(MASS::oats, model = model)
  expect_s4_class(fit, "lmerModLmerTest")
  strata <- summary(stats::aov(model, MASS::oats))
  expected <- c(strata[[3]][[1]][1:2, "Pr(>F)"], strata[[2]][[1]][1, "Pr(>F)"])
  expect_equal(
    stats::anova(fit)[c("N", "N:V", "V"), "Pr(>F)"], expected,
    tolerance = 1e-3
  )
  means <- quietly(emmeans::emmeans(fit, "V", lmer.df = "satterthwaite"))
  expect_equal(
    summary(means)$emmean, tapply(MASS::oats$Y, MASS::oats$V, mean),
    ignore_attr = TRUE
  )
})

test_that("a mixed fit predicts in real units, with and without its plots", {
  need("lmerTest")
  sheet <- filled(surface(8, hard = "Temp"), function(sheet) {
    sin(sheet$Run) + 2 * cos(as.integer(sheet$Block))
  })
  fit <- fit_experiment(sheet)
  raw <- lme4::lmer(
    y ~ I(pH - 7) * I(Temp - 35) + I((pH - 7)^2) + I((Temp - 35)^2) +
      factor(Tank) + (1 | Block), sheet
  )
  new <- data.frame(pH = 6.7, Temp = 34, Tank = c(5, 9), Block = 3)
  expect_equal(predict(fit, new), predict(raw, new), tolerance = 1e-4)
  expect_equal(
    predict(fit, new[-4], re.form = NA), predict(raw, new, re.form = NA),
    tolerance = 1e-4
  )
})

test_that("untested terms are named, and a saturated fit has no plots", {
  need("lmerTest")
  runs <- measured(split_plot(1)[rep(1:12, 2), ])
  expect_warning(
    quietly(fit_experiment(runs, model = Gloss ~ N + V + Error(V))),
    "error of V", class = "aberration_warning"
  )
  expect_match(
    said(fit <- fit_experiment(runs[1:12, ], model = Gloss ~ N * V + Error(V))),
    "no tests"
  )
  expect_equal(unname(stats::fitted(fit)), runs$Gloss[1:12])
})

test_that("without lmerTest, whole plots are a clear error", {
  without <- new.env(parent = environment(fit_experiment))
  without$requireNamespace <- function(package, ...) package != "lmerTest"
  for (name in c("fit_experiment", "fit_mixed", "need_package")) {
    without[[name]] <- `environment<-`(get(name), without)
  }
  runs <- measured(split_plot(2))
  expect_refusal(
    without$fit_experiment(runs, model = Gloss ~ V + Error(B / V)),
    "package", "lmerTest is needed to fit a model with whole plots"
  )
})

test_that("blocks that are numbered anew in each replicate come first", {
  plan <- find_design(list(V = 1:9), 18, c(Rep = 2, Block = 3))
  runs <- data.frame(filled(plan)[c("Rep", "Block", "V", "y")])
  expected <- stats::anova(stats::lm(y ~ Block + factor(V), runs))
  runs$Block <- (as.integer(runs$Block) - 1) %% 3
  fit <- quietly(fit_experiment(runs, model = y ~ V + Error(Rep / Block)))
  expect_equal(stats::anova(fit)$`F value`, expected$`F value`)
})

test_that("runs without a response are left out aloud", {
  sheet <- filled(find_design(list(V = letters[1:4]), 12))
  sheet$z <- replace(sheet$y + 2, 1, NA)
  sheet$y[sheet$V == "b"] <- NA
  path <- local_file("sheet.csv")
  write_run_sheet(sheet, path)
  expect_match(
    said(fit <- fit_experiment(path, "y")),
    "3 runs of 12 have no response.*No run that counts has \"b\""
  )
  expect_equal(stats::fitted(fit), stats::fitted(stats::lm(y ~ V, sheet)))
  fit <- quietly(fit_experiment(sheet, model = I(y / log(z)) ~ V))
  expected <- stats::lm(y / log(z) ~ V, sheet)
  expect_equal(stats::fitted(fit), stats::fitted(expected))
})

test_that("a model that cannot be fitted names its terms", {
  sheet <- filled(find_design(two_level(4), 8, regular = TRUE))
  expect_refusal(
    fit_experiment(sheet, model = ~ . + A:B + C:D + A:C), "design",
    "Not wholly estimable: A:B, C:D\\."
  )
  sheet$y[sheet$A == sheet$A[[1]]] <- NA
  expect_refusal(fit_experiment(sheet, model = ~ A + B), "design", "able: A\\.")
})

test_that("a response that is none is refused", {
  skip_on_cran()
  blank <- run_sheet(find_design(two_level(2), 8), seed = 1)
  sheet <- cbind(blank, y = 0:7, z = sin(1:8), grade = c("good", "poor"))
  refuses <- function(kind, pattern, ...) {
    expect_refusal(fit_experiment(sheet, ...), kind, pattern)
  }
  expect_refusal(fit_experiment(blank), "design", "no results")
  refuses("argument", "several responses: y, z")
  refuses("argument", "several responses", model = cbind(y, z) ~ A)
  refuses("argument", "which the design lacks", "w")
  refuses("argument", "formula as `model`", y ~ A)
  refuses("argument", "factor or a block", "A")
  refuses("argument", "is for `y`", "z", y ~ A)
  refuses("argument", "cannot be computed", model = nothing(y) ~ A)
  refuses("design", "has no numbers", "grade")
  refuses("design", "no finite number in row 1", model = log(y) ~ A)
})

test_that("a guess, and numbers that count as levels, are said", {
  expect_match(
    said(fit_experiment(ToothGrowth)),
    "dose count as qualitative.*guessed.*model = len ~ supp \\+ dose"
  )
  expect_silent(fit_experiment(ToothGrowth, NULL, len ~ supp + factor(dose)))
})

test_that("factors may have the names of functions", {
  plan <- find_design(
    list(I = 1:3, `oven heat` = c(5, 7, 9), coded = 1:2), 18,
    model = ~ . + I(`oven heat`^2), quantitative = c("I", "oven heat")
  )
  sheet <- filled(plan)
  raw <- stats::lm(y ~ I + poly(`oven heat`, 2) + coded, sheet)
  expect_equal(predict(fit_experiment(sheet), sheet), stats::fitted(raw))
})

test_that("a lost level leaves the fit, the power and the report in step", {
  plan <- find_design(list(A = letters[1:3], B = 1:2), 24, model = ~ A * B)
  sheet <- filled(plan)
  sheet$y[sheet$A == "a"] <- NA
  table <- stats::anova(stats::lm(y ~ A * factor(B), sheet))
  expect_equal(stats::anova(quietly(fit_experiment(sheet)))$Df, table$Df)
  found <- quietly(design_power(sheet))
  expect_identical(c(found$df, found$error_df[[1]]), table$Df)
  expect_printed(
    quietly(assess_design(sheet)),
    "cannot be fitted.*Without the levels .* can be fitted.* 12 residual df"
  )
})

test_that("a fit that comes back keeps its real units", {
  sheet <- filled(surface())
  fit <- fit_experiment(sheet)
  expect_identical(as_experiment(fit)$pH, sheet$pH)
  expect_equal(predict(fit_experiment(fit), sheet), stats::fitted(fit))
})

test_that("what makes another model of a fit is said", {
  lines <- stats::lm(len ~ dose + dose:supp, ToothGrowth)
  expect_match(said(fit_experiment(lines)), "lacks lower terms of dose:supp")
  counts <- stats::glm(breaks ~ wool, stats::poisson, warpbreaks)
  expect_match(said(fit_experiment(counts)), "not for the fit's family")
})

test_that("predictions take settings in the types that they came in", {
  runs <- measured(expand.grid(
    Salt = c(TRUE, FALSE), Day = as.Date("2026-03-01") + 0:2, Mix = 0:1,
    Heat = factor(c(200, 220, 260))
  ))
  fit <- fit_experiment(
    runs, NULL, I(Gloss / pi) ~ Salt + Day + Mix + Heat,
    quantitative = "Heat"
  )
  expect_equal(predict(fit, runs), stats::fitted(fit))
  expect_equal(predict(fit, transform(runs[1, ], Gloss = 0)), fitted(fit)[1])
})
