# Turns the cells of a file's column into labels.

missing_marks <- c(
  "NA", "N/A", "n/a", "NaN", "nan", "NULL", "#N/A", "#DIV/0!", "#NAME?",
  "#NULL!", "#NUM!", "#REF!", "#VALUE!"
)

# Are a column's different cells to be taken as written? All have an apostrophe,
# or most do where one is needed, since cells that are typed in later lack it.
is_verbatim <- function(cells) {
  is_marked <- startsWith(cells, "'")
  if (all(is_marked) || 2 * sum(is_marked) < length(cells)) {
    return(all(is_marked))
  }
  bare <- substring(cells[is_marked & !is_formula_like(substring(cells, 2))], 2)
  any(bare %in% c(cells, missing_marks) | is_value_like(bare))
}

unescape_formulas <- function(cells) {
  sub("^'(?=[-+=@'])", "", cells, perl = TRUE)
}

# What a column's different `cells` stand for; "" is a missing value.
clean_cells <- function(cells) {
  if (is_verbatim(cells)) {
    labels <- sub("^'", "", cells)
    is_missing <- cells %in% missing_marks & !paste0("'", cells) %in% cells
    return(replace(labels, is_missing, ""))
  }
  cells[cells %in% missing_marks] <- ""
  if (is_numbers(cells[cells != ""])) {
    return(cells)
  }
  plain_numbers(unescape_formulas(cells))
}

# A grid's column as an R vector. Few labels become a factor, so that no later
# step goes through the runs' text. Many are a measurement or a run label, and
# are not worth sorting.
file_column <- function(column, grid, settings) {
  if (length(column$codes) <= 1000) {
    cells <- grid_labels(grid, column$codes)
    coded <- if (length(settings) > 0) {
      code_declared_cells(cells, settings)
    } else {
      # Another factor's settings may have kept a cell's spaces.
      code_cells(if (grid$is_padded) trim_cell(cells) else cells)
    }
    return(new_factor(unclass(coded)[column$index], levels(coded)))
  }
  values <- grid_numbers(grid, column$codes)
  (values %||% clean_cells(grid_labels(grid, column$codes)))[column$index]
}

# Different cells as a factor, with the levels of as_coded_design().
code_cells <- function(cells) {
  labels <- clean_cells(cells)
  labels[labels == ""] <- NA
  if (is_verbatim(cells)) {
    factor(labels, sort_labels(labels))
  } else {
    code_values(distinct_values(labels))
  }
}

# In the order of as_coded_design(), but without merging equal numbers.
sort_labels <- function(labels) {
  labels <- unique(labels)
  labels[order(code_values(distinct_values(labels)), labels, method = "radix")]
}

# Rewrites a column of numbers or signs in R's spelling, and leaves others.
plain_numbers <- function(labels) {
  plain <- sub("^[\u2212\u2013]", "-", narrow_characters(labels))
  if (any(grepl(",.*[.]|^[-+]?[0-9]{1,3}(,[0-9]{3}){2}", plain))) {
    plain <- gsub(",(?=[0-9]{3})", "", plain, perl = TRUE)
  } else if (any(grepl("[.].*,", plain))) {
    plain <- gsub("[.](?=[0-9]{3})", "", plain, perl = TRUE)
  }
  plain <- chartr(",", ".", plain)
  is_plain <- has_match(number_pattern, plain) | plain %in% c("", "-", "+")
  # Labels such as "1,1" and "1,10" are not one number.
  merges <- anyDuplicated(as_numbers(plain[plain != ""])) > 0 &&
    any(grepl(",.*[1-9]0+$", labels)) && all(grepl(",", labels))
  if (all(is_plain) && !merges) plain else labels
}

# The most frequent spelling stands for all, unless one is among the `settings`.
# Those are never merged, and a label that is like two of them stays.
merge_spellings <- function(column, name, settings) {
  labels <- levels(column)
  ranked <- union(
    settings, labels[order(-tabulate(column), labels, method = "radix")]
  )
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

is_ascii <- function(text) nchar(text, "bytes") == nchar(text, "chars")

# East Asian keyboards type full-width forms of ASCII.
narrow_characters <- function(text) {
  wide <- which(!is_ascii(text))
  text[wide] <- vapply(text[wide], function(own) {
    points <- utf8ToInt(own)
    intToUtf8(points - 0xfee0 * (points > 0xff00 & points < 0xff5f))
  }, "")
  text
}

report_doubtful_numbers <- function(cells, name) {
  labels <- setdiff(cells, c("", missing_marks))
  grouped <- grepl("^[1-9][0-9]{0,2}[.,][0-9]{3}$", labels)
  if (any(grouped) && all(grouped | grepl("^[0-9]{2,}$", labels)) &&
    !all(grouped)) {
    inform_aberration(c(
      "In column {.val {name}}, read {.val {labels[grouped][[1]]}} as a \\
       number with three decimals.",
      i = "If that mark separates thousands, remove it."
    ))
  }
}
