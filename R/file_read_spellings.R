# Merges the labels of a file's column that are one level in other spellings.

# The most frequent spelling stands for all, unless one is among the `settings`.
# Those are never merged, and a label that is like two of them stays.
merge_spellings <- function(column, name, settings) {
  labels <- levels(column)
  counts <- tabulate(column, length(labels))
  ranked <- union(settings, labels[order(-counts, labels, method = "radix")])
  keys <- spelling_key(ranked)
  shared <- keys[duplicated(keys) & ranked %in% settings]
  folded <- keys[match(labels, ranked)]
  merged <- ifelse(folded %in% shared, labels, ranked[match(folded, keys)])
  if (identical(merged, labels)) {
    return(column)
  }
  report_merged(labels, merged, name)
  coded <- if (length(settings) > 0) {
    code_declared_cells(merged, settings)
  } else {
    code_values(distinct_values(merged))
  }
  coded[unclass(column)]
}

report_merged <- function(labels, merged, name) {
  inform_aberration(c(
    "In column {.val {name}}, read {.val {labels[merged != labels]}} as \\
     {.val {unique(merged[merged != labels])}}.",
    i = "To keep them apart, list them in {.arg levels}, or start every cell \\
         of the column with an apostrophe."
  ))
}

# Codes such as 01 and 1, or 1.1 and 1.10, are one number.
report_merged_numbers <- function(cells, name) {
  cells <- setdiff(cells, c("", missing_marks))
  numbers <- as_numbers(clean_cells(cells))
  is_shared <- numbers %in% numbers[duplicated(numbers)]
  if (any(is_shared)) {
    report_merged(cells[is_shared], number_labels(numbers[is_shared]), name)
  }
}

# What is left of a label without its case, spacing, final full stop and the way
# that its accents are encoded.
spelling_key <- function(labels) {
  accents <- list(
    c("\u0300", "\u00e0\u00e8\u00ec\u00f2\u00f9", "aeiou"),
    c("\u0301", "\u00e1\u00e9\u00ed\u00f3\u00fa\u00fd", "aeiouy"),
    c("\u0302", "\u00e2\u00ea\u00ee\u00f4\u00fb", "aeiou"),
    c("\u0303", "\u00e3\u00f1\u00f5", "ano"),
    c("\u0308", "\u00e4\u00eb\u00ef\u00f6\u00fc", "aeiou"),
    c("\u030a", "\u00e5", "a"), c("\u0327", "\u00e7", "c")
  )
  keys <- fold_label(gsub("\\h+", " ", narrow_characters(labels), perl = TRUE))
  for (accent in if (!all(is_ascii(keys))) accents) {
    letters <- strsplit(accent[2:3], "")
    for (i in seq_along(letters[[1]])) {
      spelled <- paste0(letters[[2]][[i]], accent[[1]])
      keys <- gsub(letters[[1]][[i]], spelled, keys, fixed = TRUE)
    }
  }
  sub("(?<=[^.])[.]$", "", keys, perl = TRUE)
}
