# TRUE or FALSE with its evidence as attributes, and a `text` to print.
new_answer <- function(value, text, ...) {
  structure(value, text = text, ..., class = c("aberration_answer", "logical"))
}

#' @export
print.aberration_answer <- function(x, ...) {
  print(as.vector(x))
  say(attr(x, "text"))
  invisible(x)
}

# The evidence does not hold for `!x` or `x & y`.
#' @export
Ops.aberration_answer <- function(e1, e2) {
  plain <- function(x) if (inherits(x, "aberration_answer")) as.vector(x) else x
  e1 <- plain(e1)
  if (!missing(e2)) e2 <- plain(e2)
  NextMethod()
}
