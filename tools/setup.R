# Installs missing packages. The other scripts source it from the root of the
# repository.

# Says what starts, and shows the output of its command only if that fails.
run_step <- function(title, command, args, env = character(), must = TRUE) {
  cat(title, "...\n", sep = "")
  log <- tempfile()
  status <- system2(command, shQuote(args), log, log, env = env)
  if (status != 0) {
    writeLines(readLines(log, warn = FALSE), stderr())
    if (must) stop(title, " failed.", call. = FALSE)
  }
}

declared_packages <- function(fields) {
  entries <- read.dcf("DESCRIPTION", fields)
  names <- unlist(strsplit(entries[!is.na(entries)], ","))
  trimws(sub("\\(.*", "", names))
}

# Debian's BH does not count: it has no headers of its own, which R CMD check
# notes.
absent <- function(packages) {
  folder <- ifelse(packages == "BH", "include", "")
  paths <- Map(system.file, folder, package = packages)
  packages[!nzchar(as.character(paths))]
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
  run_step("Updating Debian's index", "apt-get", "update", must = FALSE)
  offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  offered <- setdiff(offered, "r-cran-bh")
  debian_name <- function(names) paste0("r-cran-", tolower(names))
  # What Debian lacks may still depend on what it has.
  lacking <- packages[!debian_name(packages) %in% offered]
  needs <- if (length(lacking) > 0) {
    index <- utils::available.packages(repos = cran())
    unlist(tools::package_dependencies(lacking, index, recursive = TRUE))
  }
  wanted <- intersect(debian_name(absent(c(packages, needs))), offered)
  run_step(
    paste("Installing", length(wanted), "packages from Debian"),
    "apt-get", c("install", "-y", "--no-install-recommends", wanted),
    env = "DEBIAN_FRONTEND=noninteractive", must = FALSE
  )
}

install_from_cran <- function(packages) {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(bquote({
    .libPaths(.(.libPaths()))
    utils::install.packages(.(packages), repos = .(cran()), Ncpus = 2)
    # A failed installation is only a warning.
    find.package(.(packages))
  })), script)
  run_step(
    paste("Installing", toString(packages), "from CRAN"),
    file.path(R.home("bin"), "Rscript"), script
  )
}

install_missing <- function(packages) {
  use_writable_library()
  if (length(absent(packages)) > 0) install_from_debian(absent(packages))
  if (length(absent(packages)) > 0) install_from_cran(absent(packages))
}
