with_slip <- function(labels, slip, copies) {
  table <- expand.grid(
    Lid = rep(c("on", "off"), copies / 2), Flour = labels,
    stringsAsFactors = FALSE
  )
  table$Flour[[2]] <- slip
  table
}

test_that("a label that occurs once and nearly equals another is named", {
  skip_on_cran()
  for (case in list(
    list(c("wheat", "rye"), "whaet"), list(c("rye", "spelt", "oat"), "ry"),
    list(c("wholemeal", "white"), "wholmael"), list(c("no", "yes"), "noo"),
    list(c("Mill 1", "Mill 2"), "Mil 1"), list(c("200", "220"), "20O"),
    list(c("10", "25"), "1O"), list(c("no", "yes"), "on")
  )) {
    for (copies in c(2, 6)) {
      table <- with_slip(case[[1]], case[[2]], copies)
      typed <- transform(table, Flour = factor(Flour))
      for (messages in c(
        said(as_coded_design(table, 1:2)), said(as_coded_design(typed, 1:2)),
        said(read_design(as_file(table), 1:2))
      )) {
        for (label in c(case[[1]][[1]], case[[2]])) {
          expect_match(messages, paste0("\"", label, "\""), fixed = TRUE)
        }
        expect_match(messages, "only in (row|line) [1-3]. It nearly equals")
      }
    }
  }
})

test_that("several slips are all named, and a slip in a number", {
  table <- with_slip(c("wheat", "spelt"), "wheet", 6)
  table$Flour[[8]] <- "splet"
  expect_match(said(as_coded_design(table)), "splet.*row 8.*wheet.*row 2")
  heat <- with_slip(c(200, 220), 2000, 4)
  expect_match(said(as_coded_design(heat)), "\"2000\" only in row 2")
})

test_that("the levels of a series or a small design are no slips", {
  for (labels in list(
    c("Line 1", "Line 2", "Line 3"), c("Type A", "Type B", "Type C"),
    c("site I", "site II", "site III"), c("100", "110", "150"),
    c("a", "b", "c"), c("low", "high", "mid"), c("Jul", "Jan", "Jun"),
    c("methanol", "water", "ethanol")
  )) {
    table <- data.frame(A = labels[c(1, 1, 2, 2, 3)], B = c(0, 1, 0, 1, 1))
    expect_no_match(said(as_coded_design(table, 1:2)), "slip")
  }
})
