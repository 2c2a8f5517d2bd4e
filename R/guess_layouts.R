# Finders for column_kind() that know a layout of several columns.

# DoE.base exports the spare columns of a Plackett-Burman design too.
find_spare_columns <- function(source, open) {
  open <- open[startsWith(names(source$columns)[open], "e")]
  is_export <- any(has_name(source$words, "^run no std rp$"))
  if (is_export && length(open) < sum(source$roles == "factor")) open
}

# DoE.base's data2design() takes a run sheet's numbers for factors.
find_sheet_numbers <- function(source, open) {
  is_unique <- function(values, ...) max(values$counts, 0) == 1
  found <- each_column(is_unique)(source, open)
  if (setequal(names(source$columns)[found], c("Run", "Std"))) found
}

# agricolae's field book numbers its plots, subplots and replicates.
find_field_book_numbers <- function(source, open) {
  names <- names(source$columns)
  if (names[[1]] == "plots" && is_whole(source$values[[1]]$numbers)) {
    open[names[open] %in% c("plots", "splots", "r")]
  }
}

are_crossed <- function(source, columns, others) {
  all(vapply(source$values[columns], function(values) {
    !anyNA(values$index) && is_crossed(values, source$values[others])
  }, NA))
}

# One column counts the alternatives of each question, which others name, while
# the attributes vary. Columns that are crossed with those may well be factors.
find_choice_index <- function(source, open) {
  counted <- lapply(source$values[open], counted_stretches)
  found <- Map(choice_layout, open, counted, list(source), list(open))
  Find(length, found) %||% find_choice_groups(source, open)
}

# In another order of the rows, or with no column that counts, the first
# numbered columns may still name the questions. A column of choices shows it.
find_choice_groups <- function(source, open) {
  is_first <- cumprod(vapply(source$values[open], is_serial, NA)) == 1
  has_choices <- count_values(source, max(open)) == 2 ||
    any(source$words[open] %in% c("choice", "chosen"))
  first <- utils::head(open[is_first & has_choices], 4)
  for (count in seq_along(first)) {
    questions <- row_ids(indices(source, first[seq_len(count)]))
    if (length(chosen_columns(source, open, questions)) > 0) {
      alternative <- Filter(function(j) {
        names_each_run(c(list(questions), indices(source, j)))
      }, intersect(first, first[count + 1]))
      found <- choice_layout(alternative, questions, source, open)
      if (is.unsorted(questions) && !is.null(found)) found$is_sure <- FALSE
      return(found)
    }
  }
}

# One of two values occurs once in each question. In pairs, so do the levels of
# an attribute.
chosen_columns <- function(source, open, questions) {
  sizes <- tabulate(questions)
  is_last <- open == max(open) & length(sizes) >= 12 & mean(sizes) > 2
  is_named <- source$words[open] %in% c("choice", "chosen")
  Filter(function(j) {
    values <- source$values[[j]]
    is_chosen <- values$index == which.min(values$counts)
    length(values$counts) == 2 && !anyNA(is_chosen) &&
      mean(tabulate(questions[is_chosen], length(sizes)) == 1) > 0.9
  }, open[is_last | is_named])
}

# An attribute that is the same for all alternatives is a flaw, and no index.
choice_layout <- function(alternative, questions, source, open) {
  if (is.null(questions)) {
    return(NULL)
  }
  blocks <- block_columns(source)
  is_named <- is_called(source, open, paste(choice_names, collapse = "|"))
  is_before <- cumprod(vapply(source$values[open], is_serial, NA)) == 1 &
    open < min(alternative, Inf)
  outer <- Filter(function(j) {
    values <- source$values[[j]]
    is_index(values) && determines(questions, values$index)
  }, c(open[is_named | is_before], blocks))
  chosen <- chosen_columns(source, open, questions)
  other <- open[is_called(source, open, choice_names$other)]
  index <- intersect(open, c(outer, alternative, chosen, other))
  attributes <- sure_factors(source, index)
  is_told <- any(
    is_called(source, alternative, choice_names$alternative),
    is_called(source, outer, choice_names$question)
  )
  is_sure <- is_told | length(chosen) > 0
  is_bare <- all(max(index) < attributes, !is_record(source))
  if (all(length(attributes) > 1 - is_told, is_sure | is_bare) &&
    any(outer %in% open) &&
    determines(row_ids(indices(source, outer)), questions) &&
    !are_crossed(source, index, attributes)) {
    list(columns = index, is_sure = is_sure, questions = questions)
  }
}

is_serial <- function(values) {
  is_index(values) && (length(values$counts) > 6 || is_code(values))
}

# The names of a choice design in any other order, unless in a factorial. JMP
# numbers no alternatives, and MaxDiff designs call them positions.
find_choice_names <- function(source, open) {
  named <- lapply(choice_names, function(own) {
    open[is_called(source, open, own)]
  })
  places <- open[source$words[open] %in% c("position", "response indicator")]
  if (length(named$question) == 0) {
    return(NULL)
  }
  index <- c(named$respondent, named$question, named$alternative, places)
  attributes <- sure_factors(source, c(unlist(named), places))
  is_named <- length(attributes) > 0 &&
    (length(c(named$alternative, places)) > 0 || "choice set" %in% source$words)
  if (is_named && (names_each_run(indices(source, index)) ||
    !are_crossed(source, index, attributes))) {
    c(index, named$other)
  }
}

is_index <- function(values) {
  !anyNA(values$index) && is_whole(values$numbers) && min(values$numbers) >= 0
}

# Of two copies, the one that is plainly coded goes.
find_coded_copies <- function(source, open) {
  affix <- paste0("^(", copy_affix, ") | (", copy_affix, ")$")
  stems <- sub(affix, "", source$words, perl = TRUE)
  open <- open[stems[open] != source$words[open]]
  is_coded <- has_match("\\bcoded?\\b", source$words)
  taken <- integer()
  for (j in open[order(!is_coded[open], -open)]) {
    is_original <- function(other) {
      pair <- indices(source, c(j, other))
      !is.null(pair[[2]]) && determines(pair[[1]], pair[[2]]) &&
        determines(pair[[2]], pair[[1]])
    }
    # The original may have a unit after its name.
    is_alike <- stems == stems[[j]] |
      (is_coded[[j]] & startsWith(stems, paste0(stems[[j]], " ")))
    alike <- setdiff(which(source$roles == "factor" & is_alike), c(j, taken))
    if (!is.null(Find(is_original, alike))) taken <- c(taken, j)
  }
  taken
}

# SPSS's ORTHOPLAN adds holdout and simulation cards to the design. In another
# language, only its two exact names and the order of the cards tell.
find_card_status <- function(source, open) {
  names <- toupper(names(source$columns))
  is_exact <- c("STATUS_", "CARD_") %in% names
  has_cards <- "card" %in% source$words[source$roles == "bookkeeping"]
  if (length(open) != 1 || !(is_exact[[1]] || has_cards)) {
    return(NULL)
  }
  values <- source$values[[open]]
  labels <- spelling_key(value_labels(values))
  design <- if (all(labels %in% c(0:2, "design", "holdout", "simulation"))) {
    c("0", "design")
  } else if (all(is_exact) && length(labels) <= 3) {
    labels[values$index[[1]]]
  }
  is_design <- labels %in% design
  if (any(is_design) && !anyNA(values$index)) {
    list(columns = open, holdout = which(!is_design[values$index]))
  }
}

find_hadamard_constant <- function(source, open) {
  constant <- each_column(is_constant)(source, open)
  if (length(constant) == 1 && is_hadamard(source$values)) constant
}

# Two switches that are never both on may be factors, so one family is no proof.
find_dummy_coding <- function(source, open) {
  found <- find_lone_dummies(source, open)
  if (length(found$joined) > 1) found
}

find_lone_dummies <- function(source, open) {
  binary <- Filter(function(j) {
    values <- source$values[[j]]
    !anyNA(values$index) && setequal(values$numbers, 0:1)
  }, open)
  if (length(binary) < 2) {
    return(NULL)
  }
  names <- names(source$columns)
  families <- split(binary, dummy_stems(names[binary]))
  families <- families[lengths(families) > 1]
  names(families) <- vapply(families, function(own) shared_stem(names[own]), "")
  joined <- Map(join_dummies, families, names(families), list(source))
  is_found <- lengths(joined) > 0 & !names(joined) %in% c("", names) &
    !duplicated(names(joined))
  list(
    columns = unlist(families[is_found], use.names = FALSE),
    joined = joined[is_found], places = vapply(families[is_found], min, 1L)
  )
}

# model.matrix() joins a name and a level with nothing between.
dummy_stems <- function(names) {
  stems <- sub(
    "(?<=.)([ ._:=][^ ._:=]+|[0-9]+|(?<=[a-z])[A-Z][a-z]+)$", "", names,
    perl = TRUE
  )
  ifelse(stems == names, substr(names, 1, 3), stems)
}

shared_stem <- function(names) {
  starts <- substring(names[[1]], 1, seq_len(min(nchar(names))))
  shared <- Filter(function(start) all(startsWith(names, start)), starts)
  sub("[ ._:=]*[0-9]*$", "", shared[[length(shared)]])
}

# The factor that the columns code, or NULL if a run has a 1 in two of them.
join_dummies <- function(columns, stem, source) {
  cells <- do.call(cbind, lapply(source$values[columns], function(values) {
    values$numbers[values$index]
  }))
  if (all(rowSums(cells) <= 1)) {
    ends <- substring(names(source$columns)[columns], nchar(stem) + 1)
    labels <- make.unique(c("(none)", sub("^[ ._:=]+", "", ends)))
    droplevels(new_factor(cells %*% seq_along(columns) + 1, labels))
  }
}
