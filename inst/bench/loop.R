against_loop <- function(bench_folder) {
  baseline <- new.env()
  Rcpp::sourceCpp(file.path(bench_folder, "loop.cpp"), env = baseline)
  loop_row <- function(case, design, order, target) {
    codes <- codes_from_zero(design)
    levels <- apply(codes, 2, max) + 1L
    plain <- peer_run(function() baseline$plain_table(codes, levels, order))
    call <- function() aberration_table(design, order)
    must_agree(case, unlist(call()[c("value", "count")]), plain$value, 0)
    two <- our_seconds(call)
    c(
      case = case, `plain loop` = show_time(plain$seconds),
      `1 thread` = show_time(our_seconds(call, 1)),
      `2 threads` = show_time(two),
      ratio = show_ratio(plain$seconds / two, target), target = target
    )
  }
  l72 <- "L72.2.11.3.20.6.1.12.1"
  show_table("aberration_table(), more levels", list(
    loop_row(
      "3^27 of L81.3.27.27.1, order 6", doe_array("L81.3.27.27.1")[, 1:27], 6,
      100
    ),
    loop_row("125 x 5^20, order 4", balanced(125, rep(5, 20)), 4, 30),
    loop_row(paste0(l72, ", order 4"), doe_array(l72), 4, 30)
  ))
}
