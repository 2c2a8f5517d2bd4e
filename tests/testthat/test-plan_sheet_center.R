oven <- list(Heat = c(200, 240), Time = c(10, 15), Tin = c("steel", "glass"))

test_that("centre runs are spread through each block", {
  plan <- find_design(oven, 8, blocks = 2)
  plain <- run_sheet(plan, seed = 1)
  expect_message(sheet <- run_sheet(plan, 1, center = 3), "Heat, Time midway")
  is_center <- sheet$CenterPt == 0
  expect_identical(which(is_center), c(1L, 4L, 7L, 8L, 11L, 14L))
  expect_identical(as.integer(sheet$Block), rep(1:2, each = 7))
  expect_identical(sheet$Run, 1:14)
  expect_identical(sort(sheet$Std), 1:14)
  expect_true(all(sheet$Heat[is_center] == 220 & sheet$Time[is_center] == 12.5))
  expect_identical(as.vector(table(sheet$Tin[is_center])), c(3L, 3L))
  expect_equal(
    sheet[!is_center, names(plain)[-1]], plain[-1], ignore_attr = TRUE
  )
  once <- quietly(run_sheet(plan, 1, 1))
  expect_identical(which(once$CenterPt == 0), c(3L, 8L))
})

test_that("only quantitative factors are centred, and no hard ones", {
  slope <- find_design(oven, 8, quantitative = "Time")
  expect_setequal(run_sheet(slope, 1, 2)$Heat, c(200, 240))
  sheet <- quietly(run_sheet(find_design(oven, 8, 4, hard = "Heat"), 1, 1))
  expect_true(is_fixed_in(sheet$Heat, sheet$Block))
  expect_identical(sum(sheet$Time == 12.5), 4L)
})

test_that("a sheet with centre runs reads back", {
  plan <- find_design(oven, 8)
  sheet <- quietly(run_sheet(plan, seed = 1, center = 2))
  sheet$Rise <- c(4.1, 5.3, 4.4, 6.2, 5.9, 4.8, 5.1, 4.6, 5.5, 4.9)
  for (x in list(sheet, as_file(sheet))) {
    design <- quietly(
      if (is.character(x)) read_design(x) else as_coded_design(x)
    )
    expect_named(design, names(oven))
    expect_gwlp(design, c(0, 0, 0))
  }
  curved <- quietly(design_efficiency(sheet, ~ Heat + Time + I(Heat^2)))
  expect_identical(c(curved$rank, curved$residual_df), c(4L, 6L))
})

test_that("centre runs that have no place are refused", {
  refuses <- function(plan, center, pattern) {
    expect_refusal(run_sheet(plan, center = center), "argument", pattern)
  }
  refuses(find_design(oven, 8), -1, "`center`")
  refuses(find_design(oven["Tin"], 4), 1, "settings are numbers")
  refuses(
    plan_for(oven, 16, expand.grid(R = 1:4, K = 1:4), effort = 0.01), 1, "cross"
  )
})

test_that("a forbidden middle is refused, listed or not", {
  skip_on_cran()
  three <- list(u = -1:1, v = -1:1)
  hole <- plan_for(
    three, 8, quantitative = TRUE, exclude = ~ abs(u) + abs(v) < 0.5,
    effort = 0.01
  )
  expect_refusal(run_sheet(hole, center = 2), "argument", "u = 0, v = 0")
  cut <- function(exclude) {
    plan_for(
      list(A = c(1, 3), B = c(1, 3)), 6, quantitative = TRUE, exclude = exclude,
      effort = 0.01
    )
  }
  limit <- 4.5
  loose <- cut(~ A + B > limit)
  limit <- 0
  tight <- cut(~ A * B > 3.5)
  for (as_x in list(identity, run_sheet)) {
    expect_no_warning(sheet <- run_sheet(as_x(loose), center = 1))
    expect_identical(sheet$A == 2 & sheet$B == 2, sheet$CenterPt == 0)
  }
  expect_refusal(run_sheet(tight, center = 1), "argument", "A = 2, B = 2")
  has_xlsx <- rlang::is_installed(c("openxlsx", "readxl"))
  for (extension in c(".csv", if (has_xlsx) ".xlsx")) {
    path <- tempfile(fileext = extension)
    write_run_sheet(run_sheet(tight), path)
    expect_refusal(run_sheet(path, center = 1), "argument", "A = 2, B = 2")
    write_run_sheet(run_sheet(loose), path, overwrite = TRUE)
    expect_identical(nrow(run_sheet(path, center = 1)), 7L)
  }
  blocked <- assign_blocks(tight, 2, effort = 0.01)
  expect_refusal(run_sheet(blocked, center = 1), "argument", "A = 2, B = 2")
  expect_identical(nrow(run_sheet(cut(data.frame(A = 3, B = 3)), 1, 1)), 7L)
  # This formula has no value between the settings.
  looked_up <- cut(~ c(`1` = 0, `3` = 1)[as.character(A)] + B > 3)
  expect_refusal(run_sheet(looked_up, center = 1), "argument", "A = 2")
  tight$region <- NULL
  expect_warning(run_sheet(tight, center = 1), "was not applied")
})

test_that("centre runs take only allowed settings in turn", {
  levels <- list(x = c(0, 4), K = c("a", "b", "c"), L = c("p", "q"))
  plan <- plan_for(
    levels, 12, quantitative = "x", effort = 0.01,
    exclude = ~ (x > 1 & K == "b") | (K == "a" & L == "p")
  )
  sheet <- run_sheet(plan, 1, center = 6)
  expect_false(any(with(sheet, (x > 1 & K == "b") | (K == "a" & L == "p"))))
  center <- sheet[sheet$CenterPt == 0, ]
  expect_identical(as.vector(table(center$K)), c(3L, 0L, 3L))
  expect_identical(as.vector(table(center$L)), c(3L, 3L))

  hard <- function(exclude) {
    plan_for(
      levels[1:2], 12, 6, hard = "K", quantitative = "x", exclude = exclude,
      effort = 0.01
    )
  }
  expect_identical(nrow(run_sheet(hard(~ x > 3 & K == "b"), 1, 1)), 18L)
  expect_refusal(
    run_sheet(hard(~ x > 1 & K == "b"), 1, 1), "argument", "x = 2, K = b"
  )
})

test_that("a follow-up has its centre runs in the middle of the new region", {
  done <- expand.grid(A = c(0, 2, 5), B = c(1, 3))
  plan <- plan_for(
    list(A = c(4, 6), B = c(2, 5)), 10, keep = done, quantitative = TRUE,
    effort = 0.01
  )
  sheet <- run_sheet(plan, 1, center = 2)
  center <- sheet[sheet$CenterPt == 0, ]
  expect_true(all(center$A == 5 & center$B == 3.5))
  expect_no_message(design_power(sheet))
})
