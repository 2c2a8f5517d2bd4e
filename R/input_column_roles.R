# The columns of a data frame or a file, some of which are known by name.
table_source <- function(columns, where = row_number, certain = FALSE) {
  source <- new_source(columns, where = where, certain = certain)
  columns <- source$columns
  keys <- ifelse(source$certain, "certain", name_keys(names(columns)))
  roles <- roles_by_name(keys)
  # These could also be the names of real factors.
  for (j in which(keys %in% run_label_keys & length(keys) > 1)) {
    if (labels_runs(columns[[j]], keys[[j]])) roles[[j]] <- "bookkeeping"
  }
  # DoE.base exports the spare columns of a Plackett-Burman design too.
  is_spare <- grepl("^e[0-9]+$", names(columns)) & "runnostdrp" %in% keys
  if (any(roles == "factor" & !is_spare)) roles[is_spare] <- "dummy"
  roles[vapply(columns, is_empty_column, NA)] <- "empty"
  roles[roles == "block" & vapply(columns, is_constant, NA)] <- "one block"
  source$roles <- roles
  is_bookkeeping <- roles == "bookkeeping"
  source["center"] <- list(
    marked_center(columns[is_bookkeeping], keys[is_bookkeeping])
  )
  mark_sheet_responses(source, keys)
}

name_keys <- function(names) gsub("[ ._#]", "", tolower(names))

run_number_keys <- c(
  "run", "runno", "runnumber", "runorder", "runnoinstdorder", "runnostdrp",
  "std", "stdorder", "standardorder"
)

# Replicated runs share these labels.
run_name_keys <- c("name", "pattern")

run_label_keys <- c(
  run_name_keys, "trial", "trialno", "exp", "expno", "experiment", "no",
  "id", "obs", "x", ""
)

roles_by_name <- function(keys) {
  roles <- rep("factor", length(keys))
  roles[keys %in% c(run_number_keys, "centerpt", "pttype", "spacetype")] <-
    "bookkeeping"
  roles[grepl("^blocks?[0-9]*$", keys)] <- "block"
  roles[grepl("^(note|comment|remark)s?$", keys)] <- "notes"
  roles
}

is_bookkeeping_name <- function(names) {
  roles_by_name(name_keys(names)) == "bookkeeping"
}

labels_runs <- function(column, key) {
  text <- as.character(column)
  count <- length(unique(text))
  if (!key %in% run_name_keys) {
    return(count == length(text) && count >= 4)
  }
  # JMP's pattern has a character per factor.
  is_pattern <- all(grepl("^[-+0-9aA\u2212]{2,}$", text)) &&
    length(unique(nchar(text))) == 1
  2 * count > length(text) || (is_pattern && count >= 4)
}

is_empty_column <- function(column) {
  is_absent <- function(cells) {
    if (is.numeric(cells)) is.na(cells) else is_blank(as.character(cells))
  }
  is.atomic(column) && length(column) > 0 &&
    is_absent(column[1]) && all(is_absent(column))
}

is_constant <- function(column) {
  is.atomic(column) && isTRUE(all(column == column[1]))
}

# Minitab and DoE.base write 0 for a centre run, Design-Expert a word, and JMP a
# pattern of zeros.
marked_center <- function(columns, keys) {
  markers <- keys %in% c("centerpt", "pttype", "runnoinstdorder", "spacetype")
  if (any(markers)) {
    text <- tolower(as.character(columns[markers][[1]]))
    return(grepl("^(0([.][0-9]+)*|center)$", text))
  }
  if ("pattern" %in% keys) {
    text <- as.character(columns[[match("pattern", keys)]])
    zeros <- grepl("^0+$", text)
    if (!any(grepl("0", text[!zeros]))) zeros
  }
}
