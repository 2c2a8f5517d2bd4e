# The codes, from 0, as an integer matrix.
packed_codes <- function(design) {
  matrix(as.integer(design$cells), design$runs)
}

# The same for a coded design, whatever its numbers of levels.
design_codes <- function(design) {
  matrix(unlist(lapply(design, as.integer), use.names = FALSE), nrow(design)) -
    1L
}

# The reverse, for a design whose names do not matter.
pack_codes <- function(codes, levels) {
  list(cells = as.raw(codes), levels = unname(levels), runs = nrow(codes))
}

# `codes` is a list of level numbers from 1, and `labels` a named list.
new_coded_design <- function(codes, labels) {
  columns <- Map(new_factor, codes, labels)
  names(columns) <- names(labels)
  new_frame(columns, "coded_design")
}

new_factor <- function(codes, labels) {
  `attributes<-`(as.integer(codes), list(levels = labels, class = "factor"))
}

# The runs at the given points of the full factorial, counted from 1 with the
# first factor varying fastest.
design_at_points <- function(points, labels) {
  codes <- arrayInd(points, lengths(labels))
  new_coded_design(asplit(codes, 2), labels)
}

# Labels 0, 1, ... for factors that are known only by their numbers of levels.
default_labels <- function(levels) {
  labels <- lapply(levels, function(count) as.character(seq_len(count) - 1L))
  stats::setNames(labels, factor_names(names(levels), length(levels)))
}

fill_names <- function(names, count, prefix) {
  if (is.null(names)) names <- character(count)
  blank <- is.na(names) | names == ""
  given <- unique(names[!blank])
  filled <- make.unique(c(given, sprintf("%s%d", prefix, which(blank))))
  names[blank] <- filled[length(given) + seq_len(sum(blank))]
  as_utf8(names)
}

factor_names <- function(names, count) {
  names <- fill_names(names, count, "X")
  check_distinct_names(names)
  names
}

check_distinct_names <- function(names) {
  twice <- anyDuplicated(names)
  if (twice > 0) {
    abort_design(c(
      "More than one column is named {.val {names[[twice]]}}.",
      i = "Give each factor its own name."
    ))
  }
}

# In a C locale R cannot translate unmarked text; valid UTF-8 is taken as such.
as_utf8 <- function(text) {
  if (length(text) > 0 && !l10n_info()$`UTF-8` && !l10n_info()$`Latin-1`) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  text <- enc2utf8(text)
  invalid <- !validUTF8(text)
  text[invalid] <- iconv(text[invalid], "UTF-8", "UTF-8", sub = "byte")
  text
}

is_orthogonal <- function(cells, levels) {
  cpp_strength(pack_codes(cells, levels)) >= min(2, length(levels))
}

check_size <- function(runs, factors) {
  if (factors == 0) {
    abort_design(c(
      "The design has no factors.",
      i = "If columns were taken for something else, name them in \\
           {.arg factors}."
    ))
  }
  if (runs == 0) abort_design("The design has no runs.")
  limits <- cpp_limits()
  if (runs > limits$runs || factors > limits$factors) {
    abort_aberration(
      "too_large",
      "The design has {count_of(runs, 'run')} and \\
       {count_of(factors, 'factor')}; the limits are {big(limits$runs)} and \\
       {big(limits$factors)}."
    )
  }
}
