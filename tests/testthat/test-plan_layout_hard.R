test_that("split plots match FrF2's fractions", {
  skip_on_cran()
  five <- find_design(two_level(5), 16, 4, hard = c("A", "B"))
  expect_gwlp(five$design[1:5], c(0, 0, 0, 0, 1))
  seven <- find_design(two_level(7), 16, 4, hard = c("A", "B"))
  expect_gwlp(seven$design[1:7], c(0, 0, 0, 7, 0, 0, 0))
  for (plan in list(five, seven)) {
    expect_equal(plan$D, ref_plan_d(plan, blocks = "Block", ratio = 1))
    expect_true(plan$D_proved)
    for (seed in 1:5) {
      sheet <- run_sheet(plan, seed)
      expect_length(rle(paste(sheet$A, sheet$B))$lengths, 4)
    }
  }
})

test_that("split plots are the best of all designs, and claim no more", {
  skip_on_cran()
  withr::local_seed(3)
  turns <- if (is_sweep) 8 else 4
  constraints <- rep(list(NULL, NULL, "exclude", "keep"), turns)
  plans <- lapply(
    constraints, expect_best_for_model, layout = "hard", most = 2e4
  )
  expect_gt(sum(lengths(plans) > 0), 1.25 * turns)
})

test_that("a list fixes factors at each depth, or in strips", {
  skip_on_cran()
  plan <- find_design(
    two_level(4), 16, list(Oven = 4, Tray = 2),
    hard = list(Oven = "A", Tray = "B"), variance_ratio = 2
  )
  design <- plan$design
  expect_true(is_fixed_in(design$A, design$Oven))
  expect_true(is_fixed_in(design$B, design$Tray))
  expect_equal(plan$D, ref_plan_d(plan, blocks = c("Oven", "Tray"), ratio = 2))
  expect_gwlp(design[1:4], rep(0, 4))

  strips <- find_design(
    c(A = 3, B = 2), blocks = expand.grid(Row = 1:6, Col = 1:4),
    model = ~ A * B, hard = list(Row = "A", Col = "B")
  )$design
  expect_true(is_fixed_in(strips$A, strips$Row))
  expect_true(is_fixed_in(strips$B, strips$Col))
  expect_true(all(table(strips$A, strips$B) == 4))
})

test_that("impossible whole plots are refused with the cause", {
  skip_on_cran()
  refuses <- function(pattern, ...) {
    expect_refusal(
      find_design(c(A = 3, B = 2, C = 2), ...), "argument", pattern
    )
  }
  refuses("needs whole plots", 12, hard = "A")
  refuses("at least 3 whole plots, but `blocks` gives 2", 12, 2, hard = "A")
  refuses("at least 6 whole plots", 12, 4, hard = c("A", "B"), model = ~ A * B)
  refuses("`hard`.*Z", 12, 4, hard = "Z")
  refuses("`hard` must be names", 12, 4, hard = 1)
  refuses("\"Day\", which is not in `blocks`", 12, 4, hard = list(Day = "A"))
  refuses("has one run", 12, 12, hard = "A")
  refuses("cross each other", 12, expand.grid(R = 1:3, K = 1:4), hard = "A")
  for (ratio in list(-1, NA, Inf, "1", 1:2)) {
    refuses(
      "`variance_ratio` must be", 12, 4, hard = "A", variance_ratio = ratio
    )
  }
  done <- data.frame(A = 0:1, B = 0:1, C = 0:1, Block = 1)
  refuses("\"A\" changes within a whole plot", 12, 4, hard = "A", keep = done)
})

test_that("the printed df of whole plots are those of aov()", {
  withr::local_seed(1)
  plan <- find_design(c(A = 3, B = 2), 18, 9, hard = "A", model = ~ A * B)
  sheet <- cbind(as.data.frame(plan), y = stats::rnorm(18))
  left <- stats::aov(y ~ A * B + Error(Block), sheet)$Block$df.residual
  expect_printed(plan, paste("plots of Block, with", left, "residual df: A"))
  expect_printed(plan, "fit_experiment\\(\\)")
  expect_printed(
    find_design(c(A = 3, B = 2), 6, 3, hard = "A"), "No df .* error of A"
  )
})
