# Plans for a model, and for a layout, at the default effort.

# The records have seven decimals.
model_record <- function(request) {
  timed <- request_plan(request)
  data.frame(
    kind = request$kind, seconds = timed$seconds, proved = timed$plan$D_proved,
    sign = (timed$D > request$D + 1e-7) - (timed$D < request$D - 1e-7),
    gain = timed$D / request$D - 1
  )
}

show_model_records <- function(title, records) {
  rows <- do.call(rbind, records)
  groups <- c(
    split(rows, factor(rows$kind, unique(rows$kind))), list(all = rows)
  )
  percent <- function(gain) sprintf("%+.2f%%", round(100 * gain, 2) + 0)
  show_table(title, Map(function(own, kind) {
    c(
      kind = kind, requests = nrow(own), beaten = sum(own$sign > 0),
      matched = sum(own$sign == 0), missed = sum(own$sign < 0),
      worst = percent(min(own$gain)), best = percent(max(own$gain)),
      proved = sum(own$proved),
      `median time` = show_time(stats::median(own$seconds)),
      longest = show_time(max(own$seconds))
    )
  }, groups, names(groups)))
}

size_row <- function(case, ...) {
  arguments <- list(...)
  on_threads <- function(threads) {
    previous <- options(aberration.threads = threads)
    on.exit(options(previous))
    do.call(timed_plan, arguments)
  }
  one <- on_threads(1)
  two <- on_threads(2)
  stopifnot(identical(one$plan, two$plan), !two$plan$timed_out)
  c(
    request = case, runs = nrow(two$plan$design), D = round(two$plan$D, 4),
    `1 thread` = show_time(one$seconds), `2 threads` = show_time(two$seconds),
    `peak MB` = peak_megabytes(
      function(own) do.call(find_design, own), arguments
    )
  )
}

# The first factor's partner is the second, the third's the fourth, and so on.
with_named_pairs <- function(count) {
  firsts <- 2 * seq_len(count) - 1
  stats::reformulate(
    c(".", sprintf("X%d:X%d", firsts, firsts + 1)), env = globalenv()
  )
}

model_plans <- function(folder) {
  requests <- read_requests(folder, "models.csv")
  show_model_records("Models", lapply(requests, model_record))
  rows <- lapply(c("AlgDesign", "skpr"), peer_row, requests, 5)
  show_table("Models, beside one call of a peer", Filter(length, rows))
  pairs <- stats::as.formula("~ .^2", globalenv())
  show_table("Models by size", list(
    size_row("2^6, all pairs", rep(2, 6), 22, model = pairs),
    size_row("2^10, all pairs", rep(2, 10), 100, model = pairs),
    size_row("2^20, all pairs", rep(2, 20), 220, model = pairs),
    size_row("3^3, a pair", rep(3, 3), 12, model = with_named_pairs(1)),
    size_row("3^30, ten pairs", rep(3, 30), 120, model = with_named_pairs(10))
  ))
}

layout_plans <- function(folder) {
  requests <- read_requests(folder, "layouts.csv")
  show_model_records("Layouts", lapply(requests, model_record))
  is_split <- vapply(requests, function(own) nzchar(own$hard), NA)
  rows <- list(
    peer_row("blocksdesign", requests[!is_split], 1),
    peer_row("skpr", requests[is_split], 1)
  )
  if (length(unlist(rows)) > 0) {
    show_table("Layouts, beside one call of a peer", Filter(length, rows))
  }
  show_table("Layouts by size", list(
    size_row(
      "20 treatments, 2 replicates of 4 blocks", 20, 40,
      list(Rep = 2, Block = 4)
    ),
    size_row(
      "200 treatments, 2 replicates of 20 blocks", 200, 400,
      list(Rep = 2, Block = 20)
    ),
    size_row("3^4 in 288 blocks", rep(3, 4), 864, 288)
  ))
}
