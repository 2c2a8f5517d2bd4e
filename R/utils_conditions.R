# Every error inherits from "aberration_error", and from a class for its kind.
# Messages are cli templates, so values from the user go in through `{}` only.
abort_aberration <- function(kind, message, ..., envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("aberration_error_", kind), "aberration_error"),
    call = user_call(), .envir = envir
  )
}

abort_argument <- function(message, ..., envir = parent.frame()) {
  abort_aberration("argument", message, ..., envir = envir)
}

abort_design <- function(message, ..., envir = parent.frame()) {
  abort_aberration("design", message, ..., envir = envir)
}

# The core sends the cause, then any hints, a line each.
abort_from_core <- function(kind, message) {
  lines <- strsplit(message, "\n", fixed = TRUE)[[1]]
  template <- sprintf("{lines[[%d]]}", seq_along(lines))
  names(template) <- c("", rep("i", length(lines) - 1))
  abort_aberration(kind, template)
}

inform_aberration <- function(message, ..., envir = parent.frame()) {
  cli::cli_inform(message, ..., class = "aberration_message", .envir = envir)
}

warn_aberration <- function(message, envir = parent.frame()) {
  cli::cli_warn(message, class = "aberration_warning", .envir = envir)
}

# The outermost call into the package: the one that the user typed.
user_call <- function() {
  namespace <- topenv()
  for (frame in seq_len(sys.nframe())) {
    if (identical(environment(sys.function(frame)), namespace)) {
      return(sys.call(frame))
    }
  }
}

# Says where an error arose, such as in which design of a list.
with_context <- function(where, code) {
  withCallingHandlers(code, aberration_error = function(error) {
    error$message <- paste0(where, ": ", error$message)
    stop(error)
  })
}

need_package <- function(package, reason) {
  if (requireNamespace(package, quietly = TRUE)) {
    return(invisible())
  }
  if (rlang::is_interactive()) {
    return(rlang::check_installed(package, reason, call = user_call()))
  }
  abort_aberration("package", c(
    "The package {.pkg {package}} is needed {reason}",
    i = "Install it with {.code install.packages(\"{package}\")}."
  ))
}

within_limits <- function(code) {
  tryCatch(code, aberration_error_too_large = function(error) NULL)
}

# The `lines` hold the user's names, so they are no templates.
inform_lines <- function(lines, hint = NULL, ...) {
  if (length(lines) > 0) {
    template <- sprintf("{lines[[%d]]}", seq_along(lines))
    names(template) <- c("", rep("*", length(lines) - 1))
    inform_aberration(c(template, hint), ...)
  }
}
