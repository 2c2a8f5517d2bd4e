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
# are not worth sorting, unless they have `settings`.
file_column <- function(column, grid, settings) {
  if (length(column$codes) <= 1000 || length(settings) > 0) {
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
