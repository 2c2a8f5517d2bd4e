# Called from C++ once a computation has lasted two seconds. The bar belongs to
# the frame that made the `.Call()`, so it closes however that call ends. `done`
# is a share, or not positive if unknown, and `note` is often empty.
start_progress <- function() {
  frame <- sys.frame(sys.nframe() - 1)
  bar <- cli::cli_progress_bar(
    total = 1000, current = FALSE, auto_terminate = FALSE, .envir = frame,
    format = paste(
      "{cli::pb_spin} {if (cli::pb_current > 0) cli::pb_bar else 'Working'}",
      "{cli::pb_status}"
    )
  )
  is_first <- TRUE
  function(done, seconds, note) {
    # A total may be an estimate.
    done <- min(done, 1)
    status <- sprintf("%.0f s", seconds)
    if (done > 0) status <- sprintf("%.0f%% in %s", 100 * done, status)
    if (nzchar(note)) status <- paste0(status, ", ", note)
    cli::cli_progress_update(
      set = ceiling(1000 * max(done, 0)), status = status, id = bar,
      force = is_first, .envir = frame
    )
    is_first <<- FALSE
  }
}
