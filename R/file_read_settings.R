# Reads a file's column where its factor's settings are declared. A cell that is
# exactly a setting is that setting, whatever else it might mean.

# The labels in a `levels` argument, by factor. Bad ones are refused later.
declared_settings <- function(levels) {
  if (is.list(levels)) {
    lapply(levels, function(own) if (is.atomic(own)) as_labels(own))
  }
}

# Each column's settings, or NULL. Without names, they are those that cover most
# of its `cells`, which come from grid_column().
column_settings <- function(runs, cells, names, declared) {
  if (length(declared) == 0 || !is.null(names(declared))) {
    positions <- match(names, as_utf8(as.character(names(declared))))
    return(lapply(positions, function(j) if (!is.na(j)) declared[[j]]))
  }
  lapply(cells, function(column) {
    if (length(column$codes) > cpp_limits()$levels) {
      return(NULL)
    }
    labels <- grid_labels(runs, column$codes)
    covered <- vapply(declared, function(own) mean(labels %in% own), 1)
    if (max(covered) > 0.5) declared[[which.max(covered)]]
  })
}

# As code_cells(). If all cells are `settings`, the levels have their order.
code_declared_cells <- function(cells, settings) {
  labels <- cells
  if (!all(cells %in% settings)) {
    labels <- clean_cells(trim_cell(cells))
    # A spreadsheet may have dropped the apostrophe of some cells.
    all_marked <- all(startsWith(cells, "'"))
    for (text in if (!all_marked) list(sub("^'", "", cells), cells)) {
      labels[text %in% settings] <- text[text %in% settings]
    }
  }
  codes <- match_declared(labels, settings)
  labels[!is.na(codes)] <- settings[codes[!is.na(codes)]]
  known <- settings[sort(unique(codes))]
  others <- setdiff(labels, c(known, ""))
  if (length(others) > 0) {
    known <- sort_labels(c(known, others))
  }
  factor(labels, known)
}

# Spells a column's name as the user has, if no other column could be meant.
# read.csv() may have made a syntactic name of it, and of its apostrophe.
as_spelled <- function(names, wanted) {
  wanted <- as_utf8(as.character(wanted))
  lacking <- setdiff(wanted, c(names, NA))
  if (length(lacking) == 0) {
    return(names)
  }
  forms <- c(lacking, make.names(lacking), make.names(paste0("'", lacking)))
  keys <- spelling_key(names)
  meant <- rep(lacking, 3)[match(keys, spelling_key(forms))]
  is_unsure <- is.na(meant) | keys %in% keys[duplicated(keys)] |
    meant %in% meant[duplicated(meant)] | names %in% wanted
  ifelse(is_unsure, names, meant)
}
