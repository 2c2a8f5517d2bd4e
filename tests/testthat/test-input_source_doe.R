test_that("FrF2 designs lose centre runs, dummies, blocks and responses", {
  skip_on_cran()
  need("FrF2")
  withr::local_seed(16)
  centred <- FrF2::FrF2(8, 4, ncenter = 2)
  expect_message(gwlp(centred), "2 centre runs")
  expect_gwlp(centred, c(0, 0, 0, 1))
  expect_identical(nrow(as_coded_design(centred, center = TRUE)), 10L)
  centred$A <- centred$A + 273
  centred$B <- factor(centred$B)
  expect_gwlp(centred, c(0, 0, 0, 1))
  screening <- FrF2::pb(12, factor.names = LETTERS[1:7])
  expect_identical(quietly(gwlp(screening))[["A3"]], 35 / 9)
  blocked <- FrF2::FrF2(16, 5, blocks = 2)
  expect_identical(factors_of(blocked), LETTERS[1:5])
  expect_setequal(factors_of(blocked, blocks = TRUE), c("Blocks", LETTERS[1:5]))
  repeated <- FrF2::FrF2(8, 4, replications = 2)
  expect_gwlp(DoE.base::add.response(repeated, stats::rnorm(16)), c(0, 0, 0, 1))
})

test_that("stale records of DoE.base designs do no harm", {
  need("DoE.base")
  withr::local_seed(17)
  design <- quietly(DoE.base::oa.design(nlevels = c(2, 3, 3, 3), nruns = 18))
  words <- unname(DoE.base::GWLP(design)[-1])
  expect_gwlp(design, words)
  expect_gwlp(rbind(design, design), words)
  names(design)[[2]] <- "Heat"
  expect_identical(factors_of(design), c("A", "Heat", "C", "D"))
  long <- quietly(
    DoE.base::fac.design(2, 3, replications = 2, repeat.only = TRUE)
  )
  expect_identical(factors_of(DoE.base::reptowide(long)), c("A", "B", "C"))
})

# These functions chat, warn of dummies, and draw a run order.
made <- function(code) withr::with_seed(1, suppressWarnings(quietly(code)))

test_that("each part of a crossed design has its dummies and centre runs", {
  skip_on_cran()
  need("FrF2")
  local_peer()
  xyz <- c("X", "Y", "Z")
  inner <- made(FrF2::pb(12, 3))
  outer <- made(FrF2::FrF2(4, 2, factor.names = xyz[1:2]))
  expect_gwlp(made(cross.design(inner, outer)), c(0, 0, 1 / 9, 0, 0))
  expect_gwlp(made(param.design(inner, outer)), c(0, 0, 1 / 9, 0, 0))
  wide <- made(FrF2::pb(12, factor.names = xyz))
  for (parts in list(list(inner, wide), list(wide, inner))) {
    both <- made(cross.design(parts[[1]], parts[[2]]))
    expect_gwlp(both, c(0, 0, 2 / 9, 0, 0, 1 / 81))
  }
  expect_identical(
    factors_of(made(param.design(outer, inner, direction = "wide"))), xyz[1:2]
  )
  for (centre in list(c(2, 0), c(0, 2), c(2, 1))) {
    both <- made(cross.design(
      FrF2::FrF2(8, 4, ncenter = centre[[1]]),
      FrF2::FrF2(4, 3, factor.names = xyz, ncenter = centre[[2]])
    ))
    expect_identical(nrow(quietly(as_coded_design(both))), 32L)
    expect_gwlp(both, c(0, 0, 1, 1, 0, 0, 1))
  }
})

test_that("splitting dummies are no factors, but a factor WP2 is", {
  need("FrF2")
  split <- made(FrF2::FrF2(16, 5, WPs = 4, nfac.WP = 1))
  expect_gwlp(split, c(0, 0, 0, 1, 0))
  expect_setequal(
    factors_of(made(FrF2::fold.design(split))), c("fold", LETTERS[1:5])
  )
  whole <- 1
  split <- made(FrF2::FrF2(32, 5, WPs = 8, nfac.WP = whole))
  expect_identical(factors_of(split), LETTERS[1:5])
  names <- c("Kiln", "WP2", "C", "D")
  own <- made(FrF2::FrF2(16, WPs = 4, nfac.WP = 2, factor.names = names))
  expect_identical(factors_of(own), names)
})

test_that("dummies are found by position, however they are renamed", {
  need("FrF2")
  folded <- made(FrF2::fold.design(FrF2::pb(12, factor.names = LETTERS[1:7])))
  expect_identical(factors_of(folded), c(LETTERS[1:7], "fold"))
  expect_identical(
    factors_of(stats::setNames(folded, letters[1:12])), letters[c(1:7, 12)]
  )
  DoE.base::factor.names(folded) <- letters[1:12]
  expect_identical(factors_of(folded), letters[c(1:7, 12)])
})
