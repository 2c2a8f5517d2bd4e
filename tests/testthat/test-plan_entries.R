trial_for <- function(...) plan_for(..., effort = 0.05)

test_that("300 entries fill complete replicates, with D as defined", {
  plan <- trial_for(list(Entry = 1:300), blocks = list(Rep = 2, Block = 30))
  expect_true(all(table(plan$design$Entry, plan$design$Rep) == 1))
  expect_identical(max(meetings(plan$design$Entry, plan$design$Block)), 1)
  expect_equal(plan$D, ref_plan_d(plan, blocks = c("Rep", "Block")))
  expect_gt(plan$D_bound, plan$D)
  expect_null(plan$gwlp)
})

test_that("a square lattice is found, and proved", {
  plan <- trial_for(289, blocks = list(Rep = 4, Block = 17))
  # Its efficiency factors are 3/4 for 4 x 16 contrasts, and else 1.
  expect_equal(plan$D, 0.75^(64 / 288))
  expect_true(plan$D_proved)
})

test_that("other factors, whole plots, rows and kept runs count in D", {
  skip_on_cran()
  factors <- list(N = c(0, 50, 100), Entry = 1:256, Spray = c("no", "yes"))
  split <- trial_for(
    factors, 528, list(Block = 12),
    hard = "N", exclude = ~ N == 0 & Spray == "yes"
  )
  expect_true(is_fixed_in(split$design$N, split$design$Block))
  expect_false(any(split$design$N == 0 & split$design$Spray == "yes"))
  expect_equal(split$D, ref_plan_d(split, blocks = "Block", ratio = 1))

  model <- ~ Entry + N * Spray + I(N^2)
  plain <- trial_for(factors, 300, model = model)
  expect_equal(plain$D, ref_plan_d(plain, model, "N"))

  field <- trial_for(256, blocks = expand.grid(Row = 1:20, Col = 1:20))
  expect_equal(field$D, ref_plan_d(field, blocks = c("Row", "Col")))
  expect_identical(range(table(field$design$X1)), 1:2)

  checks <- data.frame(Entry = rep(1:3, 6), Block = rep(1:6, each = 3))
  kept <- trial_for(factors[2], 276, list(Block = 6), keep = checks)
  expect_identical(as.integer(kept$design$Entry[1:18]), checks$Entry)
  expect_equal(kept$D, ref_plan_d(kept, blocks = "Block"))
})

test_that("no swap improves the blocks of given entries and numbers", {
  skip_on_cran()
  withr::local_seed(1)
  table <- data.frame(
    Entry = factor(c(1:260, 1:30, rep(1:2, 5))), Seed = stats::rnorm(300)
  )
  plan <- suppressMessages(
    assign_blocks(table, list(Block = 10), ~ Entry + Seed, "Seed", effort = 0.1)
  )
  runs <- as.data.frame(plan)[c("Entry", "Seed")]
  expect_identical(paste(runs$Entry), paste(table$Entry[plan$rows]))
  columns <- ref_columns(runs, ~., "Seed")
  expect_equal(plan$D, ref_d(columns, ref_weights(300, plan$design["Block"])))
  # The blocks' own determinant, given the runs, differs by a constant.
  left <- qr.resid(qr(columns), diag(300))
  merit <- function(blocks) {
    z <- outer(as.integer(blocks), 2:10, `==`)
    det(crossprod(z, left %*% z))
  }
  swapped <- replicate(300, {
    pair <- sample(300, 2)
    merit(replace(plan$design$Block, pair, plan$design$Block[rev(pair)]))
  })
  expect_lte(max(swapped), merit(plan$design$Block) * (1 + 1e-8))
})

test_that("unreplicated entries in blocks are called inestimable", {
  table <- data.frame(Entry = factor(c(1:260, 1:2)))
  expect_error(
    assign_blocks(table, list(Block = 4), ~Entry), "at least 263 runs"
  )
  kept <- data.frame(Entry = rep(1, 10), Block = 1)
  blocks <- data.frame(Block = rep(1:2, c(10, 259)))
  expect_warning(
    plan <- find_design(
      list(Entry = 1:260),
      blocks = blocks, keep = kept, effort = 0.05
    ),
    "No design was found"
  )
  expect_identical(plan$D, 0)
})

test_that("what many levels rule out is refused by name", {
  skip_on_cran()
  refused <- function(code, text, kind = "too_large") {
    expect_error(code, text, class = paste0("aberration_error_", kind))
  }
  two <- list(Entry = 1:300, N = 1:2)
  refused(trial_for(list(Entry = 1:2001)), "2,000", "argument")
  refused(trial_for(two, 6002), "6,000")
  refused(trial_for(c(300, 400), 1200), "Only one factor")
  refused(trial_for(two, 1200, model = ~ Entry * N), "main effect")
  refused(trial_for(two, 600, criterion = "A"), "by D alone")
  refused(trial_for(two, 600, 300, hard = "Entry"), "hard")
  refused(trial_for(two, 600, exclude = ~ Entry == 1 & N == 1), "exclude")
  refused(trial_for(two, 600, quantitative = "Entry"), "quantitative")
  refused(trial_for(two, 600, model = ~N), "must be in")
  refused(trial_for(two, 600, resolution = 4), "resolution")
  kept <- data.frame(Entry = rep(1, 9), N = 1)
  refused(trial_for(two, 304, keep = kept), "No run is left", "argument")
})
