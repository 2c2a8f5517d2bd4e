mice <- data.frame(
  Mouse = sprintf("%03d", 1:24), Weight = round(50 + 8 * sin(1:24), 1),
  Cage = rep(1:3, 8)
)
two_by_two <- list(A = 1:2, B = 1:2)
plan_mice <- function(units = mice, quantitative = "Weight", ...) {
  find_design(
    two_by_two,
    blocks = units, quantitative = quantitative, effort = 0.02, ...
  )
}
by_mouse <- function(x, names) {
  lapply(as.list(x)[names], function(own) paste(own)[order(x$Mouse)])
}

test_that("covariates are removed as lm() removes them", {
  plan <- plan_mice()
  runs <- as.data.frame(plan)
  columns <- 2 * model.matrix(~ A + B, runs)[, -1] - 1
  left <- resid(lm(columns ~ Cage + Weight, runs))
  expect_equal(plan$D, sqrt(det(crossprod(left) / 24)))
  expect_equal(plan$D_relative, sqrt(det(cov(left)) / det(cov(columns))))
  expect_output(print(plan), "18 residual df.*Weight \\(mean\\)")
})

test_that("units with covariates keep their treatments, in a random order", {
  for (units in list(mice, mice[1:2])) {
    plan <- plan_mice(units)
    sheet <- run_sheet(plan, 1)
    all <- c(names(units), "A", "B")
    expect_identical(by_mouse(sheet, all), by_mouse(as.data.frame(plan), all))
    expect_false(identical(sheet$Mouse, run_sheet(plan, 2)$Mouse))
  }
  expect_refusal(run_sheet(plan, center = 1), "argument", "further units")
})

test_that("named units stay in their blocks, and draw their treatments", {
  units <- data.frame(Cage = rep(1:3, 8), row.names = paste0("m", 1:24))
  plan <- plan_mice(units, NULL)
  firsts <- vapply(1:12, function(seed) {
    sheet <- run_sheet(plan, seed)
    expect_identical(paste(units[sheet$Name, ]), paste(sheet$Cage))
    expect_setequal(sheet$Name, row.names(units))
    sheet$A[sheet$Name == "m1"]
  }, 1)
  expect_setequal(firsts, 1:2)
  centred <- quietly(run_sheet(plan, 1, center = 1))
  expect_identical(is.na(centred$Name), centred$CenterPt == 0)
})

test_that("whole plots with covariates stay whole", {
  units <- transform(mice, Cage = rep(1:6, 4))
  plan <- plan_mice(units, hard = "A")
  sheet <- run_sheet(plan, 1)
  expect_true(is_fixed_in(sheet$A, sheet$Cage))
  expect_length(rle(paste(sheet$Cage))$lengths, 6)
  weights <- solve(diag(24) + outer(sheet$Cage, sheet$Cage, `==`))
  variances <- function(model) {
    columns <- model.matrix(model, sheet)
    det(solve(t(columns) %*% weights %*% columns)[2:3, 2:3])
  }
  expect_equal(
    plan$D_relative, sqrt(variances(~ A + B) / variances(~ A + B + Weight))
  )
})

test_that("kept runs find their units by name", {
  first <- run_sheet(plan_mice(mice[13:24, ]), 1)
  sheet <- run_sheet(plan_mice(keep = first), 1)
  all <- c(names(mice), "A", "B")
  expect_identical(
    by_mouse(sheet[sheet$Mouse > "012", ], all), by_mouse(first, all)
  )
  expect_refusal(plan_mice(mice[1:20, ], keep = first), "argument", "Mouse 02")
})

test_that("a gap stays on the sheet, and the fit takes the mean", {
  mice$Weight[3] <- mice$Cage[5:6] <- NA
  expect_message(plan <- plan_mice(mice), "mean stands for")
  sheet <- run_sheet(plan, 1)
  expect_identical(by_mouse(sheet, names(mice)), by_mouse(mice, names(mice)))
  sheet$Gain <- cos(1:24)
  path <- withr::local_tempfile(fileext = ".csv")
  write_run_sheet(sheet, path)
  expect_message(back <- as_experiment(path), "missing values in Weight")
  expect_identical(by_mouse(back, names(mice)), by_mouse(mice, names(mice)))
  sheet$Weight[is.na(sheet$Weight)] <- mean(mice$Weight, na.rm = TRUE)
  expected <- lm(Gain ~ addNA(Cage) + Weight + A + B, sheet)
  expect_equal(deviance(quietly(fit_experiment(back))), deviance(expected))
})

test_that("units that make no sense are refused", {
  expect_refusal(
    plan_mice(transform(mice, Weight = sin(1:24)), NULL), "argument",
    "if `quantitative` names it"
  )
  expect_refusal(plan_mice(quantitative = "Mouse", units = transform(
    mice,
    Mouse = letters[1:24]
  )), "argument", "does not hold numbers")
  expect_refusal(
    plan_mice(transform(mice, Weight = Cage / 10)), "argument", "follows from"
  )
})
