peer_designs <- function() readRDS(test_path("fixtures", "peer-designs.rds"))

# The variance of the runs that the description of `x` implies.
implied_variance <- function(x) {
  runs <- quietly(as_experiment(x))
  layout <- attr(runs, "experiment")$layout
  parts <- Map(function(columns, ratio) {
    groups <- as.integer(interaction(runs[columns]))
    ratio * outer(groups, groups, `==`)
  }, layout$strata, rep_len(layout$variance_ratio, length(layout$strata)))
  Reduce(`+`, parts, diag(nrow(runs)))
}

residual_df <- function(...) {
  rows <- quietly(design_strata(...))
  rows$df[rows$term == "Residual"]
}

test_that("skpr's designs have the variance that it made them for", {
  withr::local_seed(1)
  designs <- peer_designs()$skpr
  for (design in designs[names(designs) != "augmented"]) {
    rows <- sample(nrow(design))
    expect_equal(
      implied_variance(design[rows, ]),
      attr(design, "variance.matrix")[rows, rows],
      ignore_attr = TRUE
    )
    expect_identical(factors_of(design), c("Heat", "Mix", "Time"))
  }
  expect_identical(residual_df(designs$augmented), c(1L, 12L))
})

test_that("skpr's model and power come along, but not its df", {
  saved <- peer_designs()
  found <- design_power(saved$skpr$plain, effect = 2)
  expected <- subset(saved$power$plain, type == "effect.power")[-1, ]
  expect_setequal(found$term, expected$parameter)
  terms <- c("Heat", "Time", "I(Time^2)")
  expect_equal(
    found$power[match(terms, found$term)],
    expected$power[match(terms, expected$parameter)]
  )
  design <- saved$skpr$split_split
  found <- design_power(design, effect = 2)
  expect_identical(found$error_df, c(4L, 10L, 17L))
  # skpr gives the whole plots one df more than aov() does.
  shift <- 6 / (1 + 2 / 3 + 1 / 6)
  power <- function(df) 1 - stats::pf(stats::qf(0.95, 1, df), 1, df, shift)
  expect_equal(saved$power$split_split$power[[2]], power(5))
  expect_equal(found$power[[1]], power(4))
  path <- local_file("sheet.csv")
  write_run_sheet(run_sheet(design, seed = 1), path)
  expect_equal(design_power(path, effect = 2), found)
})

test_that("what an skpr design has lost is said", {
  design <- peer_designs()$skpr$split
  row.names(design) <- NULL
  expect_printed(design_power(design), "made with blocks .* Give `blocks`")
  attr(design, "generating_model") <- ~ Heat + log(Time)
  expect_printed(design_power(design), "made for ~Heat \\+ log\\(Time\\)")
  design$Yield <- c(NA, sin(2:24))
  expect_identical(quietly(assess_design(design))$runs, 23L)
})

test_that("skpr's row names outlast its attributes", {
  design <- peer_designs()$skpr$split
  bare <- cbind(design, Yield = sin(1:24))
  expect_identical(
    strata_df(bare, Yield ~ Heat + Mix + Time, quantitative = "Time"),
    strata_df(design)
  )
  copies <- expand.grid(A = 1:2, B = 1:2)[rep(1:4, 3), ][-(1:4), ]
  expect_identical(residual_df(copies), 5L)
})

test_that("blocksdesign's designs have its own efficiencies", {
  skip_on_cran()
  withr::local_seed(1)
  designs <- peer_designs()$blocksdesign
  for (made in designs[c("nested", "unblocked", "restarted")]) {
    expected <- utils::tail(made$Blocks_model[[3]], 1)
    made$Design <- made$Design[sample(nrow(made$Design)), ]
    merged <- made
    merged$Design <- merge(made$Design, measured(made$Design["plots"]))
    for (x in list(made, made$Design, merged)) {
      expect_equal(quietly(assess_design(x))$D, expected, tolerance = 1e-5)
      expect_identical(factors_of(x), "treatments")
    }
  }
  runs <- cbind(designs$crossed$Design, y = sin(1:18))
  expect_equal(
    strata_df(designs$crossed)[["Within Residual"]],
    stats::lm(y ~ Shelf + Place + A * x + I(x^2), runs)$df.residual
  )
  expect_identical(dim(quietly(as_coded_design(designs$fraction))), c(5L, 2L))
  expect_identical(residual_df(designs$squares), c(3L, 3L, 3L))
})

test_that("a treatment before a column of plots is no block", {
  runs <- data.frame(Variety = gl(3, 4), plots = gl(12, 1), Gloss = sin(1:12))
  expect_identical(factors_of(runs), "Variety")
})

test_that("FrF2's whole plots stay where they are when it is sorted", {
  need("FrF2")
  need("dplyr")
  withr::local_seed(1)
  twice <- FrF2::FrF2(16, 5, WPs = 4, nfac.WP = 2, replications = 2)
  plots <- as.integer(DoE.base::getblock(twice, combine = TRUE))
  expected <- diag(32) + outer(plots, plots, `==`)
  for (rows in list(1:32, order(twice$C), sample(32))) {
    expect_equal(implied_variance(twice[rows, ]), expected[rows, rows])
  }
  # dplyr leaves the run order as it was.
  rows <- order(twice$A, twice$B, twice$C)
  arranged <- dplyr::arrange(twice, A, B, C)
  expect_equal(implied_variance(arranged), expected[rows, rows])
  expect_printed(design_strata(arranged), "no longer those of run.order")
  folded <- FrF2::fold.design(FrF2::FrF2(8, 4, WPs = 2, nfac.WP = 1))
  expect_identical(residual_df(folded[sample(16), ]), c(1L, 9L))
})

test_that("repeated measurements have the df of DoE.base's own analysis", {
  need("FrF2")
  local_peer()
  withr::local_seed(1)
  designs <- quietly(list(
    FrF2::FrF2(8, 4, replications = 2, repeat.only = TRUE),
    FrF2::FrF2(8, 4, replications = 2),
    FrF2::pb(12, 5, replications = 3, repeat.only = TRUE),
    fac.design(nlevels = 2:4, replications = 2, repeat.only = TRUE),
    FrF2::FrF2(16, 4, blocks = 2, bbreps = 2)
  ))
  for (design in designs) {
    y <- stats::rnorm(nrow(design))
    fit <- quietly(lm(add.response(design, y), degree = 1))
    found <- quietly(design_power(design[sample(nrow(design)), ]))
    expect_identical(unique(found$error_df), fit$df.residual)
  }
  both <- FrF2::FrF2(
    8, 4,
    WPs = 4, nfac.WP = 2, replications = 2, repeat.only = TRUE
  )
  expect_identical(residual_df(both[sample(16), ]), c(1L, 2L, 8L))
  blocked <- FrF2::FrF2(8, 3, blocks = 2, wbreps = 2, repeat.only = TRUE)
  expect_identical(residual_df(blocked[sample(16), ]), c(1L, 3L, 8L))
})

test_that("the inner runs of a parameter design are whole plots", {
  local_peer()
  withr::local_seed(1)
  part <- function(...) quietly(fac.design(factor.names = list(...)))
  inner <- part(A = 1:2, B = 1:3)
  outer <- part(N = 1:2, M = 1:2)
  nested <- suppressWarnings(param.design(inner, outer))
  expect_identical(residual_df(nested[sample(24), ]), c(2L, 16L))
  expect_identical(residual_df(cross.design(inner, outer)), 18L)
})

test_that("agricolae's designs have the strata of its own analyses", {
  skip_on_cran()
  need("agricolae")
  withr::local_preserve_seed()
  # agricolae changes the kind of random numbers.
  withr::local_seed(1)
  silently <- function(code) {
    utils::capture.output(value <- code)
    value
  }
  shuffled <- function(design) {
    design$book <- design$book[sample(nrow(design$book)), ]
    design
  }
  a <- c("a", "b", "c")
  b <- 1:4
  strip <- shuffled(agricolae::design.strip(a, b, r = 3, seed = 1))
  own <- silently(
    with(strip$book, agricolae::strip.plot(block, a, b, sin(plots)))
  )
  expect_equal(residual_df(strip, ~ a * b)[-1], c(own$gl.a, own$gl.b, own$gl.c))
  split <- shuffled(agricolae::design.split(a, b, r = 3, seed = 1))
  own <- silently(with(split$book, agricolae::sp.plot(block, a, b, sin(1:36))))
  expect_equal(residual_df(split, ~ a * b)[-1], c(own$gl.a, own$gl.b))
  group <- a
  scored <- agricolae::design.split(group, b, r = 3, seed = 1)
  scored$book <- cbind(rater = c("p", "q"), scored$book, score = 1:3, ok = "y")
  expect_identical(factors_of(scored), c("group", "b"))
  expect_identical(residual_df(scored), c(2L, 4L, 24L))
  square <- agricolae::design.split(a, b, design = "lsd", seed = 1)
  expect_identical(residual_df(shuffled(square)), c(2L, 2L, 2L, 24L))
  lattice <- shuffled(silently(agricolae::design.lattice(1:9, 3, seed = 1)))
  # aov() warns that the blocks include the replicates.
  fit <- suppressWarnings(
    stats::aov(sin(plots) ~ trt + Error(r + block), lattice$book)
  )
  expect_equal(strata_df(lattice), aov_df(fit))
  # Each group of six blocks has three columns.
  cyclic <- silently(agricolae::design.cyclic(1:6, 3, 6, 2, TRUE, seed = 1))
  expect_identical(residual_df(shuffled(cyclic)), c(1L, 5L, 4L, 15L))
})
