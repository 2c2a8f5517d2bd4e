# What each source of drafts and each local search is worth, and how far the
# search's work can be shared among cores.

# timed_plan(), with the `account` of its search.
probed_plan <- function(arguments, left_out = NULL) {
  probe <- aberration:::search_probe
  probe$left_out <- left_out
  on.exit(probe$left_out <- NULL)
  c(do.call(timed_plan, arguments), list(account = probe$account))
}

# Names each list of arguments by its size, and by its kind if it has one.
named_requests <- function(requests, kinds = "") {
  sizes <- vapply(requests, function(own) {
    show_size(own[[2]], if (is.list(own[[1]])) lengths(own[[1]]) else own[[1]])
  }, "")
  stats::setNames(requests, paste0(sizes, ifelse(kinds == "", "", ", "), kinds))
}

# The arguments of requests that were chosen for the rarer methods.
rare_requests <- function() {
  size <- function(runs, text, ...) list(parse_levels(text), runs, ...)
  design <- function(...) do.call(timed_plan, size(...))$plan
  model <- function(text) stats::as.formula(text, globalenv())
  weakest <- function(...) size(..., criterion = "resolution")
  plain <- Map(
    size, c(72, 64, 64, 22, 160, 96, 54, 90, 730, 144, 12, 25),
    c(
      "2^12 3^12 12", "2^5 4^17 8", "2^8 4^9 8^4", "2^42", "2^38 4", "2^22 4",
      "3^14", "3^20", "3^6", "2^25", "2^66", "5^12"
    )
  )
  requests <- c(plain, list(
    `after 32 runs` =
      size(96, "2^20", keep = design(32, "2^20", effort = 0.1)),
    regular = size(512, "2^23", regular = TRUE),
    regular = size(512, "2^80", regular = TRUE),
    resolution = weakest(112, "2^40"), resolution = weakest(81, "3^20"),
    resolution = weakest(15, "3^20"),
    blocks = size(30, "5 6", 10), blocks = size(42, "6 7", 14),
    blocks = size(600, "2^8", 300), blocks = size(70, "23", list(Block = 14)),
    blocks = size(36, "2^2 3^2", list(Block = 6)),
    blocks = size(72, "2^3 3^2", list(Block = 6)),
    replicates = size(968, "121", list(Rep = 8, Block = 11)),
    screening = list(
      unit_ranges(6), 47, model = model("~ quad(.)"), resolution = 4
    ),
    ranges = list(unit_ranges(7), 38, model = model("~ quad(.)")),
    saturated = size(38, "2^37", model = model("~ .")),
    `named pairs` = size(26, "2^12", model = model("~ (X1 + X2 + X3 + X4)^2")),
    `blocked model` = size(64, "2^6", list(Block = 16), model = model("~ .^2")),
    `blocked model` =
      size(729, "3^6", list(Block = 27), model = model("~ .^2")),
    `split plot` =
      size(48, "3^5", 12, hard = paste0("X", 1:3), model = model("~ quad(.)")),
    `split plot` =
      size(100, "3^7", 25, hard = paste0("X", 1:4), model = model("~ quad(.)"))
  ))
  assigned <- list(`108 x 3\\^8, assigned to blocks` = list(
    design(108, "3^8", effort = 0.02), 4,
    planner = assign_blocks
  ), `30 of 1,000 earthquakes` = list(
    datasets::quakes, 30, model("~ quad(.)"),
    planner = select_runs
  ))
  c(named_requests(requests, names(requests)), assigned)
}

ablation_requests <- function(folder) {
  records <- read_records(folder)
  models <- c(
    read_requests(folder, "models.csv"), read_requests(folder, "layouts.csv")
  )
  c(
    rare_requests(),
    named_requests(
      Map(list, lapply(records$levels, parse_levels), records$runs)
    ),
    named_requests(
      lapply(models, request_arguments), vapply(models, `[[`, "", "kind")
    )
  )
}

# 1 if `ours` is worse, and -1 if it is better, in the order that plans go by.
plan_order <- function(ours, theirs) {
  if (ours$criterion == "resolution") {
    designs <- list(ours$design, theirs$design)
    return(has_weakest_terms(rev(designs)) - has_weakest_terms(designs))
  }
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
    # No plan at all is the worst.
    signs <- c(signs, tryCatch(
      plan_order(probed_plan(requests[[i]], method)$plan, plans[[i]]$plan),
      aberration_error = function(error) 1
    ))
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
