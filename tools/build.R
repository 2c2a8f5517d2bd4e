# Installs this package from a copy of its sources in .build/, where make keeps
# the objects between calls. The other scripts source it from the root of the
# repository.
source("tools/setup.R")

r_program <- file.path(R.home("bin"), "R")

# All that shapes an object file, besides the sources.
toolchain <- function() {
  config <- function(name) {
    system2(r_program, c("CMD", "config", name), stdout = TRUE)
  }
  compiler <- config("CXX17")
  makevars <- c(
    "src/Makevars", tools::makevars_user(), tools::makevars_site(),
    file.path(R.home("etc"), "Makeconf")
  )
  linked <- find.package(declared_packages("LinkingTo"))
  unname(c(
    R.version.string, compiler, config("CXX17FLAGS"), config("CPPFLAGS"),
    system(paste(compiler, "--version"), intern = TRUE), linked,
    tools::md5sum(c(makevars, file.path(linked, "DESCRIPTION")))
  ))
}

package_files <- function(root) {
  parts <- "^(DESCRIPTION$|NAMESPACE$|(R|inst|man|src)/)"
  files <- grep(parts, list.files(root, recursive = TRUE), value = TRUE)
  grep("[.](o|so|dll)$", files, value = TRUE, invert = TRUE)
}

# Goes by content, not by date: a changed file is new to make even if it came
# back from a backup, and a file that was only touched is not.
update_copy <- function(copy) {
  files <- package_files(".")
  gone <- setdiff(package_files(copy), files)
  stamp <- file.path(copy, "toolchain")
  tools <- toolchain()
  # make cannot see a new toolchain, nor a header that has gone.
  if (!file.exists(stamp) || !identical(readLines(stamp), tools) ||
    any(startsWith(gone, "src/"))) {
    unlink(copy, recursive = TRUE)
  }
  unlink(file.path(copy, gone))
  targets <- file.path(copy, files)
  is_same <- (tools::md5sum(files) == tools::md5sum(targets)) %in% TRUE
  for (folder in unique(dirname(targets))) {
    dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  }
  if (!all(file.copy(files[!is_same], targets[!is_same], overwrite = TRUE))) {
    stop("Could not copy the sources to ", copy, ".", call. = FALSE)
  }
  writeLines(tools, stamp)
}

install_sources <- function() {
  install_missing(declared_packages(c("Imports", "LinkingTo")))
  # A job for each unit, so that none is left to run alone at the end.
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = "-j3")
  copy <- file.path(".build", "aberration")
  update_copy(copy)
  run_step(
    "Compiling what has changed, and installing aberration",
    r_program, c("CMD", "INSTALL", "-l", .libPaths()[[1]], copy)
  )
}
