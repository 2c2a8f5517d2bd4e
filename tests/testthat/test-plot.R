drawn <- function(plot, layer) {
  expect_s3_class(plot, "ggplot")
  expect_silent(built <- ggplot2::ggplot_build(plot))
  built$data[[layer]]
}

test_that("the arrow's squared length is the aberration", {
  skip_if_not_installed("ggplot2")
  counts <- term_counts(cbind(c(0, 1, 1, 1, 2, 3, 4, 1, 0, 2)), terms = "X1")
  arrow <- drawn(plot(counts), 5)
  resultant <- sum(c(2, 4, 2, 1, 1) * exp(2i * pi * 0:4 / 5)) / 10
  expect_equal(complex(real = arrow$x, imaginary = arrow$y), resultant)
  many <- plot(term_counts(paley(7), 1))
  expect_identical(nrow(drawn(many, 5)), 0L)
  expect_identical(many$labels$caption, "The first 6 of 7 terms")
})

test_that("bars and spikes have the heights of the table", {
  skip_on_cran()
  skip_if_not_installed("ggplot2")
  bars <- drawn(plot(compare_designs(example_designs("oa25"))), 1)
  expect_equal(sort(bars$y^2), c(0, 0, 0, 0, 4, 4, 12, 16, 32, 60))
  expect_equal(drawn(plot(assess_design(paley(11))), 1)$y^2, 165)
  expect_equal(drawn(plot(find_design(rep(2, 11), 12)), 1)$y^2, 165)
  expect_equal(drawn(plot(projection_table(paley(7))), 1)$y^2, c(28, 7))
  withr::local_seed(35)
  table <- aberration_table(balanced_codes(50, rep(5, 6)), 3)
  expect_equal(drawn(plot(table), 1)$y^2, table$count)
  expect_refusal(plot(table[0, ]), "argument", "some rows")
})

test_that("patterns are drawn for rankings and for any designs", {
  skip_if_not_installed("ggplot2")
  ranking <- rank_designs(example_designs("oa25"), tie_break = FALSE)
  expect_equal(sort(drawn(plot(ranking), 2)$y), c(0, 0, 0, 0, 4, 4))
  points <- drawn(plot_gwlp(list(paley(3), paley(7)), 4), 2)
  expect_equal(points$y[order(points$group)], c(0, 0, 1, 0, 0, 7, 7))
  expect_identical(nrow(drawn(plot_gwlp(list(paley(31))), 2)), 31L)
})

test_that("the map holds the worst set of each pair", {
  skip_if_not_installed("ggplot2")
  full <- ref_points(c(2, 2, 2))
  design <- cbind(full, (full[, 1] + full[, 2]) %% 2)
  colnames(design) <- c("a:b", "B", "C", "D")
  plot <- plot(projections(design, 3))
  expect_identical(nrow(drawn(plot, 1)), 16L)
  expected <- outer(c(1, 1, 0, 1), c(1, 1, 0, 1))
  diag(expected) <- NA
  expect_identical(plot$data$words, c(expected))
})

test_that("a ranking's plot shows what decides it", {
  skip_if_not_installed("ggplot2")
  ranking <- rank_designs(example_designs("oa16"))
  plot <- plot(ranking)
  expect_match(plot$labels$subtitle, "F5 is the best")
  bars <- plot$data[plot$data$value == "1", ]
  expect_identical(levels(bars$design), paste0("F", c(5, 6, 4, 2, 3, 1)))
  expect_equal(bars$count[bars$order == "order 3"], c(0, 0, 0, 4, 4, 8))
  expect_equal(bars$count[bars$order == "order 4"], c(10, 14, 18, 10, 14, 18))
  expect_identical(nrow(drawn(plot(ranking, n = 2), 1)), 6L)
  expect_null(plot(ranking[6:1, ])$labels$subtitle)
  pair <- list(paley(7)[, 1:4], cbind(paley(7)[, 1:3], paley(7)[, 1]))
  expect_equal(mean(drawn(plot(rank_designs(pair)), 3)$xintercept), 2)
})

test_that("the map of effects has a tile for each share", {
  skip_if_not_installed("ggplot2")
  rows <- effect_aliases(paley(11))
  tiles <- drawn(plot(rows), 1)
  expect_identical(nrow(tiles), nrow(rows) + 66L)
  expect_identical(nrow(drawn(plot(effect_aliases(twice_cube)), 1)), 6L)
  expect_match(plot(rows, n = 20)$labels$caption, "first 20 of 66 effects")
  expect_refusal(plot(rows[1:2]), "argument", "columns")
})

test_that("a field has each run in its place", {
  skip_on_cran()
  skip_if_not_installed("ggplot2")
  plan <- find_design(4, blocks = expand.grid(Row = 1:4, Col = 1:4))
  for (seed in list(NULL, 1)) {
    runs <- if (is.null(seed)) as.data.frame(plan) else run_sheet(plan, seed)
    labels <- drawn(plot(plan, seed = seed), 2)
    expect_identical(labels$label, as.character(runs$X1))
    expect_equal(labels$x, as.integer(runs$Col), ignore_attr = TRUE)
    expect_equal(labels$y, 5 - as.integer(runs$Row), ignore_attr = TRUE)
  }
  nested <- find_design(4, 8, list(Rep = 2, Block = 2))
  expect_identical(as.vector(table(drawn(plot(nested), 1)$PANEL)), c(4L, 4L))
  split <- find_design(two_level(3), 8, 4, hard = "A")
  expect_true(is_fixed_in(drawn(plot(split), 1)$fill, split$design$Block))
  expect_refusal(plot(split, type = "map"), "argument", "`type`")
})

test_that("a trial's checks are named, and lie where its sheet has them", {
  skip_on_cran()
  skip_if_not_installed("ggplot2")
  entries <- c(rep(c("Ada", "Bob"), 40), rep(1:20, 2), 21:300)
  plan <- quietly(
    assign_blocks(data.frame(Entry = entries), 40, ~Entry, effort = 0.01)
  )
  sheet <- run_sheet(plan, 1)
  is_ada <- sheet$Entry == "Ada"
  expect_identical(as.integer(sheet$Block[is_ada]), 1:40)
  expect_gt(length(unique(which(is_ada) %% 10)), 5)
  map <- plot(sheet[rev(sheet$Run), ], type = "field")
  expect_identical(map$data, plot(plan, seed = 1)$data)
  expect_identical(
    levels(map$data$shade), c("Ada", "Bob", "20 with 2 runs", "280 with 1 run")
  )
  tiles <- drawn(map, 1)
  expect_identical(tiles$fill == tiles$fill[is_ada][[1]], is_ada)
  expect_equal(tiles$x, rep(1:10, 40), ignore_attr = TRUE)
  withr::local_pdf(NULL)
  expect_silent(print(map))
  expect_null(plot(sheet))
})

test_that("labels are left out where they could not be read", {
  withr::local_pdf(NULL, width = 5, height = 5)
  shown <- function(label, side) {
    tiles <- data.frame(label, x = 0.5, y = 0.5, width = side, height = side)
    fitted_labels(tiles)$label
  }
  expect_identical(shown(c("G1", "G2", strrep("long", 9)), 0.1), c("G1", "G2"))
  expect_null(shown(c("G1", "G2"), 0.01))
})

test_that("strata and power have a bar for each row, and a panel per stratum", {
  skip_if_not_installed("ggplot2")
  strata <- design_strata(split_plot(6), ~ N * V, ~ B / V)
  bars <- drawn(plot(strata), 1)
  expect_equal(bars$x, c(5, 2, 10, 3, 6, 45))
  expect_equal(as.vector(table(bars$PANEL)), 1:3)
  power <- design_power(transform(twice_cube, D = A), ~ A + B + D)
  expect_identical(drawn(plot(power), 2)$label, c("no test", "0.46", "no test"))
  expect_refusal(plot(strata[1:2]), "argument", "columns")
})

test_that("a quantitative plan shows its points, and where none may lie", {
  skip_on_cran()
  skip_if_not_installed("ggplot2")
  done <- data.frame(A = c(0, 0, 3.3), B = c(5, 5, 6))
  plan <- plan_for(
    list(A = continuous(2, 10, 1), B = continuous(5, 8, 1)), 12, keep = done,
    exclude = ~ A + B > 15, model = ~ quad(.), effort = 0.01
  )
  # The ends of a range are at 0.14 and 0.86 of its square.
  real <- function(place, ends) {
    round(ends[[1]] + (place - 0.14) / 0.72 * diff(ends), 6)
  }
  runs <- run_sheet(plan, 1)
  for (shown in list(plot(plan), plot(summary(plan)))) {
    spots <- shown$data[rep(seq_len(nrow(shown$data)), shown$data$count), ]
    expect_identical(
      sort(paste(real(spots$x, c(0, 10)), real(spots$y, c(5, 8)), spots$runs)),
      sort(paste(runs$A, runs$B, ifelse(runs$Std <= 3, "kept", "new")))
    )
  }
  tiles <- drawn(plot(plan), 2)
  grid <- expand.grid(A = c(0, 2:10, 3.3), B = 5:8)
  is_covered <- mapply(function(x, y) {
    any(tiles$xmin < x & x < tiles$xmax & tiles$ymin < y & y < tiles$ymax)
  }, 0.14 + 0.072 * grid$A, 0.14 + 0.24 * (grid$B - 5))
  expect_identical(is_covered, with(grid, A < 2 | A + B > 15))
  expect_s3_class(plot(plan, "aliasing", n = 3), "ggplot")
  expect_match(plot(plan, seed = 1)$labels$caption, "Each tile")
})

test_that("points are drawn for one factor or many, with their blocks", {
  skip_if_not_installed("ggplot2")
  for (count in c(1, 7)) {
    levels <- rlang::rep_named(letters[1:count], list(continuous(0, 1)))
    shown <- plot(plan_for(levels, 12, 2, effort = 0.01))
    expect_length(unique(drawn(shown, 2)$colour), 2)
    expect_equal(sum(shown$data$count), 12 * max(1, choose(count, 2)))
  }
})
