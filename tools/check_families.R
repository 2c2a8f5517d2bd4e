# Checks that a file of R/ uses only its own family and those before it, that
# only one file calls the guess, and that no name is defined twice. The argument
# is the folder, R by default.
families <- c(
  "RcppExports", "aberration", "utils", "input", "file", "guess", "experiment",
  "catalogue", "measure", "counting", "choose", "enumerate", "plan",
  "results", "plot", "help"
)
may_guess <- "experiment_guess.R"

folder <- c(commandArgs(trailingOnly = TRUE), "R")[[1]]
files <- list.files(folder, "[.]R$")
family_of <- function(file) sub("[-_.].*", "", file)

# The names that an expression takes from outside itself.
free_names <- function(code) {
  codetools::findGlobals(as.function(list(call("{", code)), baseenv()))
}

definitions <- do.call(rbind, lapply(files, function(file) {
  code <- Filter(
    function(part) is.call(part) && identical(part[[1]], as.name("<-")),
    parse(file.path(folder, file))
  )
  data.frame(
    file = rep(file, length(code)),
    name = vapply(code, function(part) as.character(part[[2]]), ""),
    uses = I(lapply(code, function(part) free_names(part[[3]])))
  )
}))

uses <- data.frame(
  from = rep(definitions$file, lengths(definitions$uses)),
  name = unlist(definitions$uses)
)
uses$to <- definitions$file[match(uses$name, definitions$name)]
uses <- unique(uses[!is.na(uses$to), ])
rank <- function(file) match(family_of(file), families)
is_guessing <- family_of(uses$to) == "guess" & family_of(uses$from) != "guess"
is_wrong <- rank(uses$to) > rank(uses$from) |
  (is_guessing & uses$from != may_guess)
wrong <- uses[is_wrong %in% TRUE, ]
twice <- definitions$name[duplicated(definitions$name)]

problems <- c(
  sprintf("%s is in no family", files[is.na(rank(files))]),
  sprintf("%s is defined twice", twice),
  sprintf("%s may not use %s of %s", wrong$from, wrong$name, wrong$to)
)
writeLines(problems, stderr())
quit(status = as.integer(length(problems) > 0))
