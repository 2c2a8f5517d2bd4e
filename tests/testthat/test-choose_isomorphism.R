test_that("the mapping carries one design onto the other", {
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
  squares <- example_designs("oa25")
  expect_false(is_isomorphic(squares$F1, squares$F2))
  expect_false(is_isomorphic(squares$F1, paley(3)))
  expect_false(is_isomorphic(paley(3), rbind(paley(3), paley(3))))
  expect_identical(unname(isomorphism_classes(example_designs("oa16"))), 1:6)
})

test_that("scrambled copies land in their originals' classes", {
  skip_on_cran()
  withr::local_seed(29)
  for (name in c("oa27_3-4", "oa16_2-10", "oa16_4-2_2-6")) {
    arrays <- as.list(thinned(read_designs(catalogue_path(name)), 3))
    classes <- isomorphism_classes(c(arrays, lapply(arrays, scramble)))
    expect_identical(classes, rep(seq_along(arrays), 2))
  }
})

test_that("the canonical form sorts designs as BLISS does", {
  skip_on_cran()
  need("igraph")
  withr::local_seed(52)
  for (levels in list(c(2, 2, 2, 2), c(3, 2, 3), c(4, 4), 5, rep(2, 7))) {
    packed <- lapply(sample(2:7, 120, TRUE), function(runs) {
      pack_design(coded(random_codes(runs, levels), levels))
    })
    ours <- lapply(canonical_forms(packed), `[[`, "key")
    theirs <- lapply(lapply(packed, bliss_form), `[[`, "key")
    expect_identical(match(ours, ours), match(theirs, theirs))
  }
})

test_that("regular and very symmetric designs match their copies", {
  withr::local_seed(53)
  square <- expand.grid(0:7, 0:7)
  for (codes in list(paley(43), cbind(square, rowSums(square) %% 8))) {
    x <- as_coded_design(codes)
    expect_true(is_isomorphic(x, scramble(x)))
  }
  skip_on_cran()
  need("igraph")
  wide <- coded(as.matrix(expand.grid(0:254, 0:1)), c(255, 2))
  expect_null(cpp_canonical_form(pack_design(wide), 1e9))
  expect_true(is_isomorphic(wide, scramble(wide)))
})

test_that("BLISS gives the same form under both conventions of igraph", {
  need("igraph")
  withr::local_seed(54)
  inverted <- function(graph, colours) order(igraph_labelling(graph, colours))
  design <- example_designs("oa18")$F2
  packed <- lapply(list(design, scramble(design)), pack_design)
  forms <- lapply(packed, bliss_form, inverted)
  expect_identical(forms[[1]]$key, forms[[2]]$key)
  expect_equal(forms, lapply(packed, bliss_form))
})
