# A data frame from equal-length columns. Building it by hand keeps list columns
# and odd names as they are, and small calls fast.
new_frame <- function(columns, class = NULL, ...) {
  attributes(columns) <- list(
    names = names(columns),
    row.names = .set_row_names(length(columns[[1]])),
    class = c(class, "data.frame"), ...
  )
  columns
}

# Like `length()`, counts are integers for as long as they fit.
as_count <- function(x) {
  if (all(x <= .Machine$integer.max)) as.integer(x) else x
}

big <- function(x) {
  if (is.infinite(x)) {
    return("more than 1e+308")
  }
  format(x, big.mark = ",", scientific = x >= 1e15, digits = 3, trim = TRUE)
}

count_of <- function(count, noun) {
  paste(big(count), if (count == 1) noun else paste0(noun, "s"))
}

# The first few items, and how many more there are.
some_of <- function(items, shown = 8) {
  text <- paste(utils::head(items, shown), collapse = ", ")
  rest <- length(items) - shown
  if (rest > 0) paste(text, "and", big(rest), "more") else text
}

# Such as "2 x 3^7".
format_levels <- function(levels) {
  groups <- rle(sort(unname(levels)))
  powers <- ifelse(groups$lengths > 1, paste0("^", groups$lengths), "")
  paste0(groups$values, powers, collapse = " x ")
}

# A value shows as a fraction only if it is that fraction's nearest double, or
# within `tolerance` of it.
format_fraction <- function(x, tolerance = 0) {
  denominators <- seq_len(1000)
  distinct <- unique(x)
  text <- vapply(distinct, function(value) {
    numerators <- round(value * denominators)
    match <- which(abs(numerators / denominators - value) <= tolerance)[1]
    if (is.na(match) ||
      abs(numerators[match]) >= if (match > 1) 1e4 else 1e15) {
      return(format(value, digits = 5))
    }
    paste0(
      format(numerators[match], scientific = FALSE),
      if (match > 1) paste0("/", match)
    )
  }, character(1))
  text[match(x, distinct)]
}

are_fractions <- function(x, tolerance = 0) {
  x <- x[!is.na(x)]
  text <- format_fraction(x, tolerance)
  is_whole <- abs(x - round(x)) <= tolerance
  all(grepl("^-?[0-9/]+$", text) & (grepl("/", text) | is_whole))
}

# All as fractions, or else all as decimals. Those of a column have equally many
# places, and those of a row do not, since they can be of any size.
format_alike <- function(x, tolerance = 0, is_column = FALSE) {
  if (are_fractions(x, tolerance)) {
    format_fraction(x, tolerance)
  } else if (is_column) {
    format(x, digits = 4, scientific = 5)
  } else {
    vapply(x, format, "", digits = 5, USE.NAMES = FALSE)
  }
}

# With that many decimal places, whatever the values are.
format_places <- function(x, places) sprintf("%.*f", as.integer(places), x)

say <- function(...) {
  writeLines(strwrap(paste0(...), width = min(getOption("width"), 80)))
}

# A line breaks between items, never inside one.
say_items <- function(title, items, end = "") {
  ends <- c(rep(",", length(items) - 1), end)
  cat(title, paste0(items, ends), fill = min(getOption("width"), 80))
}

# Prints the first `n` rows. Users filter, select and add columns, so nothing
# here assumes that a column is still there.
print_rows <- function(x, n, fractions = character(), tolerance = 0,
                       digits = NULL) {
  n <- check_shown(n)
  shown <- as.data.frame(x)[seq_len(min(n, nrow(x))), , drop = FALSE]
  for (j in which(names(shown) %in% fractions)) {
    if (is.double(shown[[j]])) {
      shown[[j]] <- format_alike(shown[[j]], tolerance, is_column = TRUE)
    }
  }
  if (nrow(x) == 0) say("No rows.")
  if (nrow(shown) > 0) print(shown, row.names = FALSE, digits = digits)
  say_more_rows(nrow(x) - n)
  invisible(x)
}

word_columns <- function(x) grep("^A[0-9]+$", names(x), value = TRUE)

# Rows that end in a GWLP, of which the first orders show.
print_word_rows <- function(x, n) {
  hidden <- utils::tail(word_columns(x), -8)
  shown <- as.data.frame(x)[setdiff(names(x), hidden)]
  words <- names(Filter(is.double, shown[word_columns(shown)]))
  rows <- seq_len(min(check_shown(n), nrow(x)))
  is_exact <- are_fractions(as.double(unlist(shown[rows, words])))
  print_rows(shown, n, if (is_exact) words)
  if (length(hidden) > 0) say("Not shown: ", some_of(hidden, 4), ".")
}

check_shown <- function(n) {
  if (identical(n, Inf)) n else check_count(n, "n", min = 0)
}

say_more_rows <- function(count) {
  if (count > 0) {
    say(
      "... and ", count_of(count, "more row"),
      "; print(x, n = Inf) shows all."
    )
  }
}

print_gwlp <- function(words, shown = 10) {
  first <- utils::head(words, shown)
  print(stats::setNames(format_alike(first), names(first)),
    quote = FALSE, right = TRUE
  )
  if (length(words) > shown) {
    say("... and ", count_of(length(words) - shown, "higher order"), ".")
  }
}

# The number of factors in each effect, such as 2 for "A:B".
effect_orders <- function(effects) {
  lengths(strsplit(gsub("`[^`]*`", "x", effects), ":", fixed = TRUE))
}

in_order <- function(labels) factor(labels, unique(labels))

# Never 100% unless it is, nor 0%.
format_efficiency <- function(x) {
  percent <- round(100 * x, 1)
  percent[x > 0 & x < 1] <- pmin(pmax(percent[x > 0 & x < 1], 0.1), 99.9)
  paste0(format(percent, trim = TRUE), "%", recycle0 = TRUE)
}

describe_efficiency <- function(x) {
  left <- paste(big(x$residual_df), "residual df")
  if (x$rank < x$parameters) {
    return(paste0(
      "cannot be fitted; it has ", count_of(x$parameters, "parameter"),
      " but rank ", big(x$rank), ", with ", left, "."
    ))
  }
  paste0(
    "D-efficiency ", format_efficiency(x$D), ", A-efficiency ",
    format_efficiency(x$A), ", ", left, "."
  )
}

# The `names`, made distinct from each other and from those `taken`.
unused_names <- function(names, taken) {
  utils::tail(make.unique(c(taken, names)), length(names))
}

# That many significant digits, with any zeros at the end.
format_figures <- function(x, digits = 3) {
  sub("[.]$", "", sprintf("%#.*g", as.integer(digits), x))
}
