demand_for <- function(levels, resolution, ...) {
  with_demand(plan_request(levels, ...), resolution)
}

test_that("a resolution is a number or a roman numeral", {
  skip_on_cran()
  plan <- plan_for(rep(2, 4), resolution = 4)
  for (resolution in list("IV", "iv", utils::as.roman(4))) {
    expect_identical(plan_for(rep(2, 4), resolution = resolution), plan)
  }
  for (resolution in c(4, 12, Inf)) {
    plan <- plan_for(bakery, resolution = resolution)
    expect_identical(nrow(unique(plan$design)), 18L)
  }
  for (resolution in list(1, 3.5, NA, 3:4, "high", TRUE)) {
    expect_refusal(
      find_design(bakery, resolution = resolution), "argument", "`resolution`"
    )
  }
})

test_that("no array of DoE.base is called impossible", {
  skip_on_cran()
  known <- known_sizes()
  rows <- which(known$runs <= 2000 & rowSums(known$counts) <= 200)
  for (i in rows[seq(1, length(rows), if (is_sweep) 12 else 36)]) {
    levels <- rep(seq_len(ncol(known$counts)), known$counts[i, ])
    request <- demand_for(levels, known$strength[[i]] + 1)
    expect_true(known$runs[[i]] %in% open_sizes(request))
  }
})

test_that("the bounds are tight for the Nordstrom-Robinson and Golay codes", {
  expect_identical(open_sizes(demand_for(rep(2, 16), 6))[[1]], 256L)
  expect_identical(open_sizes(demand_for(rep(3, 12), 6))[[1]], 729L)
})

test_that("`exclude` rules out a demand if some factors lose a combination", {
  withr::local_seed(5)
  levels <- c(X1 = 2, X2 = 3, X3 = 2, X4 = 2)
  points <- stats::setNames(as.data.frame(ref_points(levels)), names(levels))
  for (count in c(1, 2, 4, 6, 8, 10, 12)) {
    banned <- sample(nrow(points), count)
    for (strength in 2:4) {
      is_whole_set <- utils::combn(4, strength, function(set) {
        nrow(unique(points[-banned, set])) == prod(levels[set])
      })
      request <- demand_for(levels, strength + 1, exclude = points[banned, ])
      expect_identical(is.null(why_excluded(request)), all(is_whole_set))
    }
  }
  expect_refusal(
    find_design(levels, exclude = ~ X1 + X3 == 2, resolution = 3),
    "impossible", "any number of runs.*combination of X1, X3"
  )
})
