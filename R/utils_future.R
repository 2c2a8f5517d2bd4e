has_future_plan <- function() {
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

# Map(work, paths, arguments), with a task per file on the user's plan. `work`
# is the name of a function of this package.
on_future_plan <- function(paths, work, arguments) {
  need_package("future.apply", "to work on files on a future plan.")
  settings <- options()[startsWith(names(options()), "aberration.")]
  settings$aberration.instructions <- NULL
  calls <- unname(Map(list, normalizePath(paths), arguments))
  outcomes <- tryCatch(
    future.apply::future_lapply(
      calls, work_on_file, work, settings,
      future.chunk.size = 1, future.label = "aberration-file-%d",
      future.globals = FALSE, future.packages = "aberration"
    ),
    error = function(error) abort_worker(error, paths)
  )
  for (i in which(vapply(outcomes, inherits, NA, "error"))) {
    if (inherits(outcomes[[i]], "aberration_error")) stop(outcomes[[i]])
    abort_worker(outcomes[[i]], paths[[i]])
  }
  outcomes
}

work_on_file <- function(arguments, work, settings) {
  previous <- options(settings)
  on.exit(options(previous))
  tryCatch(get(work)(arguments[[1]], arguments[[2]]), error = identity)
}

# A worker that died is known by the label of its future.
abort_worker <- function(error, paths) {
  text <- paste(conditionMessage(error), attr(error, "future")$label)
  label <- regmatches(
    text, regexpr("(?<=aberration-file-)[0-9]+", text, perl = TRUE)
  )
  if (length(label) == 1 && length(paths) > 1) paths <- paths[as.integer(label)]
  abort_aberration(
    "file", "A worker failed on {.or {.file {paths}}}, so there is no result.",
    parent = error
  )
}
