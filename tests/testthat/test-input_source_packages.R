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
  # agricolae changes the kind of random numbers.
  withr::local_seed(1)
  square <- agricolae::design.lsd(letters[1:4], seed = 1)
  expect_length(factors_of(square), 1)
  expect_gwlp(quietly(as_coded_design(square, blocks = TRUE)), c(0, 0, 3))
  expect_identical(
    factors_of(agricolae::design.ab(2:3, 2, seed = 1)), c("A", "B")
  )
  split <- agricolae::design.split(c("a", "b"), c(10, 20, 30), r = 2, seed = 1)
  expect_gwlp(split, c(0, 0))
  expect_gwlp(split$book, c(0, 0))
  expect_gwlp(agricolae::design.crd(1:3, 4, seed = 1), 0)
})

test_that("rsm designs lose run orders and centre runs", {
  need("rsm")
  cube <- rsm::cube(
    ~ x1 + x2 + x3, x4 ~ x1 * x2 * x3, n0 = 3, randomize = FALSE
  )
  expect_gwlp(cube, c(0, 0, 0, 1))
  # Those of a response surface belong to it, as they do in its table.
  box <- rsm::bbd(3, n0 = 3, block = FALSE)
  expect_gwlp(box, c(0.24, 0, 1.28))
  expect_identical(assess_design(box)$gwlp, quietly(gwlp(box)))
  expect_identical(
    assess_design(cube, quantitative = TRUE)$gwlp, quietly(gwlp(cube))
  )
})

test_that("the middle of a three-level array is no centre run", {
  need("rsm")
  code <- function(runs) {
    rsm::coded.data(runs, x1 ~ a - 2, x2 ~ b - 2, x3 ~ c - 2)
  }
  grid <- expand.grid(a = 1:3, b = 1:3, c = 1:3)
  expect_gwlp(code(grid), c(0, 0, 0))
  expect_gwlp(code(rbind(grid, 2, 2)), c(0, 0, 0))
  expect_identical(nrow(as_coded_design(code(grid[-1, ]))), 26L)
  edges <- grid[rowSums(grid == 2) %in% c(1, 3), ]
  expect_identical(nrow(quietly(as_coded_design(code(edges)))), 13L)
})

test_that("blocks of lattices and of direct sums are blocks", {
  need("agricolae")
  need("conf.design")
  withr::local_preserve_seed()
  # agricolae changes the kind of random numbers.
  withr::local_seed(1)
  capture.output(lattice <- agricolae::design.lattice(1:9, r = 2, seed = 1))
  expect_gwlp(quietly(as_coded_design(lattice, blocks = TRUE)), c(0, 2))
  both <- conf.design::direct.sum(
    conf.design::conf.design(c(A = 1, B = 1), p = 2),
    conf.design::conf.design(c(C = 1, D = 1), p = 3)
  )
  expect_identical(factors_of(both), LETTERS[1:4])
  expect_length(factors_of(both, blocks = TRUE), 6)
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
