# A leading apostrophe keeps a cell of a CSV file as it is, in a spreadsheet and
# in read_design().

is_formula_like <- function(text) {
  grepl("^[-+=@']", text) & !has_match(number_pattern, text) &
    !text %in% c("-", "+")
}

escape_formulas <- function(text) {
  paste0(ifelse(is_formula_like(text), "'", ""), text)
}

# Would a spreadsheet take it for a date, time, amount or truth value, and save
# it in another spelling? That is any digits with only the marks and words of
# such values, unless they are a plain number.
is_value_like <- function(text) {
  lower <- tolower(text)
  words <- gregexpr("\\p{L}{3,}", lower, perl = TRUE)
  regmatches(lower, words) <- lapply(regmatches(lower, words), function(own) {
    is_month <- vapply(own, function(x) any(startsWith(month_words, x)), NA)
    replace(own, is_month, "")
  })
  marks <- paste0(
    "(?<=[0-9])( ?[ap]m\\b| [ap]\\b|[et](?=[-+]?[0-9]))|",
    "[-+./:,%()'\\s\\p{Sc}\u5e74\u6708\u65e5]"
  )
  is_digits <- grepl("^[0-9]+$", gsub(marks, "", lower, perl = TRUE))
  numbers <- suppressWarnings(as.numeric(text))
  (is_digits & text != number_labels(numbers)) |
    (tolower(text) %in% c("true", "false") & text != toupper(text))
}

# In English, German, French and Spanish.
month_words <- c(
  tolower(month.name), "januar", "februar", "m\u00e4rz", "mrz", "mai", "juni",
  "juli", "oktober", "dezember", "janvier", "f\u00e9vrier", "mars", "avril",
  "juin", "juillet", "ao\u00fbt", "septembre", "octobre", "novembre",
  "d\u00e9cembre", "enero", "febrero", "marzo", "abril", "mayo", "junio",
  "julio", "agosto", "septiembre", "octubre", "noviembre", "diciembre"
)

# Escapes the whole column if a spreadsheet or reading would change or merge any
# of its labels.
escape_labels <- function(labels) {
  escaped <- escape_formulas(labels)
  numbers <- as_numbers(labels)
  is_safe <- if (is.null(numbers)) {
    !any(startsWith(labels, "'") | is_value_like(labels)) &&
      identical(clean_cells(trim_cell(escaped)), labels) &&
      !anyDuplicated(spelling_key(labels))
  } else {
    identical(number_labels(numbers), labels)
  }
  if (is_safe) escaped else paste0("'", labels)
}

# The names of designs, which are read as they are.
escape_ids <- function(ids) {
  if (any(is_value_like(ids))) paste0("'", ids) else escape_formulas(ids)
}

# Names that a spreadsheet or the search for the header would change.
is_fragile_name <- function(names) {
  names %in% c(".design", missing_marks) | is_number_like(names) |
    grepl("^[-+=@'#]", names) | trim_cell(names) != names | is_value_like(names)
}

csv_cells <- function(text) {
  needs_quotes <- grepl("[\",;|\t\r\n ]", text)
  ifelse(needs_quotes, paste0("\"", gsub("\"", "\"\"", text), "\""), text)
}

# "" for a missing value.
cell_text <- function(column) replace(as_labels(column), is.na(column), "")
