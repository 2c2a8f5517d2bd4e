#' Example orthogonal arrays
#'
#' Gives the orthogonal arrays of the three case studies in Fontana, Rapallo and
#' Rogantin (2016). Use them to try the package, or to reproduce the paper. The
#' arrays of one study have the same [gwlp()], but they are not isomorphic. They
#' were enumerated with OApackage, which implements the algorithm of Schoen,
#' Eendebak and Nguyen (2010).
#'
#' @param name String: `"oa16"` for six arrays with 16 runs and ten two-level
#'   factors, `"oa18"` for three with 18 runs and seven three-level factors, or
#'   `"oa25"` for two with 25 runs and three five-level factors.
#' @return A [design_list] with the names `F1`, `F2`, ...
#' @inherit aberration-package references
#' @family input and output
#' @examples
#' example_designs("oa25")
#' @export
example_designs <- function(name = c("oa16", "oa18", "oa25")) {
  choices <- c("oa16", "oa18", "oa25")
  file <- paste0(choices[[check_choice(name, choices, "name") + 1]], ".oa")
  designs <- read_designs(system.file("extdata", file, package = "aberration"))
  stats::setNames(designs, paste0("F", seq_along(designs)))
}
