file_format <- function(bytes) {
  if (starts_with(bytes, c(0x50, 0x4b, 3, 4))) {
    "xlsx"
  } else if (starts_with(bytes, c(0xd0, 0xcf, 0x11, 0xe0))) {
    "xls"
  } else if (starts_with(bytes, c(65, 0, 0, 0))) {
    "oa_binary"
  } else if (is_oa_text(bytes)) {
    "oa_text"
  } else {
    "text"
  }
}

# Three numbers, then one alone: no table starts so.
is_oa_text <- function(bytes) {
  start <- utils::head(bytes, 10000)
  comments <- "(?:[ \t]*(?:#[^\r\n]*)?[\r\n])*"
  pattern <- paste0(
    "^", comments, "[ \t]*-?[0-9]+[ \t]+-?[0-9]+[ \t]+-?[0-9]+[ \t]*[\r\n]",
    comments, "[ \t]*-?[0-9]+[ \t]*(?:[\r\n]|$)"
  )
  !any(start == 0) &&
    grepl(pattern, rawToChar(start), perl = TRUE, useBytes = TRUE)
}
