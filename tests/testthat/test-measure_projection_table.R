test_that("tables agree with DoE.base", {
  local_peer()
  arrays <- peer_arrays()
  resolutions <- vapply(arrays, design_strength, 1L) + 1
  expect_setequal(resolutions, 2:4)
  skip_on_cran()
  if (!is_sweep) arrays <- narrow(arrays)
  for (name in names(arrays)) {
    array <- arrays[[name]]
    order <- resolutions[[name]]
    words <- getExportedValue("DoE.base", sprintf("P%d.%d", order, order))
    table_of <- function(measure) projection_table(array, measure = measure)
    expect_peer_table(table_of("words"), words(array), 3)
    if (order > 2) {
      expect_peer_table(table_of("relative"), words(array, rela = TRUE), 3)
    }
    peer <- DoE.base::GRind(array, digits = 6)
    expect_peer_table(table_of("average_r2"), peer$ARFT, 5)
    expect_peer_table(table_of("canonical"), peer$SCFT, 5)
    peer <- quietly(DoE.base::ICFTs(array, 6, kmin = order, kmax = order))
    expect_peer_table(table_of("contribution"), peer$ICFT, 5)
  }
})

test_that("L36 agrees with DoE.base", {
  skip_on_cran()
  local_peer()
  array <- doe_array("L36")
  if (!is_sweep) array <- array[, c(1:3, 12:15)]
  peer <- DoE.base::GRind(array, digits = 6)
  expect_peer_table(projection_table(array), DoE.base::P3.3(array), 3)
  expect_peer_table(projection_table(array, 3, "average_r2"), peer$ARFT, 5)
  expect_peer_table(projection_table(array, 3, "canonical"), peer$SCFT, 5)
  expect_equal(
    generalized_resolution(array)$individual, peer$GRs[[2]], tolerance = 1e-5
  )
  peer <- quietly(DoE.base::ICFTs(array, digits = 6, kmax = 3))
  expect_peer_table(projection_table(array, 3, "contribution"), peer$ICFT, 5)
})

test_that("above the resolution, correlations are those of cancor()", {
  withr::local_seed(32)
  levels <- c(2, 3, 4)
  design <- coded(random_codes(40, levels), levels)
  squares <- lapply(1:3, function(j) {
    others <- interaction(design[-j], drop = TRUE)
    stats::cancor(
      stats::model.matrix(~ design[[j]])[, -1],
      stats::model.matrix(~others)[, -1]
    )$cor^2
  })
  expect_equal(
    projection_table(design, 3, "canonical")$value, sort(unlist(squares))
  )
  expect_equal(
    projection_table(design, 3, "average_r2")$value, sort(sapply(squares, mean))
  )
  table <- projection_table(design, 3, "contribution")
  expect_equal(
    sum(table$value * table$count), ref_gwlp(codes_of(design), levels)[[3]]
  )
  expect_refusal(
    projection_table(design, 1, "canonical"), "argument", "2 or more"
  )
})
