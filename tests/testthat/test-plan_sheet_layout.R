# The runs of each block, whatever its label.
block_contents <- function(rows, blocks) {
  sort(
    unname(vapply(split(rows, blocks), function(own) toString(sort(own)), ""))
  )
}

laid_out <- function() {
  nested <- data.frame(
    Rep = rep(1:2, each = 12), Row = rep(1:6, each = 4),
    Col = rep(1:4, 6) + rep(c(0, 4), each = 12)
  )
  days <- data.frame(Day = rep(c("Mon", "Tue", "Wed"), c(4, 6, 4)))
  list(
    plan_for(list(V = 1:6), 18, list(Rep = 3, Block = 2), effort = 0.01),
    plan_for(
      list(V = letters[1:4]), blocks = expand.grid(Row = 1:4, Col = 1:4)
    ),
    plan_for(list(V = 1:12), blocks = nested, effort = 0.01),
    plan_for(bakery, blocks = days, effort = 0.01),
    plan_for(bakery, 18, 6, hard = "Heat", effort = 0.01)
  )
}

test_that("a sheet moves blocks as wholes, and so keeps D", {
  skip_on_cran()
  for (plan in laid_out()) {
    design <- as.data.frame(plan)
    blocks <- plan$layout$blocks
    factors <- setdiff(names(design), blocks)
    for (seed in 1:4) {
      sheet <- run_sheet(plan, seed)
      expect_identical(sheet, run_sheet(plan, seed))
      expect_identical(sort(sheet$Std), seq_len(nrow(design)))
      expect_identical(
        lapply(sheet[factors], as.character),
        lapply(design[sheet$Std, factors, drop = FALSE], as.character)
      )
      for (name in blocks) {
        expect_identical(
          block_contents(sheet$Std, sheet[[name]]),
          block_contents(seq_len(nrow(design)), design[[name]])
        )
      }
    }
  }
})

test_that("every run can come to every place that the layout allows", {
  skip_on_cran()
  withr::local_seed(1)
  for (plan in laid_out()[c(if (is_sweep) c(1, 2), 5)]) {
    runs <- nrow(plan$design)
    firsts <- vapply(1:200, function(seed) run_sheet(plan, seed)$Std[[1]], 1L)
    expect_gt(stats::chisq.test(tabulate(firsts, runs))$p.value, 0.001)
  }
  days <- laid_out()[[4]]
  firsts <- replicate(100, run_sheet(days)$Std[[1]])
  expect_setequal(firsts, c(1:4, 11:14))
})

test_that("a filled sheet reads back with its layout", {
  skip_on_cran()
  need("openxlsx")
  need("readxl")
  withr::local_seed(1)
  for (plan in laid_out()) {
    sheet <- run_sheet(plan, seed = 2)
    sheet$Yield <- round(stats::rnorm(nrow(sheet), 50, 5), 1)
    paths <- withr::local_tempfile(fileext = c(".csv", ".xlsx"))
    for (path in paths) write_run_sheet(sheet, path)
    blocks <- plan$layout$blocks
    factors <- setdiff(names(plan$design), blocks)
    for (x in c(list(sheet, sheet[order(sheet$Std), ]), paths)) {
      report <- quietly(assess_design(x))
      expect_named(report$levels, factors)
      left_out <- report$left_out
      expect_setequal(left_out$column[left_out$role == "block"], blocks)
    }
  }
})

test_that("blocks with kept runs stay where they are", {
  done <- find_design(two_level(3), 8, 2, hard = "A")
  plan <- find_design(
    two_level(3), 16, 4, hard = "A", keep = done, effort = 0.1
  )
  for (seed in 1:5) expect_identical(run_sheet(plan, seed)$Std[1:8], 1:8)
})

test_that("blocks that cannot trade places are named", {
  days <- data.frame(Day = rep(1:3, 2:4))
  expect_match(
    said(run_sheet(plan_for(4, blocks = days, effort = 0.01))),
    "No two blocks of \"Day\" have one shape"
  )
  expect_silent(run_sheet(find_design(4, 8, list(Day = 2))))
})

test_that("a response with a word in a cell is still no factor of a sheet", {
  plan <- find_design(list(Variety = letters[1:4]), 8, list(Rep = 2, Block = 2))
  sheet <- cbind(run_sheet(plan, seed = 1), Yield = c("about 4", 2:8))
  expect_named(quietly(read_design(as_file(sheet))), "Variety")
})
