# Finders for column_kind() that start from a relation to other columns. They
# are sure only in the record of an experiment, or by a name: in a bare design,
# that relation may be the very flaw that the user is looking for.

# The factors other than `open` that nothing speaks against.
sure_factors <- function(source, open = NULL) {
  Filter(function(j) {
    values <- source$values[[j]]
    !is.null(values) && !anyNA(values$index) && (source$certain[[j]] ||
      !is_doubtful(values) || may_be_labels(source, j))
  }, setdiff(which(source$roles == "factor"), open))
}

undoubted_factors <- function(source) {
  sure_factors(source, which(source$doubts != ""))
}

is_called <- function(source, columns, ...) {
  has_name(source$words[columns], paste(..., sep = "|"))
}

listed <- function(source, columns) some_of(names(source$columns)[columns])

# A run sheet says itself where its factors and blocks are.
is_record <- function(source) {
  doubted <- which(source$doubts == "response")
  !is_sheet(source) && (any(source$roles %in% c("response", "incomplete")) ||
    any(is_called(source, doubted, response_names)) ||
    any(count_values(source, doubted) > 9))
}

# Among very many columns, some pair names each run once by chance.
is_narrow_record <- function(source) {
  is_record(source) && sum(source$roles == "factor") <= 30
}

has_nesting <- function(source) any(source$within)

# A finder from a `judge()` of a source, a column and the other factors. That
# returns NULL or a finding(), which the columns with fewer values then see.
by_relation <- function(judge, applies = function(source) TRUE) {
  function(source, open) {
    if (is.null(source$within) || !applies(source)) {
      return(NULL)
    }
    sure <- undoubted_factors(source)
    open <- intersect(open, sure)
    found <- list()
    for (j in open[order(-count_values(source, open), -open)]) {
      own <- if (length(sure) > 1) judge(source, j, setdiff(sure, j))
      if (is.null(own)) next
      found <- c(found, list(c(own, columns = j)))
      if (own$is_sure) source$roles[[j]] <- own$role
      sure <- setdiff(sure, j)
    }
    if (length(found) > 0) do.call(Map, c(list(c), found))
  }
}

finding <- function(role, is_sure, ...) {
  list(role = role, is_sure = is_sure, reason = paste(...))
}

# Of two columns with the same groups, the one in codes goes. With few levels
# they may be two aliased factors, and with the same settings too they are.
judge_copy <- function(source, j, others) {
  values <- source$values[[j]]
  twins <- source$within & t(source$within)
  original <- Find(function(other) {
    !other %in% others || is_coded(values) >= is_coded(source$values[[other]])
  }, intersect(which(twins[j, ]), c(others, which(source$roles == "position"))))
  if (is.null(original)) {
    return(NULL)
  }
  is_same <- shares_settings(values, source$values[original])
  is_code <- is_coded(values) && keeps_order(values, source$values[[original]])
  coded <- vapply(source$values[rowSums(twins) > 0], is_coded, NA)
  is_series <- all(is_code, !is_same, !numbers_groups(values, TRUE))
  words <- source$words[c(j, original)]
  is_sure <- all(is_series, sum(coded) > 1, sum(!coded) > 1) ||
    is_record(source) && any(
      min(nchar(words)) > 2 & startsWith(words, rev(words)),
      length(values$counts) > 3 & c(is_code, is_same, !original %in% others)
    )
  name <- listed(source, original)
  role <- c(if (is_code) "coded", "copy", if (!is_sure) c("of", name))
  if (is_sure || !is_same) {
    finding(paste(role, collapse = " "), is_sure, "the same groups as", name)
  }
}

# Such as AB or x1sq, which the factors in its name determine.
judge_product <- function(source, j, others) {
  names <- names(source$columns)
  rest <- names[[j]]
  parts <- integer()
  others <- others[nchar(names[others]) < nchar(rest)]
  if (!any(startsWith(sub("^I[(.]", "", rest), names[others]))) {
    return(NULL)
  }
  for (part in others[order(-nchar(names[others]))]) {
    if (grepl(names[[part]], rest, fixed = TRUE)) parts <- c(parts, part)
    rest <- gsub(names[[part]], "", rest, fixed = TRUE)
  }
  is_spelled <- grepl("^I?[ ._:*x()^]*(2|sq)?[.)]?$", rest) &&
    length(parts) + grepl("sq|[.^]2", rest) > 1
  if (is_spelled && is_function_of(source, j, parts)) {
    finding("model term", TRUE, "follows from", listed(source, sort(parts)))
  }
}

# The columns whose groups are each made of several of its own.
coarser_columns <- function(source, j) {
  which(source$within[j, ] & !source$within[, j])
}

# Where further factors tell its runs apart, it is rather a whole plot.
judge_label <- function(source, j, others) {
  parts <- intersect(coarser_columns(source, j), others)
  if (length(parts) < 2 || !is_function_of(source, j, parts)) {
    return(NULL)
  }
  values <- source$values[[j]]
  rest <- setdiff(others, parts)
  is_named <- is_called(source, j, label_names)
  is_plain <- is.null(values$numbers) || numbers_groups(values)
  if (is_named || !names_each_run(indices(source, c(j, rest))) ||
    length(rest) == 0) {
    finding(
      "treatment label", is_named || (is_plain && is_record(source)),
      "one value for each combination of", listed(source, parts)
    )
  }
}

# A plot, batch or subject lies within its treatment or its block. But a variety
# lies within its family, and recurs in the blocks.
judge_nested <- function(source, j, others) {
  blocks <- block_columns(source)
  coarser <- intersect(coarser_columns(source, j), c(others, blocks))
  values <- source$values[[j]]
  is_number <- numbers_groups(values)
  if (length(coarser) == 0 || is_called(source, j, treatment_names) ||
    (!is_number && !is.null(values$numbers))) {
    return(NULL)
  }
  is_unit <- if (length(coarser) > 1) {
    is_number || (any(coarser %in% blocks) && any(coarser %in% others))
  } else {
    recurs <- function(groups) recurs_across(values$index, groups)
    is_number && length(values$counts) >= 6 &&
      is.null(Find(recurs, indices(source, blocks)))
  }
  block_finding(source, j, others, is_unit && is_record(source))
}

judge_family <- function(source, j, others) {
  finer <- intersect(which(source$within[, j] & !source$within[j, ]), others)
  if (length(finer) > 0 && is_record(source)) {
    finding(paste("a grouping of", listed(source, finer[[1]])), FALSE, "")
  }
}

# One of its values marks just the runs at the middle of all other numbers.
find_point_type <- function(source, open) {
  sure <- sure_factors(source)
  for (j in intersect(open, sure[count_values(source, sure) <= 3])) {
    values <- source$values[[j]]
    others <- source$values[setdiff(sure, j)]
    if (!0 %in% (values$numbers %||% 0) || is_evenly_repeated(values$counts) ||
      shares_settings(values, others)) {
      next
    }
    middles <- Filter(length, lapply(others, is_at_middle))
    is_center <- if (length(middles) > 1) Reduce(`&`, middles)
    own <- unique(values$index[is_center])
    if (length(own) == 1 && values$counts[[own]] == sum(is_center)) {
      return(list(columns = j, center = is_center))
    }
  }
}
