weakest_plan <- function(...) plan_for(..., criterion = "resolution")

# For each order, a design's mean aberrations from the largest down.
worst_first <- function(codes, levels) {
  unlist(lapply(seq_along(levels), function(order) {
    sort(round(ref_measure(codes, levels, order, "mean"), 10), TRUE)
  }), use.names = FALSE)
}

# The largest sum of a product of that many columns, over the runs.
largest_product <- function(signs, order) {
  sets <- asplit(combn(ncol(signs), order), 1)
  max(abs(colMeans(Reduce(`*`, lapply(sets, \(own) signs[, own])))))
}

plan_signs <- function(plan) 2 * codes_of(plan_factors(plan)) - 1

test_that("no array has weaker terms than a plan that is proved first", {
  skip_on_cran()
  differ <- 0
  for (case in list(
    list(16, rep(2, 7), 2), list(20, rep(2, 6), 2), list(18, rep(3, 5), 2),
    list(18, c(2, 3, 3, 3), 2), list(32, rep(2, 7), 3), list(10, rep(2, 4), 1),
    list(6, c(3, 3, 3, 2), 1)
  ) |> thinned(2)) {
    levels <- case[[2]]
    arrays <- as.list(enumerate_designs(levels, case[[1]], case[[3]]))
    terms <- lapply(arrays, function(own) worst_first(codes_of(own), levels))
    best <- terms[[do.call(order, asplit(do.call(rbind, terms), 2))[[1]]]]
    plan <- weakest_plan(levels, case[[1]])
    expect_identical(worst_first(codes_of(plan$design), levels), best)
    expect_true(plan$value_proved && plan$tie_proved)
    expect_equal(plan$value, generalized_resolution(plan)$total)
    expect_printed(plan, "It is proved that no design has better")
    least <- plan_for(levels, case[[1]], effort = 0.1)$gwlp
    differ <- differ + !identical(plan$gwlp, least)
    shared <- seq_len(plan$proved)
    expect_identical(plan$gwlp[shared], least[shared])
    expect_identical(plan$optimal, plan$proved == length(levels))
  }
  expect_gt(differ, 0)
})

test_that("levels that can be renumbered go by their invariant tables", {
  skip_on_cran()
  for (case in list(list(16, c(4, 4, 2, 2, 2)), list(25, rep(5, 4)))) {
    terms <- function(design) {
      unlist(lapply(3:4, function(order) {
        table <- aberration_table(design, order, invariant = TRUE)
        rev(rep(table$value, table$count))
      }))
    }
    arrays <- lapply(as.list(enumerate_designs(case[[2]], case[[1]])), terms)
    best <- arrays[[do.call(order, asplit(do.call(rbind, arrays), 2))[[1]]]]
    expect_equal(terms(weakest_plan(case[[2]], case[[1]])), best)
  }
})

test_that("two levels reach the resolution of Paley's matrices", {
  skip_on_cran()
  paley <- function(q) {
    squares <- seq_len(q - 1)^2 %% q
    rbind(1, ifelse(outer(1:q, 1:q, `-`) %% q %in% squares, 1, -1) |>
      matrix(q))
  }
  cases <- list(c(32, 19, 3), c(44, 30, 3), c(96, 14, 4), c(64, 17, 4))
  for (case in thinned(cases, 3)) {
    order <- case[[3]]
    theirs <- paley(case[[1]] / (order - 2) - 1)[, seq_len(case[[2]])]
    plan <- weakest_plan(rep(2, case[[2]]), case[[1]], effort = 0.05)
    ours <- largest_product(plan_signs(plan), order)
    expect_identical(plan$strength, as.integer(order - 1))
    expect_lte(ours, largest_product(theirs, order))
    expect_equal(plan$value, order + 1 - ours)
    expect_false(plan$value_proved)
    expect_printed(plan, "Another design may have better")
  }
})

test_that("it finds the best half of Paley's second matrix", {
  skip_on_cran()
  q <- 29
  signs <- ifelse(0:(q - 1) %in% (seq_len(q)^2 %% q), 1, -1) * (0:(q - 1) > 0)
  core <- matrix(signs[outer(1:q, 1:q, `-`) %% q + 1], q)
  conference <- rbind(c(0, rep(1, q)), cbind(1, core))
  half <- rbind(conference + diag(q + 1), conference - diag(q + 1))
  other <- rbind(conference - diag(q + 1), -conference - diag(q + 1))
  theirs <- half * other[, 1]
  expect_identical(crossprod(cbind(1, theirs)), diag(60, 31))
  plan <- weakest_plan(rep(2, 29), 60, effort = 0.5)
  expect_lte(largest_product(plan_signs(plan), 3), largest_product(theirs, 3))
  expect_equal(plan$value, 4 - 4 / 60)
})

test_that("blocks leave the main effects clear and the resolution high", {
  skip_on_cran()
  for (blocks in c(if (is_sweep) c(2, 4), 6)) {
    plan <- weakest_plan(rep(2, 12), 48, blocks, effort = 0.1)
    signs <- plan_signs(plan)
    expect_true(all(rowsum(signs, plan$design$Block) == 0))
    expect_identical(largest_product(signs, 3), 0)
    expect_equal(largest_product(signs, 4), 1 / 3)
  }
})

test_that("with constraints, no design has weaker terms", {
  skip_on_cran()
  levels <- c(2, 2, 3)
  points <- ref_points(levels)
  allowed <- points[points[, 1] == 0 | points[, 3] < 2, ]
  kept <- allowed[c(1, 1), ]
  chosen <- combn(nrow(allowed) + 3, 4) - 0:3
  designs <- lapply(asplit(chosen, 2), function(i) rbind(kept, allowed[i, ]))
  designs <- Filter(function(own) has_main_effects(own, levels), designs)
  terms <- do.call(rbind, lapply(designs, worst_first, levels))
  plan <- weakest_plan(
    list(A = 0:1, B = 0:1, C = 0:2), 6,
    exclude = ~ A == 1 & C == 2, keep = unname(kept)
  )
  codes <- codes_of(plan$design)
  expect_true(all(codes[1:2, ] == kept) && !any(codes[, 1] & codes[, 3] == 2))
  expect_identical(
    worst_first(codes, levels), terms[do.call(order, asplit(terms, 2))[[1]], ]
  )
  expect_false(plan$value_proved)
})

test_that("without invariant tables, the worst set of factors goes first", {
  plan <- weakest_plan(rep(11, 5), 22, effort = 0.02)
  # Each level of a factor can meet two levels of another once.
  expect_equal(max(projections(plan, 2)$words), 11^2 * 22 / 22^2 - 1)
  expect_false(plan$value_proved)
})

test_that("it gains with effort, and depends on no engine", {
  skip_on_cran()
  search <- function(effort) weakest_plan(rep(3, 6), 36, effort = effort)
  efforts <- if (is_sweep) c(0.1, 0.03, 0.002) else c(0.02, 0.005, 0.002)
  plans <- lapply(efforts, search)
  for_each_engine(\() expect_identical(search(efforts[[2]]), plans[[2]]))
  terms <- t(vapply(plans, function(plan) {
    worst_first(codes_of(plan$design), rep(3, 6))
  }, numeric(3^6 - 1)))
  expect_identical(do.call(order, asplit(terms, 2)), 1:3)
})

test_that("a default plan says when complete aliasing can be avoided", {
  skip_on_cran()
  hint <- "order 4 are completely aliased. That can be avoided.*resolution"
  plan <- find_design(rep(2, 20), 64, effort = 0.1)
  expect_identical(largest_product(plan_signs(plan), 4), 1)
  expect_printed(plan, hint)
  better <- weakest_plan(rep(2, 20), 64, effort = 0.1)
  expect_lt(largest_product(plan_signs(better), 4), 1)
  expect_false(better$avoidable)
  # Every such array has a complete word, or this one has none.
  expect_false(find_design(rep(2, 8), 16)$avoidable)
  expect_false(find_design(rep(2, 11), 12)$avoidable)
  expect_false(find_design(rep(2, 20), 64, regular = TRUE)$avoidable)
})

test_that("it takes no model, and is trivial without aliasing", {
  expect_error(
    weakest_plan(bakery, 12, model = ~.), "resolution.* takes no model",
    class = "aberration_error_argument"
  )
  expect_error(
    weakest_plan(rep(2, 5), 16, regular = TRUE), "cannot be combined",
    class = "aberration_error_argument"
  )
  for (plan in list(weakest_plan(bakery, 18), weakest_plan(3, 6))) {
    expect_identical(plan[c("criterion", "value", "value_proved")], list(
      criterion = "resolution", value = Inf, value_proved = TRUE
    ))
  }
})
