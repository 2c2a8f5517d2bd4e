# Other processes. No test waits for one beyond `patience` seconds, and none
# outlives its test.
patience <- 120

wait_until <- function(is_done, what, seconds = patience) {
  end <- Sys.time() + seconds
  while (!is_done()) {
    if (Sys.time() > end) {
      stop("Waited ", seconds, " s in vain for ", what, ".", call. = FALSE)
    }
    Sys.sleep(0.02)
  }
}

# R 4.5 goes on ignoring SIGINT if its parent did, as a background job does. A
# shell cannot undo that, but Perl can.
interruptible_r <- function(envir) {
  if (.Platform$OS.type != "unix" || !nzchar(Sys.which("perl"))) {
    return("same")
  }
  path <- file_with(c(
    "#!/bin/sh",
    paste(
      "exec perl -e '$SIG{INT} = q(DEFAULT); exec @ARGV'",
      shQuote(file.path(R.home("bin"), "R")), '"$@"'
    )
  ), ".sh", envir)
  Sys.chmod(path, "755")
  path
}

# Starts `job()` in a new R process, and returns that once `is_ready()`. The
# job has a time limit of its own, in case this process is killed first.
local_job <- function(job, args, is_ready, ..., envir = parent.frame()) {
  need("callr")
  environment(job) <- globalenv()
  process <- callr::r_bg(function(job, args, seconds) {
    setTimeLimit(elapsed = seconds)
    do.call(job, args)
  }, list(job, args, patience), arch = interruptible_r(envir), ...)
  withr::defer(process$kill(), envir)
  wait_until(\() is_ready() || !process$is_alive(), "the job to get under way")
  process
}

result_after_interrupt <- function(process) {
  process$interrupt()
  wait_until(\() !process$is_alive(), "SIGINT to end the job", patience / 4)
  process$get_result()
}

# The values of `job()` in two forks at once.
in_two_forks <- function(job) {
  forks <- replicate(2, parallel::mcparallel(job()), simplify = FALSE)
  values <- list()
  on.exit(for (fork in forks) {
    if (!fork$pid %in% names(values)) tools::pskill(fork$pid, tools::SIGKILL)
  })
  wait_until(function() {
    open <- Filter(\(fork) !fork$pid %in% names(values), forks)
    values <<- c(values, parallel::mccollect(open, wait = FALSE))
    length(values) == 2
  }, "the forks")
  unname(values)
}

# Sets a future plan with two workers, which first run `prepare`. The package
# future does the waiting here, so the limits are on R and on its sockets.
local_workers <- function(prepare = NULL, envir = parent.frame()) {
  testthat::skip_on_cran()
  need("future.apply")
  cluster <- parallel::makePSOCKcluster(
    2,
    timeout = patience, setup_timeout = patience
  )
  # One by one, as a test may have killed a worker.
  withr::defer(
    for (i in 1:2) try(parallel::stopCluster(cluster[i]), silent = TRUE), envir
  )
  parallel::clusterCall(cluster, eval, bquote({
    .libPaths(.(.libPaths()))
    setTimeLimit(elapsed = .(patience), transient = TRUE)
    .(prepare)
  }))
  previous <- future::plan(future::cluster, workers = cluster)
  withr::defer(
    suppressWarnings(try(future::plan(previous), silent = TRUE)), envir
  )
  setTimeLimit(elapsed = patience, transient = TRUE)
  withr::defer(setTimeLimit(), envir)
}
