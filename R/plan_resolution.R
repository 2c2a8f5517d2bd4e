# What a plan says of its worst term: `criterion = "resolution"` puts that
# first, and a plan by the GWLP may leave it completely aliased.

# As generalized_resolution(), which takes far longer for its other results.
total_resolution <- function(factors, order) {
  if (order > length(factors)) {
    return(Inf)
  }
  table <- if (all(vapply(factors, nlevels, 1L) == 2)) {
    aberration_table(factors, order)
  } else {
    projection_table(factors, order, "relative")
  }
  worst <- max(table$value)
  order + 1 - sqrt(worst)
}

with_resolution <- function(plan, found) {
  factors <- plan_factors(plan)
  plan$criterion <- "resolution"
  plan$value <- total_resolution(factors, plan$strength + 1L)
  # One factor has no terms to choose among.
  plan$value_proved <- found$value_proved ||
    length(factors) == 1 && plan$optimal
  plan["gap"] <- list(NULL)
  plan
}

describe_avoidable_aliasing <- function(x) {
  paste0(
    "Some terms of order ", x$strength + 1, " are completely aliased. That ",
    "can be avoided in these runs, though perhaps with a greater GWLP: try ",
    "criterion = \"resolution\"."
  )
}

describe_resolution <- function(x) {
  is_compared <- length(x$gwlp) > x$strength || !is.null(x$block_words)
  if (!is_compared) {
    return(NULL)
  }
  paste(
    "The generalized resolution is",
    paste0(format(x$value, digits = 4), "."),
    if (x$value_proved) {
      "It is proved that no design has better mean aberrations."
    } else {
      "Another design may have better mean aberrations."
    }
  )
}
