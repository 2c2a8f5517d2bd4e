select_for <- function(...) suppressMessages(select_runs(..., effort = 0.2))

# As ?select_runs codes them.
ref_candidate_columns <- function(table, model) {
  is_number <- vapply(table, is.numeric, NA)
  ref_columns(lapply(table, factor), model, names(table)[is_number])
}

# Greater is better.
ref_choice_merit <- function(columns, rows, criterion, blocks = list()) {
  own <- columns[rows, , drop = FALSE]
  weights <- ref_weights(length(rows), blocks)
  switch(criterion,
    D = ref_d(own, weights),
    A = ref_a(own, weights),
    I = 1 / ref_i(own, weights, crossprod(columns) / nrow(columns))
  )
}

small_table <- function(rows) {
  data.frame(
    x = round(stats::rnorm(rows), 3), z = sample(100, rows),
    G = sample(rep_len(c("a", "b", "c"), rows))
  )
}

test_that("the choice is the best of all, by each criterion", {
  skip_on_cran()
  withr::local_seed(1)
  for (criterion in c("D", "A", "I")) {
    for (model in c(~., ~ x * z + G, ~ x + I(x^2) + z)) {
      table <- small_table(10)
      columns <- ref_candidate_columns(table, model)
      merits <- apply(
        combn(10, 7), 2, ref_choice_merit,
        columns = columns, criterion = criterion
      )
      plan <- select_for(table, 7, model, criterion)
      sign <- if (criterion == "I") -1 else 1
      expect_equal(ref_choice_merit(columns, plan$rows, criterion), max(merits))
      expect_equal(plan$value^sign, max(merits))
      expect_gte(plan$value_bound^sign, max(merits))
      expect_equal(as.numeric(as.character(plan$design$x)), table$x[plan$rows])
    }
  }
})

test_that("it is the best of all in blocks, with repeats and kept rows", {
  skip_on_cran()
  withr::local_seed(2)
  blocks <- list(Day = rep(1:2, c(4, 2)))
  for (criterion in c("D", "A", "I")) {
    table <- small_table(6)[1:2]
    columns <- ref_candidate_columns(table, ~ x * z)
    merit <- function(rows) ref_choice_merit(columns, rows, criterion, blocks)
    plan <- select_for(
      table, 6, ~ x * z, criterion,
      replace = TRUE, keep = 3, blocks = data.frame(blocks)
    )
    best <- max(apply(ref_layouts(1:6, blocks$Day, 3), 2, merit))
    expect_identical(plan$rows[[1]], 3L)
    expect_equal(merit(plan$rows), best)
    expect_equal(plan$value^(if (criterion == "I") -1 else 1), best)
  }
})

test_that("no trade improves a choice from a long list", {
  skip_on_cran()
  withr::local_seed(3)
  table <- data.frame(x = stats::runif(1500), z = stats::rexp(1500))
  columns <- ref_candidate_columns(table, ~ x * z)
  for (criterion in c("D", "I")) {
    plan <- select_for(table, 5, ~ x * z, criterion)
    moments <- crossprod(columns) / 1500
    merit <- function(rows) {
      m <- crossprod(columns[rows, ])
      if (criterion == "D") det(m) else 1 / sum(solve(m) * moments)
    }
    trades <- expand.grid(run = 1:5, row = setdiff(1:1500, plan$rows))
    merits <- mapply(function(run, row) {
      merit(replace(plan$rows, run, row))
    }, trades$run, trades$row)
    expect_lte(max(merits), merit(plan$rows) * (1 + 1e-7))
  }
})

test_that("a rare candidate is found, and equal rows are used once each", {
  table <- data.frame(x = rep(1:3, 2000), G = "common")
  table$G[[4321]] <- "rare"
  plan <- select_for(table, 9)
  expect_true(4321 %in% plan$rows)
  expect_identical(anyDuplicated(plan$rows), 0L)
  expect_identical(tabulate(table$x[setdiff(plan$rows, 4321)]), c(4L, 0L, 4L))
  few <- data.frame(x = c(0, 1, 1, 0.5, 0.4))
  expect_setequal(select_for(few, 4)$rows, c(1:3, 5))
  repeated <- select_for(few, 6, replace = TRUE)$rows
  expect_equal(sort(few$x[repeated]), rep(0:1, each = 3))
})

test_that("aberration chooses among equally efficient rows", {
  cube <- expand.grid(rep(list(c("lo", "hi")), 5))
  plan <- select_runs(cube, 16)
  expect_equal(unname(gwlp(cube[plan$rows, ])), c(0, 0, 0, 0, 1))
  expect_true(plan$value_proved)
})

test_that("the choice depends on neither threads nor R's random numbers", {
  withr::local_seed(4)
  table <- data.frame(x = stats::runif(900), z = stats::runif(900))
  rows <- lapply(1:2, function(threads) {
    withr::local_options(aberration.threads = threads)
    select_for(table, 9, ~ quad(.))$rows
  })
  expect_identical(rows[[1]], rows[[2]])
})

test_that("names are carried, and rows with gaps are left out", {
  withr::local_seed(5)
  table <- cbind(Compound = sprintf("c%02d", 1:30), small_table(30), Lab = "x")
  table$x[c(2, 9)] <- NA
  expect_message(
    expect_message(plan <- select_runs(table, 8), "Compound, Lab"),
    "2 candidates"
  )
  expect_false(any(c(2, 9) %in% plan$rows))
  sheet <- run_sheet(plan, seed = 1)
  expect_equal(sheet$z, table$z[match(sheet$Compound, table$Compound)])
  cars <- run_sheet(select_for(mtcars, 5, ~ wt + hp), seed = 1)
  expect_equal(cars$mpg, mtcars[as.character(cars$Name), "mpg"])
})

test_that("a follow-up keeps the runs that are done, and chooses others", {
  withr::local_seed(6)
  table <- cbind(Compound = sprintf("c%02d", 1:30), small_table(30))
  sheet <- run_sheet(select_for(table, 6), seed = 1)
  sheet$Yield <- c(1, 4, NA, 2, 8, 5)
  plan <- select_for(table, 10, keep = sheet)
  expect_identical(table$Compound[plan$rows[1:5]], paste(sheet$Compound[-3]))
  expect_identical(anyDuplicated(plan$rows), 0L)

  outside <- data.frame(x = c(9, 0.25), z = c(50, 7), G = c("a", "d"))
  plan <- select_for(table, 9, keep = outside)
  expect_identical(is.na(plan$rows), 1:9 < 3)
  all <- rbind(outside, table[-1])
  expect_equal(plan$D, ref_choice_merit(
    ref_candidate_columns(all, ~.), c(1:2, plan$rows[-(1:2)] + 2), "D"
  ))
})

test_that("candidates that cannot serve get an error that says why", {
  skip_on_cran()
  table <- data.frame(x = 1:8, z = c(3, 1, 4, 1, 5, 9, 2, 6))
  refused <- function(code, text, kind = "argument") {
    expect_error(code, text, class = paste0("aberration_error_", kind))
  }
  refused(select_for(table, 9), "only 8 candidates")
  refused(select_for(table, 2), "at least 3 runs")
  refused(select_for(table, 4, ~ x + y), "y")
  refused(select_for(table, 4, keep = 9), "not the number")
  refused(select_for(table, 4, criterion = "gma"), "takes no model")
  refused(select_for(1:8, 4), "must be a table")
  refused(select_for(cbind(table, k = 1), 4, ~ x + k), "one value")
  refused(select_for(table, 2001, replace = TRUE), "2,000", "too_large")
  refused(
    select_for(data.frame(G = paste(rep(1:300, 2))), 400), "300 levels",
    "too_large"
  )
  refused(select_for(data.frame(w = c(1:8, 8, "n.d.")), 4), "but for .n.d.")
  refused(run_sheet(select_for(table, 4), center = 1), "need not be a run")
  table$sum <- table$x + table$z
  error <- refused(select_for(table, 5), "sum depends")
  expect_identical(all.vars(error$model), c("x", "z"))
})

test_that("a kept run is the candidate of its name, or keeps its own", {
  table <- data.frame(
    Name = paste0("c", 1:40), A = rep(0:3, 10) + 1 / 3, B = rep(0:1, each = 20)
  )
  first <- select_for(table, 4)
  sheet <- run_sheet(first, seed = 1)
  sheet$y <- 1:4
  rest <- select_for(table[-first$rows, ], 8, keep = sheet)
  expect_identical(rest$units$Name[1:4], sheet$Name)
  expect_identical(is.na(rest$rows), 1:8 < 5)
  rounded <- transform(table[c(17, 38), ], A = round(A, 2))
  named <- data.frame(table[-1], row.names = table$Name)
  for (plan in list(
    select_for(table, 6, keep = rounded),
    select_for(table, 6, keep = c("c17", "c38")),
    select_for(named, 6, keep = named[c(17, 38), ])
  )) {
    expect_identical(plan$rows[1:2], c(17L, 38L))
  }
})

test_that("a file's row numbers and codes are carried, not fitted", {
  withr::local_seed(7)
  table <- data.frame(
    Run = sprintf("%05d", 101:130), Index = 1:30, small_table(30)
  )
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(table, path)
  plan <- select_for(path, 8)
  expect_named(plan$design, c("x", "z", "G"))
  sheet <- run_sheet(plan, seed = 1)
  expect_identical(paste(sheet$Run.1), table$Run[sheet$Index])
})

test_that("a rounded mixture with an intercept gets a warning", {
  blends <- expand.grid(A = 0:6, B = 0:6, C = 0:6)
  blends <- round(blends[rowSums(blends) == 6, ] / 6, 3)
  expect_warning(select_for(blends, 8), "constant sum")
})
