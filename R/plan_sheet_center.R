# Adds `count` centre runs to each block of a run sheet. `plan` may be NULL.
with_center_runs <- function(sheet, count, description, plan) {
  factors <- description$factors
  blocks <- as.list(sheet[names(description$layout$blocks)])
  centred <- centred_factors(sheet[names(factors)], description, plan)
  if (length(finest_blocks(lapply(blocks, as.integer))) > 1) {
    abort_argument(c(
      "Centre runs have no place in {.val {names(blocks)}}, which cross.",
      i = "Give the factors a middle setting and a {.arg model} with squares."
    ))
  }
  check_rows(
    count * max(row_ids(blocks)), "That would be too many centre runs",
    "Lower {.arg center}."
  )
  is_new <- sheet$Std > (plan$kept %||% 0)
  cells <- rep_len(row_ids(blocks), nrow(sheet))
  added <- do.call(rbind, lapply(
    split(which(is_new), cells[is_new]), center_places, count
  ))
  if (is.null(added)) abort_argument("All runs are kept, so none can be added.")
  rows <- c(seq_len(nrow(sheet)), added[, "model"])
  is_center <- seq_along(rows) > nrow(sheet)
  columns <- lapply(sheet, `[`, rows)
  for (name in centred) {
    middle <- as.numeric(middle_setting(factors[[name]]))
    columns[[name]][is_center] <- signif(middle, 15)
  }
  hard <- unlist(description$layout$hard)
  for (name in setdiff(names(factors), c(centred, hard))) {
    settings <- sort(unique(sheet[[name]]))
    columns[[name]][is_center] <- rep(settings, length.out = sum(is_center))
  }
  columns$Std[is_center] <- which(is_center)
  marks <- list(CenterPt = (columns[["CenterPt"]] %||% 1L) * (1L - is_center))
  first <- setdiff(names(sheet), c("CenterPt", names(factors)))
  columns <- c(columns[first], marks, columns[names(factors)])
  columns <- lapply(columns, `[`, order(c(sheet$Run, added[, "place"])))
  columns$Run <- seq_along(rows)
  new_frame(columns)
}

centred_factors <- function(settings, description, plan) {
  numeric <- names(Filter(is.numeric, settings))
  if (length(description$quantitative) > 0) {
    numeric <- intersect(numeric, description$quantitative)
  }
  centred <- setdiff(numeric, unlist(description$layout$hard))
  if (length(centred) == 0) {
    abort_argument(paste0(
      "Centre runs need a factor whose settings are numbers",
      if (length(numeric) > 0) ", and that is not hard to change", "."
    ))
  }
  if (length(description$quantitative) == 0) {
    inform_aberration(c(
      "Centre runs have {some_of(centred)} midway, so fit those as numbers.",
      i = "A plan with {.arg quantitative} says which factors are."
    ))
  }
  if (length(plan$constrained) > 0) {
    warn_aberration(c(
      "{.arg exclude} was not applied to the centre runs.",
      i = "Check their settings of {some_of(plan$constrained)}."
    ))
  }
  centred
}

# Each one's `place` between the block's `runs`, and a run of the block to
# `model` it on. One goes in the middle; more go first, last and evenly between.
center_places <- function(runs, count) {
  shares <- if (count == 1) 0.5 else (seq_len(count) - 1) / (count - 1)
  before <- round(shares * length(runs))
  model <- runs[pmax(before, 1)]
  cbind(place = model + ifelse(before > 0, 0.25, -0.25), model = model)
}
