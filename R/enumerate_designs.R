#' Enumerate all non-isomorphic orthogonal arrays
#'
#' `enumerate_designs()` lists all orthogonal arrays with the given factors,
#' runs and strength, with one array for each isomorphism class. Use it to find
#' the very best array of a small size with [rank_designs()], or to show that no
#' array exists. `extend_designs()` adds factors to a catalogue that you already
#' have.
#'
#' The arrays may have repeated runs. The arrays and their order do not depend
#' on the number of threads.
#'
#' @section Extending a catalogue:
#' Factors are added one at a time, starting with those that have the most
#' levels. A canonical form assigns each class of arrays to exactly one parent,
#' which is an array with one factor less. This method is known as canonical
#' augmentation. It needs no table of all the arrays found, so a catalogue can
#' be extended in separate parts.
#'
#' For the same reason, **`designs` must be a complete catalogue**, with one
#' array of each class. If you give a single array, you get only the extensions
#' that are assigned to it, and not all its extensions. Isomorphic copies are
#' dropped from a list of designs. They are not dropped from files, where they
#' lead to duplicates in the result.
#'
#' @section Long jobs:
#' The number of arrays grows fast. In 24 runs, there are 57,389 arrays with
#' seven two-level factors, and over a million with eight. Without `path`, the
#' option `aberration.max_rows` limits the number of arrays at each step. An
#' array counts as more than one if it has over 1,000 cells, or level names of
#' its own.
#'
#' With `path`, the arrays go to a file, and only the extensions of one parent
#' need to fit in memory. The file appears only once it is complete. Until then,
#' the results of the last two finished steps are kept in a folder, such as
#' `arrays.oa.unfinished` for `path = "arrays.oa"`.
#'
#' After a time limit, an interrupt or a crash, **repeat the same call to resume
#' the job**. It first checks the saved step, and tells you if it must redo it.
#' The job deletes only files that it made. While it is running, a second job
#' with the same `path` is an error, provided that the file system supports
#' locks.
#'
#' For each parent, the sets of runs that could form one level of the new factor
#' must fit in a gigabyte. A factor with about 28 levels beside two-level
#' factors exceeds this limit, however few arrays there are.
#'
#' If `designs` names several files, they are extended in parallel according to
#' your [future::plan()], with one task for each file. With `path`, the workers
#' must be able to see its folder.
#'
#' @param levels Integer vector of each factor's number of levels, with or
#'   without names, or a named list of each factor's settings. There can be up
#'   to 200 factors. For `extend_designs()`, give only the factors to add.
#' @param runs Integer: the number of runs, up to 2,048.
#' @param strength Integer from 1: the strength of the arrays. At strength 2,
#'   any two factors show all their combinations of levels equally often.
#' @param designs A list of designs, a [design_list], or a character vector of
#'   files. All must have the same numbers of runs and levels, and must have the
#'   `strength`.
#' @param path String: a file to write the arrays to, or `NULL`. A name that
#'   ends in `.csv` or `.oab` gets that format of [write_designs()], and any
#'   other name gets OApackage's text format. Add `.gz` to compress the file.
#' @param time_limit Number of seconds, after which the call stops with an
#'   error.
#' @param overwrite Logical: replace the file if it exists?
#' @return A [design_list] or, with `path`, the number of arrays. If there are
#'   no arrays, a message says why.
#' @family choosing designs
#' @concept enumeration
#' @concept orthogonal array catalog
#' @examples
#' # All 18-run arrays with four three-level factors, and the best of them.
#' arrays <- enumerate_designs(rep(3, 4), runs = 18)
#' rank_designs(arrays, top = 3)
#'
#' # The same with a two-level factor added.
#' extend_designs(arrays, c(Lid = 2))
#'
#' # No 18-run array has eight three-level factors.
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
