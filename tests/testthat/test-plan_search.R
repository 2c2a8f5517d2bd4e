test_that("a draft is given up only if no further columns can save it", {
  skip_on_cran()
  withr::local_seed(3)
  levels <- rep(2, 7)
  request <- core_request(plan_request(levels), 12)
  words <- function(codes) {
    own <- levels[seq_len(ncol(codes))]
    c(ref_aims(point_counts(codes, own), own, FALSE), 0, 0)[1:7]
  }
  balanced <- function() replicate(7, sample(rep(0:1, 6)))
  verdicts <- replicate(40, {
    draft <- balanced()
    rival <- words(balanced())
    expect_false(cpp_is_behind(request, draft[, 1:5], words(draft)))
    is_behind <- cpp_is_behind(request, draft[, 1:6], rival)
    expect_identical(is_behind, words(draft[, 1:6])[[2]] > rival[[2]])
    is_behind
  })
  expect_true(any(verdicts) && !all(verdicts))
})

test_that("more effort never lowers D with nested blocks and kept runs", {
  skip_on_cran()
  withr::local_seed(4)
  efforts <- c(1e-4, 1e-3, 0.01, if (is_sweep) c(0.1, 0.5) else 0.03)
  gains <- replicate(if (is_sweep) 12 else 6, {
    levels <- c(A = sample(3:5, 1), B = sample(2:4, 1), C = 2)
    keep <- data.frame(lapply(levels, function(s) sample(s, 4, TRUE)))
    blocks <- list(Rep = 2, Block = sample(2:3, 1))
    d <- vapply(efforts, function(effort) {
      plan_for(
        lapply(levels, seq_len), 24, blocks,
        keep = keep, model = ~ . + A:C, effort = effort
      )$D
    }, 1)
    expect_gte(min(diff(d)), -1e-9)
    d[[length(d)]] - d[[1]]
  })
  expect_gt(max(gains), 1e-6)
})

test_that("plans do not depend on the number of threads", {
  skip_on_cran()
  effort <- if (is_sweep) 0.2 else 0.02
  plans <- function(threads) {
    withr::local_options(aberration.threads = threads)
    requests <- list(
      list(rep(2:4, c(4, 3, 1)), 36), list(rep(2, 5), 12), list(10, 30, 10),
      list(c(2, 2, 3, 3), 24, 4, model = ~ . + X1:X3, criterion = "A"),
      list(c(3, 2, 2), 18, 6, hard = "X1", criterion = "I")
    )
    lapply(requests, function(own) {
      do.call(plan_for, c(own, effort = effort, time_limit = Inf))
    })
  }
  expected <- plans(1)
  expect_identical(plans(2), expected)
  expect_identical(plans(32), expected)
})

test_that("the work of a default search can be shared among many cores", {
  skip_on_cran()
  # Too large for a listing of all arrays, whose chain varies with the threads.
  plan_for(rep(2:4, c(6, 2, 1)), 96, time_limit = Inf)
  account <- search_probe$account
  expect_gt(account$work / account$chain, 25)
})

test_that("a method that is left out does not lead to the plan", {
  skip_on_cran()
  withr::defer(search_probe$left_out <- NULL)
  expect_match(plan_for(rep(2, 43), 44, effort = 0.01)$method, "Hadamard")
  expect_true("Hadamard matrices" %in% search_probe$account$credited)
  search_probe$left_out <- "Hadamard matrices"
  expect_identical(plan_for(rep(2, 43), 44, effort = 0.01)$strength, 1L)
})
