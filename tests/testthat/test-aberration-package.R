main_calls <- function() {
  arrays <- example_designs("oa18")
  list(
    assess_design(arrays$F1), aberration_table(paley(43), 5),
    rank_designs(arrays),
    best_columns(paley(23), rep(2, 6)), counting_function(arrays$F1),
    admissible_counts(c(1, 1, 1), c(4, 4, 4), 16, 2),
    attr(is_admissible(list(), c(5, 5, 5), 25, 2), "design"),
    projections(arrays$F1),
    projection_table(arrays$F1, measure = "contribution"),
    generalized_resolution(arrays$F1), compare_designs(arrays),
    find_design(bakery, 12), run_sizes(bakery), run_sheet(arrays$F1, seed = 1),
    term_counts(arrays$F1), term_aberrations(arrays$F1),
    effect_aliases(arrays$F1), design_efficiency(arrays$F1[-1, ]),
    lost_runs(arrays$F1, 2), enumerate_designs(rep(2, 5), 16),
    design_strata(arrays$F1), design_power(arrays$F1)
  )
}

test_that("no call draws random numbers or sets options", {
  main_calls()
  withr::local_seed(34)
  before <- list(.Random.seed, options())
  main_calls()
  expect_identical(list(.Random.seed, options()), before)
})

test_that("calls work in forked children after threads ran in the parent", {
  skip_on_os("windows")
  expected <- main_calls()
  # CRAN allows two cores, and there are two forks.
  if (Sys.getenv("NOT_CRAN") != "true") {
    withr::local_options(aberration.threads = 1)
  }
  forked <- in_two_forks(main_calls)
  expect_identical(forked, list(expected, expected))
})

test_that("results print and go through other tools", {
  skip_on_cran()
  skip_if_not_installed("dplyr")
  skip_if_not_installed("knitr")
  for (result in main_calls()) {
    frame <- as.data.frame(result)
    expect_lt(length(capture.output(print(result))), 30)
    expect_length(capture.output(utils::write.csv(frame)), nrow(frame) + 1)
    expect_length(knitr::kable(frame), nrow(frame) + 2)
    if (is.data.frame(result)) {
      changed <- dplyr::mutate(dplyr::slice(result, 1), extra = 1)
      expect_identical(nrow(dplyr::bind_rows(changed, changed)), 2L)
      expect_output(print(changed))
      expect_output(print(dplyr::select(changed, "extra")), "extra")
    }
  }
})

test_that("nothing of the usual companions is masked", {
  skip_on_cran()
  own <- getNamespaceExports("aberration")
  for (package in c(
    "base", "stats", "utils", "graphics", "DoE.base", "FrF2", "MASS", "igraph",
    "dplyr", "ggplot2", "AlgDesign"
  )) {
    quietly(skip_if_not_installed(package))
    expect_identical(intersect(own, getNamespaceExports(package)), character())
  }
})

test_that("a long call shows progress, and an interrupt ends it", {
  skip_on_cran()
  skip_on_os("windows")
  log <- withr::local_tempfile()
  has_bar <- function() {
    any(grepl("% in [0-9]+ s", readLines(log, warn = FALSE)))
  }
  process <- local_job(function(design) {
    # Only Linux lists the threads; elsewhere both counts are 0.
    threads <- function() length(list.files("/proc/self/task"))
    aberration::gwlp(design)
    before <- threads()
    outcome <- tryCatch(
      aberration::aberration_table(design, 7),
      interrupt = function(condition) "interrupted"
    )
    list(outcome, threads() - before, aberration::design_strength(design))
  }, list(paley(127)), has_bar, stdout = log, stderr = "2>&1")
  expect_identical(result_after_interrupt(process), list("interrupted", 0L, 2L))
})

test_that("a missing argument is a classed error in every function", {
  skip_on_cran()
  for (name in getNamespaceExports("aberration")) {
    own <- get(name)
    needed <- names(Filter(rlang::is_missing, as.list(formals(own))))
    needed <- setdiff(needed, "...")
    for (absent in needed) {
      given <- rlang::rep_named(setdiff(needed, absent), list(1))
      expect_refusal(
        do.call(own, given), "argument", paste0(absent, "` is miss")
      )
    }
  }
})
