# A call that lasts two seconds would draw a progress bar.
withr::local_options(
  cli.progress_handlers_only = character(), .local_envir = teardown_env()
)
