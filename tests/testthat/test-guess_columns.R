test_that("run labels and responses never pass for factors", {
  plan <- expand.grid(A = 1:2, B = 1:2)
  for (name in c("Trial", "Run #", "X", "Standard Order")) {
    labelled <- cbind(stats::setNames(data.frame(1:4), name), plan)
    expect_named(quietly(as_coded_design(labelled)), c("A", "B"))
  }
  expect_match(said(gwlp(cbind(plan, Lot = 1:4))), "Lot \\(run label\\)")
  scores <- cbind(rbind(plan, plan), Cracks = c(0, 3, 1, 7, 2, 5, 3, 9))
  expect_match(said(gwlp(scores)), "Cracks \\(response\\)")
  expect_length(as_coded_design(expand.grid(1:8, 1:2)[-1, ]), 2)
  expect_match(said(gwlp(cbind(plan, Freq = c(2, 2, 2, 3)))), "xtabs")
})

test_that("each tool's mark of a centre run is known", {
  plan <- rbind(expand.grid(A = c(-1, 1), B = c(-1, 1)), 0)
  marks <- list(
    "Center Pt" = c(1, 1, 1, 1, 0), Pattern = c("--", "+-", "-+", "++", "00"),
    "Space Type" = c(rep("Factorial", 4), "Center")
  )
  for (name in names(marks)) expect_gwlp(cbind(plan, marks[name]), c(0, 0))
})

test_that("DoE.base's exports give what their objects give", {
  skip_on_cran()
  quietly(skip_if_not_installed("FrF2"))
  withr::local_seed(36)
  folder <- withr::local_tempdir()
  # export.design() looks its argument up by this name.
  for (design in list(
    FrF2::FrF2(16, 4, blocks = 2, ncenter = 2),
    FrF2::pb(12, factor.names = LETTERS[1:7])
  )) {
    DoE.base::export.design(
      design,
      filename = "plan", path = folder, type = "csv", replace = TRUE
    )
    read <- quietly(read_design(file.path(folder, "plan.csv")))
    expect_identical(read, quietly(as_coded_design(design)))
  }
})

test_that("each experiment's file gives its factors, or says how to get them", {
  skip_on_cran()
  need("readxl")
  expected <- utils::read.csv(experiment_file("expected.csv"))
  for (row in split(expected, expected$file)) {
    path <- experiment_file(row$file)
    messages <- capture_messages(x <- read_design(path))
    if (any(grepl("If so", messages))) {
      expect_match(row$note, "as it stands")
      x <- eval(str2lang(sub(".*use:", "", messages[[1]])))
    } else if (any(grepl("not normalised", messages))) {
      x <- eval(
        str2lang(regmatches(messages, regexpr("as.matrix.*", messages)))
      )
    }
    expect_identical(colnames(x), strsplit(row$factors, "|", TRUE)[[1]])
    expect_identical(nrow(x), row$runs)
    orders <- seq_len(min(4, ncol(x)))
    expect_equal(
      gwlp(x)[orders], unlist(row[c("A1", "A2", "A3", "A4")])[orders],
      tolerance = 1e-12
    )
  }
})

test_that("R's own experiments need no argument", {
  expect_identical(factors_of(npk), c("N", "P", "K"))
  expect_identical(factors_of(warpbreaks), c("wool", "tension"))
  expect_identical(factors_of(ToothGrowth), c("supp", "dose"))
})

ties <- c(3, 4, 4, 5, 2, 3, 5, 5, 3, 4, 2, 4, 2, 4, 4, 4)

test_that("responses go by name, by type or by their values", {
  skip_on_cran()
  with_column <- function(name, column, table = twice_cube) {
    table[[name]] <- column
    factors_of(table)
  }
  abc <- c("A", "B", "C")
  for (name in c(
    "y", "Y1", "Response2", "RESULT", "Yield (%)", "taste_score", "S/N",
    "SNRA1", "Mean"
  )) {
    expect_identical(with_column(name, ties), abc)
    expect_identical(with_column(name, replace(ties, 3, NA)), abc)
  }
  expect_identical(with_column("Result", ifelse(ties > 4, "fail", "ok")), abc)
  expect_identical(with_column("Gloss", replace(sqrt(1:16), 2:3, NA)), abc)
  expect_identical(with_column("Gloss", c(4.2, 3.9, rep(NA, 14))), abc)
  typed <- as.data.frame(lapply(twice_cube, factor))
  expect_identical(with_column("Gloss", ties, typed), abc)
  expect_match(said(gwlp(cbind(twice_cube, Gloss = ties))), "perhaps.*Gloss")
})

test_that("factors that merely look suspicious stay", {
  skip_on_cran()
  stays <- function(table) {
    expect_identical(factors_of(table), names(table))
    numbered <- as_file(cbind(Run = seq_len(nrow(table)), table))
    expect_named(quietly(read_design(numbered)), names(table))
  }
  grid <- expand.grid(x = 1:3, y = c(5, 10, 20), Rating = 1:4, Task = 1:2)
  expect_silent(as_coded_design(grid))
  stays(grid)
  stays(grid[-c(1, 17, 40), ])
  stays(expand.grid(A = 1:2, Score = c(1, 1, 1, 2, 3)))
  stays(expand.grid(Version = 1:2, Task = 1:3, Concept = 1:2, Cup = 1:2))
  stays(expand.grid(Cup = 1:2, Concept = 1:2, Task = 1:3, Version = 1:2))
  stays(expand.grid(rep = c(8, 12), WP = 1:2, Status = 0:1, trt = 1:4))
  stays(cbind(twice_cube, Copy = twice_cube$A, Rep = 1:2))
  stays(expand.grid(Dye1 = 0:1, Dye2 = 0:1, Lid1 = 0:1, Lid2 = 0:1))
  star <- rbind(expand.grid(c(-1, 1), c(-1, 1)), c(1.4, 0), c(-1.4, 0))
  star <- rbind(star, rev(star[5:6, ]) |> stats::setNames(names(star)), 0)
  stays(data.frame(Heat = 200 + 10 * star[[1]], y = star[[2]]))
  typed <- as.data.frame(lapply(twice_cube, factor))
  stays(cbind(typed, Speed = rep(c(10, 20), c(3, 13))))
  stays(cbind(typed, Dose = rep(c(1, 2, 5, 10), each = 4))[-(1:2), ])
  stays(cbind(typed, Dose = rep(c(0, 1, 10, 100), c(6, 2, 4, 4))))
  stays(cbind(typed, Price = rep(c(1.99, 2.49, 2.99, 3.49), c(2, 7, 3, 4))))
  stays(cbind(typed[-(1:3), ], Size = ties[-(1:3)]))
  stays(cbind(twice_cube, CreditScore = rep(c(600, 700, 800), c(2, 3, 11))))
  stays(cbind(twice_cube, DefectType = rep(c("pit", "dent"), c(3, 13))))
  stays(expand.grid(A = 1:2, Status = 0:2, Card = c("visa", "amex")))
  square <- expand.grid(Concept = 1:3, Task = 1:3)
  stays(cbind(square, Z = rowSums(square) %% 3))
  expect_length(factors_of(as.matrix(cbind(twice_cube, y = ties))), 4)
})

test_that("a hint alone takes no column of a plain file", {
  table <- cbind(twice_cube, Score = ties)
  expect_identical(factors_of(table), c("A", "B", "C"))
  expect_length(quietly(read_design(as_file(table))), 4)
  expect_length(quietly(read_design(as_file(cbind(table, Run = 1:16)))), 3)
  expect_length(quietly(read_design(as_file(cbind(table, Z = sqrt(1:16))))), 3)
})

test_that("blocks and labels are known by name and values", {
  labels <- c("(1)", "a", "b", "ab", "c", "ac", "bc", "abc")
  for (extra in list(
    list(Replicate = rep(c("I", "II"), each = 8)), list(blockID = rep(1:4, 4)),
    list(`Whole Plots` = rep(1:4, each = 4))
  )) {
    table <- cbind(twice_cube, trt = labels, Observations = 1:16, extra)
    expect_identical(factors_of(table), c("A", "B", "C"))
    expect_identical(factors_of(table, blocks = TRUE)[[4]], names(extra))
  }
})

test_that("cbcTools' numbering, SPSS's codes and dummies are layouts", {
  survey <- cbind(
    profileID = 1:8, respID = rep(1:2, each = 8), qID = rep(1:4, each = 2),
    altID = 1:2, obsID = rep(1:8, each = 2), twice_cube, choice = 0:1
  )
  expect_identical(factors_of(survey), c("A", "B", "C"))
  cards <- cbind(
    twice_cube[1:11, ], STATUS_ = rep(0:2, c(8, 2, 1)), CARD_ = 1:11
  )
  expect_gwlp(cards, c(0, 0, 0))
  expect_gwlp(quietly(as_coded_design(cards, ~ A + B)), c(0, 0))
  cards$STATUS_ <- rep(c("Entwurf", "Pruefung"), c(8, 3))
  expect_gwlp(cards, c(0, 0, 0))
  plan <- expand.grid(
    Lid = c("cork", "tin", "wax"), Dye = c("red", "teal", "x")
  )
  for (model in c(~ Lid + Dye, ~ Lid + Dye - 1)) {
    dummies <- as.data.frame(stats::model.matrix(model, plan))
    expect_identical(factors_of(dummies), names(plan))
    expect_gwlp(dummies, c(0, 0))
  }
  lone <- data.frame(
    Lid_cork = c(0, 1, 0), Lid_wax = c(0, 0, 1), Heat = 1:6 > 3
  )
  expect_match(said(gwlp(lone)), "dummy coding.*c\\(\"Lid\", \"Heat\"\\)")
  expect_gwlp(as_coded_design(lone, c("Lid", "Heat")), c(0, 0))
})

test_that("a Hadamard matrix loses its constant, or gets a message", {
  signs <- cbind(1, 2 * paley(11) - 1)
  expect_identical(quietly(gwlp(signs)), gwlp(paley(11)))
  signs[2:3, ] <- -signs[2:3, ]
  expect_message(gwlp(signs), "not normalised")
  expect_printed(quietly(assess_design(signs)), "not normalised")
})

test_that("an error lists every doubtful column, and ends in a call", {
  `the runs` <- cbind( # nolint: object_name_linter.
    twice_cube[1:8, 1:2],
    `Oven heat {C}` = 1:2, Dose = c(1, 1, 2, 2, 5, 5, 10, 50),
    Gap = c(1, NA, 1, 2, 2, 1, 2, 1)
  )[c(1, 4, 2, 5, 3)]
  withr::local_options(cli.condition_width = 30)
  error <- expect_error(gwlp(`the runs`, 2), class = "aberration_error_design")
  text <- conditionMessage(error)
  expect_match(text, "Dose.*Gap")
  call <- regmatches(text, regexpr("gwlp\\(.*", text))
  expect_equal(unname(eval(str2lang(call))), c(0, 1))
})

test_that("what only half fits a kind is kept, and named", {
  survey <- cbind(
    Version = rep(1:2, each = 8), Task = rep(1:4, each = 2), Concept = 1:2,
    twice_cube
  )
  from_zero <- transform(survey, Version = Version - 1)
  expect_identical(factors_of(from_zero), c("A", "B", "C"))
  expect_length(factors_of(survey, levels = list(Task = 1:4)), 4)
  for (table in list(
    survey[c(2:16, 1), ], survey[-1],
    transform(survey, Concept = paste0("alt", Concept)),
    data.frame(survey[1], Choice.Set = rep(1:8, each = 2), twice_cube)
  )) {
    expect_match(said(gwlp(table)), "choice index.*c\\(\"A\", \"B\", \"C\"\\)")
  }
  expect_match(
    said(gwlp(cbind(Gloss = ties, twice_cube, Feel = rev(ties)))),
    "perhaps.*Gloss.*Feel"
  )
  cards <- as_file(cbind(twice_cube[1:10, ], STATUS_ = rep(0:1, c(8, 2))))
  expect_identical(dim(quietly(read_design(cards))), c(10L, 4L))
  expect_gwlp(quietly(read_design(cards, LETTERS[1:3])), c(0, 0, 0))
})

test_that("odd tables are no trouble for the guess", {
  expect_refusal(gwlp(npk[0, ]), "design", "no runs")
  wide <- cbind(twice_cube[1:4, 1:2], Lot = c(-2e9L, 0L, 5L, 2e9L))
  expect_no_warning(factors_of(wide))
  merged <- cbind(Block = c(1, NA, NA, NA, 2, NA, NA, NA), twice_cube[1:8, ])
  expect_match(said(gwlp(merged)), "Confounded with Block: C.", fixed = TRUE)
})
