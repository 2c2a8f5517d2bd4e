local_file <- function(name, envir = parent.frame()) {
  file.path(withr::local_tempdir(.local_envir = envir), name)
}

# Runs the code with a call of `tracer` at the start of a package's function.
with_trace <- function(name, tracer, code) {
  where <- asNamespace("aberration")
  suppressMessages(trace(name, tracer, where = where, print = FALSE))
  on.exit(suppressMessages(untrace(name, where = where)))
  code
}

# Runs the code with each step reported to `hook()`, by the factors done.
with_step_hook <- function(hook, code) {
  with_trace("add_factor", bquote(.(hook)(state$factors)), code)
}

# The numbers of factors from which an enumeration took a step.
steps_of <- function(code) {
  steps <- NULL
  with_step_hook(function(done) steps <<- c(steps, done), code)
  steps
}
