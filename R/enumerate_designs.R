#' List all orthogonal arrays of a size
#'
#' `enumerate_designs()` gives one array of each isomorphism class with these
#' factors, runs and strength. `extend_designs()` gives the same from a
#' catalogue with fewer factors. Arrays may repeat runs. They and their order
#' are the same on any number of threads.
#'
#' Factors are added one at a time, those with most levels first. Each class of
#' arrays is assigned, by a canonical form, to one class of parents, which is
#' known as canonical augmentation. So no table of all arrays is needed, and a
#' catalogue can be extended in parts.
#'
#' For that reason, **`designs` must be a complete catalogue**, with one array
#' of each class. A part of one gives a part of the result: not every extension
#' of its arrays. Isomorphic copies are left out of a list, but not of files,
#' where they would repeat arrays in the result.
#'
#' @section Long jobs:
#' The number of arrays grows fast: 24 runs have 57,389 with seven two-level
#' factors, and over a million with eight. In memory, the option
#' `aberration.max_rows` limits the arrays of any one step; an array of over
#' 1,000 cells, or with settings of its own, counts as more than one.
#'
#' With `path`, memory depends on the children of one parent, not on the
#' catalogue. The file appears only once it is complete. Until then, the last
#' two finished columns are kept in a folder named as `path` with `.unfinished`.
#' After a time limit, an interrupt or a crash, **the same call goes on from
#' there**. It checks the column first, and says so if it has to redo it. The
#' job removes only what it has made. A second job with the same `path` is an
#' error while the first is alive, on any file system that has locks.
#'
#' Each parent's candidates for one level must fit in a gigabyte. A factor of
#' about 28 levels beside two-level ones passes that, however few arrays there
#' are.
#'
#' Several files in `designs` are extended on your [future::plan()], a file per
#' task. With `path`, the workers must see its folder.
#'
#' @param levels Integer vector of each factor's number of levels, named or not,
#'   or a named list of each factor's settings; up to 200. For
#'   `extend_designs()`, the factors to add.
#' @param runs Integer: the number of runs, up to 2,048.
#' @param strength Integer, from 1: any this many factors show all their
#'   combinations equally often.
#' @param designs A list of designs, a [design_list], or a character vector of
#'   files. All have the same runs and levels, and the strength.
#' @param path String: a file to write the arrays to, or `NULL`. A name that
#'   ends in `.csv` or `.oab` gets that format of [write_designs()], and any
#'   other OApackage's text. `.gz` may follow.
#' @param time_limit Number: seconds, after which the call is an error.
#' @param overwrite Logical: replace a file that exists?
#' @return A [design_list], or with `path` the number of arrays. If there are
#'   none, a message says why.
#' @family choosing designs
#' @examples
#' arrays <- enumerate_designs(rep(3, 4), runs = 18)
#' rank_designs(arrays, top = 3)
#' extend_designs(arrays, c(Lid = 2))
#' enumerate_designs(rep(3, 8), runs = 18)
#' @export
enumerate_designs <- function(levels, runs, strength = 2, path = NULL,
                              time_limit = Inf, overwrite = FALSE) {
  check_given()
  labels <- check_settings(levels)
  job <- new_enumeration(
    labels, 0, check_count(runs, "runs"), strength, path, time_limit, overwrite
  )
  first <- matrix(cpp_first_column(job$runs, job$levels[[1]]))
  run_enumeration(job, list(list(first)))
}

#' @rdname enumerate_designs
#' @export
extend_designs <- function(designs, levels, strength = 2, path = NULL,
                           time_limit = Inf, overwrite = FALSE) {
  check_given()
  added <- check_settings(levels)
  parents <- parent_catalogue(designs)
  labels <- c(parents$labels, added)
  names(labels) <- factor_names(
    c(names(parents$labels), rlang::names2(levels)), length(labels)
  )
  job <- new_enumeration(
    labels, length(parents$labels), parents$runs, strength, path, time_limit,
    overwrite
  )
  extended <- run_enumeration(job, parents$parts)
  if (is_design_set(designs) && length(designs) == 1 && job$given > strength) {
    inform_aberration(c(
      "Unless this design is the only one of its size, these are not all its \\
       extensions.",
      i = "{.arg designs} must be a complete catalogue; see \\
           {.help extend_designs}."
    ))
  }
  extended
}

# The first `given` factors are those of the user's parents. `levels` has the
# factors in the order in which they are added, and `order` puts them back.
# Without parents, `runs` is NULL.
new_enumeration <- function(labels, given, runs, strength, path, time_limit,
                            overwrite) {
  levels <- unname(lengths(labels))
  steps <- order(ifelse(seq_along(levels) <= given, -Inf, -levels))
  limit <- cpp_limits()$enumerated_runs
  if (isTRUE(runs > limit)) {
    abort_aberration(
      "too_large",
      "Arrays are listed up to {big(limit)} runs, not {big(runs)}."
    )
  }
  check_flag(overwrite, "overwrite")
  if (!is.null(path)) {
    check_path(path)
    check_target(path, overwrite)
  }
  strength <- check_count(strength, "strength")
  if (!is.null(runs) && strength > length(levels)) {
    abort_argument(c(
      "Strength {strength} needs at least as many factors, not \\
       {length(levels)}.",
      i = "Add factors, or lower {.arg strength}."
    ))
  }
  list(
    labels = labels, levels = levels[steps], order = order(steps),
    has_labels = !identical(labels, default_labels(lengths(labels))),
    given = given, runs = runs, strength = strength,
    path = path, overwrite = overwrite,
    end = deadline_after(check_seconds(time_limit))
  )
}

# Each of the `parts` is a list of parents, or a file of them.
run_enumeration <- function(job, parts) {
  sums <- if (length(parts) > 1 || !is.null(job$path)) {
    vapply(parts, part_sum, "")
  }
  if (length(parts) > 1) check_distinct_files(parts, sums)
  if (is.null(job$path)) {
    grown <- grow_parts(parts, rep(list(job), length(parts)), job)
    check_array_count(grown$count, job, length(job$levels))
    return(new_design_list(with_labels(do.call(c, grown$catalogues), job)))
  }
  job$folder <- unfinished_folder(job$path)
  with_own_folder(job$folder, job, {
    folders <- if (length(parts) > 0) part_folders(parts, sums, job)
    jobs <- lapply(folders, function(folder) c(job, part_folder = folder))
    grown <- grow_parts(parts, jobs, job)
    write_catalogues(grown$catalogues, grown$count, job)
    for (folder in folders) remove_checkpoints(folder, job)
    grown$count
  })
}

# The `catalogues` that the parts give, each by its own of the `jobs`, and the
# `count` of all their arrays.
grow_parts <- function(parts, jobs, job) {
  reason <- why_no_array(job)
  grown <- if (!is.null(reason)) {
    if (job$given > 0) lapply(parts, each_parent_chunk, identity, job)
    list()
  } else if (is.character(parts) && length(parts) > 1 && has_future_plan()) {
    on_future_plan(parts, "grow_catalogue", jobs)
  } else {
    unname(Map(grow_catalogue, parts, jobs))
  }
  count <- sum(vapply(grown, `[[`, 1, "count"))
  if (count == 0) report_no_array(job, reason, grown)
  list(catalogues = lapply(grown, `[[`, "arrays"), count = count)
}

why_no_array <- function(job) {
  if (is.null(job$runs)) {
    return("There are no designs to extend.")
  }
  needed <- rao_bound(job$levels, job$strength)
  why_indivisible(job) %||% if (job$runs < needed) why_rao(job$strength, needed)
}

report_no_array <- function(job, reason, grown) {
  if (!is.null(reason)) {
    return(inform_aberration(c("There is no such array.", i = "{reason}")))
  }
  # Every part has ended on a step that left nothing.
  reached <- seq_len(max(vapply(grown, `[[`, 1, "factors")) - 1)
  end <- sprintf(
    "The search is exhausted at %s, with no room for another factor of %s.",
    format_levels(job$levels[reached]),
    count_of(job$levels[-reached][[1]], "level")
  )
  inform_aberration(c(
    if (job$given == 0) {
      "There is no such array."
    } else {
      "These parents give no array. If they are a complete catalogue, there \\
       is none."
    },
    i = end
  ))
}

# Raw matrices can hold names, but no labels.
with_labels <- function(arrays, job) {
  labels <- job$labels
  if (job$has_labels) {
    lapply(arrays, function(array) {
      codes <- matrix(as.integer(array) + 1L, nrow(array))
      new_coded_design(asplit(codes, 2), labels)
    })
  } else if (identical(names(labels), factor_names(NULL, length(labels)))) {
    as.list(arrays)
  } else {
    lapply(arrays, `dimnames<-`, list(NULL, names(labels)))
  }
}
