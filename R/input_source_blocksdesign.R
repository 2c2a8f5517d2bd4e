# The designs of blocksdesign.

is_blocksdesign <- function(x) {
  is.data.frame(x[["Design"]]) && is.data.frame(x[["Blocks_model"]]) &&
    "plots" %in% names(x[["Design"]])
}

# blocksdesign has its blocks before its treatments, and fits each as a main
# effect.
blocksdesign_source <- function(x) {
  source <- new_source(x[["Design"]], "added", FALSE, "declared")
  names <- names(source$columns)
  is_treatment <- names %in%
    c("treatments", utils::head(names(x[["Replication"]]), -1))
  source$roles[is_treatment] <- "factor"
  is_block <- cumsum(is_treatment) == 0 & vapply(source$columns, is.factor, NA)
  models <- x[["Treatments_model"]][[1]]
  with_made_model(
    with_plain_blocks(source, setdiff(names[is_block], "plots")),
    models[length(models)][[1]]
  )
}

with_plain_blocks <- function(source, blocks) {
  source$roles[names(source$columns) == "plots"] <- "bookkeeping"
  source$roles[names(source$columns) %in% blocks] <- "block"
  with_units(source, as.list(blocks))
}

# In a bare table, its blocks stand in order before an R factor `plots` that
# counts the runs, or have the names that blocks() and the Latin squares give.
blocksdesign_blocks <- function(columns) {
  names <- names(columns)
  plots <- match("plots", names)
  if (identical(names[1:3], c("Row", "Col", "T1"))) {
    return(names[1:2])
  }
  if (all(c("Level_1", "plots", "treatments") %in% names)) {
    return(grep("^Level_[0-9]+$", names, value = TRUE))
  }
  if (!plots %in% seq_along(columns)[-c(1, length(columns))]) {
    return(NULL)
  }
  numbers <- columns[[plots]]
  is_own <- all(vapply(columns[seq_len(plots)], is.factor, NA)) &&
    identical(levels(numbers), as.character(seq_len(nlevels(numbers)))) &&
    !anyDuplicated(numbers) && !is.double(columns[[plots + 1]]) &&
    isFALSE(is.unsorted(as.integer(columns[[1]])[order(numbers)]))
  if (is_own) names[seq_len(plots - 1)]
}
