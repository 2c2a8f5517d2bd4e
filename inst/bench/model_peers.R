# One call of each free tool at its defaults. Each returns the settings of its
# runs, in the order of request_blocks(). Listing the candidates is not timed.

algdesign_call <- function(request, candidates) {
  model <- stats::as.formula(request$model)
  AlgDesign::optFederov(model, candidates, request$runs)$design
}

skpr_call <- function(request, candidates, criterion = "D") {
  model <- stats::as.formula(request$model)
  hard <- words_in(request$hard)
  design <- function(...) {
    skpr::gen_design(..., optimality = criterion, progress = FALSE)
  }
  if (length(hard) == 0) {
    return(design(candidates, model, request$runs))
  }
  labels <- labels(stats::terms(model, data = candidates))
  is_hard <- vapply(labels, function(label) {
    all(all.vars(str2lang(label)) %in% hard)
  }, NA)
  count <- as.numeric(request$blocks)
  plots <- design(
    unique(candidates[hard]), stats::reformulate(labels[is_hard]), count
  )
  design(
    candidates, model, request$runs,
    splitplotdesign = plots, blocksizes = request$runs / count
  )
}

blocksdesign_call <- function(request, candidates) {
  blocks <- request_blocks(request)
  if (length(candidates) > 1) {
    model <- stats::formula(stats::terms(
      stats::as.formula(request$model), data = candidates, simplify = TRUE
    ))
    return(blocksdesign::design(candidates, blocks, deparse1(model))$Design)
  }
  count <- nrow(candidates)
  found <- if (grepl("x", request$blocks)) {
    treatments <-
      candidates[rep_len(seq_len(count), nrow(blocks)), , drop = FALSE]
    blocksdesign::design(treatments, blocks)$Design
  } else {
    nested <- as.list(as.numeric(strsplit(request$blocks, "/")[[1]]))
    blocksdesign::blocks(count, request$runs / count, nested)$Design
  }
  data.frame(X1 = factor(found[[length(found)]], seq_len(count)))
}

peer_calls <- list(
  AlgDesign = algdesign_call, skpr = skpr_call, blocksdesign = blocksdesign_call
)

# The seconds of the call with the least effort whose plan `is_reached`, among
# efforts that double up to 1. Inf if none is.
seconds_to_reach <- function(arguments, is_reached) {
  for (effort in 2^(-14:0)) {
    own <- c(arguments, effort = effort)
    call <- function() do.call(timed_plan, own)$plan
    plan <- call()
    if (plan$estimable && is_reached(plan)) {
      return(seconds_of(call, 0.02, 3))
    }
  }
  Inf
}

# The first `call` that gives a design, or NULL if five fail.
first_peer_design <- function(call) {
  for (attempt in 1:5) {
    start <- Sys.time()
    found <- tryCatch(
      suppressWarnings(suppressMessages(call())),
      error = function(error) NULL
    )
    if (!is.null(found)) {
      seconds <- as.numeric(Sys.time() - start, units = "secs")
      return(list(found = found, seconds = seconds))
    }
  }
}

beside_peer <- function(request, peer) {
  candidates <- request_candidates(request)
  call <- first_peer_design(function() peer_calls[[peer]](request, candidates))
  if (is.null(call)) {
    return(NULL)
  }
  d <- request_d(request, as.data.frame(call$found)[names(candidates)])
  c(theirs = call$seconds, ours = seconds_to_reach(
    request_arguments(request), function(plan) plan$D >= d - 1e-9
  ))
}

peer_row <- function(peer, requests, target,
                     beside = function(request) beside_peer(request, peer)) {
  if (!requireNamespace(peer, quietly = TRUE)) {
    return(NULL)
  }
  # The first call loads the package.
  beside(requests[[1]])
  times <- do.call(rbind, lapply(requests, beside))
  ratios <- times[, "theirs"] / times[, "ours"]
  c(
    peer = paste(peer, utils::packageVersion(peer)),
    requests = paste(nrow(times), "of", length(requests)),
    `its median time` = show_time(stats::median(times[, "theirs"])),
    `ours to its value` = show_time(stats::median(times[, "ours"])),
    `median speed-up` = show_ratio(stats::median(ratios), target),
    `we are slower` = sum(ratios < 1), `not reached` = sum(ratios == 0)
  )
}

# One default call of each, for that many entries in replicates of blocks.
entries_row <- function(entries, replicates, blocks) {
  request <- list(
    runs = entries * replicates, levels = as.character(entries), hard = "",
    quantitative = "", model = "~ .", blocks = paste0(replicates, "/", blocks)
  )
  arguments <- list(Rep = replicates, Block = blocks)
  ours <- timed_plan(entries, request$runs, arguments)
  seconds <- system.time(
    theirs <- blocksdesign::blocks(entries, replicates, unname(arguments))
  )[["elapsed"]]
  d_of <- function(treatments, blocks) {
    counts <- table(treatments, blocks)
    lost <- counts %*% (t(counts) / colSums(counts)) / replicates
    exp(mean(log(1 - eigen(lost, TRUE, TRUE)$values[-1])))
  }
  gain <- d_of(ours$plan$design$X1, ours$plan$design$Block) -
    d_of(theirs$Design$treatments, theirs$Design$Level_2)
  c(
    entries = entries, replicates = replicates, `blocks in each` = blocks,
    blocksdesign = show_time(seconds), ours = show_time(ours$seconds),
    ratio = show_ratio(seconds / ours$seconds, 1),
    `our D less its D` = sprintf("%+.8f", round(gain, 9) + 0)
  )
}

many_entries <- function() {
  if (requireNamespace("blocksdesign", quietly = TRUE)) {
    show_table("Many entries", Map(
      entries_row, c(150, 150, 160, 180, 200, 200, 210, 240, 250, 250),
      c(2, 3, 4, 3, 2, 3, 2, 2, 2, 3), c(15, 25, 20, 18, 20, 20, 30, 20, 25, 50)
    ))
  }
}

large_trials <- function() {
  if (requireNamespace("blocksdesign", quietly = TRUE)) {
    show_table("Over 255 entries", Map(
      entries_row, c(300, 300, 320, 360, 400, 420, 500, 600, 750, 1000),
      c(2, 3, 2, 4, 3, 2, 2, 3, 2, 2),
      c(30, 25, 16, 24, 20, 70, 25, 60, 150, 50)
    ))
  }
}
