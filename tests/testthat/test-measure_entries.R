# Partly replicated, with a factor on the blocks and one within them.
trial <- data.frame(
  Entry = paste0("e", 1000 + c(1:260, (1:140 * 37) %% 260 + 1)),
  Block = rep(1:20, 20), Row = (1:400 * 7) %% 11, x = round(sin(1:400), 1),
  Weight = cos(1:400), y = sin((1:400)^2)
)
trial$Block[261:400] <- (1:140 %/% 3) %% 20 + 1
trial$Water <- c(-1, 1)[1 + trial$Block %% 2]
entries <- unit_contrasts(260)[factor(trial$Entry), ]

# The same analysis with a column for each contrast of the entries.
both_analyses <- function(model, blocks, table = trial) {
  statement <- new_statement(model, blocks, c("x", "Weight")[
    c("x" %in% all.vars(model), "Weight" %in% blocks)
  ])
  absorbed <- dense <- suppressMessages(planned_analysis(table, statement))
  dense$model$entry <- NULL
  dense$columns <- analysis_columns(dense$model)
  dense$columns$covariates <- absorbed$columns$covariates
  list(absorbed, dense)
}

test_that("absorbed entries have the efficiency of their contrasts", {
  skip_on_cran()
  x <- cbind(1, entries)
  points <- x[1:260, ]
  expect_equal(criteria_of(trial, y ~ Entry), slow_criteria(x, NULL, points))
  fixed <- cbind(dummies(trial$Block), dummies(trial$Row), trial$Weight)
  expect_equal(
    criteria_of(trial, y ~ Entry, "Weight", c("Block", "Row", "Weight")),
    slow_criteria(x, fixed, points)
  )
  x <- cbind(x, trial$Water)
  points <- rbind(cbind(points, -1), cbind(points, 1))
  plots <- plot_variance(trial$Block)
  expect_equal(
    criteria_of(trial, y ~ Water + Entry + Error(Block)),
    slow_criteria(x, NULL, points, plots)
  )
  found <- slow_criteria(x, trial$Weight, points, plots)
  layout <- list(y ~ Entry + Water, blocks = ~ Block + Weight)
  expect_equal(rlang::exec(criteria_of, trial, !!!layout, "Weight"), found)
  variances <- suppressMessages(rlang::exec(
    prediction_variance, trial, !!!layout,
    quantitative = "Weight"
  ))
  expect_equal(mean(variances$variance), found$I)
})

test_that("absorbed entries have the tests and strata of their contrasts", {
  skip_on_cran()
  cases <- list(
    both_analyses(y ~ x + Entry, c("Block", "Row", "Weight")),
    both_analyses(y ~ Entry + x * Water, "Block"),
    both_analyses(y ~ Entry + x, "Block", trial[1:275, ])
  )
  for (both in cases) {
    tests <- lapply(both, term_tests)
    is_exact <- !tests[[1]]$is_random | tests[[1]]$term != "Entry"
    expect_equal(tests[[1]][c("df", "stratum")], tests[[2]][c("df", "stratum")])
    expect_equal(tests[[1]]$error_df[is_exact], tests[[2]]$error_df[is_exact])
    expect_equal(tests[[1]]$error_df, tests[[2]]$error_df, tolerance = 0.05)
    signals <- Map(term_signals, tests, both)
    expect_equal(signals[[1]], signals[[2]])
    rows <- lapply(both, function(own) {
      strata_rows(strata_columns(own), own$strata)
    })
    expect_equal(rows[[1]], rows[[2]])
  }
})

test_that("a trial is reported and fitted, and word counts refuse it", {
  skip_on_cran()
  model <- y ~ Entry + Error(Block)
  slow <- lm(y ~ factor(Block) + Entry, trial)
  report <- assess_design(trial, model = model)
  expect_match(report$verdict, paste(slow$df.residual, "residual df"))
  expect_output(print(report), "word counts and the aliasing are left out")
  fit <- fit_experiment(trial, model = model)
  expect_equal(predict(fit, trial), predict(slow, trial))
  write <- function(x) write_designs(x, tempfile(fileext = ".csv"))
  for (measure in list(gwlp, term_counts, effect_aliases, lost_runs, write)) {
    expect_refusal(measure(trial["Entry"]), "too_large", "260 levels")
  }
})
