compared <- function(...) suppressMessages(compare_efficiency(...))

cube_ranges <- list(
  Temp = continuous(20, 80), pH = continuous(5, 8), Time = continuous(1, 3)
)

# A row for the full quadratic model on the cube, from the runs in coded units.
ref_comparison <- function(runs, blocks = list(), effect = 1) {
  runs <- stats::setNames(as.data.frame(runs), c("a", "b", "c"))
  model <- ~ (a + b + c)^2 + I(a^2) + I(b^2) + I(c^2)
  columns <- model.matrix(model, runs)
  weights <- ref_weights(nrow(runs), blocks)
  fit <- lm(sin(seq_len(nrow(runs))) ~ ., data.frame(
    c(data.frame(columns[, -1]), blocks)
  ))
  signal <- (effect / 2)^2 * sigma(fit)^2 / max(diag(vcov(fit))[2:10])
  df <- fit$df.residual
  moments <- ref_moments(data.frame(lapply(runs, factor)), model, names(runs))
  c(
    runs = nrow(runs), residual_df = df, D = ref_d(columns, weights),
    A = ref_a(columns, weights), I = ref_i(columns, weights, moments),
    power = 1 - pf(qf(0.95, 1, df), 1, df, signal),
    alias = max(abs(cor(columns[, 2:4], columns[, 5:10])))
  )
}

test_that("plans, rsm's designs and tables share the plan's cube", {
  skip_on_cran()
  skip_if_not_installed("rsm")
  plan <- find_design(cube_ranges, 14, model = ~ quad(.), effort = 0.01)
  sheet <- run_sheet(plan, seed = 1, center = 2)
  coding <- list(x1 ~ (Temp - 50) / 30, x2 ~ (pH - 6.5) / 1.5, x3 ~ Time - 2)
  ccd <- rsm::ccd(3, n0 = 2:3, coding = coding, randomize = FALSE)
  bbd <- rsm::bbd(3, randomize = FALSE)
  table <- rsm::decode.data(ccd)[c("Time", "Temp", "pH")]
  found <- compared(
    list(ccd = ccd, sheet = sheet, bbd = bbd, table = table), effect = 2
  )
  coded <- function(x) sapply(c("x1", "x2", "x3"), function(name) x[[name]])
  expected <- rbind(
    ref_comparison(coded(ccd), list(Block = ccd$Block), 2),
    ref_comparison(
      with(sheet, cbind((Temp - 50) / 30, (pH - 6.5) / 1.5, Time - 2)),
      effect = 2
    ),
    ref_comparison(coded(bbd), effect = 2),
    ref_comparison(coded(ccd), effect = 2)
  )
  expect_identical(found$design, c("ccd", "sheet", "bbd", "table"))
  expect_equal(as.matrix(found[-1]), expected, tolerance = 1e-7)
  expect_output(print(found), "Temp from 20 to 80.*ccd, table lie outside")

  # Without a plan, the region is what all cover.
  for (own in list(ccd, rsm::ccd(3, n0 = 2:3, randomize = FALSE))) {
    found <- compared(list(own, bbd), ~ quad(.), effect = 2)
    expect_equal(as.matrix(found[-1]), expected[c(1, 3), ], tolerance = 1e-7)
  }
})

test_that("a plan keeps its own figures, with its layout and region", {
  plan <- suppressMessages(find_design(
    cube_ranges, 18, list(Plot = 6), ~ Temp / 10 + pH > 14,
    model = ~ quad(.), hard = "Time", criterion = "I", effort = 0.01
  ))
  table <- expand.grid(Temp = c(10, 50, 90), pH = 5:8, Time = 1:3)
  found <- compared(list(table, plan))
  expect_equal(c(found$D[[2]], found$I[[2]]), c(plan$D, plan$value))
  expect_equal(found$power[[2]], min(design_power(plan)$power))
})

test_that("FrF2's designs count with their centre runs", {
  suppressMessages(skip_if_not_installed("FrF2"))
  designs <- suppressMessages(list(
    FrF2::FrF2(8, 4, randomize = FALSE),
    FrF2::FrF2(8, 4, ncenter = 2, randomize = FALSE)
  ))
  found <- compared(designs)
  expect_identical(found$runs, c(8L, 10L))
  expect_equal(found$I, 1 / c(8, 10) + 4 / 3 / 8)
})

test_that("all designs get the same terms", {
  designs <- list(expand.grid(A = 0:1, B = 0:1), expand.grid(A = 0:2, B = 0:2))
  found <- compared(designs, ~ quad(.))
  expect_identical(found$I[[1]], Inf)
  expect_identical(found$power[[1]], NA_real_)
  expect_identical(found$residual_df[[2]], 3L)
})

test_that("plans for different models are compared by the main effects", {
  plans <- lapply(c(~ .^2, ~ quad(.)), function(model) {
    find_design(cube_ranges, 12, model = model, effort = 0.01)
  })
  expect_message(found <- compare_efficiency(plans), "different models")
  expect_identical(found$residual_df, c(8L, 8L))
})

test_that("designs for other factors or ranges are errors", {
  skip_on_cran()
  square <- expand.grid(A = 1:3, B = 1:2)
  refuses <- function(other, pattern, ...) {
    expect_error(
      compared(list(square, other), ...), pattern,
      class = "aberration_error_design"
    )
  }
  refuses(expand.grid(A = 1:3, C = 1:2), "Only F2 has C")
  refuses(expand.grid(A = 1:4, B = 1:2), "A at 4 levels")
  refuses(expand.grid(A = 5:7, B = 1:2), "no range", quantitative = "A")
  expect_error(compare_efficiency(square), class = "aberration_error_argument")
  expect_error(
    compare_efficiency(list(square), effect = -1),
    class = "aberration_error_argument"
  )
})

test_that("ranking says that it takes numbers as names", {
  skip_on_cran()
  codes <- expand.grid(A = 1:3, B = 0:2)
  numbers <- transform(codes, A = 10 * A)
  plan <- plan_for(list(A = 1:3, B = 1:3), 9, quantitative = TRUE)
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(numbers, path, row.names = FALSE)
  for (choose in list(rank_designs, compare_designs)) {
    expect_silent(choose(list(codes, as.matrix(codes))))
    for (designs in list(list(codes, numbers), list(plan), path)) {
      expect_message(choose(designs), "compare_efficiency")
    }
  }
  expect_message(rank_designs(c(path, path), top = 1), "compare_efficiency")
})

test_that("a coded design is laid on a plan's ranges, whatever they are", {
  skip_if_not_installed("rsm")
  ccd <- rsm::ccd(2, n0 = 2, alpha = "faces", oneblock = TRUE)
  x <- model.matrix(~ x1 * x2 + I(x1^2) + I(x2^2), as.data.frame(ccd))
  surface <- function(ranges, ...) {
    plan_for(ranges, 12, model = ~ quad(.), effort = 0.02, ...)
  }
  ranges <- list(a = continuous(-5, 5), b = continuous(-2, 2))
  small <- list(a = continuous(-0.1, 0.1), b = continuous(-3, 3))
  done <- data.frame(a = c(-20, 0, 9), b = c(-4, 1, 0))
  plans <- list(surface(ranges), surface(small), surface(ranges, keep = done))
  for (plan in plans) {
    found <- compare_efficiency(list(plan = plan, ccd = ccd))
    expect_equal(found$D[[2]], det(crossprod(x) / nrow(x))^(1 / 6))
    expect_equal(found$alias[[2]], 0)
  }
  cut <- surface(ranges, exclude = ~ a > 3 & b > 1)
  expect_output(
    print(compare_efficiency(list(plan = cut, ccd = ccd))),
    "runs of ccd lie outside"
  )
})
