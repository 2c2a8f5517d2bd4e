test_that("eight more runs take FrF2(8, 7) to resolution IV", {
  skip_on_cran()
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
    find_design(bakery, 20, blocks = 5, keep = sheet), "argument",
    "2 blocks of up to 6 runs, which do not fit 5 blocks of 4"
  )
})

test_that("a file is kept with its blocks and their names", {
  sheet <- run_sheet(find_design(bakery, 12, blocks = 2), seed = 1)[-(2:3), ]
  sheet$Block <- c("Fri", "Mon")[sheet$Block]
  sheet$Rise <- 1:10 / 2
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
  skip_on_cran()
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

test_that("a cell that is exactly a setting is that setting", {
  skip_on_cran()
  withr::local_seed(61)
  for (trial in thinned(1:40, 3)) {
    settings <- awkward_settings()
    sheet <- awkward_sheet(settings)
    # Some runs only, so that settings are missing.
    sheet <- sheet[seq_len(sample(2:nrow(sheet), 1)), ]
    path <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(sheet, path, row.names = trial %% 2 == 0)
    expect_silent(kept <- kept_runs(path, settings, settings))
    expect_identical(
      unname(Map(function(own, j) own[kept$cells[, j] + 1], settings, 1:3)),
      unname(lapply(sheet[names(settings)], as_labels))
    )
  }
})

test_that("awkward settings come back, with or without the factors' names", {
  settings <- list(
    Code = c("01", "1", "1.0"), Case = c("a", "A"), Region = c("NA", "EU"),
    Size = c("1,5", "1,000")
  )
  sheet <- run_sheet(find_design(settings, 12), seed = 1)
  path <- as_file(sheet)
  for (levels in list(settings, unname(settings))) {
    plan <- find_design(levels, 24, keep = path, effort = 0.01)
    expect_equal(plan$design[1:12, ], sheet[-(1:2)], ignore_attr = TRUE)
    expect_identical(unname(lapply(plan$design, levels)), unname(settings))
  }
  expect_warning(
    kept_runs(utils::read.csv(path)["Code"], settings[1], settings[1]),
    "any \"01\" and \"1.0\" count as \"1\""
  )
  expect_match(
    said(read_design(path, "Code", c(Code = 2))), "\"01\" as \"1\""
  )
})

test_that("other spellings of a setting are read as it, unless it has twins", {
  lines <- c("Run,TIN,Dose", "1,Steel,0.50", "2,glass ,'1", "3,Steel,1.0")
  settings <- list(Tin = c("steel", "glass"), Dose = c(0.5, 1))
  expect_match(
    said(design <- read_design(file_with(lines), levels = settings)),
    "read \"Steel\" as \"steel\""
  )
  expect_identical(codes_of(design), cbind(c(0L, 1L, 0L), c(0L, 1L, 1L)))
  settings$Tin <- c("steel", "STEEL", "glass")
  expect_refusal(
    read_design(file_with(lines), levels = settings), "design",
    "\"Steel\" in line 2"
  )
})

test_that("runs that are all in one block stay in it", {
  skip_on_cran()
  done <- run_sheet(find_design(bakery, 6), seed = 1)
  for (block in list(1, 2, "Mon", factor("Mon", c("Sun", "Mon")))) {
    for (name in thinned(c("Block", "block", "BlockID"), 2)) {
      sheet <- cbind(done, stats::setNames(data.frame(block), name))
      for (keep in list(sheet, as_file(sheet))) {
        expect_silent(plan <- find_design(bakery, 18, 3, keep = keep))
        expect_identical(
          as.character(plan$design$Block[1:6]), rep(as.character(block), 6)
        )
        expect_refusal(
          find_design(bakery, 16, 4, keep = keep), "argument",
          "1 block of up to 6 runs"
        )
      }
    }
  }
})

test_that("new blocks are numbered on from the kept ones", {
  done <- data.frame(A = 0:1, B = c(0, 0, 1, 1), Block = 3)
  plan <- find_design(c(A = 2, B = 2), 12, blocks = 3, keep = done)
  expect_identical(levels(plan$design$Block), c("3", "4", "5"))
})

test_that("the blocks of a written plan or a matrix are kept", {
  first <- find_design(c(A = 2, B = 2), 8, blocks = 2)$design[c(5, 1, 8, 2), ]
  path <- withr::local_tempfile(fileext = ".csv")
  write_designs(first, path)
  cells <- sapply(first, function(column) as.numeric(as.character(column)))
  for (keep in list(path, cells)) {
    plan <- find_design(c(A = 2, B = 2), 8, blocks = 2, keep = keep)
    expect_identical(plan$design$Block[1:4], first$Block)
  }
})

test_that("the hints on kept runs lead to the plan that was meant", {
  ends <- list(A = c(40, 60), B = c(1, 3))
  first <- run_sheet(find_design(ends, 4, quantitative = TRUE), 1, center = 2)
  first$Yield <- 1:6
  expect_match(
    said(find_design(ends, 8, keep = first, quantitative = TRUE)),
    "centre runs do not count.*continuous"
  )
  ranges <- lapply(ends, function(own) continuous(own[[1]], own[[2]]))
  expect_match(
    said(find_design(ranges, 10, blocks = 2, keep = first)),
    "first block has 6 runs"
  )
  stages <- data.frame(Stage = rep(1:2, c(6, 4)))
  expect_silent(plan <- find_design(ranges, blocks = stages, keep = first))
  expect_identical(which(plan$design$Stage == 1), seq_len(plan$kept))
})
