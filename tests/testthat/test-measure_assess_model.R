ranges <- list(
  Temp = continuous(20, 80), pH = continuous(5, 8), Time = continuous(10, 30)
)
range_plan <- function(...) plan_for(..., effort = 0.01)

coded_runs <- function(plan) {
  runs <- as.data.frame(plan)[names(ranges)]
  as.data.frame(Map(function(column, own) {
    (as.numeric(as.character(column)) - mean(range(own))) / diff(range(own)) * 2
  }, runs, ranges))
}

test_that("a quantitative plan speaks of its model, wherever it is read", {
  plan <- range_plan(ranges, 10, model = ~ . + Temp:pH + I(Temp^2) + I(pH^2))
  runs <- coded_runs(plan)
  own <- with(runs, cbind(
    `Temp:pH` = Temp * pH, `I(Temp^2)` = Temp^2, `I(pH^2)` = pH^2
  ))
  others <- with(runs, cbind(`Temp:Time` = Temp * Time, `pH:Time` = pH * Time))
  line <- function(title, sizes) {
    paste0(title, ": ", signif(round(max(abs(sizes)), 9), 2), " ")
  }
  fit <- lm(sin(1:10) ~ . + Temp:pH + I(Temp^2) + I(pH^2), runs)
  # Gauss and Legendre's three points are exact for these degrees.
  grid <- expand.grid(lapply(ranges, function(own) sqrt(0.6) * (-1:1)))
  weights <- Reduce(outer, rep(list(c(5, 8, 5) / 18), 3))
  errors <- predict(fit, grid, se.fit = TRUE, scale = 1)$se.fit
  variance <- sum(weights * errors^2)
  shift <- 0.25 / summary(fit)$cov.unscaled["Temp:pH", "Temp:pH"]
  lines <- c(
    "Temp from 20 to 80; pH from 5 to 8; Time from 10 to 30",
    line("main effects with each other", cor(runs)[upper.tri(diag(3))]),
    line("second-order terms in the model", cor(runs, own)),
    line("second-order terms left out of the model", cor(runs, others)),
    line("with those left out", cor(own, others)),
    sprintf("variance over the region is %#.3g times", variance),
    sprintf("interactions %.2f,", 1 - pf(qf(0.95, 1, 3), 1, 3, shift))
  )
  path <- tempfile(fileext = ".csv")
  write_run_sheet(run_sheet(plan, 1), path)
  reports <- lapply(list(run_sheet(plan, 1), path), assess_design)
  for (x in c(list(plan, summary(plan)), reports)) {
    text <- printed(x)
    for (own in lines) expect_match(text, own, fixed = TRUE)
    expect_no_match(text, "GWLP|strength|31\\^|aberration")
  }
  expect_match(printed(effect_aliases(plan)), lines[[4]], fixed = TRUE)
  expect_equal(summary(plan)$gwlp, plan$gwlp)
  expect_message(gwlp(plan), "as qualitative")
})

test_that("the worst pair is named, also with a qualitative factor or blocks", {
  runs <- data.frame(
    A = c(-1, -1, 0, 1, 1, 1, 0, -1, 1), B = c(-1, 0, -1, 1, 0, 1, 1, 1, -1),
    K = c("a", "a", "a", "b", "c", "c", "b", "b", "c"),
    Day = c(1, 2, 2, 1, 1, 2, 2, 1, 2)
  )
  text <- printed(assess_design(
    runs, model = ~ A + B + K + Error(Day), quantitative = c("A", "B")
  ))
  multiple <- function(x) signif(sqrt(summary(lm(x, runs))$r.squared), 2)
  expect_match(text, paste0("each other: ", multiple(A ~ K), " \\([AK], [AK]"))
  expect_match(text, paste0("blocks: ", multiple(Day ~ K), " \\(K, Day\\)"))
})

test_that("a follow-up shows its region, and the kept runs outside it", {
  done <- data.frame(Temp = c(20, 33.3, 90, 75), pH = c(5, 6.66, 7, 7.9))
  plan <- range_plan(
    ranges[1:2], 10, keep = done, exclude = ~ Temp + 20 * pH > 210
  )
  expect_identical(plan$outside, 3:4)
  expect_printed(
    plan, "20 to 90.* new runs has Temp from 20 to 80.* outside it: 2 of 4"
  )
})

test_that("layouts, spare factors and two settings print", {
  nested <- range_plan(
    ranges, 12, list(Rep = 2, Block = 2), model = ~ poly(Temp, 2) + Time
  )
  expect_printed(nested, "main effects [0-9.]+, other terms .* the blocks: ")
  split <- range_plan(ranges, 12, 4, hard = "Temp", variance_ratio = 2)
  expect_printed(split, "level 0.05 and a variance ratio of 2: main effects")
  expect_printed(range_plan(ranges, 4), "no df for the error")
  two <- range_plan(list(A = 1:2, B = 1:2), 8, quantitative = TRUE)
  expect_printed(two, "strength 2.* Power .* \\(GWLP\\):")
  expect_no_match(printed(two), "decides|proved least")
})

test_that("the unused settings of a range go unmentioned", {
  skip_on_cran()
  plan <- range_plan(ranges, 12, model = ~ quad(.))
  sheet <- run_sheet(plan, 1)
  sheet$y <- sin(1:12)
  has_xlsx <- rlang::is_installed(c("openxlsx", "readxl"))
  for (extension in c(".csv", if (has_xlsx) ".xlsx")) {
    path <- tempfile(fileext = extension)
    expect_silent(write_run_sheet(sheet, path))
    expect_silent(fit_experiment(path))
    # Each value is nearer to another setting than to the planned one.
    off <- transform(sheet, Temp = Temp + 1.1 + Run / 100)
    write_run_sheet(off, path, overwrite = TRUE)
    expect_no_warning(fit <- quietly(fit_experiment(path)))
    expect_equal(fitted(fit), fitted(
      lm(y ~ polym(Temp, pH, Time, degree = 2, raw = TRUE), off)
    ))
  }
  expect_silent(fit_experiment(sheet, model = ~ factor(Temp) + pH))
  expect_silent(write_designs(plan, tempfile(fileext = ".csv")))
  expect_silent(write_designs(list(plan), tempfile(fileext = ".oa")))
  info <- attr(expect_silent(as_doe_design(sheet)), "design.info")
  expect_identical(info$nlevels, unname(lengths(lapply(sheet[3:5], unique))))
  # Another order of the same runs is still not this plan's sheet.
  sheet$Std <- sheet$Std %% 12 + 1
  expect_warning(quietly(assess_design(sheet)), "does not fit")
})
