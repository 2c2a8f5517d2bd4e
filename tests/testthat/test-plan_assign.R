cube4 <- expand.grid(A = c(-1, 1), B = c(-1, 1), C = c(-1, 1), D = c(-1, 1))

test_that("the 2^4 is split by its four-factor interaction", {
  plan <- assign_blocks(cube4, 2)
  expect_true(is_fixed_in(Reduce(`*`, cube4[plan$rows, ]), plan$design$Block))
  expect_identical(plan$D, 1)
})

test_that("the plan has exactly the given runs, in the best of all blocks", {
  skip_on_cran()
  withr::local_seed(1)
  halves <- combn(10, 5)
  for (i in 1:10) {
    design <- coded(balanced_codes(10, c(2, 3, 2)), c(2, 3, 2))
    model <- sample(c(~., ~ . + X1:X3), 1)[[1]]
    columns <- ref_columns(design, model)
    best <- max(apply(halves, 2, function(own) {
      ref_d(columns, ref_weights(10, list(1:10 %in% own)))
    }))
    plan <- suppressWarnings(assign_blocks(design, 2, model, effort = 0.1))
    expect_setequal(plan$rows, 1:10)
    expect_identical(codes_of(plan$design[1:3]), codes_of(design)[plan$rows, ])
    expect_equal(ref_plan_d(plan, model, blocks = "Block"), best)
    expect_gte(plan$D_bound, best - 1e-9)
  }
})

test_that("a composite design is blocked orthogonally, centre runs included", {
  skip_on_cran()
  star <- sqrt(2) * c(-1, 1)
  runs <- data.frame(
    x = c(-1, 1, -1, 1, star, 0, 0, 0, 0), z = c(-1, -1, 1, 1, 0, 0, star, 0, 0)
  )
  plan <- assign_blocks(runs, 2, ~ quad(.), TRUE)
  own <- runs[plan$rows, ]
  columns <- with(own, cbind(x, z, x * z, x^2, z^2))
  sums <- rowsum(columns, plan$design$Block)
  expect_equal(sums[1, ], sums[2, ])
})

test_that("a plan's own model is the default, and its blocks are dropped", {
  plan <- find_design(two_level(3), 8, 4, effort = 0.1)
  expect_identical(nlevels(quietly(assign_blocks(plan, 2))$design$Block), 2L)
  pairs <- assign_blocks(find_design(two_level(3), 8, model = ~ .^2), 2)
  expect_equal(ref_plan_d(pairs, ~ .^2, blocks = "Block"), 1)
  expect_identical(deparse1(pairs$model), "~.^2")
})

test_that("blocks that do not fit the runs are refused", {
  expect_refusal(assign_blocks(cube4, 17), "argument", "do not divide into 17")
  expect_refusal(
    assign_blocks(cube4, data.frame(Day = 1:2)), "argument", "has 2 rows"
  )
  expect_refusal(assign_blocks(cube4), "argument", "`blocks`")
})

test_that("results are carried, and marks and checks are balanced", {
  skip_on_cran()
  assigned <- function(...) quietly(assign_blocks(..., effort = 0.05))
  expect_named(assigned(ToothGrowth, 3)$design, c("supp", "dose", "Block"))
  expect_named(assigned(warpbreaks, 3)$design, c("wool", "tension", "Block"))
  samples <- data.frame(
    Sample = paste0("s", 1:24), Smoker = rep(c("yes", NA), c(8, 16))
  )
  sheet <- quietly(run_sheet(assigned(samples, 4), 1))
  expect_identical(tabulate(sheet$Block[!is.na(sheet$Smoker)]), rep(2L, 4))
  plots <- data.frame(
    Entry = 1:110, Name = c(paste0("L", 1:100), rep(c("A", "B"), 5))
  )
  sheet <- run_sheet(assigned(plots, 5), 1)
  expect_identical(tabulate(sheet$Block[sheet$Name == "A"]), rep(1L, 5))
})
