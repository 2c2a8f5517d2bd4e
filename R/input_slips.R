# Points out levels that may be slips of the keyboard. They stay levels.

# Names the levels that occur once and nearly equal another, and returns whether
# there are any. `where` names a row.
report_mistyped <- function(column, name, where) {
  counts <- tabulate(column, nlevels(column))
  lone <- which(counts == 1)
  # Where most levels are lone, that says nothing.
  if (length(lone) == 0 || length(lone) > max(2, sum(counts) / 4) ||
    max(counts) == 1 || length(counts) > cpp_limits()$levels) {
    return(FALSE)
  }
  labels <- levels(column)
  meant <- vapply(lone, meant_level, 1L, fold_label(labels), counts)
  # Two lone levels name each other.
  is_told <- !is.na(meant) & !(meant %in% lone & meant > lone)
  lines <- sprintf(
    "Column %s has %s only in %s. It nearly equals %s, but is a level of %s.",
    quoted(name), quoted(labels[lone[is_told]]),
    vapply(match(lone[is_told], unclass(column)), where, ""),
    quoted(labels[meant[is_told]]), "its own"
  )
  inform_lines(lines, c(i = "Correct it if it is a slip."))
  any(is_told)
}

quoted <- function(text) encodeString(text, quote = "\"")

# The most frequent other level that is a slip or two away, or NA.
meant_level <- function(lone, labels, counts) {
  label <- labels[[lone]]
  size <- pmax(nchar(labels), nchar(label))
  slips <- count_slips(label, labels)
  is_short <- size == 2 & slips == 1 & !is_numbers(label)
  is_near <- seq_along(labels) != lone & counts > 0 &
    (slips <= findInterval(size, c(3, 8)) | is_short)
  # Line 1 and Line 2 are near by design, and a small design has lone levels by
  # design. There only the counts can show a slip.
  is_sibling <- slips > 0 & series_stem(labels) == series_stem(label)
  is_plain <- is_sibling | is_short | (slips > 0 & max(counts) == 2)
  evens_counts <- vapply(seq_along(labels), function(level) {
    merged <- replace(counts, c(lone, level), c(0, counts[[level]] + 1))
    is_evenly_repeated(merged[merged > 0])
  }, NA)
  is_likely <- is_near & (!is_plain | evens_counts) & (!is_sibling | counts > 1)
  which(is_likely)[which.max(counts[is_likely])][1]
}

# Characters that are added, dropped or changed. Once, two may trade places.
count_slips <- function(label, others) {
  slips <- utils::adist(label, others)[1, ]
  near <- which(slips %in% 2:3)
  points <- utf8ToInt(label)
  for (i in if (length(near) > 0) seq_along(points)[-1]) {
    traded <- intToUtf8(replace(points, i - 0:1, points[i - 1:0]))
    slips[near] <- pmin(slips[near], 1 + utils::adist(traded, others[near]))
  }
  slips
}

# A label without its numbers, signs, and a last word that counts.
series_stem <- function(labels) {
  labels <- sub("(?<![a-z])([a-z]|[ivx]+)$", "#", labels, perl = TRUE)
  gsub("[-+.]*[0-9][0-9.]*|[-+]", "#", labels)
}

# A level that occurs once, where all others recur, is often a slip.
report_lone_level <- function(column, name, where) {
  repeats <- tabulate(column)
  lone <- which(repeats == 1)
  if (length(lone) == 1 && !any(repeats == 2) && sum(repeats > 2) > 1) {
    inform_aberration(c(
      "Column {.val {name}} has {.val {levels(column)[[lone]]}} only in \\
       {where(match(lone, unclass(column)))}, which makes it a level of its \\
       own.",
      i = "Correct it if it is a slip."
    ))
  }
}

# Folds ASCII letters in every locale, and others where the locale can.
fold_label <- function(labels) {
  tolower(trimws(labels, whitespace = "[\\h\\v]"))
}

# Returns whether there are any.
report_lookalikes <- function(labels, name) {
  folded <- fold_label(labels)
  twice <- anyDuplicated(folded)
  if (twice > 0) {
    inform_aberration(c(
      "Column {.val {name}} has {.val {labels[folded == folded[[twice]]]}}, \\
       which count as different levels.",
      i = "Spell them alike if they are one level."
    ))
  }
  twice > 0
}

# For a column whose levels nobody has declared. A file's reader has done this.
report_slips <- function(coded, name, values, source) {
  is_text <- is.null(values$numbers) && !values$is_typed &&
    source$origin != "file"
  if (is_text && report_lookalikes(levels(coded), name)) {
    return(invisible())
  }
  if (source$origin %in% c("frame", "array", "model") &&
    any(values$counts == 1)) {
    report_mistyped(coded, name, source$where)
  }
}
