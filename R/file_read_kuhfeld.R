# Kuhfeld's listing: fixed-width arrays, each under a line such as
# "2^12 12^1     n=24".
has_kuhfeld_header <- function(text) {
  has_match("(?m)^\\h*([0-9]+\\^[0-9]+\\h+)+n\\h*=\\h*[0-9]+(\\s|$)", text)
}

read_kuhfeld <- function(lines) {
  is_header <- has_kuhfeld_header(lines)
  headers <- which(is_header)
  is_run <- !is_header & !is_blank(lines)
  runs <- split(
    which(is_run), factor(cumsum(is_header)[is_run], seq_along(headers))
  )
  arrays <- Map(kuhfeld_array, headers, runs, MoreArgs = list(lines = lines))
  names(arrays) <- gsub("\\s+", " ", trimws(lines[headers]))
  arrays
}

# `header` and `runs` are line numbers.
kuhfeld_array <- function(header, runs, lines) {
  numbers <- function(pattern) {
    found <- gregexpr(pattern, lines[[header]], perl = TRUE)
    as.numeric(regmatches(lines[[header]], found)[[1]])
  }
  claimed <- numbers("=\\s*\\K[0-9]+")[[1]]
  is_prose <- grepl("[A-Za-z]", lines[runs]) & seq_along(runs) > claimed
  runs <- runs[!is_prose]
  if (length(runs) != claimed || claimed == 0) {
    abort_file(
      "The array at line {header} claims {count_of(claimed, 'run')}, but has \\
       {big(length(runs))}."
    )
  }
  levels <- numbers("[0-9]+(?=\\^)")
  repeats <- numbers("\\^\\K[0-9]+")
  if (sum(repeats) > min(nchar(lines[runs[[1]]]), cpp_limits()$factors) ||
    sum(repeats) == 0 || any(levels < 2 | levels > cpp_limits()$levels)) {
    abort_file(
      "Line {header} claims factors that line {runs[[1]]} cannot hold."
    )
  }
  levels <- rep(levels, repeats)
  cells <- fixed_width_cells(lines[runs], nchar(levels - 1))
  wrong <- colSums(is.na(cells) | cells >= levels) > 0
  if (any(wrong)) {
    abort_file(
      "Line {runs[wrong][[1]]} is not a run of the {format_levels(levels)} \\
       array that line {header} announces."
    )
  }
  kuhfeld_design(t(cells), levels)
}

# A column per line, with NA where the line does not fit the widths.
fixed_width_cells <- function(lines, widths) {
  lines <- sub("\\s+$", "", lines)
  # Indentation may have been added or, with a leading blank, trimmed.
  lines <- sprintf("%*s", sum(widths), sub("^\\s+", "", lines))
  ends <- cumsum(widths)
  cells <- substring(rep(lines, each = length(ends)), ends - widths + 1, ends)
  cells[!grepl("^ *[0-9]+$", cells)] <- NA
  cells <- matrix(as.integer(cells), length(ends))
  cells[, nchar(lines) != sum(widths)] <- NA
  cells
}

# A raw matrix cannot record a level that no run has.
kuhfeld_design <- function(cells, levels) {
  if (!any(lacks_levels(cells, levels))) {
    return(matrix(as.raw(cells), nrow(cells)))
  }
  new_coded_design(asplit(cells + 1L, 2), default_labels(levels))
}
