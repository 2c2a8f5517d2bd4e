efficiency_i <- function(...) suppressMessages(design_efficiency(...))$I

test_that("I of a table is the mean variance by the slow formula", {
  runs <- expand.grid(A = c(2, 3, 7), B = c(10, 20), C = c("a", "b", "c"))
  runs <- runs[c(1:18, 1, 5, 9), ]
  runs$Day <- rep(1:3, c(5, 7, 9))[order(sin(1:21))]
  points <- data.frame(lapply(runs[1:3], factor))
  cases <- list(
    list(~ A * B + I(A^2) + A * C, c("A", "B")), list(~ A + B * C, character()),
    list(~ C + C:A + B, "A")
  )
  for (case in cases) {
    columns <- ref_columns(points, case[[1]], case[[2]])
    moments <- ref_moments(points, case[[1]], case[[2]])
    expect_equal(
      efficiency_i(runs[1:3], case[[1]], case[[2]]),
      ref_i(columns, diag(21), moments)
    )
    expect_equal(
      efficiency_i(runs, case[[1]], case[[2]], blocks = "Day"),
      ref_i(columns, ref_weights(21, runs["Day"]), moments)
    )
  }
})

test_that("I of a plan and of its sheet is the value of the core", {
  skip_on_cran()
  ranges <- list(u = continuous(0, 10), v = continuous(5, 8), w = c("a", "b"))
  done <- expand.grid(u = c(-4, 0.25), v = c(5, 9), w = c("a", "b"))
  requests <- list(
    list(), list(blocks = 3), list(blocks = list(Row = 2, Col = 3)),
    list(blocks = data.frame(Day = rep(1:3, c(4, 6, 8)))),
    list(blocks = list(Plot = 6), hard = "u", variance_ratio = 2.5),
    list(exclude = ~ u + v > 15 | (w == "a" & u < 2)),
    list(exclude = ~ u > 7), list(keep = done),
    list(keep = done, exclude = ~ u + v > 15),
    list(exclude = ~ u + v > 15, model = ~ u * w + I(u^3)),
    list(exclude = ~ u > 7, model = ~ v + I(u^2) + u:w)
  )
  for (request in requests) {
    request$model <- request$model %||% ~ quad(.)
    plan <- suppressMessages(rlang::exec(
      find_design, ranges, 18, !!!request, criterion = "I", effort = 0.01
    ))
    expect_equal(efficiency_i(plan), plan$value)
    sheet <- suppressMessages(run_sheet(plan, seed = 1))
    expect_equal(efficiency_i(sheet), plan$value)
  }
})

test_that("I leaves out the combinations that a qualitative plan excludes", {
  plan <- plan_for(
    list(A = 1:3, B = 1:3, C = 1:2), 12, exclude = ~ A == 1 & B > 1
  )
  points <- expand.grid(lapply(plan$design, function(own) factor(levels(own))))
  allowed <- which(!(points$A == 1 & points$B != 1))
  model <- ~ A * C + B
  expect_equal(efficiency_i(plan, model), ref_i(
    ref_columns(plan, model), diag(12),
    ref_moments(points, model, character(), allowed)
  ))
})

test_that("I of a fit is the mean of what predict() gives", {
  fit <- lm(mpg ~ poly(wt, 2) + wt:factor(am) + factor(am), mtcars)
  expect_identical(efficiency_i(fit), Inf)
  fit <- lm(mpg ~ wt * factor(am) + I(wt^2), mtcars)
  wt <- min(mtcars$wt) + diff(range(mtcars$wt)) * (1:2000 - 0.5) / 2000
  errors <- predict(fit, expand.grid(wt = wt, am = 0:1), se.fit = TRUE)$se.fit
  expect_equal(efficiency_i(fit), mean(errors^2) / sigma(fit)^2,
    tolerance = 1e-5
  )
  expect_identical(efficiency_i(lm(mpg ~ wt + log(wt), mtcars)), NA_real_)
  expect_identical(efficiency_i(lm(mpg ~ 0 + wt, mtcars)), NA_real_)
})

test_that("I is infinite without a fit, and a result without it prints", {
  expect_identical(efficiency_i(npk, ~ N * P * K, blocks = "block"), Inf)
  result <- design_efficiency(expand.grid(A = 1:2, B = 1:2))
  expect_output(print(result), "variance \\(I\\): 0.75")
  result$I <- NULL
  expect_no_match(capture_output(print(result)), "variance")
})
