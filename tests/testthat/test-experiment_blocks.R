test_that("a message says what a block that is left out is confounded with", {
  skip_on_cran()
  with_block <- function(block, ...) {
    said(as_coded_design(cbind(twice_cube, Block = block), ...))
  }
  expect_match(with_block(twice_cube$C), "Confounded with Block: C\\.")
  both <- paste(twice_cube$A, twice_cube$B)
  expect_match(with_block(both), "Confounded with Block: A, B, A:B\\.")
  expect_match(with_block(both, ~ A + C), "^Confounded with Block: A\\.")
  expect_match(with_block(rep(1:2, each = 8)), "Block is clear of main effects")
  expect_identical(with_block(rep(1:2, each = 8), ~ A + B), "")
  # A:B in the first replicate, and A:B:C in the second.
  halves <- with(twice_cube, A * B * ifelse(1:16 > 8, 2 * C, 1))
  expect_match(with_block(halves), "Partly confounded .*: A:B \\(1/2\\)\\.")
})

test_that("the report names what blocks hide, at any order", {
  for (report in quietly(list(assess_design(npk), assess_design(npk, 2:4)))) {
    expect_equal(
      report$confounded,
      data.frame(block = "block", effect = "N:P:K", share = 1)
    )
    expect_printed(report, "can hide an effect. Confounded with block: N:P:K")
  }
  path <- experiment_file("blocks-confounded-a.csv")
  printed <- capture.output(quietly(assess_design(path)))
  expect_true("Confounded with Block: Salt." %in% printed)
  expect_false(any(grepl("nothing is aliased", printed)))
  replicated <- cbind(twice_cube, rep = rep(1:2, each = 8))
  expect_printed(
    quietly(assess_design(replicated)), "nothing is aliased. rep is"
  )
})

test_that("shares with blocks are those of the projectors", {
  withr::local_seed(63)
  table <- coded(random_codes(30, c(4, 2, 3, 4)), c(4, 2, 3, 4))
  table <- stats::setNames(as.data.frame(table), c("Block", "A", "B", "C"))
  expected <- ref_shares(table, c("Block", sets_up_to(c("A", "B", "C"), 3)))
  found <- quietly(assess_design(table))$confounded
  expect_equal(
    stats::setNames(found$share, found$effect), expected[-1, "Block"]
  )
})

test_that("many blocks are compared, and too many effects are said to be", {
  skip_on_cran()
  many <- data.frame(
    Block = rep(1:400, each = 2), A = 0:1, B = rep(0:1, each = 2)
  )
  expect_match(said(gwlp(many)), "Confounded with Block: B\\.")
  wide <- data.frame(Block = 1:2, matrix(c(0, 0, 1, 1), 4, 1200))
  expect_match(said(gwlp(wide, 1)), "2 or more factors are too many to compare")
})

test_that("blocks that are numbered within replicates are taken together", {
  table <- cbind(twice_cube, Rep = rep(1:2, each = 8))
  table$Block <- ifelse(table$Rep == 1, table$A, -table$A)
  hidden <- "Confounded with Rep and Block together: A\\."
  expect_match(said(gwlp(table)), hidden)
  expect_printed(assess_design(table), paste("can hide an effect.", hidden))
  expect_printed(effect_aliases(table), hidden)
})
