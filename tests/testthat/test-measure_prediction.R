prediction_ranges <- list(
  u = continuous(20, 80), v = continuous(5, 8), w = c("a", "b", "c")
)

prediction_plan <- function(...) {
  suppressMessages(find_design(
    prediction_ranges, 24, ..., model = ~ quad(.), criterion = "I",
    effort = 0.01
  ))
}

filled_sheet <- function(plan) {
  sheet <- suppressMessages(run_sheet(plan, seed = 1))
  sheet$y <- sin(sheet$Run^2)
  sheet
}

some_points <- data.frame(u = c(20, 33.3, 90), v = 5:7, w = c("c", "a", "c"))

test_that("the variance is that of predict()", {
  sheet <- filled_sheet(prediction_plan())
  fit <- fit_experiment(sheet)
  expected <- unname(predict(fit, some_points, se.fit = TRUE)$se.fit^2) /
    sigma(fit)^2
  found <- prediction_variance(sheet, at = some_points)
  expect_named(found, c("u", "v", "w", "variance"))
  expect_equal(found$variance, expected)
  expect_equal(prediction_variance(fit, at = some_points)$variance, expected)
})

test_that("fixed blocks are averaged by their sizes", {
  plan <- prediction_plan(blocks = data.frame(Day = rep(1:3, c(5, 8, 11))))
  sheet <- as.data.frame(filled_sheet(plan))
  fit <- lm(y ~ factor(Day) + (u + v + w)^2 + I(u^2) + I(v^2), sheet)
  rows <- Reduce(`+`, Map(function(day, share) {
    points <- cbind(some_points, Day = day, y = 0)
    share * model.matrix(terms(fit), points, xlev = fit$xlevels)
  }, 1:3, c(5, 8, 11) / 24))
  expect_equal(
    prediction_variance(plan, at = some_points)$variance,
    unname(diag(rows %*% vcov(fit) %*% t(rows))) / sigma(fit)^2
  )
})

test_that("whole plots have the variance of generalized least squares", {
  plan <- prediction_plan(
    blocks = list(Plot = 6), hard = "u", variance_ratio = 3
  )
  sheet <- as.data.frame(run_sheet(plan, seed = 1))
  columns <- model.matrix(
    ~ (u + v + w)^2 + I(u^2) + I(v^2),
    transform(rbind(some_points, sheet[names(some_points)]), u = u / 50)
  )
  runs <- columns[-(1:3), ]
  information <- t(runs) %*% ref_weights(24, sheet["Plot"], 3) %*% runs
  expect_equal(
    prediction_variance(plan, at = some_points)$variance,
    unname(diag(columns[1:3, ] %*% solve(information, t(columns[1:3, ]))))
  )
})

test_that("the default points cover the region and take no random numbers", {
  plan <- prediction_plan(exclude = ~ u / 10 + v > 14 | (w == "a" & u < 30))
  set.seed(1)
  seed <- .Random.seed
  points <- prediction_variance(plan)
  expect_identical(.Random.seed, seed)
  expect_false(with(points, any(u / 10 + v > 14 | (w == "a" & u < 30))))
  expect_equal(mean(points$variance), plan$value, tolerance = 0.01)

  plan <- prediction_plan(keep = data.frame(u = 0, v = 9, w = "a"))
  points <- prediction_variance(plan)
  expect_equal(range(points$u), c(20, 80), tolerance = 0.01)
  expect_equal(mean(points$variance), plan$value, tolerance = 0.01)
  expect_output(print(points), "u from 20 to 80")
})

test_that("a small qualitative region is listed in full", {
  plan <- plan_for(
    list(A = 1:3, B = 1:3), 7,
    exclude = ~ A == 1 & B == 1, criterion = "I"
  )
  points <- prediction_variance(plan)
  expect_identical(nrow(points), 8L)
  expect_equal(mean(points$variance), plan$value)
})

test_that("rsm's designs predict in real or in coded units", {
  skip_if_not_installed("rsm")
  design <- rsm::ccd(2, oneblock = TRUE, randomize = FALSE, coding = list(
    x1 ~ (Temp - 50) / 30, x2 ~ (pH - 6.5) / 1.5
  ))
  runs <- cbind(rsm::decode.data(design), y = sin(1:16))
  fit <- lm(y ~ poly(Temp, pH, degree = 2, raw = TRUE), runs)
  at <- data.frame(Temp = c(50, 80, 35), pH = c(6.5, 5, 8))
  expected <- unname(predict(fit, at, se.fit = TRUE)$se.fit^2) / sigma(fit)^2
  expect_equal(prediction_variance(design, ~ quad(.), at)$variance, expected)
  at <- data.frame(x1 = c(0, 1, -0.5), x2 = c(0, -1, 1))
  expect_equal(prediction_variance(design, ~ quad(.), at)$variance, expected)
})

test_that("a list has the same points for each design, and plots", {
  skip_on_cran()
  square <- expand.grid(A = -1:1, B = -1:1)
  designs <- list(one = square, two = rbind(square, square))
  points <- suppressMessages(prediction_variance(designs, ~ quad(.)))
  own <- split(points$variance, points$design)
  expect_equal(own$one, 2 * own$two)
  skip_if_not_installed("ggplot2")
  curves <- ggplot2::layer_data(plot(points))
  expect_identical(range(curves$x), c(0, 1))
  expect_equal(unique(curves$y[curves$group == 1]), unique(sort(own$one)))
})

test_that("bad points and models that cannot be fitted are errors", {
  skip_on_cran()
  square <- expand.grid(A = 1:2, B = c("a", "b"))
  refuses <- function(at, pattern, ...) {
    expect_error(
      prediction_variance(square, at = at, ...), pattern,
      class = "aberration_error_argument"
    )
  }
  refuses(1:2, "must be a data frame")
  refuses(data.frame(A = 1), "no column")
  refuses(data.frame(A = 1.5, B = "a"), "quantitative")
  refuses(data.frame(A = 1, B = "z"), "none of its levels")
  refuses(data.frame(A = NA, B = "a"), "no finite number", quantitative = "A")
  expect_error(
    prediction_variance(list(few = square[-1, ]), ~ A * B), "Design few",
    class = "aberration_error_design"
  )
})
