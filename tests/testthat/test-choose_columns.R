test_that("standard arrays give the known optima", {
  words <- function(name, levels) {
    best <- best_columns(doe_array(name), levels)
    expect_true(best$optimal)
    unname(round(best$gwlp[3:4], 4))
  }
  expect_equal(words("L18", c(2, 3, 3, 3)), c(0.5, 1.5))
  expect_equal(words("L36", rep(2:3, each = 3)), c(0.5694, 2.875))
  expect_equal(words("L20.2.19", rep(2, 5)), c(0.4, 0.2))
  expect_equal(words("L36", rep(2:3, 3:4))[[1]], 2.1111)
})

test_that("columns go straight into oa.design()", {
  array <- doe_array("L18")
  levels <- c(Heat = 3, Stir = 2, Time = 3, Tin = 3)
  best <- best_columns(array, levels)
  expect_identical(vapply(best$design, nlevels, 1), levels)
  plan <- DoE.base::oa.design(
    DoE.base::L18, columns = best$columns, randomize = FALSE
  )
  expect_equal(unname(DoE.base::GWLP(plan)[-1]), unname(best$gwlp))
  expect_printed(best, "proved optimal: Heat Stir")
  expect_identical(as.data.frame(best)$column, best$columns)
})

test_that("the search agrees with trying every choice", {
  skip_on_cran()
  withr::local_seed(33)
  regular <- ref_points(rep(2, 4)) %*% t(ref_points(rep(2, 4))[-1, ]) %% 2
  cases <- list(
    list(balanced_codes(12, rep(2:3, 5)), c(2, 3, 3, 2, 3)),
    list(random_codes(30, rep(2:4, 3)), c(4, 2, 3, 4)),
    list(balanced_codes(8, rep(2, 12)), rep(2, 4)),
    list(paley(19)[, 1:11], rep(2, 6)), list(regular[, 3:15], rep(2, 4)),
    list(regular[, 1:12], rep(2, 7)),
    list(codes_of(example_designs("oa18")$F1), rep(3, 4)),
    list(random_codes(9, rep(2, 5)), 2)
  )
  for (case in cases) {
    array <- as_coded_design(case[[1]])
    wanted <- case[[2]]
    choices <- Filter(
      function(columns) all(sort(levels_of(array)[columns]) == sort(wanted)),
      combn(length(array), length(wanted), simplify = FALSE)
    )
    score <- function(design) {
      c(-generalized_resolution(design)$total, gwlp(design))
    }
    scores <- t(vapply(choices, function(own) score(array[own]), c(0, wanted)))
    for (max_order in unique(c(length(wanted), min(2, length(wanted))))) {
      orders <- seq_len(max_order) + 1
      best <- best_columns(array, wanted, max_order = max_order)
      expect_equal(levels_of(array[best$columns]), wanted)
      expect_equal(
        best$gwlp, ref_least(scores[, orders, drop = FALSE]), ignore_attr = TRUE
      )
      best <- best_columns(array, wanted, "resolution", max_order)
      expect_equal(
        score(best$design)[c(1, orders)], ref_least(scores[, c(1, orders)]),
        ignore_attr = TRUE
      )
    }
  }
})

test_that("the choice does not depend on threads", {
  first <- best_columns(paley(31), rep(2, 5))
  for_each_engine(
    function() expect_identical(best_columns(paley(31), rep(2, 5)), first)
  )
})

test_that("a search that runs out of time says so", {
  skip_on_cran()
  array <- paley(67)
  best <- best_columns(array, rep(2, 20), time_limit = 0.5)
  expect_false(best$optimal)
  expect_printed(best, "NOT proved optimal")
  expect_identical(best$gwlp, gwlp(array[, best$columns]))
  expect_length(
    unique(best_columns(array, rep(2, 20), time_limit = 0)$columns), 20
  )
})

test_that("missing columns are an error that lists the array's", {
  expect_refusal(
    best_columns(ref_points(c(2, 3, 3)), c(2, 2)), "argument",
    "2 columns with 2 levels, but the array has 1.*2 x 3\\^2"
  )
  expect_refusal(best_columns(paley(7), 1), "argument", "from 2 to 255")
})

test_that("of several arrays, the one with the best columns wins", {
  arrays <- example_designs("oa16")
  scores <- lapply(arrays, function(array) {
    combn(10, 6, function(columns) gwlp(array[columns]))
  })
  best <- best_columns(arrays, rep(2, 6))
  expect_equal(unname(best$gwlp), ref_least(t(do.call(cbind, scores))))
  expect_identical(best$design, arrays[[best$array]][best$columns])
  expect_identical(gwlp(best), best$gwlp)
  expect_printed(best, paste("of array", best$array))
  expect_named(best_columns(arrays[1], rep(2, 6)), names(best)[1:4])

  mixed <- list(wrong = example_designs("oa25")$F1, poor = paley(7), paley(11))
  expect_message(best <- best_columns(mixed, rep(2, 5)), "columns: wrong")
  expect_identical(best$array, "3")
  # The larger array has fewer words, but some are complete.
  rivals <- list(regular = arrays$F1, paley = paley(11))
  expect_identical(best_columns(rivals, rep(2, 10))$array, "regular")
  expect_identical(
    best_columns(rivals, rep(2, 10), "resolution")$array, "paley"
  )
})
