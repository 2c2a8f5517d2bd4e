# The runs that select_runs() is told to keep.

# The offer with its `kept` runs, as from kept_runs() but with their `places`
# among the variables. One that is no candidate is added to those.
with_kept_candidates <- function(offer, keep) {
  kept <- list(places = integer())
  is_file <- is_paths(keep) && length(keep) == 1 && file.exists(keep)
  # From R 4.4 on, NULL is not atomic.
  is_vector <- is.null(keep) || (is.atomic(keep) && is.null(dim(keep)))
  if (is_vector && !is_file) {
    kept$places <- listed_places(keep, offer)
  } else if (!identical(nrow(keep), 0L)) {
    kept <- with_context("`keep`", read_kept_rows(keep, offer))
    kept$places <- match_candidates(kept, offer)
    is_new <- is.na(kept$places)
    kept$places[is_new] <- length(offer$rows) + seq_len(sum(is_new))
    offer$variables <- Map(function(own, added) {
      c(own, added[is_new])
    }, offer$variables, kept$variables)
  }
  kept$cells <- matrix(0L, length(kept$places), length(offer$variables))
  offer$kept <- kept
  offer
}

# The first of the `names` that names each candidate once.
candidate_name <- function(offer, names = base::names(offer$columns)) {
  names <- setdiff(names, base::names(offer$variables))
  is_text <- !vapply(offer$columns[names], is.numeric, NA)
  Find(
    function(name) names_units(offer$columns[[name]], name),
    names[order(!is_text)]
  )
}

listed_places <- function(keep, offer) {
  listed <- offer$rows
  if (!is.numeric(keep) && length(keep) > 0) {
    listed <- unlist(lapply(offer$columns[candidate_name(offer)], as_labels))
    listed <- listed[offer$rows]
  }
  places <- match(keep, listed)
  if (anyNA(places)) {
    abort_argument(c(
      "{.arg keep} has {some_of(keep[is.na(places)])}, which is no file, and \\
       not the number or the name of a candidate.",
      i = "A row with a missing value in the model's columns is no candidate."
    ))
  }
  places
}

# The runs that are done: their `columns`, `block` and `variables`.
read_kept_rows <- function(keep, offer) {
  names <- names(offer$variables)
  source <- kept_source(keep, lengths(offer$variables), offer$variables)
  factors <- kept_columns(source, offer$variables, TRUE)
  experiment <- describe_source(source, read_options(factors), TRUE)
  # A column of the candidates was known before any run, so is no result.
  is_known <- names(experiment$columns) %in% names(offer$columns)
  responses <- read_responses(
    experiment, setdiff(experiment$responses, which(is_known))
  )
  inform_lines(as.character(responses$notes))
  experiment$dropped <- responses$undone
  if (inherits(keep, "design_experiment")) keep <- NULL
  check_cells(experiment, factors, experiment$dropped)
  columns <- given_columns(experiment, keep)
  columns <- lapply(columns, `[`, coded_rows(experiment))
  blocks <- setdiff(block_columns(experiment), which(is_known))
  list(
    columns = columns, block = joint_block(unit_factors(experiment, blocks)),
    variables = Map(function(column, own, name) {
      labels <- as_labels(column)
      if (is.factor(own)) {
        return(factor(labels, union(levels(own), labels)))
      }
      as_numbers(labels) %||%
        abort_argument("Column {.val {name}} must hold numbers.")
    }, columns[names], offer$variables, names)
  )
}

# Each kept run's place among the candidates, or NA. Without names, it is told
# by all the columns that both have or, failing that, by the model's.
match_candidates <- function(kept, offer) {
  by_columns <- function(names) {
    ids <- row_ids(Map(function(own, listed) {
      c(as_labels(own), as_labels(listed[offer$rows]))
    }, kept$columns[names], offer$columns[names]))
    count <- length(kept$columns[[1]])
    own <- ids[seq_len(count)]
    listed <- ids[-seq_len(count)]
    # Equal runs take equal rows in turn, for as long as there are any.
    places <- match(own, listed)
    for (runs in split(seq_len(count), own)) {
      rows <- which(listed == own[[runs[[1]]]])
      if (length(rows) > 0) places[runs] <- rep_len(rows, length(runs))
    }
    places
  }
  shared <- intersect(names(offer$columns), names(kept$columns))
  name <- candidate_name(offer, shared)
  if (!is.null(name)) {
    return(by_columns(name))
  }
  places <- by_columns(shared)
  if (anyNA(places)) {
    places[is.na(places)] <- by_columns(names(offer$variables))[is.na(places)]
  }
  places
}
