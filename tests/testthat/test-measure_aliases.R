share_matrix <- function(rows) {
  effects <- attr(rows, "effects")
  shares <- matrix(0, length(effects), length(effects))
  dimnames(shares) <- list(effects, effects)
  shares[cbind(rows$effect, rows$alias)] <- rows$share
  shares
}

test_that("chains are those of FrF2, with and without blocks", {
  skip_on_cran()
  need("FrF2")
  withr::local_seed(61)
  as_text <- function(chains) {
    sort(vapply(chains, function(own) toString(sort(sub("^-", "", own))), ""))
  }
  sizes <- list(
    c(4, 3, 1), c(8, 4, 1), c(8, 5, 1), c(8, 7, 1), c(16, 5, 1), c(16, 6, 1),
    c(16, 9, 1), c(32, 9, 1), c(64, 8, 1), c(8, 4, 2), c(16, 5, 2), c(16, 6, 4),
    c(32, 7, 8), c(32, 6, 4)
  )
  for (size in sizes) {
    design <- quietly(FrF2::FrF2(
      size[[1]], size[[2]],
      blocks = size[[3]], alias.block.2fis = TRUE
    ))
    runs <- cbind(
      design[, names(DoE.base::factor.names(design))], y = sin(1:size[[1]])
    )
    theirs <- FrF2::aliases(lm(y ~ .^2, runs))$aliases
    theirs <- as.list(theirs)[lengths(theirs) > 1]
    rows <- effect_aliases(design)
    plain <- rows[rows$effect != "Blocks" & rows$alias != "Blocks", ]
    expect_true(all(plain$share == 1))
    ours <- strsplit(complete_aliasing(plain)$chains, " = ")
    expect_identical(as_text(ours), unname(as_text(theirs)))
    blocked <- unlist(DoE.base::design.info(design)$aliased.with.blocks)
    expect_setequal(
      gsub(":", "", rows$effect[rows$alias == "Blocks"]),
      setdiff(as.character(blocked), "none")
    )
  }
})

test_that("the 12-run Plackett-Burman design has shares of 1/9", {
  rows <- effect_aliases(paley(11))
  expect_equal(rows$share, rep(1 / 9, 2 * 11 * 45 + 55 * 36))
  expect_printed(rows, "Partly aliased.* X1 X2:X3 0.1111")
})

test_that("shares are those of the projectors, however levels are numbered", {
  skip_on_cran()
  withr::local_seed(62)
  for (levels in Filter(function(own) max(own) < 10, mixed_cases)) {
    for (runs in c(5, 14)) {
      codes <- random_codes(runs, levels)
      design <- coded(codes, levels)
      rows <- effect_aliases(design, 3)
      sets <- sets_up_to(names(design), min(3, length(levels)))
      expected <- ref_shares(design, sets)
      expect_equal(share_matrix(rows), expected)
      expect_identical(nrow(rows), sum(expected > 1e-15))
      expect_false(is.unsorted(-round(rows$share, 7)))
      design[] <- lapply(design, function(own) factor(own, sample(levels(own))))
      expect_equal(effect_aliases(design, 3), rows)
    }
  }
})

test_that("a block is one effect, with no interactions", {
  rows <- quietly(effect_aliases(npk, 3))
  expect_identical(rows$effect, c("N:P:K", "block"))
  expect_equal(rows$share, c(1, 1 / 5))
  expect_printed(rows, "N:P:K is within block")
  expect_identical(
    effect_aliases(quietly(as_coded_design(npk, blocks = TRUE)), 3), rows
  )
  expect_identical(effect_aliases(npk, 3, ~ N + P + K), rows)
  expect_equal(
    share_matrix(quietly(effect_aliases(npk[-1, ]))),
    ref_shares(npk[-1, ], c("block", sets_up_to(c("N", "P", "K"), 2)))
  )
})

test_that("chains and constant effects are printed", {
  design <- transform(twice_cube, D = A * B, E = -A * C)
  expect_printed(effect_aliases(design), "A = B:D = C:E B = A:D")
  blocked <- effect_aliases(transform(design, Block = paste(B * C, A)))
  expect_printed(blocked, "B:C = D:E.* are within Block")
  expect_printed(effect_aliases(design)[1:2, ], "^ effect alias share A B:D 1")
  rows <- effect_aliases(design, 3)
  expect_identical(attr(rows, "constant"), c("A:B:D", "A:C:E"))
  expect_printed(rows, "Constant over the runs.*: A:B:D, A:C:E")
  expect_silent(expect_printed(effect_aliases(cbind(0:1)), "No effect is"))
})

test_that("too many effects are refused, with the way out", {
  expect_refusal(effect_aliases(paley(127), 4), "too_large", "lower `order`")
  expect_refusal(effect_aliases(npk, 0), "argument", "`order`")
  withr::local_options(aberration.max_rows = 100)
  expect_refusal(
    effect_aliases(paley(11)), "too_large", "lower `order`.*max_rows"
  )
})
