squares <- ~ . + I(.^2)
signs <- function(names) rlang::rep_named(names, list(c("no", "yes")))

# The aliasing of the main effects with the second-order terms and any blocks,
# and among themselves.
main_aliasing <- function(plan) {
  design <- as.data.frame(plan)
  blocks <- plan$layout$blocks
  orders <- ref_orders(
    design[setdiff(names(design), blocks)], as.character(plan$quantitative)
  )
  indicators <- lapply(design[blocks], function(own) model.matrix(~own))
  main <- orders[[1]]
  c(
    clear = ref_overlap(main, c(orders[[2]], indicators)),
    among = ref_overlap(main, main) - sum(vapply(main, ncol, 1L))
  )
}

# A conference matrix has one zero in each column, and that decides D.
screening_d <- function(factors, order) {
  squares <- 1 - diag(order)[, seq_len(factors)]
  even <- crossprod(cbind(1, rbind(squares, squares, 0)))
  ((2 * order - 2)^factors * det(even))^(1 / (2 * factors + 1)) /
    (2 * order + 1)
}

test_that("ranges get a definitive screening design or better", {
  skip_on_cran()
  for (count in thinned(c(4:20, 23:24), 3)) {
    order <- count + count %% 2
    plan <- plan_for(
      unit_ranges(count), 2 * order + 1,
      model = squares, resolution = 4, effort = 0.02
    )
    expect_equal(main_aliasing(plan), c(clear = 0, among = 0))
    expect_gte(plan$D, screening_d(count, order) - 1e-9)
  }
})

test_that("a weighing matrix gains D, and aliases no two interactions fully", {
  skip_on_cran()
  plan <- plan_for(unit_ranges(14), 29, model = squares, resolution = 4)
  expect_equal(main_aliasing(plan), c(clear = 0, among = 0))
  expect_gt(plan$D, 1.05 * screening_d(14, 14))
  second <- do.call(cbind, ref_orders(plan, LETTERS[1:14])[[2]])
  expect_lt(max(abs(cor(second) - diag(ncol(second)))), 0.99)
})

test_that("other sizes, factors, models and layouts are clear too", {
  skip_on_cran()
  done <- plan_for(unit_ranges(7), 8, effort = 0.05)
  requests <- list(
    list(unit_ranges(5), 11), list(unit_ranges(5), 16),
    list(unit_ranges(6), 21, criterion = "I"),
    list(c(unit_ranges(4), signs(c("E", "F"))), 14),
    list(unit_ranges(6), 15, blocks = 3),
    list(unit_ranges(6), 15, blocks = list(Day = 2)),
    list(c(unit_ranges(6), signs(c("G", "H"))), 20, blocks = 2),
    list(c(unit_ranges(3), list(D = c("a", "b", "c"))), 21),
    list(unit_ranges(4), 14, exclude = ~ abs(A) + abs(B) < 0.5),
    list(unit_ranges(3), 15, model = ~ quad(.), criterion = "A"),
    list(unit_ranges(7), 16, model = ~., keep = done, blocks = 2),
    list(c(A = 3, B = 3, C = 3, D = 3), 27, model = ~.),
    list(two_level(6), 12, model = ~ . + A:B)
  )
  for (request in requests) {
    request$model <- request$model %||% squares
    plan <- do.call(plan_for, c(request, resolution = 4, effort = 0.02))
    expect_true(plan$estimable)
    expect_equal(main_aliasing(plan)[["clear"]], 0)
  }
})

test_that("orthogonal main effects come first, and then the criterion", {
  skip_on_cran()
  # All fold-overs of three factors in five pairs and a centre run.
  points <- as.matrix(expand.grid(A = -1:1, B = -1:1, C = -1:1))
  found <- apply(ref_layouts(1:14, rep(1, 5)), 2, function(rows) {
    x <- points[c(rows, 28 - rows, 14), ]
    among <- crossprod(x)
    c(
      is_orthogonal = all(among[upper.tri(among)] == 0, diag(among) >= 5.5),
      D = ref_d(cbind(1, x, x^2), diag(11))
    )
  })
  plan <- plan_for(unit_ranges(3), 11, model = squares, resolution = 4)
  expect_equal(main_aliasing(plan), c(clear = 0, among = 0))
  expect_equal(plan$D, max(found["D", found["is_orthogonal", ] == 1]))
  expect_lt(plan$D, 0.999 * max(found["D", ]))
})

test_that("orthogonality is not bought by varying a factor in few runs", {
  plan <- plan_for(unit_ranges(5), 11, model = squares, resolution = 4)
  expect_gt(min(colSums(run_sheet(plan)[LETTERS[1:5]] != 0)), 5)
})

test_that("without runs, the demand takes the smallest size found", {
  skip_on_cran()
  size <- function(...) {
    nrow(plan_for(..., resolution = 4, effort = 0.02)$design)
  }
  expect_identical(size(unit_ranges(6), model = squares), 13L)
  expect_identical(size(unit_ranges(8)), 16L)
  expect_identical(size(unit_ranges(6), model = squares, blocks = 3), 15L)
  # A fold-over has 15 terms of even degree beside the mean.
  expect_identical(size(unit_ranges(5), model = ~ quad(.)), 31L)
})

test_that("a demand that is not met names a size that meets it", {
  skip_on_cran()
  requests <- list(
    list(unit_ranges(8), 12),
    list(c(unit_ranges(4), signs(c("E", "F"))), 13, model = squares),
    list(unit_ranges(4), 13, model = squares, exclude = ~ A == 0 & B == 0)
  )
  for (request in requests) {
    request <- c(request, resolution = 4, effort = 0.001)
    error <- expect_error(
      do.call(plan_for, request), "meets the demand",
      class = "aberration_error_not_found"
    )
    request[[2]] <- error$runs
    expect_equal(main_aliasing(do.call(plan_for, request))[["clear"]], 0)
  }
  expect_error(
    plan_for(list(A = c(1, 2, 5), B = 1:3), model = squares, resolution = 4),
    "A needs a setting in the middle", class = "aberration_error_not_found"
  )
  expect_error(
    plan_for(unit_ranges(4), 16, resolution = 5), "only be 4",
    class = "aberration_error_argument"
  )
  expect_error(
    plan_for(unit_ranges(4), 16, blocks = 4, hard = "A", resolution = 4),
    "hard", class = "aberration_error_argument"
  )
})

test_that("rounding errors do not pass for an estimable model", {
  skip_on_cran()
  # A fold-over of 29 runs has 15 dimensions for 16 terms of even degree.
  for (seed in thinned(1:4, 4)) {
    expect_error(
      plan_for(
        rlang::rep_named(LETTERS[1:5], list(continuous(0, 7))), 29,
        model = ~ quad(.), exclude = ~ A + B + C + D + E > 33,
        resolution = 4, effort = 0.2, seed = seed
      ),
      class = "aberration_error_not_found"
    )
  }
})

test_that("at an equal D, the main effects are kept clear", {
  skip_on_cran()
  six <- rlang::rep_named(LETTERS[1:6], list(-1:1))
  plan <- plan_for(six, 13, model = squares)
  expect_equal(plan$D, screening_d(6, 6))
  expect_equal(main_aliasing(plan)[["clear"]], 0)
  expect_null(plan$clear_value)
  # Here no conference matrix gives the clear design with the greatest D.
  for (effort in c(0.01, 1)) {
    plan <- plan_for(unit_ranges(7), 15, model = squares, effort = effort)
    expect_equal(main_aliasing(plan)[["clear"]], 0)
  }
})

test_that("a screening plan says so if its main effects could be clear", {
  skip_on_cran()
  expect_message(
    plan <- find_design(unit_ranges(8), 17, model = squares, effort = 0.1),
    "resolution = 4"
  )
  expect_gt(main_aliasing(plan)[["clear"]], 0)
  expect_equal(plan$clear_value, screening_d(8, 8))
  expect_output(print(plan), "resolution = 4")
  expect_null(plan_for(unit_ranges(8), 12, effort = 0.05)$clear_value)
})
