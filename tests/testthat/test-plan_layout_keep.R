test_that("four more runs on the next day are a block of their own", {
  done <- cbind(find_design(two_level(4), 8)$design, Block = 1)
  plan <- plan_for(two_level(4), 12, 2, keep = done, effort = 0.1)
  expect_output(print(plan), "D-efficiency for the model within blocks")
  expect_identical(as.integer(plan$design$Block), rep(1:2, c(8, 4)))
  expect_identical(codes_of(plan$design)[1:8, 1:4], codes_of(done[1:4]))
  expect_equal(plan$D, ref_plan_d(plan, blocks = "Block"))

  days <- data.frame(Day = rep(c("Mon", "Tue"), c(8, 4)))
  by_day <- plan_for(
    two_level(4), blocks = days, keep = done[1:4], effort = 0.1
  )
  expect_identical(as.character(by_day$design$Day), days$Day)
  expect_equal(by_day$D, plan$D)
  monday <- cbind(done[1:4], Day = "Mon")
  listed <- plan_for(
    two_level(4), 12, list(Day = 2), keep = monday, effort = 0.1
  )
  expect_identical(c(table(listed$design$Day)), c(Mon = 8L, `2` = 4L))
})

test_that("kept runs stay in their own blocks of a layout", {
  skip_on_cran()
  first <- find_design(list(V = letters[1:9]), 18, list(Rep = 2, Block = 3))
  sheet <- run_sheet(first, seed = 1)
  sheet$Yield <- seq(1, 3, length.out = 18)
  for (keep in list(first, sheet, as_file(sheet))) {
    plan <- plan_for(
      list(V = letters[1:9]), 36, list(Rep = 4, Block = 3), keep = keep
    )
    done <- if (is.character(keep)) sheet else as.data.frame(keep)
    expect_identical(
      lapply(plan$design[1:18, ], as.character),
      lapply(done[c("V", "Rep", "Block")], as.character)
    )
    expect_true(all(meetings(plan$design$V, plan$design$Block) == 1))
  }
})

test_that("a kept run without a place is refused", {
  done <- data.frame(A = c(0, 1, 0), B = c(0, 1, 1), Day = "Mon")
  days <- data.frame(Day = rep(c("Mon", "Tue"), c(2, 6)))
  expect_refusal(
    find_design(two_level(2), blocks = days, keep = done), "argument",
    "no place left for run 3 of `keep`, in Day Mon"
  )
})

test_that("a kept block that has room is filled up", {
  done <- data.frame(Day = 1, A = 0:1, B = 0:1, C = 0:1)
  plan <- plan_for(two_level(3), 21, list(Day = 2), keep = done, effort = 0.01)
  expect_identical(as.vector(table(plan$design$Day)), c(11L, 10L))
})
