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
  plan <- plan_for(oven, 8, exclude = ~ Heat > 200 & Time > 10, effort = 0.01)
  expect_warning(quietly(run_sheet(plan, center = 1)), "was not applied")
})
