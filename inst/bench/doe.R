# `same(ours, theirs)` gives the two vectors that must agree.
doe_row <- function(theirs, ours, same) {
  case <- paste(deparse(body(theirs)), collapse = "")
  peer <- peer_run(theirs)
  pair <- same(ours(), peer$value)
  must_agree(case, pair[[1]], pair[[2]], 1e-3)
  two <- our_seconds(ours)
  c(
    case = paste0("`", sub("DoE.base::", "", case), "`"),
    DoE.base = show_time(peer$seconds),
    `1 thread` = show_time(our_seconds(ours, 1)), `2 threads` = show_time(two),
    ratio = show_ratio(peer$seconds / two, 1000), target = 1000
  )
}

same_words <- function(orders) {
  function(ours, theirs) list(ours$gwlp[orders], theirs$GWP)
}

each_value <- function(table) {
  rep(table[, ncol(table) - 1], table[, ncol(table)])
}

# GRind() gives the resolutions and two tables, so all three are timed.
like_grind <- function(array) {
  list(
    generalized_resolution(array), projection_table(array, 3, "average_r2"),
    projection_table(array, 3, "canonical")
  )
}

same_as_grind <- function(ours, theirs) {
  list(
    c(
      ours[[1]]$total, ours[[1]]$individual, each_value(ours[[2]]),
      each_value(ours[[3]])
    ),
    c(theirs$GRs, each_value(theirs$ARFT), each_value(theirs$SCFT))
  )
}

against_doe_base <- function() {
  L36 <- doe_array("L36") # nolint: object_name.
  L20.2.19 <- doe_array("L20.2.19") # nolint: object_name.
  show_table("Columns and projections", list(
    doe_row(
      function() DoE.base::oa.min34(L36, c(2, 2, 2, 3, 3, 3)),
      function() best_columns(L36, c(2, 2, 2, 3, 3, 3)), same_words(3:4)
    ),
    doe_row(
      function() DoE.base::oa.min34(L20.2.19, rep(2, 5)),
      function() best_columns(L20.2.19, rep(2, 5)), same_words(3:4)
    ),
    doe_row(
      function() DoE.base::oa.min3(L36, c(2, 2, 2, 3, 3, 3, 3)),
      function() best_columns(L36, c(2, 2, 2, 3, 3, 3, 3)), same_words(3)
    ),
    doe_row(
      function() DoE.base::GRind(L36), function() like_grind(L36), same_as_grind
    ),
    doe_row(
      function() DoE.base::ICFTs(L36, kmax = 3),
      function() projection_table(L36, 3, "contribution"),
      function(ours, theirs) list(each_value(ours), each_value(theirs$ICFT))
    )
  ))
  l72 <- doe_array("L72.2.11.3.20.6.1.12.1")
  search <- function() best_columns(l72, rep(2:3, c(4, 6)))
  stopifnot(search()$optimal)
  cat(
    "\n2^4 x 3^6 from L72.2.11.3.20.6.1.12.1 is proved optimal in",
    show_time(our_seconds(search)), "(target 10 s).\n"
  )
}
