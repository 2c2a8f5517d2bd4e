runs_as_text <- function(design) sort(do.call(paste, as.data.frame(design)))

test_that("a sheet has the plan's runs, shuffled within blocks", {
  plan <- find_design(bakery, 18, blocks = 3)
  sheet <- run_sheet(plan, seed = 1)
  expect_s3_class(sheet, "data.frame")
  expect_named(sheet, c("Run", "Std", "Block", names(bakery)))
  expect_identical(sheet$Run, 1:18)
  expect_identical(sheet$Block, factor(rep(1:3, each = 6)))
  expect_true(is.unsorted(sheet$Std))
  expect_identical(sheet$Flour, plan$design$Flour[sheet$Std])
  expect_identical(sheet$Heat, bakery$Heat[plan$design$Heat[sheet$Std]])
  # The blocks of a design that is no plan keep their runs.
  own <- run_sheet(plan$design, seed = 1)
  expect_identical(own$Block, plan$design$Block[own$Std])
})

test_that("a new plan's blocks trade their runs, and so do a sheet's", {
  skip_on_cran()
  wine <- find_design(list(Wine = LETTERS[1:7]), 21, blocks = 7)
  firsts <- vapply(1:60, function(seed) run_sheet(wine, seed)$Std[[1]], 1L)
  expect_setequal(wine$design$Block[firsts], 1:7)
  bench <- expand.grid(Row = 1:4, Col = 1:6)
  square <- run_sheet(plan_for(list(Wine = 1:6), NULL, bench, effort = 0.01), 1)
  for (x in list(square, data.frame(square), as_file(square))) {
    again <- quietly(run_sheet(x, 2))
    expect_named(again, c("Run", "Row", "Col", "Std", "Wine"))
    expect_true(is.unsorted(again$Std))
    expect_true(is_fixed_in(square$Row[again$Std], again$Row))
    expect_true(is_fixed_in(square$Col[again$Std], again$Col))
  }
})

test_that("whole plots that a formula or an object has stay whole", {
  plots <- as_experiment(split_plot(3), ~ N * V + Error(B / V))
  sheet <- run_sheet(plots, 1)
  expect_identical(rle(paste(sheet$B, sheet$V))$lengths, rep(4L, 9))
  expect_identical(strata_df(sheet), strata_df(plots))
  need("FrF2")
  sheet <- run_sheet(FrF2::FrF2(16, 4, WPs = 4, nfac.WP = 2), 1)
  expect_identical(rle(paste(sheet$A, sheet$B))$lengths, rep(4L, 4))
})

test_that("a seed fixes the order, and only its absence draws from R", {
  plan <- find_design(bakery, 18)
  withr::local_seed(45)
  before <- .Random.seed
  expect_identical(run_sheet(plan, 7), run_sheet(plan, 7))
  expect_false(identical(run_sheet(plan, 7), run_sheet(plan, 8)))
  expect_identical(.Random.seed, before)
  drawn <- run_sheet(plan)
  expect_false(identical(run_sheet(plan), drawn))
  expect_identical(withr::with_seed(45, run_sheet(plan)), drawn)
  firsts <- vapply(1:900, function(seed) cpp_random_order(3, seed)[[1]], 1L)
  expect_gt(stats::chisq.test(table(firsts))$p.value, 0.001)
})

test_that("kept runs stay first", {
  plan <- find_design(bakery, 18, keep = find_design(bakery, 7))
  sheet <- run_sheet(plan, seed = 1)
  expect_identical(sheet$Std[1:7], 1:7)
  expect_true(is.unsorted(sheet$Std))
})

test_that("a sheet reads back as its design, whatever is filled in", {
  skip_on_cran()
  withr::local_seed(46)
  plans <- list(
    find_design(bakery, 12), find_design(bakery, 18, blocks = 3),
    find_design(bakery, 11, exclude = ~ Flour == "rye" & Heat > 200),
    find_design(bakery, 20, keep = find_design(bakery, 10)),
    find_design(list(A = 0:1, Dose = c(1, 2, 5, 10, 50)), 8),
    find_design(
      list(A = 1:2, B = 1:2, C = 1:3), 12, exclude = ~ C == 3 & A + B > 2
    )
  )
  turn <- 0
  for (plan in plans) {
    sheet <- run_sheet(plan)
    runs <- nrow(sheet)
    responses <- list(
      list(), list(Rise = stats::rnorm(runs)), list(y = seq_len(runs)),
      list(Score = sample(c(3, 4, 5, rep(7, runs - 3)))), list(Rise = NA),
      list(Rise = c(4.2, 3.9, rep(NA, runs - 2))),
      list(y = stats::runif(runs), By = rep_len(c("a", "b"), runs)),
      list(Defects = 0), list(Taste = rep_len(c("bad", "ok", "ok"), runs))
    )
    expected <- runs_as_text(quietly(as_coded_design(plan)))
    # The sample gives each plan a third of the responses, in turn.
    turn <- turn + 1
    for (filled in responses[is_sweep | (1:9 + turn) %% 3 == 0]) {
      own <- sheet
      own[names(filled)] <- filled
      path <- withr::local_tempfile(fileext = ".csv")
      utils::write.csv(own, path, row.names = FALSE)
      expect_identical(runs_as_text(quietly(read_design(path))), expected)
      expect_identical(runs_as_text(quietly(as_coded_design(own))), expected)
    }
  }
})

test_that("lost runs never cost a sheet a factor", {
  skip_on_cran()
  sheet <- run_sheet(find_design(bakery, 8), seed = 1)
  for (lost in asplit(combn(8, 2), 2)) {
    back <- quietly(as_coded_design(sheet[-lost, ], levels = bakery))
    expect_named(back, names(bakery))
  }
})

test_that("text that looks like a number stays text", {
  plan <- find_design(
    list(A = c("1.9", "1.10"), B = c("007", "8"), C = c("5", "10")), 4
  )
  expect_identical(
    vapply(
      run_sheet(plan)[3:5], is.numeric, NA), c(A = FALSE, B = FALSE, C = TRUE
    )
  )
})

test_that("a sheet of any design keeps its factors and drops a measurement", {
  # The generated factors follow those in standard order.
  basic <- ref_points(c(2, 2, 2))
  fraction <- cbind(basic, rowSums(basic) %% 2)
  array <- example_designs("oa18")$F1
  centred <- rbind(fraction, 0.5)
  centred[, 4] <- 10 + centred[, 4]
  uneven <- run_sheet(centred[1:8, ], seed = 1)
  uneven <- uneven[!uneven$Std %in% c(1, 4), ]
  expect_named(quietly(as_coded_design(uneven)), paste0("X", 1:4))
  for (design in list(
    fraction, fraction[-c(1, 4), ], centred, array, array[-(1:4), ]
  )) {
    sheet <- quietly(run_sheet(design, seed = 1))
    sheet$Yield <- sqrt(sheet$Run)
    said <- capture_messages(back <- as_coded_design(sheet))
    expect_match(said[[1]], "Yield \\(response\\)")
    expect_identical(runs_as_text(back), runs_as_text(design))
  }
})

test_that("a sheet goes into lm() and DoE.base", {
  sheet <- run_sheet(find_design(bakery, 18, blocks = 3), seed = 1)
  rise <- sheet$Heat / 100 + 2 * (sheet$Flour == "rye")
  fit <- stats::lm(rise ~ Block + Yeast + Heat + Flour, sheet)
  expect_equal(unname(stats::coef(fit)), c(0, 0, 0, 0, 0.01, 2, 0))
  local_peer()
  design <- DoE.base::data2design(sheet[names(bakery)])
  expect_gwlp(design, c(0, 0, 0))
  # It warns of the many levels of Run and Std.
  expect_gwlp(suppressWarnings(DoE.base::data2design(sheet[-3])), c(0, 0, 0))
})

test_that("other packages' blocks and centre runs are on the sheet", {
  quietly(skip_if_not_installed("FrF2"))
  sheet <- run_sheet(quietly(FrF2::FrF2(16, 4, blocks = 2)))
  expect_named(sheet, c("Run", "Std", "Block", LETTERS[1:4]))
  expect_identical(nrow(run_sheet(quietly(FrF2::FrF2(8, 3, ncenter = 2)))), 10L)
})

test_that("a factor cannot take a name of the sheet", {
  skip_on_cran()
  expect_refusal(
    run_sheet(find_design(c(Run = 2, B = 2), 4)), "design", "Rename"
  )
  for (name in c("Notes", "Block", "RunOrder", "PtType")) {
    levels <- stats::setNames(c(2, 2), c(name, "B"))
    sheet <- expect_silent(run_sheet(find_design(levels, 8, list(Day = 2))))
    expect_identical(factors_of(sheet), names(levels))
    expect_identical(nrow(quietly(as_coded_design(sheet))), 8L)
  }
  expect_refusal(run_sheet(diag(4), seed = "a"), "argument", "`seed`")
  expect_refusal(run_sheet(), "argument", "must give the design")
})
