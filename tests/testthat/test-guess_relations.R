# The names here mean nothing to the guess, so only the relations can tell.
role_of <- function(table, column) {
  left_out <- quietly(assess_design(table))$left_out
  left_out$role[left_out$column == column]
}

trial <- function() {
  plots <- expand.grid(
    Prune = c("hard", "light"), Feed = c("yes", "no", "twice"), Block = 1:4
  )
  withr::with_seed(3, plots[order(plots$Block, stats::runif(24)), ])
}

test_that("nesting and row numbers agree with their definitions", {
  withr::local_seed(5)
  columns <- lapply(rep(c(2, 3, 6, 9), 5), sample, size = 9, replace = TRUE)
  expected <- outer(1:20, 1:20, Vectorize(function(i, j) {
    all(rowSums(table(columns[[i]], columns[[j]]) > 0) == 1)
  }))
  expect_identical(cpp_nesting(columns), expected)
  columns <- list(
    sample(500, 300, TRUE), c(NA, "a", "b")[1:300 %% 3 + 1], 1:300 %% 2
  )
  keys <- do.call(paste, columns)
  expect_identical(row_ids(columns), match(keys, unique(keys)))
})

test_that("a copy in codes goes, and two aliased factors stay", {
  skip_on_cran()
  natural <- stats::setNames(10 * twice_cube + 50, c("Soak", "Heat", "Brine"))
  expect_identical(factors_of(cbind(twice_cube, natural)), names(natural))
  expect_match(
    said(gwlp(measured(cbind(natural, Fan = natural$Heat / 4)))),
    "perhaps .* Fan \\(copy of Heat\\)"
  )
  expect_length(factors_of(measured(cbind(twice_cube, D = twice_cube$A))), 4)
  tangled <- expand.grid(Heat = c(150, 160, 170, 180), Time = c(10, 20))
  expect_length(factors_of(measured(cbind(tangled, Fan = c(2, 4, 1, 3)))), 3)
  expect_length(factors_of(measured(cbind(tangled, Fan = 1:4))), 2)
  expect_identical(
    role_of(measured(transform(twice_cube, AB = A * B)), "AB"), "model term"
  )
  expect_length(factors_of(measured(transform(twice_cube, D = A * B))), 4)
})

test_that("a number for each combination is a label, or else a whole plot", {
  table <- measured(cbind(Qux = 1:8, twice_cube))
  expect_identical(role_of(table, "Qux"), "treatment label")
  expect_match(said(gwlp(table[1:4])), "perhaps .* Qux \\(treatment label\\)")
  plots <- transform(trial(), Qux = as.integer(interaction(Block, Prune)))
  expect_equal(assess_design(measured(plots))$blocks, c(Block = 4, Qux = 8))
  # Numbered anew in each block, and at random.
  plots$Qux <- 1 + (plots$Prune == c(
    "hard", "light", "hard", "hard"
  )[plots$Block])
  expect_equal(
    assess_design(measured(plots))$blocks, c(Block = 4, `Block:Qux` = 8)
  )
})

test_that("a unit lies within its treatment, and a variety within its family", {
  pens <- expand.grid(Week = c(10, 20, 30), Qux = 1:8)
  pens$Feed <- c("hay", "oats")[pens$Qux %% 2 + 1]
  expect_identical(role_of(measured(pens), "Qux"), "block")
  expect_identical(factors_of(pens), names(pens))
  names(pens)[[1]] <- "Block"
  expect_identical(factors_of(measured(pens)), c("Qux", "Feed"))
})

test_that("positions name each run once, and follow no factor", {
  skip_on_cran()
  expect_identical(
    role_of(measured(cbind(trial(), Qux = 1:6)), "Qux"), "position"
  )
  field <- cbind(trial(), Qux = 1:3, Zed = rep(1:8, each = 3))
  expect_identical(factors_of(measured(field)), c("Prune", "Feed"))
  unsorted <- measured(cbind(trial(), Qux = c(1:6, 1:6, 1:6, 6:1)))
  expect_match(said(gwlp(unsorted)), "perhaps .* Qux \\(position\\)")
  # A third factor names each run once with the others too.
  full <- measured(expand.grid(Qux = 1:3, Zed = 1:4, Feed = c("a", "b")))
  expect_length(factors_of(full), 3)
})

test_that("a numbered column that only replicates is a block, or in doubt", {
  plots <- measured(expand.grid(Glue = c("hide", "white"), Qux = 1:8))
  expect_identical(role_of(plots, "Qux"), "block")
  expect_identical(
    factors_of(plots, levels = list(Qux = 1:8)), c("Glue", "Qux")
  )
  expect_match(said(gwlp(plots[1:6, ])), "perhaps .* Qux \\(block\\)")
  for (name in c("bloco", "Wiederholung", "Resin batch", "\u533a\u7ec4")) {
    names(plots)[[2]] <- name
    expect_identical(role_of(plots[1:6, ], name), "block")
  }
})

test_that("a column that marks the centre runs is no factor", {
  kinds <- rep(c("cube", "star", "middle"), c(8, 6, 6))
  table <- cbind(Qux = kinds, composite())
  expect_identical(dim(quietly(as_coded_design(table))), c(20L, 3L))
  expect_gwlp(table[kinds != "star", ], c(0, 0, 0))
})

test_that("a survey is known by its counting and its choices", {
  withr::local_seed(8)
  survey <- data.frame(
    Qux = rep(1:4, each = 12), Zed = rep(1:4, each = 3), Wug = 1:3,
    Tent = sample(3, 48, TRUE), Price = sample(c(90, 140), 48, TRUE),
    Blip = c(replicate(16, sample(c(1, 0, 0))))
  )
  expect_identical(factors_of(survey), c("Tent", "Price"))
  expect_match(said(gwlp(survey[-6])), "Qux, Zed, Wug \\(choice index\\)")
  survey$Blip <- c("nein", "ja")[survey$Blip + 1]
  expect_identical(factors_of(survey[-3]), c("Tent", "Price"))
  expect_match(
    said(gwlp(survey[sample(48, 47), ])), "Qux, Zed, Wug, Blip \\(cho"
  )
})

test_that("unevenness alone takes no column, with or without a response", {
  skip_on_cran()
  withr::local_seed(9)
  for (trial in thinned(1:40, 4)) {
    levels <- sample(c(2, 3, 4, 5, 7, 9), 4, TRUE)
    table <- as.data.frame(random_codes(100, levels) * sample(c(1, 10), 1))
    expect_identical(factors_of(table), names(table))
    expect_identical(factors_of(measured(table)), names(table))
  }
})

test_that("no relation takes a column from a file of write_designs()", {
  skip_on_cran()
  for (table in list(
    cbind(Qux = 1:8, twice_cube),
    cbind(trial()[-3], row = 1:6, col = rep(1:4, each = 6)),
    cbind(twice_cube, stats::setNames(10 * twice_cube + 50, c("D", "E", "F"))),
    cbind(kind = rep(c("cube", "middle"), c(8, 6)), composite()[-(9:14), ])
  )) {
    # Format 1 marked none of these names.
    expect_identical(dim(quietly(read_design(as_file(table)))), dim(table))
    path <- withr::local_tempfile(fileext = ".csv")
    write_designs(
      quietly(as_coded_design(table, names(table), center = TRUE)), path
    )
    expect_identical(dim(quietly(read_design(path))), dim(table))
  }
})

test_that("a reason for a block holds for each of its groups", {
  reason <- function(table) {
    left_out <- quietly(assess_design(measured(table)))$left_out
    left_out$reason[left_out$column == "Rep"]
  }
  cubes <- rbind(twice_cube, twice_cube)
  expect_match(
    reason(cbind(cubes, Rep = rep(1:4, each = 8))), "same runs of A, B, C"
  )
  expect_match(
    reason(cbind(cubes, Rep = rep(1:8, each = 4))), "one level of C$"
  )
  expect_match(reason(cbind(cubes, Rep = rep(1:4, each = 8))[-1, ]), "^marks")
})

test_that("uneven doses are settings, by their name or by their replicates", {
  doses <- rep(c(0, 0.6, 1.9, 5.6, 17, 50, 150, 450), c(8, 2, 2, 2, 2, 2, 1, 1))
  table <- measured(data.frame(Herb = gl(2, 1, 20), Dose = doses))
  expect_identical(factors_of(table), c("Herb", "Dose"))
  table <- data.frame(
    Herb = gl(2, 1, 20), Qux = doses, Rep = rep(1:2, each = 20)
  )
  expect_identical(factors_of(measured(table)), c("Herb", "Qux"))
})
