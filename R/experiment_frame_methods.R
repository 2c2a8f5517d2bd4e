# A description stays with its data frame through the edits of base R.

new_experiment <- function(frame, description) {
  attr(frame, "experiment") <- description
  class(frame) <- union("design_experiment", class(frame))
  frame
}

# The result keeps the description of `x` if it still has the columns for it.
described_like <- function(result, x) {
  description <- attr(x, "experiment", exact = TRUE)
  if (!is.data.frame(result) || !is_description(description)) {
    return(result)
  }
  needed <- described_columns(description)
  if (all(needed %in% as_spelled(names(result), needed))) {
    return(new_experiment(result, description))
  }
  attr(result, "experiment") <- NULL
  class(result) <- setdiff(class(result), "design_experiment")
  result
}

#' @export
`[.design_experiment` <- function(x, ...) described_like(NextMethod(), x)

#' @export
merge.design_experiment <- function(x, y, ...) described_like(NextMethod(), x)

# The names of these arguments are those of base R.
# nolint start: object_name_linter.

#' @export
transform.design_experiment <- function(`_data`, ...) {
  described_like(NextMethod(), `_data`)
}

#' @export
cbind.design_experiment <- function(..., deparse.level = 1) {
  described_like(
    cbind.data.frame(..., deparse.level = deparse.level),
    Find(function(part) inherits(part, "design_experiment"), list(...))
  )
}

# nolint end
