is_streamed <- function(path, top = 0L) {
  request <- list(tie_break = TRUE, top = top)
  !is.null(streamed_field(path, request, verdict_designs))
}

test_that("a long file has its defined ranks, with and without `top`", {
  skip_on_cran()
  withr::local_seed(45)
  kinds <- replicate(40, balanced_codes(18, sample(c(2, 3, 3, 2))), FALSE)
  # Enough for many batches, and for each thread to drop designs.
  drawn <- sample.int(40, 45000, TRUE)
  path <- text_catalogue(kinds[drawn])
  expect_true(is_streamed(path) && is_streamed(path, 3L))
  for (tie_break in c(FALSE, TRUE)) {
    ranks <- ref_ranks(kinds, tie_break)[drawn]
    for_each_engine(function() {
      for (top in list(NULL, 1, 6000)) {
        ranking <- rank_designs(path, tie_break, top = top)
        rows <- utils::head(order(ranks), top %||% Inf)
        expect_identical(ranking$index, rows)
        expect_identical(ranking$rank, ranks[rows])
      }
    })
  }
})

test_that("many levels, many runs and other codes have their defined ranks", {
  skip_on_cran()
  withr::local_seed(46)
  for (size in list(list(24, c(12, 2, 3)), list(300, 2:4), list(4, c(2, 2)))) {
    arrays <- replicate(20, balanced_codes(size[[1]], size[[2]]), FALSE)
    for (shift in -1:1) {
      path <- text_catalogue(lapply(arrays, `+`, shift))
      expect_identical(is_streamed(path), shift >= 0)
      expect_identical(
        quietly(rank_designs(path, FALSE))$index,
        order(ref_ranks(arrays, FALSE))
      )
    }
  }
})

test_that("the best of many different patterns are kept", {
  skip_on_cran()
  withr::local_seed(47)
  withr::local_options(aberration.threads = 1)
  arrays <- replicate(12000, random_codes(60, rep(2, 6)), FALSE)
  # n^2 A1 and n^2 A2, from the inner products of columns of signs.
  words <- vapply(arrays, function(codes) {
    signs <- 2 * codes - 1
    c(sum(colSums(signs)^2), sum(crossprod(signs)^2))
  }, c(0, 0))
  expect_identical(
    rank_designs(text_catalogue(arrays), FALSE, 2, top = 30)$index,
    order(words[1, ], words[2, ])[1:30]
  )
})

test_that("a file's verdict is that of its list", {
  paths <- c(
    catalogue_path(c("oa16_2-10", "oa16_4-3", "oa27_3-4")),
    system.file("extdata", "oa18.oa", package = "aberration"),
    text_catalogue(c(rep(list(paley(3)), 14), list(paley(3)[, c(1, 1, 2)])))
  )
  for (path in paths) {
    expect_true(is_streamed(path))
    expect_identical(rank_designs(path), rank_designs(read_designs(path)))
  }
})

test_that("a problem deep in a file is named", {
  skip_on_cran()
  arrays <- rep(list(paley(19)[, 1:3]), 9000)
  with_array <- function(codes) {
    text_catalogue(replace(arrays, 8000, list(codes)), envir = parent.frame())
  }
  constant <- with_array(0L * arrays[[1]])
  other <- with_array(replace(arrays[[1]], 1, 2L))
  cut <- file_with(utils::head(readLines(text_catalogue(arrays)), -3))
  empty <- file_with(c("2 2 0", "-1"))
  for (top in list(NULL, 2)) {
    for (threads in 1:2) {
      withr::local_options(aberration.threads = threads)
      rank <- function(path) rank_designs(path, top = top)
      expect_refusal(rank(constant), "design", "Design 8000.*one level")
      expect_refusal(rank(other), "design", "\"8000\" has the levels 2\\^2 x 3")
      expect_refusal(rank(cut), "file", "Line 188999 ends the file")
      expect_refusal(rank(empty), "argument", "no designs")
    }
  }
})
