test_that("the paper's side-by-side table comes out", {
  table <- compare_designs(example_designs("oa18"))
  expect_identical(table$value, c(0, 1 / 12, 1 / 4, 1))
  expect_equal(as.list(table[-(1:2)]), list(
    F1 = c(134, 96, 48, 2), F2 = c(198, 0, 80, 2), F3 = c(102, 144, 32, 2)
  ))
  skip_if_not_installed("knitr")
  expect_match(knitr::kable(table)[[3]], "134.*198.*102")
})

test_that("designs of other sizes share rows by exact value", {
  square <- example_designs("oa25")$F1
  designs <- list(value = square, rbind(square, square), ref_points(c(5, 5, 5)))
  table <- compare_designs(designs, measure = "aberration")
  expect_named(table, c("order", "value", "value.1", "F2", "F3"))
  expect_identical(table$value.1, table$F2)
  expect_identical(table$F3[[1]], 64L)
})

test_that("a given name stays with its design", {
  table <- compare_designs(list(paley(3), F1 = paley(7)))
  expect_identical(sum(table$F1), 35L)
})

test_that("a bad design is named", {
  expect_refusal(
    compare_designs(list(a = paley(3), b = 1)), "design", "Design b"
  )
  expect_refusal(compare_designs(paley(3)), "argument", "list of designs")
  expect_refusal(compare_designs(list()), "argument", "no designs")
})
