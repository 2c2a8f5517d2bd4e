expect_orthogonal_plan <- function(runs, levels, counts, ..., effort = 0.01) {
  levels <- rep(levels, counts)
  plan <- plan_for(levels, runs, effort = effort, ...)
  own <- vapply(plan$design, nlevels, 1L)
  expect_equal(unname(own[seq_along(levels)]), levels)
  expect_equal(
    ref_strength(codes_of(plan$design), own, 2), 2,
    label = paste(runs, "x", format_levels(levels))
  )
}

test_that("a column gives way to a smaller array", {
  expect_orthogonal_plan(24, 2:4, c(13, 1, 1))
  skip_on_cran()
  # Two merged steps, a merge for three levels, three fours among Hadamard
  # matrices, and blocks.
  expect_orthogonal_plan(48, c(2, 6, 8), c(31, 1, 1))
  expect_orthogonal_plan(54, c(3, 6, 9), c(20, 1, 1))
  expect_orthogonal_plan(112, c(2, 4, 28), c(75, 3, 1))
  expect_orthogonal_plan(48, c(2, 4), c(2, 12), blocks = 6)
})

test_that("a column that is replaced may have over 255 levels", {
  skip_on_cran()
  levels <- rep(2:3, c(150, 24))
  drafts <- cpp_drafts(core_request(plan_request(levels), 576), 1)
  expect_equal(gwlp(drafts[[grep("in place of|stored", names(drafts))]], 2),
    c(A1 = 0, A2 = 0)
  )
})

test_that("each stored array is orthogonal, and has the size that it names", {
  skip_on_cran()
  path <- test_path("..", "..", "src", "core", "algebra", "stored_arrays.inc")
  skip_if_not(file.exists(path))
  sizes <- sub(".*// ", "", grep("^[{]", readLines(path), value = TRUE))
  expect_gt(length(sizes), 30)
  for (words in strsplit(thinned(sizes, 4), ":? ")) {
    parts <- strsplit(words[-1], "^", fixed = TRUE)
    expect_orthogonal_plan(
      as.integer(words[[1]]), as.integer(vapply(parts, `[[`, "", 1)),
      vapply(parts, function(part) as.integer(c(part, 1)[[2]]), 1L)
    )
  }
})

test_that("subspaces are packed into a vector space", {
  skip_on_cran()
  expect_orthogonal_plan(64, c(2, 4, 8), c(5, 10, 4), effort = 0.1)
  if (is_sweep) {
    expect_orthogonal_plan(128, c(2, 4, 8), c(12, 15, 10), effort = 0.2)
  }
  expect_orthogonal_plan(243, c(3, 9), c(25, 22), effort = 0.1)
})

test_that("replacing columns never spoils those that it gives", {
  skip_on_cran()
  withr::local_seed(1)
  checked <- 0
  larger <- c(72, 80, 96, 100, 108, 120, 144, 162, 200)
  for (runs in c(24, 36, 48, 54, if (is_sweep) larger)) {
    kinds <- which(runs %% seq_len(runs %/% 2) == 0)[-1]
    for (draw in 1:12) {
      levels <- sample(sample(kinds, 3, prob = 1 / kinds^2), 200, TRUE)
      levels <- levels[cumsum(levels - 1) < runs * stats::runif(1, 0.5, 1)]
      if (length(levels) < 2) next
      drafts <- cpp_drafts(core_request(plan_request(levels), runs), draw)
      for (cells in drafts[grepl("in place of|stored", names(drafts))]) {
        is_given <- !is.na(cells[1, ])
        if (sum(is_given) < 2) next
        expect_equal(ref_strength(cells[, is_given], levels[is_given], 2), 2)
        checked <- checked + 1
      }
    }
  }
  expect_gt(checked, if (is_sweep) 20 else 4)
})

test_that("large fractions reach those of cyclic codes", {
  skip_on_cran()
  # Zetterberg's code of length 33 has distance 5, and no longer one of 1,024
  # runs does.
  effort <- if (is_sweep) 0.2 else 0.02
  plan <- plan_for(rep(2, 33), 1024, regular = TRUE, effort = effort)
  expect_equal(unname(gwlp(plan$design)[1:5]), c(0, 0, 0, 0, 275))
})
