test_that("coefficients, predictions and the way back are right", {
  withr::local_seed(20)
  for (levels in mixed_cases) {
    codes <- random_codes(12, levels)[c(1:12, 1, 1), ]
    points <- ref_points(levels)
    expected <- apply(points, 1, function(alpha) {
      sum(Conj(ref_values(codes, levels, alpha))) / nrow(points)
    })
    names(expected) <- ref_labels(points)
    design <- coded(codes, levels)
    polynomial <- counting_function(design)
    expect_setequal(polynomial$term, names(which(Mod(expected) > 1e-12)))
    expect_equal(polynomial$coefficient, unname(expected[polynomial$term]))
    expect_identical(predict(polynomial), as.vector(table(design)))
    expect_identical(table(as_coded_design(polynomial)), table(design))
  }
})

test_that("a regular fraction has its defining words only", {
  half <- data.frame(A = c("a", "a", "b", "b"), B = 0:1, C = c(1, 0, 0, 1))
  polynomial <- counting_function(half)
  expect_identical(polynomial$coefficient, c(0.5, -0.5) + 0i)
  expect_printed(polynomial, "R = 1/2 - 1/2 A:B:C")
  expect_identical(
    predict(polynomial, data.frame(C = 0:1, B = 0, A = "a")), 0:1
  )
  expect_refusal(predict(polynomial, cbind("z", 0, 0)), "design", "\"z\"")
  expect_refusal(predict(polynomial, cbind(0, 0)), "argument", "each of")
  expect_refusal(predict(polynomial[1, ]), "argument", "no longer")
})

test_that("a huge full factorial is refused", {
  expect_refusal(
    counting_function(paley(31)), "too_large",
    "2,147,483,648 points.*term_aberrations.*aberration.max_rows"
  )
})
