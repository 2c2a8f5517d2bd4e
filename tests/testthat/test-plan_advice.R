test_that("more runs are advised only where they can help", {
  skip_on_cran()
  advice <- function(...) {
    warning <- expect_warning(quietly(find_design(..., effort = 0.02)))
    gsub("\\s+", " ", conditionMessage(warning))
  }
  three <- c(A = 3, B = 3, C = 3)
  for (runs in c(6, 27)) {
    expect_match(
      advice(three, runs, exclude = ~ A + B + C != 3),
      "ties the effects of A, B, C together, in any number of runs"
    )
  }
  expect_match(advice(three, 6, exclude = ~ A + B == 4), "at least 7 runs")
  expect_match(advice(rep(2, 5), 6, blocks = 3), "at least 9 runs")
  done <- data.frame(A = rep(0, 6), B = 0, C = 0)
  expect_match(advice(three, 8, keep = done), "Try more runs[.]")
})

test_that("an exclusion ties effects exactly if all allowed runs do", {
  withr::local_seed(73)
  outcomes <- replicate(60, {
    levels <- sample(2:3, 3, TRUE)
    labels <- default_labels(levels)
    points <- ref_points(levels)
    repeat {
      is_allowed <- stats::runif(nrow(points)) < 0.4
      allowed <- points[is_allowed, , drop = FALSE]
      if (!all(is_allowed) && !any(lacks_levels(allowed, levels))) break
    }
    banned <- as.data.frame(points[!is_allowed, , drop = FALSE])
    names(banned) <- names(labels)
    exclusion <- plan_exclusions(banned, levels, labels, points[0, ])[[1]]
    c(ties_main_effects(exclusion), !has_main_effects(allowed, levels))
  })
  expect_identical(outcomes[1, ], outcomes[2, ])
  expect_setequal(outcomes[2, ], c(TRUE, FALSE))
})

test_that("where only uneven levels estimate all, the warning leads to them", {
  done <- rbind(c(1, 0, 1), c(0, 1, 1), c(1, 1, 1), c(0, 0, 1))
  plan <- function(...) {
    quietly(find_design(rep(list(0:1), 3), 6, 3, keep = done, ...))
  }
  expect_warning(plan(), "`model = ~ .`", fixed = TRUE)
  runs <- as.data.frame(plan(model = ~.))
  expect_identical(qr(stats::model.matrix(~., runs))$rank, 6L)
})
