# The calls in the tables of a help page, read from the page that is installed.

help_page <- function(topic) tools::Rd_db("aberration")[[paste0(topic, ".Rd")]]

rd_tag <- function(part) attr(part, "Rd_tag")
rd_text <- function(part) trimws(paste(unlist(part), collapse = ""))

rd_parts <- function(rd, tag) {
  if (identical(rd_tag(rd), tag)) {
    return(list(rd))
  }
  if (is.list(rd)) unlist(lapply(rd, rd_parts, tag), recursive = FALSE)
}

# The objects that the page's calls use.
page_objects <- function(topic) {
  objects <- new.env(parent = globalenv())
  eval(parse(text = rd_text(rd_parts(help_page(topic), "\\preformatted"))),
    envir = objects
  )
  objects
}

is_whole_call <- function(text) {
  !inherits(try(parse(text = text), silent = TRUE), "try-error")
}

# A row for each call, with the `title` of its first column and its `left` and
# `right` cells. A call that is not complete goes on in the table's next line.
page_calls <- function(topic) {
  do.call(rbind, lapply(rd_parts(help_page(topic), "\\tabular"), function(rd) {
    tags <- vapply(rd[[2]], rd_tag, "")
    cells <- split(rd[[2]], cumsum(tags %in% c("\\tab", "\\cr")))
    cells <- vapply(cells, rd_text, "", USE.NAMES = FALSE)
    lines <- matrix(cells[seq_len(2 * sum(tags == "\\cr"))], 2)
    rows <- list()
    row <- c("", "")
    for (line in seq_len(ncol(lines))[-1]) {
      row <- trimws(paste(row, lines[, line]))
      calls <- row[grepl("(", row, fixed = TRUE)]
      if (length(calls) > 0 && all(vapply(calls, is_whole_call, NA))) {
        rows <- c(rows, list(row))
        row <- c("", "")
      }
    }
    stopifnot(row == "")
    rows <- do.call(rbind, rows)
    data.frame(title = lines[1, 1], left = rows[, 1], right = rows[, 2])
  }))
}

run_call <- function(text, objects) {
  utils::capture.output(
    result <- suppressMessages(eval(str2lang(text), objects))
  )
  result
}

# The results of a package's own calls in ?other_packages, named by those calls.
peer_results <- function(package) {
  withr::local_pdf(NULL)
  withr::local_seed(1)
  suppressMessages(withr::local_package(package))
  objects <- suppressMessages(page_objects("other_packages"))
  calls <- page_calls("other_packages")
  sapply(
    calls$left[calls$title == package], run_call, objects,
    simplify = FALSE
  )
}

# The table in a peer's result, or NULL.
peer_runs <- function(result) {
  if (is.data.frame(result)) {
    return(result)
  }
  if (is.list(result)) {
    Find(is.data.frame, result[c("design", "Design", "TF")])
  }
}
