# Counts given by the user, checked: `factors` has `levels` and `names`,
# `counts` is a list of integer vectors named by label, and `index` places the
# terms.
given_counts <- function(counts, levels) {
  known <- attr(counts, "factors", exact = TRUE)
  if (has_count_column(counts)) {
    counts <- stats::setNames(unclass(counts$counts), counts$term)
  }
  labels <- as_utf8(rlang::names2(counts))
  if (!is.list(counts) || is.data.frame(counts) || any(labels == "")) {
    abort_argument(c(
      "Counts must be a list named by term, or come from {.fn term_counts}.",
      i = "For example, {.code list(\"A:B:C\" = c(9, 0, 0))}."
    ))
  }
  factors <- name_factors(levels %||% known, labels, known)
  terms <- cpp_describe_terms(factors, labels)
  counts <- Map(function(own, label) {
    with_context(paste("Term", label), check_counts(own, min_levels = 1))
  }, counts, labels)
  names(counts) <- terms$label
  list(
    factors = factors, counts = check_count_lengths(counts, terms$levels),
    index = terms$index
  )
}

check_count_lengths <- function(counts, levels) {
  # The constant may come padded with zeros, as in the paper.
  is_padded <- levels == 1 & vapply(counts, function(own) all(own[-1] == 0), NA)
  counts[is_padded] <- lapply(counts[is_padded], `[`, 1)
  wrong <- which(lengths(counts) != levels)[1]
  if (!is.na(wrong)) {
    abort_aberration(
      "term",
      "The term {.val {names(counts)[[wrong]]}} has \\
       {count_of(levels[[wrong]], 'level')}, but \\
       {count_of(length(counts[[wrong]]), 'count')}."
    )
  }
  counts
}

# Unnamed `levels` take the names in `known`, or else X1, X2, ... If the labels
# use other names and all factors are alike, those serve in the order of use.
name_factors <- function(levels, labels, known = NULL) {
  levels <- check_level_numbers(levels)
  if (is.null(names(levels))) {
    if (length(levels) == 1 && length(known) > 1) {
      levels <- rep(levels, length(known))
    }
    names(levels) <- if (length(known) == length(levels)) {
      names(known)
    } else {
      guess_names(levels, cpp_names_in_terms(labels))
    }
  }
  list(
    levels = unname(levels), names = factor_names(names(levels), length(levels))
  )
}

guess_names <- function(levels, used) {
  numbered <- paste0("X", seq_along(levels))
  if (any(used %in% numbered) || length(used) == 0) {
    return(numbered)
  }
  if (length(used) > length(levels) || any(levels != levels[[1]])) {
    abort_aberration("term", c(
      "The terms name {.val {used}}, but {.arg levels} does not say which \\
       factors those are.",
      i = "Name it, as in {.code levels = c(A = 2, B = 3)}."
    ))
  }
  c(used, numbered[-seq_along(used)])
}
