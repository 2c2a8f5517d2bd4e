# The first fraction of each size in FrF2's catalogue. From 128 runs on, every
# fourth number of factors beyond 40 is taken. A few records have generators
# that do not fit their size.
catalogued_fractions <- function() {
  records <- unclass(FrF2::catlg)
  runs <- vapply(records, `[[`, 1, "nruns")
  factors <- vapply(records, `[[`, 1, "nfac")
  generators <- lengths(lapply(records, `[[`, "gen"))
  records[!duplicated(paste(runs, factors)) & runs <= 1024 & factors <= 200 &
    (runs < 128 | factors <= 40 | factors %% 4 == 0) &
    generators == factors - log2(runs)]
}

fraction_row <- function(record) {
  places <- 2^(seq_len(log2(record$nruns)) - 1)
  bits <- function(numbers) outer(numbers, places, `%/%`) %% 2
  runs <- bits(seq_len(record$nruns) - 1)
  theirs <- gwlp(tcrossprod(runs, bits(c(places, record$gen))) %% 2)
  attempt <- function(effort) {
    plan <- timed_plan(
      rep(2, record$nfac), record$nruns,
      regular = TRUE, effort = effort
    )$plan
    first_difference(gwlp(plan), theirs)
  }
  first <- briefly_first(0.05, attempt, function(first) first > 0)
  data.frame(runs = record$nruns, factors = record$nfac, sign = first)
}

regular_fractions <- function() {
  rows <- do.call(rbind, lapply(catalogued_fractions(), fraction_row))
  groups <- split(rows, pmax(rows$runs, 256))
  show_table("Regular fractions", lapply(groups, function(own) {
    c(
      runs = paste(unique(range(own$runs)), collapse = " to "),
      sizes = nrow(own), `matched or beaten` = sum(own$sign <= 0),
      `beaten, at least` = sum(own$sign < 0),
      `missed, by factors` = toString(own$factors[own$sign > 0])
    )
  }))
}
