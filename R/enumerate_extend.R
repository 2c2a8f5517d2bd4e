# Adds the job's factors to one part of the parents. Gives the `arrays` as a
# list or a file, their `count`, and their number of `factors`. That is
# fewer than the job's if a step leaves no array.
grow_catalogue <- function(part, job) {
  if (is.null(job$path)) {
    return(grow_in_store(part, memory_store(job), job))
  }
  # A worker can outlive the process that has the job's own folder.
  with_own_folder(
    job$part_folder, job, grow_in_store(part, disk_store(job), job)
  )
}

grow_in_store <- function(part, store, job) {
  state <- store$last() %||% list(
    arrays = part, count = if (is.list(part)) length(part) else NA,
    factors = max(job$given, 1)
  )
  progress <- enumeration_progress(job)
  tryCatch(
    while (state$factors < length(job$levels) && !isTRUE(state$count == 0)) {
      state <- add_factor(state, store, progress, job)
    },
    aberration_out_of_time = function(condition) abort_unfinished(state, job)
  )
  state
}

add_factor <- function(state, store, progress, job) {
  factors <- state$factors + 1
  order <- column_order(job, factors)
  count <- parents <- 0
  report <- function() progress(factors, count, parents, state$count)
  arrays <- store$fill(factors, function(keep) {
    deliver <- function(children, done) {
      keep(children, count + 1)
      count <<- count + length(children)
      parents <<- parents + done
      report()
    }
    extend <- function(designs, ...) {
      report()
      cpp_extend_arrays(
        designs, job$levels[[factors]], job$strength, order, deliver, report
      )
    }
    if (state$factors == job$given) {
      each_parent_chunk(state$arrays, extend, job)
    } else {
      each_chunk(state$arrays, extend)
    }
    count
  })
  list(arrays = arrays, count = count, factors = factors)
}

# The last step puts the factors in the user's order.
column_order <- function(job, factors) {
  if (factors == length(job$levels)) job$order else seq_len(factors)
}

# A store gives the `last()` finished state, if any. Its `fill()` calls `make()`
# with a function that takes children and the number of the first, and returns
# the whole catalogue. `make()` returns the count.
memory_store <- function(job) {
  list(last = function() NULL, fill = function(factors, make) {
    chunks <- list()
    make(function(children, first) {
      check_array_count(first - 1 + length(children), job, factors)
      chunks[[length(chunks) + 1]] <<- children
    })
    as.list(do.call(c, chunks))
  })
}

check_array_count <- function(count, job, factors) {
  # A coded design has an R factor for each column.
  bytes_per_factor <- job$runs + if (job$has_labels) 600 else 0
  check_rows(
    count, "With {factors} factors there are {big(count)} arrays or more",
    "Give a {.arg path}, to write them to a file.",
    per_row = min(1, 1000 / (bytes_per_factor * factors))
  )
}

# A function that shows how far a step is, and ends it when time is up. The bar
# closes with the caller's frame.
enumeration_progress <- function(job, frame = parent.frame()) {
  force(frame)
  shown_from <- deadline_after(getOption("cli.progress_show_after", 2))
  bar <- NULL
  function(factors, count, parents, all_parents) {
    if (seconds_until(job$end) == 0) {
      stop(rlang::cnd("aberration_out_of_time", message = "Out of time."))
    }
    if (seconds_until(shown_from) > 0) {
      return(invisible())
    }
    is_first <- is.null(bar)
    bar <<- bar %||% cli::cli_progress_bar(
      format = "{cli::pb_spin} {cli::pb_status}", current = FALSE,
      .envir = frame
    )
    cli::cli_progress_update(
      id = bar, force = is_first, .envir = frame,
      status = paste0(
        "Column ", factors, " of ", length(job$levels), ": ",
        count_of(count, "array"), " from ",
        if (!is.na(all_parents)) paste(big(parents), "of "),
        count_of(if (is.na(all_parents)) parents else all_parents, "parent")
      )
    )
  }
}

abort_unfinished <- function(state, job) {
  abort_aberration("time_limit", c(
    "Time ran out at column {state$factors + 1} of {length(job$levels)}.",
    i = if (!is.na(state$count)) {
      "Column {state$factors} gave {count_of(state$count, 'array')}."
    },
    i = if (is.null(job$path)) {
      "Raise {.arg time_limit}. With a {.arg path}, a job goes on where it \\
       stopped."
    } else if (state$factors > max(job$given, 1)) {
      "{.file {job$path}} is not written. The same call goes on from that \\
       column, which is kept in {.file {job$folder}}. A column must fit \\
       within {.arg time_limit}."
    } else {
      "{.file {job$path}} is not written, and no new column is finished. \\
       Raise {.arg time_limit}."
    }
  ))
}
