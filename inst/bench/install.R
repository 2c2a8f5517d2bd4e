processor_seconds <- function(...) {
  spent <- system.time(status <- system2(
    file.path(R.home("bin"), "R"), c("CMD", shQuote(c(...))), FALSE, FALSE
  ))
  if (status != 0) stop("R CMD ", ..1, " failed.")
  spent[["user.child"]] + spent[["sys.child"]]
}

# The unit is the time to compile a file that only includes Rcpp.h.
installation <- function(bench_folder) {
  work <- tempfile()
  dir.create(file.path(work, "library"), recursive = TRUE)
  previous <- setwd(work)
  on.exit(setwd(previous))
  processor_seconds(
    "build", "--no-build-vignettes", file.path(bench_folder, "..", "..")
  )
  writeLines("#include <Rcpp.h>", "empty.cpp")
  headers <- shQuote(system.file("include", package = "Rcpp"))
  writeLines(
    c("CXX_STD = CXX17", paste0("PKG_CPPFLAGS = -I", headers)), "Makevars"
  )
  unit <- stats::median(
    replicate(3, processor_seconds("SHLIB", "--preclean", "empty.cpp"))
  )
  whole <- processor_seconds("INSTALL", "-l", "library", Sys.glob("*.tar.gz"))
  show_table("Installation", list(c(
    `clean installation` = show_time(whole), `empty file` = show_time(unit),
    ratio = show_ratio(whole / unit)
  )))
}
