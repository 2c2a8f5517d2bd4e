doe_cases <- function() {
  heat <- c(10, 20, 30)
  plan <- function(...) find_design(..., effort = 0.02)
  sheets <- lapply(seed = 1, FUN = run_sheet, list(
    array = plan(c(A = 3, B = 2, C = 2), 12),
    blocked = plan(c(A = 3, B = 2, C = 2), 12, 2),
    surface = plan(
      list(`oven heat` = heat, B = heat), 12,
      model = ~ poly(`oven heat`, 2) * B + I(B^2), quantitative = TRUE
    ),
    split = plan(
      list(A = heat, W = c("a", "b"), B = 1:2), 24, 6,
      hard = "W", model = ~ W * A + B, quantitative = "A"
    ),
    square = plan(list(V = letters[1:4]), 16, expand.grid(R = 1:4, K = 1:4)),
    nested = plan(list(V = 1:9), 18, c(Rep = 2, Block = 3))
  ))
  cube <- plan(list(A = 1:2, B = c(3, 5)), 8, quantitative = TRUE)
  c(sheets, list(plan = cube, centred = run_sheet(cube, 1, center = 2)))
}

test_that("a design comes back with its description, in any order", {
  skip_on_cran()
  local_peer()
  for (x in doe_cases()) {
    design <- as_doe_design(x)
    expected <- attr(as_experiment(x), "experiment")
    expect_identical(attr(as_experiment(design), "experiment"), expected)
    sorted <- design[rev(seq_len(nrow(design))), ]
    expect_equal(design_power(sorted), design_power(x))
    expect_output(summary(design), paste(nrow(design), " runs"))
  }
})

test_that("results come back through DoE.base's own files", {
  skip_on_cran()
  local_peer()
  need("lmerTest")
  folder <- withr::local_tempdir()
  path <- file.path(folder, "runs.csv")
  for (x in doe_cases()) {
    design <- as_doe_design(x)
    # It evaluates its argument anew, where no local variable is seen.
    withr::with_options(list(runs = design), export.design(
      getOption("runs"), "y", folder, "runs",
      type = "all", replace = TRUE
    ))
    table <- utils::read.csv(path)
    table$y <- sin(seq_len(nrow(table)))
    utils::write.csv(table, path, row.names = FALSE)
    done <- add.response(design, path)
    expect_identical(response.names(done), "y")
    expected <- quietly(fit_experiment(cbind(as_experiment(x), y = table$y)))
    expect_equal(
      stats::fitted(quietly(fit_experiment(done))), stats::fitted(expected),
      tolerance = 1e-5
    )
  }
})

test_that("DoE.base sees the factors, the layout and the run order", {
  skip_on_cran()
  local_peer()
  cases <- doe_cases()
  for (sheet in cases[c("array", "blocked", "surface", "square", "nested")]) {
    design <- as_doe_design(sheet)
    expect_equal(GWLP(design)[-1], quietly(gwlp(sheet)), ignore_attr = TRUE)
    expect_identical(run.order(design)$run.no.in.std.order, sheet$Std)
    sheet$y <- y <- sin(sheet$Run)
    expect_equal(
      stats::fitted(lm(add.response(design, y))),
      stats::fitted(fit_experiment(sheet))
    )
  }
  expect_identical(design.info(as_doe_design(cases$nested))$nblocks, 6L)
  split <- as_doe_design(cases$split)
  expect_identical(names(split)[[1]], "W")
  expect_identical(
    design.info(split)[c("nWPs", "plotsize", "nfac.WP")],
    list(nWPs = 6L, plotsize = 4L, nfac.WP = 1L)
  )
  expect_identical(response.names(quietly(as_doe_design(npk))), "yield")
})
