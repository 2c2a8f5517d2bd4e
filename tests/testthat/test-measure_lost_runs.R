lost_sets <- function(rows) lapply(strsplit(rows$runs, ", "), as.integer)

test_that("each row is the GWLP of the reduced design", {
  skip_on_cran()
  withr::local_seed(66)
  for (levels in mixed_cases) {
    codes <- random_codes(7, levels)
    design <- coded(codes, levels)
    for (count in 1:3) {
      rows <- lost_runs(design, count)
      expect_setequal(rows$runs, utils::combn(7, count, toString))
      expected <- lapply(lost_sets(rows), function(lost) gwlp(design[-lost, ]))
      expect_identical(as.matrix(rows[-1]), do.call(rbind, expected))
      expect_identical(do.call(order, rows[-1]), seq_len(nrow(rows)))
      expect_identical(lost_runs(design, count, top = 4)$runs, rows$runs[1:4])
    }
  }
})

test_that("a level that vanishes still counts", {
  codes <- cbind(c(0, 0, 1, 1, 2), c(0, 1, 0, 1, 0))
  rows <- lost_runs(coded(codes, 3:2))
  expect_equal(
    unlist(rows[rows$runs == "5", -1], use.names = FALSE),
    ref_gwlp(codes[-5, ], 3:2)
  )
})

test_that("word counts beyond 64 bits are exact", {
  design <- as_coded_design(paley(83)[, 1:80])
  rows <- lost_runs(design, 2)
  for (row in c(1, 1000, nrow(rows))) {
    expect_identical(
      unlist(rows[row, -1]), gwlp(design[-lost_sets(rows)[[row]], ])
    )
  }
  expect_named(lost_runs(design, max_order = 2), c("runs", "A1", "A2"))
  expect_printed(lost_runs(paley(11)), "Every choice")
  expect_printed(lost_runs(paley(11), 2, top = 2), "A11.$")
})

test_that("runs keep their numbers beside centre runs", {
  table <- data.frame(CenterPt = c(0, 1, 1, 0, 1), A = c(0, -1, 1, 0, 1))
  expect_identical(quietly(lost_runs(table))$runs, c("3", "5", "2"))
})

test_that("too many sets are refused, with the way out", {
  expect_refusal(lost_runs(paley(127), 4), "too_large", "`top`")
  expect_refusal(
    lost_runs(paley(127), 9, top = 1), "too_large", "lower `count`"
  )
  expect_refusal(lost_runs(paley(3), 4), "argument", "none of the 4 runs")
})

test_that("a plan with a model is told that the order ignores it", {
  levels <- c(A = 2, B = 2, C = 2, D = 2)
  plan <- plan_for(levels, 7, model = ~ . + A:B)
  expect_message(rows <- lost_runs(plan), "ignores the plan's model")
  expect_identical(rows, expect_silent(lost_runs(plan$design)))
  expect_silent(lost_runs(plan_for(levels, 8)))
})
