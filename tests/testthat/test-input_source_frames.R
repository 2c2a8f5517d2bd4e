test_that("a table is a counting function", {
  design <- example_designs("oa18")$F1[-1, 1:3]
  words <- ref_gwlp(codes_of(design), c(3, 3, 3))
  expect_gwlp(table(design), words)
  expect_gwlp(stats::xtabs(~., design), words)
  expect_gwlp(stats::ftable(table(design)), words)
  expect_refusal(gwlp(table(design) / 2), "design", "whole numbers")
})

test_that("one message names what is left out", {
  plan <- data.frame(
    Run = 1:4, Block = c(1, 2, 2, 1), A = 0:1, B = c(0, 0, 1, 1)
  )
  messages <- capture_messages(design <- as_coded_design(plan))
  expect_length(messages, 1)
  expect_match(messages, "Run \\(bookkeeping\\); Block \\(block\\)")
  expect_named(design, c("A", "B"))
  expect_gwlp(quietly(as_coded_design(plan, blocks = TRUE)), c(0, 0, 1))
})

test_that("unmarked centre runs are pointed out", {
  plan <- rbind(expand.grid(A = c(-1, 1), B = c(-1, 1)), 0)
  expect_message(gwlp(plan), "middle of every factor")
})

test_that("tibbles and data tables are data frames", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  design <- example_designs("oa25")$F1
  expect_identical(as_coded_design(tibble::as_tibble(design)), design)
  expect_identical(as_coded_design(data.table::as.data.table(design)), design)
})
