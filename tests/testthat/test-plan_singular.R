tenths <- function(count) {
  stats::setNames(rep(list(continuous(0, 1, 0.1)), count), LETTERS[1:count])
}

numbers_of <- function(plan) {
  data.frame(lapply(as.data.frame(plan), function(x) as.numeric(paste(x))))
}

test_that("a quadratic mixture model gets its simplex lattice", {
  skip_on_cran()
  for (count in 3:5) {
    total <- paste("~", paste(LETTERS[1:count], collapse = " + "), "!= 1")
    lattice <- expand.grid(rep(list(c(0, 0.5, 1)), count))
    lattice <- lattice[rowSums(lattice) == 1, ]
    plan <- plan_for(
      tenths(count), nrow(lattice),
      exclude = stats::as.formula(total), model = ~ 0 + .^2
    )
    expect_setequal(do.call(paste, numbers_of(plan)), do.call(paste, lattice))
  }
})

test_that("the special cubic model gets the simplex centroid", {
  blends <- expand.grid(A = 0:6, B = 0:6, C = 0:6)
  blends <- blends[rowSums(blends) == 6, ]
  rows <- select_runs(blends / 6, 7, ~ 0 + A * B * C, effort = 0.2)$rows
  expect_setequal(
    do.call(paste0, blends[rows, ]),
    c("600", "060", "006", "330", "303", "033", "222")
  )
})

test_that("without an intercept, the values are those of unscaled numbers", {
  skip_on_cran()
  factors <- list(A = 0:4 * 25, B = 0:4 * 25, Oven = c("gas", "wood", "coal"))
  model <- ~ 0 + A * B + (A + B):Oven
  columns_of <- function(runs) {
    oven <- (stats::contr.poly(3) * sqrt(3))[as.integer(runs$Oven), ]
    parts <- lapply(runs[1:2], function(x) as.numeric(paste(x)))
    with(parts, cbind(A, B, A * B, A * oven, B * oven))
  }
  points <- expand.grid(factors)
  region <- columns_of(points[points$A + points$B == 100, ])
  layouts <- list(list(), list(blocks = 4, hard = "Oven"), list(blocks = 2))
  for (criterion in c("D", "A", "I")) {
    for (layout in layouts) {
      plan <- rlang::exec(
        plan_for, factors, 12, !!!layout,
        exclude = ~ A + B != 100, model = model, quantitative = TRUE,
        criterion = criterion, effort = 0.1
      )
      columns <- columns_of(plan$design)
      weights <- ref_weights(
        12, plan$design[plan$layout$blocks], if (length(layout) == 2) 1
      )
      # Fixed blocks are centred, and so leave the mean to the model.
      if (length(layout) == 1) weights <- weights + 1 / 12
      m <- crossprod(columns, weights %*% columns)
      values <- c(
        D = det(m / 12)^(1 / 7), A = 1 / mean(diag(solve(m / 12))),
        I = sum(solve(m) * crossprod(region)) / nrow(region)
      )
      expect_equal(c(plan$D, plan$value), unname(values[c("D", criterion)]))
      sign <- if (criterion == "I") -1 else 1
      expect_gte(plan$value_bound^sign, plan$value^sign)
    }
  }
})

test_that("a singular mixture model gets the formula that can be fitted", {
  skip_on_cran()
  factors <- c(tenths(3), list(Heat = c(150, 200)))
  points <- expand.grid(factors)
  points <- points[abs(rowSums(points[1:3]) - 1) < 1e-9, ]
  for (model in c(~., ~ .^2, ~ 0 + .^2, ~ (A + B + C)^2 + I(A^2))) {
    errors <- list(
      expect_error(
        plan_for(factors, 16, exclude = ~ A + B + C != 1, model = model),
        "constant sum",
        class = "aberration_error_argument"
      ),
      expect_error(select_runs(points, 16, model), "constant sum")
    )
    for (error in errors) {
      offered <- stats::model.matrix(error$model, points)
      expect_identical(qr(offered)$rank, ncol(offered))
      both <- cbind(offered, stats::model.matrix(model, points))
      expect_identical(qr(both)$rank, ncol(offered))
    }
  }
})

test_that("a sum that may vary is no mixture", {
  plan <- plan_for(tenths(3), 6, exclude = ~ A + B + C > 1, effort = 0.1)
  expect_true(plan$estimable)
})
