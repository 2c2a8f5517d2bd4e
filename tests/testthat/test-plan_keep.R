test_that("eight more runs take FrF2(8, 7) to resolution IV", {
  quietly(skip_if_not_installed("FrF2"))
  first <- quietly(FrF2::FrF2(8, 7, randomize = FALSE))
  signs <- stats::setNames(rep(list(c(-1, 1)), 7), names(first))
  for (levels in list(rep(2, 7), signs)) {
    plan <- find_design(levels, 16, keep = first)
    expect_identical(plan$design[1:8, ], as_coded_design(first))
    expect_equal(ref_strength(codes_of(plan$design), rep(2, 7)), 3)
  }
  expect_identical(nrow(plan_for(rep(2, 7), keep = first)$design), 16L)
})

test_that("lost runs are mended", {
  array <- example_designs("oa18")$F1
  plan <- find_design(rep(3, 7), 18, keep = array[-c(2, 9, 17), ])
  expect_equal(ref_strength(codes_of(plan$design), rep(3, 7)), 2)
  expect_identical(
    codes_of(plan$design)[1:15, ], codes_of(array)[-c(2, 9, 17), ]
  )
  expect_identical(plan$kept, 15L)
})

test_that("a filled sheet is kept by name, with its blocks", {
  sheet <- run_sheet(find_design(bakery, 12, blocks = 2), seed = 3)
  sheet$Rise <- seq(3, 5, length.out = 12)
  plan <- find_design(bakery, 18, blocks = 3, keep = sheet[12:1, 7:1])
  expect_identical(
    lapply(plan$design[1:12, ], as.character),
    lapply(sheet[12:1, names(plan$design)], as.character)
  )
  expect_identical(as.vector(table(plan$design$Block)), rep(6L, 3))
  expect_message(find_design(bakery, 18, keep = sheet), "blocks of `keep`")
  expect_refusal(
    find_design(bakery, 16, blocks = 4, keep = sheet), "argument",
    "2 blocks of up to 6 runs, which do not fit 4 blocks of 4"
  )
})

test_that("a file is kept with its blocks and their names", {
  sheet <- run_sheet(find_design(bakery, 12, blocks = 2), seed = 1)[-(2:3), ]
  sheet$Block <- c("Fri", "Mon")[sheet$Block]
  sheet$Rise <- c(NA, 1:9)
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(sheet, path, row.names = FALSE)
  for (keep in list(path, sheet)) {
    plan <- find_design(bakery, 18, blocks = 3, keep = keep)
    expect_identical(as.character(plan$design$Block[1:10]), sheet$Block)
    expect_identical(levels(plan$design$Block), c("Fri", "Mon", "3"))
  }
  expect_message(
    find_design(bakery, 12, blocks = 2, keep = sheet[-3]), "no block column"
  )
})

test_that("with nothing to add, the kept runs are the plan", {
  array <- example_designs("oa18")$F1
  plan <- find_design(rep(3, 7), 18, keep = array)
  expect_identical(plan$design, array)
  expect_true(plan$optimal)
  expect_match(plan$method, "kept runs")
})

test_that("runs that do not fit are refused", {
  done <- data.frame(Yeast = "dry", Heat = c(200, 220, 240), Flour = "rye")
  expect_refusal(
    find_design(bakery, 2, keep = done), "argument", "3 runs.*is the total"
  )
  expect_refusal(
    find_design(bakery, 9, keep = transform(done, Heat = 210)), "design",
    "`keep`.*\"210\".*declared levels are 240, 200, 220"
  )
  expect_refusal(
    find_design(c(2, 3, 3), 9, keep = done), "design", "list them in `levels`"
  )
  expect_refusal(
    find_design(bakery, 9, keep = done[1:2]), "argument",
    "no column for \"Flour\""
  )
  expect_refusal(
    find_design(c(2, 3), 9, keep = done), "argument",
    "3 factors, but `levels` has 2"
  )
  expect_refusal(
    find_design(
      bakery, 9, keep = done, exclude = ~ Heat > 220 & Flour == "rye"
    ),
    "argument", "forbids run 3 of `keep`"
  )
})
