test_that("the mapping carries one design onto the other", {
  skip_if_not_installed("igraph")
  withr::local_seed(28)
  for (levels in mixed_cases) {
    x <- coded(random_codes(15, levels)[c(1:15, 2, 2), ], levels)
    y <- scramble(x)
    answer <- is_isomorphic(x, y)
    expect_true(answer)
    mapping <- attr(answer, "mapping")
    expect_printed(mapping, "X1 [0-9] 0 -> ")
    expect_setequal(mapping$runs, 1:17)
    expect_setequal(mapping$factors, seq_along(levels))
    moved <- Map(
      function(column, map) unname(map[as.character(column)]), x, mapping$levels
    )
    target <- lapply(y[mapping$runs, mapping$factors], as.character)
    expect_identical(unname(moved), unname(target))
  }
})

test_that("different designs are told apart", {
  skip_if_not_installed("igraph")
  squares <- example_designs("oa25")
  expect_false(is_isomorphic(squares$F1, squares$F2))
  expect_false(is_isomorphic(squares$F1, paley(3)))
  expect_false(is_isomorphic(paley(3), rbind(paley(3), paley(3))))
  expect_identical(unname(isomorphism_classes(example_designs("oa16"))), 1:6)
})

test_that("scrambled copies land in their originals' classes", {
  skip_if_not_installed("igraph")
  withr::local_seed(29)
  for (name in c("oa27_3-4", "oa16_2-10", "oa16_4-2_2-6")) {
    arrays <- read_designs(catalogue_path(name))
    classes <- isomorphism_classes(c(arrays, lapply(arrays, scramble)))
    expect_identical(classes, rep(seq_along(arrays), 2))
  }
})
