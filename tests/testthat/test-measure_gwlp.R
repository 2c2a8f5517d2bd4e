test_that("the paper's arrays have its patterns", {
  patterns <- list(
    oa16 = c(0, 0, 8, 18, 16, 8, 8, 5, 0, 0),
    oa18 = c(0, 0, 22, 34.5, 27, 31, 6), oa25 = c(0, 0, 4)
  )
  for (name in names(patterns)) {
    for (design in example_designs(name)) {
      expect_identical(unname(gwlp(design)), patterns[[name]])
      expect_identical(design_strength(design), 2L)
    }
  }
})

test_that("all methods on all engines give the defined pattern", {
  skip_on_cran()
  withr::local_seed(12)
  for (levels in mixed_cases) {
    for (runs in c(1, 9, 63, 65, 255, 257, 1100)) {
      codes <- random_codes(runs, levels)
      design <- coded(codes, levels)
      words <- gwlp(design)
      expect_equal(unname(words), ref_gwlp(codes, levels), tolerance = 1e-11)
      found <- engine_values(function() {
        lapply(c("pairs", "transform", "counts"), function(method) {
          gwlp(design, method = method)
        })
      })
      expect_identical(found, list(rep(list(words), 3)))
      expect_identical(gwlp(design, 1), words[1])
    }
  }
})

test_that("wide designs with many kinds of factor agree between methods", {
  withr::local_seed(13)
  for (levels in list(rep(2:3, 70), rep(2:13, 7), rep(c(2, 3, 5, 7), 15))) {
    design <- coded(random_codes(150, levels), levels)
    words <- gwlp(design, 2, "counts")
    for_each_engine(
      function() expect_identical(gwlp(design, 2, "pairs"), words)
    )
    # Parseval's identity, for distinct runs.
    expect_equal(sum(gwlp(design)), prod(levels) / 150 - 1)
  }
})

test_that("Paley arrays equal a computation in big integers", {
  skip_on_cran()
  skip_if_not_installed("gmp")
  for (prime in c(67, 127, 199)) {
    design <- paley(prime)
    expected <- ref_binary_words(design) / gmp::as.bigz(prime + 1)^2
    expect_true(all(gwlp(design, exact = TRUE) == expected))
    expect_equal(unname(gwlp(design)), as.double(expected), tolerance = 1e-15)
  }
})

test_that("a word count beyond a double points to exact fractions", {
  design <- matrix(0:1, 4, 1100)
  expect_refusal(
    gwlp(design), "too_large", "too large for a double.*exact = TRUE"
  )
  skip_if_not_installed("gmp")
  expect_true(gwlp(design, exact = TRUE)[550] == gmp::chooseZ(1100, 550))
})

test_that("strength runs from unbalanced to full factorial", {
  full <- ref_points(c(2, 3, 4))
  expect_identical(design_strength(full), 3L)
  expect_identical(design_strength(full[-1, ]), 0L)
  expect_identical(design_strength(full[, c(1, 2, 2)]), 1L)
})

test_that("A3 and A4 are those of DoE.base's catalogues", {
  skip_on_cran()
  local_peer()
  columns <- c("name", "nruns", "A3", "A4")
  records <- rbind(DoE.base::oacat[columns], DoE.base::oacat3[columns])
  # Two-factor full factorials are listed, but not stored.
  records <- records[!grepl("^L[0-9]+([.][0-9]+[.]1){2}$", records$name), ]
  # The catalogue says A4 = 72, but the stored array, marked "corrected", has
  # strength 4: any four columns show their 256 combinations 16 times each.
  records$A4[records$name == "L4096.4.21"] <- 0
  if (!is_sweep) records <- records[records$nruns <= 48, ]
  found <- vapply(records$name, function(name) {
    array <- doe_array(name)
    c(gwlp(array, min(4, ncol(array))), 0, 0)[3:4]
  }, numeric(2))
  recorded <- t(records[c("A3", "A4")])
  is_off <- colSums(abs(found - recorded) > 0.006 + 1e-3 * recorded, TRUE) > 0
  expect_identical(records$name[is_off], character())
  expect_gt(sum(!is.na(recorded)), 50)
})

test_that("A3 and A4 are those of FrF2's catalogue", {
  quietly(skip_if_not_installed("FrF2"))
  records <- unclass(FrF2::catlg)
  if (!is_sweep) records <- records[1:200]
  # Seven records list too many or too few generators for their size.
  records <- Filter(function(record) {
    length(record$gen) + log2(record$nruns) == record$nfac
  }, records)
  expect_gt(length(records), 190)
  is_off <- vapply(records, function(record) {
    basic <- ref_points(rep(2, log2(record$nruns)))
    added <- basic %*% t(basic[record$gen + 1, , drop = FALSE]) %% 2
    words <- c(gwlp(cbind(basic, added), min(4, record$nfac)), 0)
    any(words[3:4] != record$WLP[3:4], na.rm = TRUE)
  }, NA)
  expect_identical(names(records)[is_off], character())
})

test_that("bad arguments and options are refused", {
  design <- paley(31)
  expect_refusal(gwlp(design, 32), "argument", "only 31 factors")
  expect_refusal(gwlp(design, exact = NA), "argument", "TRUE or FALSE")
  expect_refusal(
    gwlp(design, method = "transform"), "too_large", "2,147,483,648"
  )
  withr::with_options(list(aberration.threads = 0), {
    expect_refusal(gwlp(design), "argument", "aberration.threads")
  })
  withr::with_options(list(aberration.instructions = "mmx"), {
    expect_refusal(gwlp(design), "argument", "portable")
  })
})

test_that("contingency tables give the words of many-level factors", {
  skip_on_cran()
  withr::local_seed(51)
  by_margins <- function(design, order, exact = FALSE) {
    unname(cpp_gwlp(pack_design(design), order, 4L, exact))
  }
  for (levels in mixed_cases) {
    codes <- random_codes(30, levels)
    expected <- ref_gwlp(codes, levels)
    for (order in seq_along(levels)) {
      expect_equal(by_margins(coded(codes, levels), order), expected[1:order])
    }
  }
  levels <- c(250, 136, 255, 254, 253, 251, 249, 32, 2, 2)
  wide <- coded(random_codes(1500, levels)[c(1:1500, 1:500), ], levels)
  for_each_engine(function() {
    expect_identical(
      by_margins(wide, 10, TRUE), cpp_gwlp(pack_design(wide), 10, 1L, TRUE)
    )
  })
  expect_identical(gwlp(wide, 2), gwlp(wide, 2, "pairs"))
})

test_that("the first orders of many kinds of factors are those of the whole", {
  withr::local_seed(8)
  levels <- rep(c(2:9, 17, 40), 12)
  codes <- random_codes(60, levels)
  codes[2, ] <- codes[1, ]
  pairs <- expand.grid(a = 1:60, b = 1:60)
  # The coefficients of the product of 1 + z x, over the factors.
  sums <- matrix(c(1, numeric(8)), nrow(pairs), 9, byrow = TRUE)
  for (j in seq_along(levels)) {
    z <- levels[[j]] * (codes[pairs$a, j] == codes[pairs$b, j]) - 1
    sums[, -1] <- sums[, -1] + z * sums[, -9]
  }
  design <- pack_codes(codes, levels)
  for (order in c(3L, 8L)) {
    expect_equal(
      unname(cpp_gwlp(design, order, 0L, FALSE))[1:order] /
        colMeans(sums)[1 + 1:order],
      rep(1, order),
      tolerance = 1e-12
    )
  }
})
