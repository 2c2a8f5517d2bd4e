stored_path <- function(name) test_path("fixtures", "format-1", name)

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
  skip_if_not_installed("ggplot2")
  saved <- readRDS(stored_path("results.rds"))
  for (name in c(
    "assessment", "table", "counts", "projections", "projection_table",
    "ranking", "comparison"
  )) {
    expect_gt(nrow(ggplot2::layer_data(plot(saved[[name]]))), 0)
  }
})
