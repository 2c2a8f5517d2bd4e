# A description as lines of text, for the file beside a CSV sheet and for the
# hidden sheet of a workbook. A line has a key and then quoted values, and the
# last is a check sum of the others.

description_title <- "aberration description"

description_path <- function(path) {
  paste0(tools::file_path_sans_ext(path), "-description.txt")
}

description_lines <- function(description) {
  layout <- description$layout
  line <- function(key, values) {
    if (!is.null(values)) paste(c(key, quote_values(values)), collapse = " ")
  }
  lines_of <- function(key, items) {
    unlist(lapply(seq_along(items), function(i) {
      line(key, c(names(items)[i], items[[i]]))
    }))
  }
  part_lines <- function(part, settings, layers) {
    steps <- vapply(part$layers, paste, "", collapse = " ")
    c(lines_of(settings, part$settings), line(layers, steps))
  }
  planned <- description$planned
  carried <- description$carried
  ratio <- stratum_ratios(layout, unlist(lapply(layout$strata, stratum_name)))
  lines <- c(
    line(description_title, description$format),
    line("note", "Keep this with its run sheet, and do not edit it."),
    line("basis", description$basis), lines_of("factor", description$factors),
    line("quantitative", description$quantitative),
    line("model", if (!is.null(description$model)) deparse1(description$model)),
    line("layout", c(layout$basis, sprintf("%.17g", ratio))),
    lines_of("block", layout$blocks), lines_of("stratum", layout$strata),
    lines_of("hard", layout$hard), line("responses", description$responses),
    line("ignored", description$ignored), line("covariates", layout$covariates),
    lines_of("carried", carried$types), line("placed", carried$placed),
    lines_of("missing", carried$missing),
    lines_of("candidates", candidate_texts(description$candidates)),
    unlist(lapply(description$region, function(part) {
      c(
        part_lines(part, "restricted", "layers"),
        if (isTRUE(part$is_interval)) line("interval", names(part$settings)),
        if (!is.null(part$local)) part_lines(part$local, "local", "ways"),
        if (!is.null(part$center)) part_lines(part$center, "center", "steps")
      )
    })),
    if (!is.null(planned)) {
      line("runs", apply(planned, 1, paste, collapse = " "))
    }
  )
  c(lines, line("check", check_sum(lines)))
}

# As in a URL. The per cent sign goes first, and comes back last.
value_escapes <- c(
  "%" = "%25", "\"" = "%22", "\t" = "%09", "\n" = "%0A", "\r" = "%0D"
)

quote_values <- function(values) {
  values <- as_utf8(as.character(values))
  for (mark in names(value_escapes)) {
    values <- gsub(mark, value_escapes[[mark]], values, fixed = TRUE)
  }
  sprintf("\"%s\"", values)
}

unquote_values <- function(line) {
  values <- regmatches(line, gregexpr("\"[^\"]*\"", line))[[1]]
  values <- substring(values, 2, nchar(values) - 1)
  for (mark in rev(names(value_escapes))) {
    values <- gsub(value_escapes[[mark]], mark, values, fixed = TRUE)
  }
  values
}

check_sum <- function(lines) {
  bytes <- as.integer(charToRaw(paste(as_utf8(lines), collapse = "\n")))
  sprintf("%.0f", sum(bytes * (1 + seq_along(bytes) %% 65521)))
}

# `place` says where the lines were found.
parse_description <- function(lines, place) {
  lines <- trimws(lines[!is_blank(lines)])
  keys <- sub(" *\".*", "", lines)
  all_of <- function(key) lapply(lines[keys == key], unquote_values)
  one <- function(key) all_of(key)[1][[1]]
  named <- function(key) {
    items <- all_of(key)
    labels <- lapply(items, function(own) if (length(own) > 1) own[-1])
    names(labels) <- unlist(lapply(items, `[`, 1))
    labels
  }
  if (!identical(keys[1], description_title)) {
    abort_damaged(place, "it does not start as a description does")
  }
  check_format(suppressWarnings(as.integer(one(description_title)[1])))
  if (keys[[length(keys)]] != "check") abort_damaged(place, "it is cut short")
  if (!identical(one("check"), check_sum(utils::head(lines, -1)))) {
    abort_damaged(place, "it has been changed since it was written")
  }
  model <- one("model")
  runs <- lapply(strsplit(as.character(one("runs")), " "), as.integer)
  ratio <- as.numeric(one("layout")[-1])
  if (length(ratio) > 1) {
    names(ratio) <- vapply(all_of("stratum"), stratum_name, "")
  }
  new_description(
    named("factor"), one("basis"), one("quantitative"),
    if (!is.null(model)) one_sided(right_side(str2lang(model))),
    new_layout(
      named("block"), all_of("stratum"), one("layout")[[1]], named("hard"),
      ratio, one("covariates")
    ),
    one("responses"), do.call(rbind, runs), one("ignored"),
    with_part_details(
      parse_region(named("restricted"), all_of("layers")),
      unlist(all_of("interval")), parse_region(named("local"), all_of("ways")),
      parse_region(named("center"), all_of("steps"))
    ),
    parse_candidates(named("candidates")),
    new_carried(named("carried"), one("placed"), named("missing"))
  )
}

# A longer list would swell the file. It is written with no rows.
most_written_candidates <- 2000

# For each factor, its numbers or codes in one string, and then any levels.
candidate_texts <- function(candidates) {
  is_written <- NROW(candidates) <= most_written_candidates
  lapply(candidates, function(column) {
    numbers <- number_labels(as.double(column[is_written]))
    c(paste(numbers, collapse = " "), levels(column))
  })
}

parse_candidates <- function(texts) {
  if (length(texts) > 0) {
    new_frame(lapply(texts, function(own) {
      numbers <- as.numeric(strsplit(own[[1]], " ", fixed = TRUE)[[1]])
      if (length(own) > 1) new_factor(as.integer(numbers), own[-1]) else numbers
    }))
  }
}

with_part_details <- function(region, intervals, locals, centers) {
  lapply(region, function(part) {
    if (any(names(part$settings) %in% intervals)) part$is_interval <- TRUE
    is_own <- function(own) all(names(part$settings) %in% names(own$settings))
    part$local <- Find(is_own, locals)
    part$center <- Find(is_own, centers)
    part
  })
}

# The `settings` of all parts follow one another.
parse_region <- function(settings, layers) {
  parts <- split(settings, rep(seq_along(layers), lengths(layers)))
  Map(function(layers, settings) {
    steps <- lapply(strsplit(layers, " ", fixed = TRUE), as.integer)
    list(settings = settings, layers = Map(matrix, steps, lengths(settings)))
  }, layers, parts)
}

abort_damaged <- function(place, cause) {
  abort_file(c(
    "The description in {place} is damaged: {cause}.",
    i = "Restore it, or give the sheet's {.arg plan} to {.fn as_experiment} \\
         or {.fn assess_design}. Or delete it, which loses the model."
  ))
}

# The description of the sheet at `path`, or NULL. `hidden` has the cells of a
# workbook's hidden sheet. A CSV sheet may have been saved as a workbook.
stored_description <- function(path, hidden) {
  if (!is.null(hidden)) {
    return(hidden_description(hidden))
  }
  beside <- description_path(path)
  if (tolower(tools::file_ext(path)) %in% c("csv", "xlsx", "xls") &&
    utils::file_test("-f", beside)) {
    lines <- tryCatch(
      with_bytes(beside, function(bytes) {
        split_lines(decode_text(all_bytes(bytes)))
      }),
      aberration_error = function(error) character()
    )
    parse_description(lines, basename(beside))
  }
}

hidden_description <- function(cells) {
  if (is_format_3_listing(cells)) {
    return(upgrade_stored(structure(cells, class = "workbook_listing")))
  }
  lines <- if (length(cells) > 0) apply(cells, 1, paste, collapse = "")
  parse_description(as.character(lines), "the workbook's hidden sheet")
}

# A row for each line, in pieces that a cell can hold.
description_cells <- function(description) {
  lines <- description_lines(description)
  starts <- seq(1, max(nchar(lines)), by = 10000)
  lapply(starts, function(start) substring(lines, start, start + 9999))
}
