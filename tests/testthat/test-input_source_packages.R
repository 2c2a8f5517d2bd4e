need <- function(package) quietly(skip_if_not_installed(package))
factors_of <- function(x, ...) names(quietly(as_coded_design(x, ...)))

test_that("FrF2 designs lose centre runs, dummies, blocks and responses", {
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

test_that("conf.design and lhs arrays are read", {
  need("conf.design")
  need("lhs")
  blocked <- conf.design::conf.design(c(A = 1, B = 1, C = 2), p = 3)
  expect_gwlp(blocked, c(0, 0, 0))
  expect_gwlp(quietly(as_coded_design(blocked, blocks = TRUE)), c(0, 0, 0, 2))
  expect_gwlp(lhs::createBose(5, 3, bRandom = FALSE), c(0, 0, 4))
})

test_that("AlgDesign results give their runs", {
  need("AlgDesign")
  withr::local_seed(18)
  candidates <- AlgDesign::gen.factorial(2, 3)
  exact <- AlgDesign::optFederov(~., candidates, nTrials = 4, nRepeats = 20)
  expect_gwlp(exact, c(0, 0, 1))
  rounded <- AlgDesign::optFederov(~., candidates, 16, approximate = TRUE)
  expect_identical(dim(as_coded_design(rounded)), c(16L, 3L))
  weights <- AlgDesign::optFederov(~., candidates, approximate = TRUE)
  expect_refusal(gwlp(weights), "design", "weights, not runs")
  blocked <- AlgDesign::optBlock(~., candidates, c(4, 4))
  expect_length(factors_of(blocked, blocks = TRUE), 4)
})

test_that("agricolae books give their treatments", {
  need("agricolae")
  withr::local_preserve_seed()
  square <- agricolae::design.lsd(letters[1:4], seed = 1)
  expect_length(factors_of(square), 1)
  expect_gwlp(quietly(as_coded_design(square, blocks = TRUE)), c(0, 0, 3))
  expect_identical(
    factors_of(agricolae::design.ab(2:3, 2, seed = 1)), c("A", "B")
  )
  split <- agricolae::design.split(c("a", "b"), c(10, 20, 30), r = 2, seed = 1)
  expect_gwlp(split, c(0, 0))
  expect_gwlp(agricolae::design.crd(1:3, 4, seed = 1), 0)
})

test_that("rsm designs lose run orders and centre runs", {
  need("rsm")
  cube <- rsm::cube(
    ~ x1 + x2 + x3, x4 ~ x1 * x2 * x3, n0 = 3, randomize = FALSE
  )
  expect_gwlp(cube, c(0, 0, 0, 1))
  expect_identical(
    dim(quietly(as_coded_design(rsm::bbd(3, randomize = FALSE)))), c(12L, 3L)
  )
})

test_that("objects shaped as those of skpr, edibble and planor are read", {
  half <- data.frame(
    A = factor(c(0, 0, 1, 1)), B = factor(c(0, 1, 0, 1)),
    C = factor(c(0, 1, 1, 0))
  )
  expect_gwlp(cbind(Block1 = c(1, 1, 2, 2), half), c(0, 0, 1))

  column <- function(labels, role) {
    class <- c(role, "edbl_fct", "character", "vctrs_vctr")
    structure(labels, levels = unique(labels), class = class)
  }
  edibble <- structure(
    c(
      list(plot = column(paste0("plot", 1:4), "edbl_unit")),
      lapply(half, function(x) column(as.character(x), "edbl_trt"))
    ),
    row.names = 1:4, class = c("edbl_table", "tbl_df", "tbl", "data.frame")
  )
  expect_gwlp(edibble, c(0, 0, 1))

  info <- data.frame(block = c(TRUE, FALSE, FALSE), row.names = names(half))
  planor <- structure(
    list(),
    design = cbind(half, InitialUNITS = factor(1:4)),
    factors = structure(list(), fact.info = info), class = "planordesign"
  )
  expect_identical(factors_of(planor), c("B", "C"))
})
