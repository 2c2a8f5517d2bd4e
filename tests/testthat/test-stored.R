stored_path <- function(name, format = 1) {
  test_path("fixtures", paste0("format-", format), name)
}

test_that("files of format 1 open whole", {
  designs <- stored_designs()
  for (i in seq_along(stored_files)) {
    written <- designs[[names(stored_files)[[i]]]]
    path <- stored_path(stored_files[[i]])
    if (is.data.frame(written)) {
      expect_identical(quietly(read_design(path)), written)
    } else {
      expect_identical(
        unname(as.list(read_designs(path))), unname(as.list(written))
      )
    }
  }
  expect_named(read_designs(stored_path("several.csv.gz")), c("F1", "F2"))
})

test_that("saved results of format 1 print, and hold what today's do", {
  saved <- readRDS(stored_path("results.rds"))
  current <- stored_results()
  expect_named(saved, names(current))
  for (name in names(saved)) {
    old <- saved[[name]]
    new <- current[[name]]
    expect_output(print(old))
    expect_identical(class(old), class(new))
    # Later versions may add elements.
    if (is.list(old)) {
      expect_equal(.subset(old, names(old)), .subset(new, names(old)))
      expect_gt(nrow(as.data.frame(old)), 0)
    } else {
      expect_equal(old, new)
    }
  }
})

test_that("saved designs of format 1 are designs still", {
  saved <- readRDS(stored_path("results.rds"))
  expect_gwlp(saved$design, c(0, 0, 22, 34.5, 27, 31, 6))
  expect_gwlp(saved$coded_list[[2]], c(0, 0, 1))
  expect_gwlp(saved$counting, c(0, 0, 1))
  expect_identical(rank_designs(saved$raw_list)$design, c("F3", "F1", "F2"))
})

test_that("saved results of format 1 plot", {
  skip_on_cran()
  skip_if_not_installed("ggplot2")
  saved <- readRDS(stored_path("results.rds"))
  for (name in c(
    "assessment", "table", "counts", "projections", "projection_table",
    "ranking", "comparison"
  )) {
    expect_gt(nrow(ggplot2::layer_data(plot(saved[[name]]))), 0)
  }
})

test_that("a plan of format 2 prints, and gives the run sheet that it gave", {
  saved <- readRDS(stored_path("plan.rds", 2))
  expect_printed(saved$plan, "18 runs in 3 blocks.*1/81")
  expect_printed(saved$optimal, "A1 to A10")
  expect_identical(data.frame(run_sheet(saved$plan, 5)), saved$sheet[-8])
  expect_gwlp(saved$plan, c(0, 1, 16, 64) / 81)
})

test_that("a run sheet of format 2 is kept whole", {
  saved <- readRDS(stored_path("plan.rds", 2))
  done <- saved$plan$design[saved$sheet$Std, ]
  for (keep in list(stored_path("sheet.csv", 2), saved$sheet)) {
    plan <- find_design(stored_settings, 18, blocks = 3, keep = keep)
    expect_identical(as.list(plan$design), as.list(done))
  }
})

test_that("a binary catalogue of format 2 opens whole", {
  arrays <- read_designs(stored_path("parents.oab", 2))
  # Schoen, Eendebak and Nguyen (2010) count 11.
  expect_identical(unname(isomorphism_classes(arrays)), 1:11)
  for (array in arrays) expect_identical(design_strength(array), 2L)
})

test_that("unfinished enumerations of format 2 go on", {
  # Their folders were named by a hash of native bytes.
  skip_if(.Platform$endian != "little")
  folder <- withr::local_tempdir()
  jobs <- stored_jobs(stored_path("parents.oab", 2))
  for (name in names(jobs)) {
    unfinished <- stored_path(paste0(name, ".unfinished"), 2)
    file.copy(unfinished, folder, recursive = TRUE, copy.mode = FALSE)
    path <- file.path(folder, name)
    expect_equal(steps_of(jobs[[name]](path = path)), 6:7)
    expect_length(read_designs(path), 1603)
  }
  expect_setequal(dir(folder, all.files = TRUE, no.. = TRUE), names(jobs))
})

test_that("plans of format 3 print, and give the run sheets that they gave", {
  saved <- readRDS(stored_path("plans.rds", 3))
  for (name in names(saved$plans)) {
    plan <- saved$plans[[name]]
    expect_printed(plan, paste("A plan with", nrow(plan$design), "runs"))
    expect_identical(data.frame(run_sheet(plan, 5)), saved$sheets[[name]])
  }
  expect_equal(design_strata(saved$plans$split), saved$strata)
  # The saved table tested Heat and Flour, which share the loads' df, in one
  # stratum each. The fit tests Heat among 6 loads at 3 levels.
  power <- design_power(saved$plans$split)
  is_shared <- saved$power$term %in% c("Heat", "Flour")
  expect_equal(attributes(power), attributes(saved$power))
  expect_equal(power[!is_shared, ], saved$power[!is_shared, ])
  expect_equal(power$error_df[is_shared], c(6 - 3, 13), tolerance = 0.01)
  expect_printed(saved$power, "Heat +2 +1 .* variance ratio is 3")
  expect_printed(saved$plans$nested, "4 parameters.* made without them")
  expect_printed(saved$report, "Blocks: block .* fitted within blocks")
})

test_that("run sheets of format 3 have their factors, blocks and results", {
  skip_on_cran()
  need("readxl")
  saved <- readRDS(stored_path("plans.rds", 3))
  for (name in c("split", "lattice")) {
    plan <- saved$plans[[name]]
    sheet <- saved$sheets[[name]]
    sheet$Yield <- stored_yield(nrow(sheet))
    paths <- stored_path(paste0(name, c(".csv", ".xlsx")), 3)
    for (x in c(list(sheet), paths)) {
      runs <- quietly(as_experiment(x))
      expect_identical(lapply(runs, as_labels), lapply(sheet, as_labels))
      expect_identical(strata_df(runs), strata_df(plan, ~.))
      expect_identical(formula(runs)[[2]], quote(Yield))
      expect_equal(judgement(x, plan = plan), judgement(plan))
    }
  }
  flour <- quietly(read_design(stored_path("split.xlsx", 3)))$Flour
  expect_identical(levels(flour), stored_settings$Flour)
})

test_that("what a later format stored is refused", {
  plan <- find_design(bakery, 6)
  plan$format <- 99L
  expect_refusal(run_sheet(plan), "design", "format 99, by a later version")
})
