labels_for <- function(column, ...) {
  levels(as_coded_design(data.frame(A = rep(column, 3)), ...)$A)
}

test_that("levels are ordered predictably", {
  expect_identical(labels_for(c(3, -3, 1, -1)), c("-3", "-1", "1", "3"))
  expect_identical(labels_for(c("10", "9", "9.5")), c("9", "9.5", "10"))
  expect_identical(labels_for(c("+", "-", "0")), c("-", "0", "+"))
  expect_identical(labels_for(c("b", "a", "Z")), c("Z", "a", "b"))
  expect_identical(labels_for(c(TRUE, FALSE)), c("FALSE", "TRUE"))
  expect_identical(labels_for(c(0.1 + 0.2, 0.3, 1)), c("0.3", "1"))
  own <- c("low", "mid", "high")
  expect_identical(labels_for(factor(own[-2], own)), own)
})

test_that("the fast path for matrices codes as data frames are coded", {
  withr::local_seed(15)
  codes <- balanced_codes(40, c(2, 4, 5))
  expected <- term_counts(
    as.data.frame(`colnames<-`(codes, paste0("X", 1:3))), 3
  )
  for (same in list(
    codes, codes + 1, 2 * codes - 3, codes / 4, 150 + 25 * codes
  )) {
    expect_identical(term_counts(same, 3), expected)
  }
  expect_identical(term_counts(matrix(as.character(codes), 40), 3), expected)
})

test_that("`levels` declares levels that no run has", {
  expect_identical(labels_for(c(0, 2), levels = 3), c("0", "1", "2"))
  expect_identical(labels_for(c(1, 3), levels = 4), c("1", "2", "3", "4"))
  expect_identical(labels_for("y", levels = list(A = c("y", "x"))), c("y", "x"))
  expect_refusal(labels_for(c(0, 5), levels = 3), "design", "\"5\" in row 2")
  expect_refusal(labels_for(0:1, levels = c(B = 2)), "argument", "\"B\"")
})

test_that("unusable columns are named", {
  skip_on_cran()
  design <- data.frame(A = rep(0:1, 5), B = rep(1:5, 2))
  with_column <- function(column) {
    design$C <- column
    gwlp(design)
  }
  expect_refusal(with_column(c(0:1, NA, 0:1)), "design", "\"C\".*row 3")
  expect_refusal(
    with_column(c("a", " ", "b", "a", "b")), "design", "\"C\".*row 2"
  )
  expect_refusal(gwlp(cbind(A = 0:1, C = 1)), "design", "\"C\" has only one")
  expect_refusal(
    gwlp(cbind(A = 0:1, C = sqrt(1:10))), "design", "measurement.*factors"
  )
  expect_refusal(with_column(as.list(1:10)), "design", "list column")
  expect_refusal(gwlp(cbind(A = 0:1, A = 1:0)), "design", "named \"A\"")
  expect_refusal(gwlp(design[0, ]), "design", "no runs")
  expect_refusal(gwlp(design[0]), "design", "no factors")
  expect_refusal(gwlp("plan.csv"), "design", "read_design")
  expect_refusal(as_coded_design(design, "Z"), "argument", "\"Z\"")
  expect_refusal(gwlp(cbind(rep(1:256, 2))), "design", "limit is 255")
})

test_that("a coded design survives data frame work", {
  design <- example_designs("oa18")$F1[1:4]
  words <- unname(gwlp(design))
  expect_gwlp(rbind(design, design), words)
  expect_gwlp(design[-1, 2:3], ref_gwlp(codes_of(design)[-1, 2:3], c(3, 3)))
  names(design)[[1]] <- "Heat"
  expect_identical(term_counts(design, 1)$term[[1]], "Heat")
  path <- withr::local_tempfile()
  utils::write.csv(design, path)
  expect_identical(quietly(read_design(path)), design)
  design$y <- sin(1:18)
  expect_length(stats::coef(stats::lm(y ~ ., design)), 9)
  expect_message(expect_equal(unname(gwlp(design)), words), "y \\(numeric\\)")
  design$Heat[[2]] <- NA
  expect_refusal(gwlp(design[1:4]), "design", "row 2")
})
