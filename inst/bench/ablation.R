# What each source of drafts and each local search is worth, and how far the
# search's work can be shared among cores.

# timed_plan(), with the `account` of its search.
probed_plan <- function(arguments, left_out = NULL) {
  probe <- aberration:::search_probe
  probe$left_out <- left_out
  on.exit(probe$left_out <- NULL)
  c(do.call(timed_plan, arguments), list(account = probe$account))
}

# The arguments of requests for the rarer methods, and then of all records.
ablation_requests <- function(folder) {
  size <- function(runs, text, ...) list(parse_levels(text), runs, ...)
  records <- read_records(folder)
  models <- c(
    read_requests(folder, "models.csv"), read_requests(folder, "layouts.csv")
  )
  done <- timed_plan(rep(2, 20), 32, effort = 0.1)$plan
  model <- function(text) stats::as.formula(text, globalenv())
  others <- list(
    size(96, "2^20", keep = done), size(72, "2^12 3^12 12"),
    size(64, "2^5 4^17 8"), size(64, "2^8 4^9 8^4"), size(22, "2^42"),
    size(160, "2^38 4"), size(96, "2^22 4"), size(512, "2^23", regular = TRUE),
    size(30, "5 6", 10), size(42, "6 7", 14), size(600, "2^8", 300),
    size(70, "23", list(Block = 14)), size(36, "2^2 3^2", list(Block = 6)),
    size(72, "2^3 3^2", list(Block = 6)),
    size(20, "2^9", model = model("~ X1 * X2 + X3")),
    size(64, "2^6", list(Block = 16), model = model("~ .^2")),
    size(48, "3^5", 12, hard = paste0("X", 1:3), model = model("~ quad(.)")),
    size(100, "3^7", 25, hard = paste0("X", 1:4), model = model("~ quad(.)"))
  )
  names(others) <- vapply(others, function(own) {
    paste(own[[2]], "x", show_levels(own[[1]]))
  }, "")
  c(
    others,
    stats::setNames(
      Map(size, records$runs, records$levels),
      paste(records$runs, "x", records$levels)
    ),
    stats::setNames(lapply(models, request_arguments), lapply(models, with, {
      paste0(runs, " x ", levels, ", ", kind)
    }))
  )
}

# 1 if `ours` is worse, and -1 if it is better, in the order that plans go by.
plan_order <- function(ours, theirs) {
  aims <- function(plan) {
    c(if (!is.null(plan$model)) -plan$D, plan$gwlp, plan$block_words, -plan$D)
  }
  first <- first_difference(aims(ours), aims(theirs))
  if (first == 0) versus_plan(ours, theirs)[["tables"]] else first
}

# A method can only be missed where it led to the plan. Those requests are
# planned again without it, in their order, until `enough` have got worse.
ablation_row <- function(method, requests, plans, enough = 2, most = 12) {
  credited <- which(vapply(plans, function(own) {
    method %in% own$account$credited
  }, NA))
  signs <- numeric()
  for (i in utils::head(credited, most)) {
    without <- probed_plan(requests[[i]], method)$plan
    signs <- c(signs, plan_order(without, plans[[i]]$plan))
    names(signs)[[length(signs)]] <- names(requests)[[i]]
    if (sum(signs > 0) == enough) break
  }
  c(
    method = method, `led to the plan` = length(credited),
    `planned without` = length(signs), better = sum(signs < 0),
    worse = sum(signs > 0),
    `requests that get worse` = paste(names(which(signs > 0)), collapse = "; ")
  )
}

chain_row <- function(case, plans) {
  ratios <- vapply(Filter(function(own) own$seconds > 2, plans), function(own) {
    own$account$work / own$account$chain
  }, 1)
  c(
    case = case, `over 2 s` = length(ratios), `25 or more` = sum(ratios >= 25),
    median = show_ratio(stats::median(ratios)), least = show_ratio(min(ratios))
  )
}

ablation <- function(folder) {
  requests <- ablation_requests(folder)
  plans <- lapply(requests, probed_plan)
  show_table("Work over its longest chain", list(chain_row("all", plans)))
  tried <- lapply(plans, function(own) own$account$tried)
  methods <- sort(unique(unlist(tried)))
  show_table("Ablation", lapply(methods, ablation_row, requests, plans))
}
