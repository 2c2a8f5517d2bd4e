# Random plans, and what people do to their sheets.

pick <- function(choices) choices[[sample.int(length(choices), 1)]]

# The `plan`, with the arguments that state its model and layout for any table.
random_request <- function() {
  pool <- list(
    Heat = c(240, 200, 220), Time = c(1.125, 2.5), pH = c(6.5, 7, 7.5),
    Tin = c("steel", "glass"), `Oven rack` = c("top", "mid", "low"),
    Feed = c("-N", "+N"), Weeks = c("1-2", "3-4"), Variety = 1:4, Lid = 0:1
  )
  settings <- pool[sample(length(pool), sample(3, 1, prob = c(1, 2, 2)))]
  first <- names(settings)[[1]]
  layout <- pick(list(
    list(), list(blocks = 3), list(blocks = list(Day = 4)),
    list(blocks = list(Week = 2, Day = 2)),
    list(blocks = data.frame(Day = rep(c("Mon", "Tue"), c(10, 14)))),
    list(blocks = expand.grid(Row = 1:4, Col = 1:6)),
    list(blocks = list(Load = 8), hard = first, variance_ratio = 2.5)
  ))
  numbers <- names(Filter(is.numeric, settings))
  model <- pick(list(
    list(), list(model = ~.), list(quantitative = numbers),
    list(model = ~ quad(.), quantitative = numbers)
  ))
  plan <- tryCatch(
    do.call(plan_for, c(list(settings, 24, effort = 0.002), layout, model)),
    aberration_error_argument = function(error) NULL
  )
  if (is.null(plan)) {
    return(random_request())
  }
  blocks <- setdiff(names(plan$design), names(settings))
  list(
    plan = plan, settings = settings, blocks = blocks,
    quantitative = as.character(plan$quantitative),
    variance_ratio = layout$variance_ratio %||% 1
  )
}

random_response <- function(runs) {
  pick(list(
    round(stats::rnorm(runs, 50, 5), 1), stats::rnorm(runs),
    sample(9, runs, TRUE), sample(0:1, runs, TRUE), stats::rpois(runs, 2),
    sample(runs), rep(0, runs), sample(c(TRUE, FALSE), runs, TRUE)
  ))
}

# Each takes a filled sheet and the request. These leave the runs as they are.
tidy_edits <- list(
  sort = function(runs, request) runs[sample(nrow(runs)), ],
  date = function(runs, request) {
    cbind(Date = as.Date("2026-03-01") + seq_len(nrow(runs)) %/% 5, runs)
  },
  operator = function(runs, request) {
    runs$Operator <- rep_len(c("early shift", "late shift"), nrow(runs))
    runs
  },
  note = function(runs, request) {
    runs$Seen <- replace(character(nrow(runs)), sample(nrow(runs), 1), "door")
    runs
  },
  out_of_turn = function(runs, request) {
    rows <- sample(nrow(runs), 2)
    runs$Run[rows] <- runs$Run[rev(rows)]
    runs
  },
  reverse = function(runs, request) rev(runs),
  move = function(runs, request) runs[sample(length(runs))]
)

run_edits <- list(
  again = function(runs, request) {
    runs <- rbind(runs, runs[sample(nrow(runs), 1), ])
    runs$Run[[nrow(runs)]] <- nrow(runs)
    runs
  },
  empty = function(runs, request) {
    runs$Gloss[[sample(nrow(runs), 1)]] <- NA
    runs
  },
  lost = function(runs, request) {
    if (is.numeric(runs$Gloss)) {
      runs$Gloss[[sample(nrow(runs), 1)]] <- pick(c("lost", "<0.1"))
    }
    runs
  },
  missed = function(runs, request) {
    curved <- names(which(lengths(request$settings[request$quantitative]) > 2))
    for (name in utils::head(curved, 1)) {
      row <- sample(nrow(runs), 1)
      runs[[name]][[row]] <- mean(request$settings[[name]]) + 0.0625
    }
    runs
  }
)

edited <- function(runs, edits, request) {
  for (edit in edits) runs <- edit(runs, request)
  runs
}

# The runs that have a result, in a table that knows nothing else.
done_runs <- function(runs, request) {
  is_done <- !is.na(runs$Gloss) & !runs$Gloss %in% c("lost", "<0.1")
  names <- c(names(request$settings), request$blocks)
  columns <- lapply(as.list(runs)[names], `[`, is_done)
  for (name in names(request$settings)) {
    all <- union(request$settings[[name]], as.vector(columns[[name]]))
    columns[[name]] <- factor(columns[[name]], all)
  }
  data.frame(columns, check.names = FALSE)
}

# What a sheet must share with its plan.
judgement <- function(x, ...) {
  report <- quietly(assess_design(x, ...))
  list(
    factors = report$levels, quantitative = report$quantitative,
    blocks = report$blocks, gwlp = report$gwlp, D = report$D,
    verdict = report$verdict, strata = as.list(report$strata),
    power = as.list(quietly(design_power(x, ...)))[1:5]
  )
}

# The paths of a sheet's files, with the edited `runs` in them.
filled_files <- function(sheet, runs, folder) {
  paths <- file.path(folder, c("own.xlsx", "comma.csv", "semicolon.csv"))
  for (path in paths) write_run_sheet(sheet, path, "Gloss", overwrite = TRUE)
  book <- openxlsx::loadWorkbook(paths[[1]])
  openxlsx::writeData(book, 1, as.data.frame(runs))
  openxlsx::saveWorkbook(book, paths[[1]], overwrite = TRUE)
  # As a user has it, who reads the file and keeps its apostrophes.
  written <- utils::read.csv(paths[[2]], check.names = FALSE)
  for (name in names(Filter(is.character, written))) {
    runs[[name]] <- written[[name]][match(runs[[name]], sheet[[name]])]
  }
  names(runs) <- make.names(names(runs))
  utils::write.csv(runs, paths[[2]], row.names = FALSE, na = "")
  utils::write.csv2(runs, paths[[3]])
  paths
}

# By lm(), with fixed blocks.
ref_residual_df <- function(done, request) {
  for (name in request$quantitative) {
    done[[name]] <- as.numeric(as.character(done[[name]]))
  }
  terms <- attr(stats::terms(formula(request$plan)), "term.labels")
  terms <- sub("^1 [|] (.*)", "factor(\\1)", terms)
  stats::lm(stats::reformulate(terms, "seq_len(nrow(done))"), done)$df.residual
}

split_sheet <- function() {
  run_sheet(plan_for(
    bakery, 24, list(Load = 6),
    hard = "Heat", model = ~ . + Yeast:Heat, effort = 0.002
  ), 1)
}

# Writes a sheet, and saves it again as `edit()` leaves it.
filled_csv <- function(sheet, edit = identity, envir = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = envir), "sheet.csv")
  write_run_sheet(sheet, path, "Gloss")
  runs <- utils::read.csv(path)
  runs$Gloss <- stored_yield(nrow(runs))
  utils::write.csv(edit(runs), path, row.names = FALSE, na = "")
  path
}
