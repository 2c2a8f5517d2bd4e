bliss_keys <- function(designs) {
  vapply(unclass(designs), function(design) {
    paste(bliss_form(pack_design(design))$key, collapse = " ")
  }, "", USE.NAMES = FALSE)
}

# A key for each class, from all columns that could be added, tested one by one.
brute_force <- function(levels, runs, strength) {
  arrays <- list(matrix(0L, runs, 0))
  for (j in seq_along(levels)) {
    columns <- ref_points(rep(levels[[j]], runs))
    # Renaming a column's levels keeps the class, so they appear in order.
    for (level in seq_len(levels[[j]] - 1)) {
      first <- function(own) max.col(columns == own, "first")
      columns <- columns[first(level - 1) < first(level), , drop = FALSE]
    }
    columns <- t(columns)
    size <- min(strength, j) - 1
    arrays <- do.call(c, lapply(arrays, function(array) {
      fitting <- columns
      for (set in utils::combn(j - 1, size, simplify = FALSE)) {
        cells <- do.call(paste, c(list(character(runs)), asplit(array, 2)[set]))
        for (level in seq_len(levels[[j]]) - 1) {
          counts <- rowsum(0 + (fitting == level), cells)
          is_even <- colSums(counts != runs / prod(levels[c(set, j)])) == 0
          fitting <- fitting[, is_even, drop = FALSE]
        }
      }
      lapply(asplit(fitting, 2), function(column) cbind(array, column[]))
    }))
    arrays <- unique(lapply(arrays, function(array) {
      unname(array[do.call(order, asplit(array, 2)), , drop = FALSE])
    }))
    keys <- bliss_keys(lapply(arrays, coded, levels[seq_len(j)]))
    arrays <- arrays[!duplicated(keys)]
  }
  unique(keys)
}

test_that("series have the numbers of classes that OApackage finds", {
  skip_on_cran()
  for (case in list(
    list(16, 2, rep(2, 15), c(3, 5, 11, 27, 55, 80, 87, 78, 58, 36, 18, 10, 5)),
    list(16, 2, c(4, rep(2, 8)), c(3, 10, 28, 65, 110, 123, 110)),
    list(18, 2, c(rep(3, 7), 2), c(4, 12, 10, 8, 3, 3)),
    list(20, 2, rep(2, 8), c(3, 3, 11, 75, 474, 1603)),
    list(24, 2, c(3, 2, 2, 2, 2), c(4, 29, 573)),
    list(25, 2, rep(5, 6), c(2, 1, 1, 1)),
    list(40, 3, rep(2, 10), c(3, 3, 9, 25, 105, 213, 353)),
    # The main classes of Latin squares.
    list(36, 2, rep(6, 3), 12), list(49, 2, rep(7, 3), 147)
  )) {
    counts <- vapply(case[[2]] + seq_along(case[[4]]), function(factors) {
      length(enumerate_designs(case[[3]][1:factors], case[[1]], case[[2]]))
    }, 1)
    expect_identical(counts, case[[4]])
  }
})

test_that("the classes are those of OApackage's catalogues, by BLISS", {
  skip_on_cran()
  need("igraph")
  for (case in list(
    list("oa16_2-10", 16, rep(2, 10)), list("oa27_3-4", 27, rep(3, 4)),
    list("oa16_4-2_2-6", 16, c(2, 4, 2, 2, 2, 4, 2, 2)),
    list("oa16_4-3", 16, rep(4, 3))
  )) {
    arrays <- enumerate_designs(case[[3]], case[[2]])
    expect_equal(levels_of(arrays[[length(arrays)]]), case[[3]])
    expect_identical(
      sort(bliss_keys(arrays)),
      sort(bliss_keys(read_designs(catalogue_path(case[[1]]))))
    )
  }
})

test_that("brute force agrees on tiny sizes, of any strength", {
  skip_on_cran()
  need("igraph")
  for (case in list(
    list(c(2, 2, 2, 2), 6, 1), list(c(2, 3, 3), 6, 1), list(c(4, 2, 4), 8, 1),
    list(c(3, 3, 3), 9, 1), list(c(2, 4, 2, 2), 8, 2), list(3, 6, 1),
    list(c(2, 3, 2, 2), 12, 2), list(rep(2, 5), 16, 3), list(rep(2, 4), 16, 4)
  )) {
    expect_identical(
      sort(bliss_keys(do.call(enumerate_designs, case))),
      sort(do.call(brute_force, case))
    )
  }
})

test_that("many runs and high strength give the known numbers", {
  # Beyond its margins, an array of strength + 1 two-level factors is known by
  # how often it has one half of the factorial.
  for (runs in c(64, 80, 256, 320, 2048)) {
    arrays <- enumerate_designs(rep(2, 5), runs, 4)
    halves <- abs(runs / 16 - 2 * 0:(runs / 32))
    expect_equal(
      sort(sapply(arrays, gwlp)[5, ]), sort(halves * 16 / runs)^2
    )
  }
})

test_that("the order in which factors are added changes no class", {
  levels <- c(2, 2, 4, 3)
  arrays <- enumerate_designs(levels[1:2], 48)
  for (s in levels[3:4]) arrays <- extend_designs(arrays, s, strength = 3)
  direct <- enumerate_designs(levels, 48, 3)
  expect_setequal(
    isomorphism_classes(c(direct, arrays))[-seq_along(direct)],
    seq_along(direct)
  )
  expect_length(arrays, length(direct))
})

test_that("threads change nothing", {
  # CRAN allows two.
  most <- if (Sys.getenv("NOT_CRAN") == "true") 3 else 2
  results <- lapply(seq_len(most), function(threads) {
    withr::local_options(aberration.threads = threads)
    list(enumerate_designs(rep(2, 7), 20), enumerate_designs(rep(7, 3), 49))
  })
  expect_length(unique(results), 1)
})

test_that("names and settings are kept", {
  settings <- list(Lid = c("on", "off"), Heat = c(240, 200, 220), Tin = 1:2)
  arrays <- enumerate_designs(settings, 12)
  expect_identical(lapply(arrays[[2]], levels), lapply(settings, as.character))
  wider <- extend_designs(arrays, c(Fan = 2))
  expect_named(wider[[1]], c(names(settings), "Fan"))
  expect_identical(levels(wider[[1]]$Lid), settings$Lid)
  expect_named(enumerate_designs(c(A = 2, B = 3), 6)[[1]], c("A", "B"))
  expect_named(
    extend_designs(enumerate_designs(c(2, 2), 4), 2)[[1]], c("X1", "X2", "X3")
  )
})

test_that("a size without arrays says why", {
  for (case in list(
    list(c(2, 2, 2), 10, "multiple of 4"), list(rep(2, 8), 8, "Rao.* 9 runs"),
    list(rep(6, 5), 36, "exhausted at 6\\^3, .* another factor of 6")
  )) {
    message <- said(arrays <- enumerate_designs(case[[1]], case[[2]]))
    expect_match(message, case[[3]])
    expect_identical(arrays, new_design_list(list()))
  }
  expect_match(said(extend_designs(arrays, 2)), "no designs")
})

test_that("parents must be alike, and have the strength", {
  arrays <- enumerate_designs(rep(2, 4), 16)
  expect_refusal(
    extend_designs(arrays, 2, 3), "design", "Design . has strength 2"
  )
  expect_refusal(
    extend_designs(c(arrays, odd = paley(3)), 2), "design", "odd has 4 runs"
  )
  expect_refusal(extend_designs(paley(3), 2), "argument", "list of designs")
  copied <- c(arrays, scramble(arrays[[2]]))
  expect_match(said(wider <- extend_designs(copied, 2)), "isomorphic.*6")
  expect_length(wider, 11)
  expect_match(said(extend_designs(arrays[1], 2)), "not all its extensions")
})

test_that("bad or huge requests are refused", {
  expect_refusal(enumerate_designs(c(2, 2), 8, 3), "argument", "as many fac")
  expect_refusal(enumerate_designs(c(2, 2), 8, 0), "argument", "strength")
  expect_refusal(enumerate_designs(c(2, 2), 4096), "too_large", "2,048")
  expect_refusal(
    enumerate_designs(rep(2, 9), 32, time_limit = 0), "time_limit", "column 2"
  )
  expect_refusal(
    enumerate_designs(c(32, 32, 32), 1024), "too_large", "too many to hold"
  )
  withr::local_options(aberration.max_rows = 100)
  expect_refusal(enumerate_designs(rep(2, 19), 20), "too_large", "7 fac.*path")
})

test_that("progress shows the column and the count", {
  local_progress_bars()
  expect_match(
    said(enumerate_designs(rep(2, 5), 16)),
    "Column 2 of 5: 0 arrays from 0 of 1"
  )
})
