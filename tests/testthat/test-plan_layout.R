expect_balanced <- function(plan, v, k) {
  design <- plan$design
  testthat::expect_length(unique(meetings(design[[1]], design$Block)), 1)
  testthat::expect_equal(plan$D, v * (k - 1) / (k * (v - 1)))
  testthat::expect_true(plan$D_proved)
  expect_printed(plan, "the design is balanced")
}

test_that("balanced incomplete blocks are found and proved", {
  expect_balanced(find_design(list(Variety = 1:7), 21, blocks = 7), 7, 3)
  skip_on_cran()
  expect_balanced(find_design(13, 52, blocks = 13), 13, 4)
  expect_balanced(find_design(25, 200, blocks = 50), 25, 4)
  plan <- find_design(15, 105, blocks = list(Rep = 7, Block = 5))
  expect_balanced(plan, 15, 3)
  expect_true(all(table(plan$design$X1, plan$design$Rep) == 1))
})

test_that("blocks that cannot be balanced are not said to be", {
  plan <- find_design(6, 18, blocks = 6, effort = 0.1)
  expect_gt(length(unique(meetings(plan$design$X1, plan$design$Block))), 1)
  expect_false(plan$D_proved)
  expect_equal(plan$D_bound, 6 * 2 / (3 * 5))
  expect_printed(plan, "upper bound of 80% may be out of reach")
  expect_no_match(printed(plan), "is balanced")
})

test_that("a cube in blocks of two keeps two thirds of its pairs", {
  plan <- find_design(two_level(3), 24, 12, model = ~ .^2, effort = 0.1)
  expect_equal(
    c(plan$D, ref_plan_d(plan, ~ .^2, blocks = "Block")), c(2, 2) / 3
  )
})

test_that("a choice experiment is orthogonal to its many blocks", {
  skip_on_cran()
  effort <- if (is_sweep) 1 else 0.02
  plan <- find_design(rep(3, 4), 864, blocks = 288, effort = effort)
  for (column in plan$design[1:4]) {
    expect_true(all(table(column, plan$design$Block) == 1))
  }
  expect_identical(plan$D, 1)
  expect_equal(ref_strength(codes_of(plan$design[1:4]), rep(3, 4)), 3)
  expect_identical(nrow(unique(plan$design[1:4])), 81L)
  expect_gt(ref_plan_d(plan, ~ .^2, blocks = "Block"), 0)
})

test_that("rows and columns give a Latin and a Youden square", {
  field <- expand.grid(Col = 1:5, Row = 1:5)
  latin <- find_design(5, blocks = field)$design
  expect_true(
    all(table(latin$X1, latin$Row) == 1, table(latin$X1, latin$Col) == 1)
  )
  expect_equal(
    lapply(latin[c("Col", "Row")], as.integer), as.list(field),
    ignore_attr = TRUE
  )

  youden <- find_design(7, blocks = expand.grid(Row = 1:3, Col = 1:7))
  expect_true(all(table(youden$design$X1, youden$design$Row) == 1))
  expect_true(all(meetings(youden$design$X1, youden$design$Col) == 1))
  expect_true(youden$D_proved)
})

test_that("replicates are complete, and their blocks a lattice", {
  skip_on_cran()
  plan <- find_design(16, 32, blocks = list(Rep = 2, Block = 4))
  design <- plan$design
  expect_named(design, c("X1", "Rep", "Block"))
  expect_true(all(table(design$X1, design$Rep) == 1))
  expect_true(is_fixed_in(design$Rep, design$Block))
  # Six contrasts of a simple lattice lose half of their information.
  expect_equal(plan$D, 0.5^(6 / 15))
  expect_true(plan$D_proved)
})

test_that("plans for a layout are the best of all designs, and claim no more", {
  skip_on_cran()
  withr::local_seed(2)
  turns <- if (is_sweep) 5 else 2
  constraints <- rep(list(NULL, NULL, "exclude", "keep"), turns)
  for (layout in c("equal", "uneven", "crossed")) {
    plans <- lapply(constraints, expect_best_for_model, layout = layout)
    expect_gt(sum(lengths(plans) > 0), turns)
  }
})

test_that("blocks keep their labels, and days their order", {
  days <- data.frame(Day = rep(c("Thu", "Fri", "Mon"), c(6, 4, 2)))
  plan <- find_design(two_level(3), blocks = days, effort = 0.1)
  expect_identical(as.character(plan$design$Day), days$Day)
  expect_identical(levels(plan$design$Day), c("Thu", "Fri", "Mon"))
  expect_equal(plan$D, ref_plan_d(plan, blocks = "Day"))
  expect_printed(plan, "Day \\(3 of 2 to 6 runs\\)")
})

test_that("an impossible layout is refused with the cause", {
  skip_on_cran()
  refuses <- function(pattern, ..., kind = "argument") {
    expect_refusal(find_design(two_level(3), ...), kind, pattern)
  }
  refuses("do not divide into 6 equal", 16, 6, model = ~.)
  refuses("do not divide into 6 equal", 4, list(Rep = 2, Block = 3))
  refuses("has 6 rows, but there are 8", 8, data.frame(Day = rep(1:2, 3)))
  refuses("name of its own", 8, list(2, 2))
  refuses("name of its own", 8, list(Rep = 2, Rep = 2))
  refuses("\"A\" is the name of blocks", 8, list(A = 2))
  refuses("\"Run\" is the name of blocks", 8, list(Run = 2))
  refuses("`blocks..1..` must be one whole number", 8, list(Rep = 1.5))
  refuses("`blocks..2..` must be one whole number", 8, list(a = 2, b = 1:2))
  for (blocks in list(list(), c(8, 4), ~Day)) {
    refuses("a named list of those or a data frame", 12, blocks)
  }
  refuses("needs a row per run", 8, data.frame())
  refuses("Column \"Day\" of `blocks`", 4, data.frame(Day = rep(NA, 4)))
  refuses("blocks take 6 more", 8, data.frame(Unit = c(1, 1:7)))
  refuses("10,000 blocks", 8, list(a = 100, b = 100), kind = "too_large")
  refuses("`blocks`", 8, list(Rep = 2), regular = TRUE)
})

test_that("listed blocks are as equal as the runs allow", {
  plan <- plan_for(10, blocks = list(Rep = 3, Block = 3), effort = 0.01)
  design <- plan$design
  expect_identical(as.vector(table(design$Block)), rep(c(4L, 3L, 3L), 3))
  expect_true(all(table(design$X1, design$Rep) == 1))
  expect_equal(plan$D, ref_plan_d(plan, blocks = c("Rep", "Block")))
})

test_that("the print tells crossed blocks from nested ones", {
  field <- data.frame(Rep = rep(1:2, each = 4), Block = rep(1:2, 4))
  expect_printed(find_design(2, blocks = field), "4 runs, crossed with Rep")
  expect_printed(find_design(2, 8, list(Rep = 2, Block = 2)), "within Rep\\)")
})

test_that("a D at its bound is proved, whatever the replicates have", {
  plan <- find_design(c(2, 3, 3), 12, list(Rep = 2, Block = 3), effort = 0.1)
  expect_identical(plan$D_proved, plan$D > plan$D_bound - 1e-9)
  expect_true(plan$D_proved)
})

test_that("one block beyond whole factorials is filled too", {
  for (levels in list(c(2, 3, 3), c(2, 2, 3, 3))) {
    runs <- prod(levels) + 6
    blocks <- list(Week = runs / 6, Day = 1)
    plan <- plan_for(levels, runs, blocks, effort = 0.01)
    expect_identical(dim(plan$design), as.integer(c(runs, length(levels) + 2)))
    expect_equal(plan$D, ref_plan_d(plan, blocks = c("Week", "Day")))
    expect_gt(plan$D, 0.95)
  }
  plan <- plan_for(c(2, 3, 3), 24, list(Week = 2, Day = 2), effort = 0.002)
  expect_equal(plan$D, ref_plan_d(plan, blocks = c("Week", "Day")))
})
