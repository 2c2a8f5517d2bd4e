write_csv_designs <- function(designs, emit) {
  has_ids <- length(designs) > 1 || !is.null(names(designs))
  ids <- make.unique(design_names(designs))
  coded <- Map(function(design, id) {
    with_context(paste("Design", id), as_coded_design(design))
  }, designs, ids)
  names <- names(coded[[1]])
  differs <- !vapply(coded, function(own) identical(names(own), names), NA)
  if (any(differs)) {
    abort_design(
      "A CSV file holds designs with the same factors, but design \\
       {.val {ids[differs][[1]]}} differs from the first."
    )
  }
  header <- escape_names(coded)
  emit(paste(csv_cells(c(if (has_ids) ".design", header)), collapse = ","))
  loses_order <- FALSE
  for (i in seq_along(coded)) {
    labels <- lapply(unname(coded[[i]]), function(column) {
      escape_labels(levels(column))
    })
    cells <- Map(function(own, column) {
      csv_cells(own)[unclass(column)]
    }, labels, coded[[i]])
    id <- if (has_ids) csv_cells(escape_formulas(ids[[i]]))
    emit(do.call(paste, c(id, cells, sep = ",")))
    loses_order <- loses_order | vapply(labels, reads_in_other_order, NA)
  }
  warn_unused_levels(names[Reduce(`|`, lapply(coded, lacks_levels))])
  warn_lost_order(names[loses_order])
}

# The order of up to three levels changes no result.
reads_in_other_order <- function(escaped) {
  if (length(escaped) <= 3) {
    return(FALSE)
  }
  read <- clean_cells(escaped)
  if (!is.factor(read)) read <- code_column(read, "", NULL, "none")
  is.unsorted(unclass(read))
}

csv_cells <- function(text) {
  needs_quotes <- grepl("[\",;|\t\r\n ]", text)
  ifelse(needs_quotes, paste0("\"", gsub("\"", "\"\"", text), "\""), text)
}

is_formula_like <- function(text) {
  grepl("^[-+=@']", text) & !grepl(number_pattern, text) &
    !text %in% c("-", "+")
}

escape_formulas <- function(text) {
  paste0(ifelse(is_formula_like(text), "'", ""), text)
}

# Escapes the whole column if reading would change or merge any of its labels.
escape_labels <- function(labels) {
  escaped <- escape_formulas(labels)
  numbers <- as_numbers(labels)
  is_safe <- !any(startsWith(labels, "'")) &&
    identical(as.character(clean_cells(trim_cell(escaped))), labels) &&
    !anyDuplicated(spelling_key(labels)) &&
    (is.null(numbers) || identical(number_labels(numbers), labels))
  if (is_safe) escaped else paste0("'", labels)
}

# Marks the names that reading would not take for those of factors.
escape_names <- function(designs) {
  names <- names(designs[[1]])
  is_doubted <- Reduce(`|`, lapply(designs, vapply, function(column) {
    looks_measured(column, as_numbers(levels(column)), "full")
  }, NA))
  labels <- unlist(lapply(designs[[1]], levels), use.names = FALSE)
  keys <- name_keys(names)
  is_marked <- is_doubted | names %in% c(".design", missing_marks) |
    roles_by_name(keys) != "factor" | keys %in% run_name_keys |
    tolower(names) %in% tolower(labels) | is_number_like(names) |
    grepl("^[-+=@'#]", names) | trim_cell(names) != names | length(names) == 1
  paste0(ifelse(is_marked, "'", ""), names)
}

warn_lost_order <- function(factors) {
  if (length(factors) > 0) {
    warn_aberration(c(
      "The file does not keep the order of the levels of {.val {factors}}, \\
       which matters for single terms.",
      i = "Give it in {.arg levels} when you read the file, or write \\
           {.code format = \"oa\"}."
    ))
  }
}
