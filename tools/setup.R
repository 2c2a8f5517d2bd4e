# Installs missing packages, and this one from its sources. The other scripts
# source it from the root of the repository.

declared_packages <- function(fields) {
  entries <- read.dcf("DESCRIPTION", fields)
  names <- unlist(strsplit(entries[!is.na(entries)], ","))
  trimws(sub("\\(.*", "", names))
}

absent <- function(packages) {
  packages[
    !nzchar(vapply(packages, function(name) system.file(package = name), ""))
  ]
}

use_writable_library <- function() {
  if (file.access(.libPaths()[[1]], 2) == 0) {
    return(invisible())
  }
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][[1]]
  dir.create(personal, showWarnings = FALSE, recursive = TRUE)
  .libPaths(c(personal, .libPaths()))
}

cran <- function() {
  repos <- getOption("repos")
  if (is.null(repos) || "@CRAN@" %in% repos) utils::chooseCRANmirror(ind = 1)
  getOption("repos")
}

# Debian's builds save compiling, and fit the system's R. They are used only if
# root runs that R.
install_from_debian <- function(packages) {
  is_system_r <- startsWith(R.home(), "/usr/lib/R")
  if (Sys.info()[["user"]] != "root" || !is_system_r ||
    !nzchar(Sys.which("apt-get"))) {
    return(invisible())
  }
  system2("apt-get", c("update", "-qq"))
  offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  debian_name <- function(names) paste0("r-cran-", tolower(names))
  # What Debian lacks may still depend on what it has.
  lacking <- packages[!debian_name(packages) %in% offered]
  needs <- if (length(lacking) > 0) {
    index <- utils::available.packages(repos = cran())
    unlist(tools::package_dependencies(lacking, index, recursive = TRUE))
  }
  wanted <- intersect(debian_name(absent(c(packages, needs))), offered)
  system2(
    "apt-get", c("install", "-y", "-qq", "--no-install-recommends", wanted),
    env = "DEBIAN_FRONTEND=noninteractive"
  )
}

install_missing <- function(packages) {
  use_writable_library()
  if (length(absent(packages)) > 0) install_from_debian(absent(packages))
  if (length(absent(packages)) > 0) {
    utils::install.packages(absent(packages), repos = cran(), Ncpus = 2)
  }
  if (length(absent(packages)) > 0) {
    stop("Could not install ", toString(absent(packages)), ".", call. = FALSE)
  }
}

# Goes by way of a tarball, so that no stale object file is linked.
install_sources <- function() {
  install_missing(declared_packages(c("Imports", "LinkingTo")))
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = "-j2")
  sources <- setwd(tempdir())
  on.exit(setwd(sources))
  r_command <- function(...) {
    status <- system2(file.path(R.home("bin"), "R"), c("CMD", shQuote(c(...))))
    if (status != 0) stop("R CMD ", ..1, " failed.", call. = FALSE)
  }
  r_command("build", "--no-build-vignettes", sources)
  r_command("INSTALL", "-l", .libPaths()[[1]], Sys.glob("aberration_*.tar.gz"))
}
