oven <- list(A = c("hot", "cold"), B = c(0, 10), C = c("a", "b"))

test_that("tiny plans are the best that their units allow", {
  skip_on_cran()
  withr::local_seed(1)
  plans <- replicate(20, expect_best_in_units(), FALSE)
  expect_gt(sum(lengths(plans) > 0), 10)
})

test_that("no plan or sheet has a run that its unit forbids", {
  skip_on_cran()
  withr::local_seed(1)
  plans <- replicate(25, expect_obeyed_in_units(), FALSE)
  expect_gt(sum(lengths(plans) > 0), 15)
})

test_that("a sheet trades only the blocks that the rule treats alike", {
  Alt <- "bus" # nolint: object_name_linter.
  plan <- plan_for(
    list(Time = 1:3, Comfort = 1:2), effort = 0.05,
    blocks = expand.grid(Alt = c("car", "bus", "tram"), Question = 1:6),
    exclude = ~ Alt == "car" & Comfort == 1
  )
  sheets <- lapply(1:8, function(seed) expect_silent(run_sheet(plan, seed)))
  runs <- do.call(rbind, lapply(sheets, as.data.frame))
  expect_true(all(runs$Comfort[runs$Alt == "car"] == 2))
  planned <- plan$design[runs$Std, ]
  expect_true(any(runs$Alt != planned$Alt))
  expect_true(any(runs$Question != planned$Question))
})

test_that("the rule holds for centre runs, and after a trip through a file", {
  skip_on_cran()
  rule <- ~ Block == 1 & A == "hot" & B > 4 | Block == 2 & B == 0 & C == "a"
  plan <- plan_for(oven, 16, 4, rule, quantitative = "B", effort = 0.05)
  sheet <- run_sheet(plan, 1, center = 2)
  path <- file.path(withr::local_tempdir(), "sheet.csv")
  quietly(write_run_sheet(sheet, path))
  again <- lapply(1:6, function(seed) quietly(run_sheet(path, seed)))
  for (own in c(list(sheet), again)) expect_false(any(eval(rule[[2]], own)))
  expect_identical(attr(again[[1]], "experiment")$region, plan$region)
  plan <- plan_for(oven, 16, 4, ~ Block == 2 & B > 4, quantitative = "B")
  expect_refusal(run_sheet(plan, center = 1), "argument", "in Block 2 at B = 5")
})

test_that("a data frame, a range and the labels of kept blocks are followed", {
  skip_on_cran()
  frame <- data.frame(Rep = c(2, NA), Block = c(NA, 1), A = c("hot", "cold"))
  design <- plan_for(oven, 16, list(Rep = 2, Block = 2), frame)$design
  expect_true(all(design$A[design$Rep == 2] == "cold"))
  expect_true(all(design$A[design$Block == 1] == "hot"))
  design <- plan_for(list(X = continuous(0, 10)), 6, 3, ~ X > 2 * Block)$design
  expect_equal(as.numeric(as.character(design$X)), c(0, 2, 0, 4, 0, 6))
  kept <- data.frame(expand.grid(oven)[1:6, ], Block = 2)
  plan <- plan_for(oven, 14, 3, ~ Block <= 3 & A == "hot", kept, effort = 0.05)
  expect_true(all(plan$design$A[plan$design$Block == 3] == "cold"))
  expect_identical(plan$outside, c(1L, 3L, 5L))
})

test_that("a whole plot takes a setting that all its units allow", {
  design <- plan_for(
    list(H = 1:3, X = 1:2), blocks = expand.grid(Place = 1:2, Plot = 1:40),
    hard = list(Plot = "H"), effort = 0.05,
    exclude = ~ Place == 2 & (Plot <= 20) != (H == 1)
  )$design
  expect_identical(design$H == 1, as.integer(design$Plot) <= 20)
})

test_that("rules that cannot be followed name their cause", {
  refuse <- function(exclude, pattern, blocks = 4, ...) {
    expect_refusal(
      find_design(oven, 16, blocks, exclude, ...), "argument", pattern
    )
  }
  refuse(~ Block == 2, "every run in Block 2")
  refuse(~ Block > 2 & A == "hot" | Block == 3 & A == "cold", "in Block 3")
  refuse(~ Block == 7 & A == "hot", "no setting of")
  refuse(~ Block == 1 & A == "hot", "`resolution`", resolution = 4)
  refuse(~ Day == 1 & A == "hot", "missing", data.frame(Day = rep(c(1, NA), 8)))
  expect_warning(
    find_design(
      oven, 16, list(Rep = 2, Block = 2), ~ Rep == 2 & Block == 1 & A == "hot"
    ),
    "forbids no combination"
  )
})

test_that("a block that keeps its runs keeps each class in its places", {
  classes <- c(1, 2, 2, 1, 1, 2)
  rows <- drawn_places(c(1, 1, 1, 2, 2, 2), 6:1, classes)
  expect_identical(rows, c(1L, 3L, 2L, 5L, 4L, 6L))
})

test_that("a rule on a unit's name holds in the plan and on its sheets", {
  mice <- data.frame(Mouse = paste0("m", 1:8), Cage = rep(1:2, 4))
  plan <- plan_for(
    list(A = 1:2, B = 1:2),
    blocks = mice, effort = 0.05,
    exclude = ~ Mouse %in% c("m1", "m2", "m3") & A == 1
  )
  sheets <- lapply(1:10, run_sheet, x = plan)
  for (runs in c(list(as.data.frame(plan)), sheets)) {
    expect_true(all(runs$A[runs$Mouse %in% c("m1", "m2", "m3")] == 2))
  }
  expect_warning(assign_blocks(plan, 2, effort = 0.05), "dropped with")
})
