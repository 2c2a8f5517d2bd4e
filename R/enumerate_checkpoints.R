# The finished columns of an enumeration with a `path`, each a file in
# OApackage's binary format. The last two are kept, so that a damaged one costs
# a single step.

checkpoint_files <- function(folder, job) {
  file.path(folder, sprintf("%d-columns.oab", seq_along(job$levels)))
}

# A bare header could be what is left of any file, so this one vouches for it.
empty_marks <- function(files) paste0(files, ".empty")

# See memory_store().
disk_store <- function(job) {
  files <- checkpoint_files(job$part_folder, job)
  last <- function() {
    for (factors in rev(which(file.exists(files)))) {
      file <- files[[factors]]
      count <- checkpoint_count(file, factors, job)
      if (!is.null(count)) {
        return(list(arrays = file, count = count, factors = factors))
      }
      inform_aberration(
        "The checkpoint {.file {file}} is damaged, so column {factors} is \\
         done again."
      )
      unlink(file, expand = FALSE)
    }
  }
  fill <- function(factors, make) {
    size <- c(job$runs, factors)
    bits <- bits_for_levels(job$levels)
    write_whole(files[[factors]], TRUE, function(emit) {
      emit(oa_header(size, -1, bits))
      count <- make(function(children, first) {
        emit(cpp_oa_records(children, check_file_index(first), bits))
      })
      if (count == 0) file.create(empty_marks(files[[factors]]))
      oa_header(size, check_file_index(count), bits)
    }, rewrites_start = TRUE)
    unlink(files[seq_len(factors - 2)], expand = FALSE)
    files[[factors]]
  }
  list(last = last, fill = fill)
}

# The number of arrays, or NULL unless the file has exactly the header that its
# size implies, and arrays of the job's strength. No changed cell passes that.
checkpoint_count <- function(file, factors, job) {
  bits <- bits_for_levels(job$levels)
  count <- (file.size(file) - 32) / (4 + job$runs * factors * bits / 8)
  job$levels <- job$levels[column_order(job, factors)]
  job$given <- factors
  is_sound <- function() {
    header <- as_file_error("", readBin(file, "raw", 32))
    if (!identical(header, oa_header(c(job$runs, factors), count, bits))) {
      return(FALSE)
    }
    suppressMessages(each_parent_chunk(file, identity, job))
    TRUE
  }
  if (is_whole(count) && (count > 0 || file.exists(empty_marks(file))) &&
    tryCatch(is_sound(), aberration_error = function(error) FALSE)) {
    count
  }
}

remove_checkpoints <- function(folder, job) {
  files <- checkpoint_files(folder, job)
  unlink(c(files, empty_marks(files)), expand = FALSE)
  remove_if_empty(folder)
}
