# The designs of agricolae.

is_field_book <- function(x) {
  is.data.frame(x[["book"]]) && is.list(x[["parameters"]])
}

# The blocks of agricolae's designs, as its own analyses have them.
field_blocks <- list(
  crd = character(), rcbd = "block", bib = "block", dau = "block",
  strip = "block", lsd = c("row", "col"), graeco = c("row", "col"),
  youden = c("row", "col"), cyclic = c("group", "block"),
  alpha = c("replication", "block"), lattice = c("r", "block")
)

# The treatments follow the numbers of the plots and blocks. They are named
# after the user's variables, so only their place tells them.
field_book_source <- function(book, parameters) {
  source <- new_source(book, "added", FALSE, "declared")
  names <- names(source$columns) <- make.unique(names(source$columns))
  kind <- toString(parameters[["design"]])
  layout <- toString(parameters[["applied"]] %||% kind)
  blocks <- intersect(field_blocks[[layout]] %||% unlist(field_blocks), names)
  numbers <- c(
    "plots", if (layout == "crd") "r",
    switch(kind, split = "splots", alpha = "cols")
  )
  count <- switch(kind,
    factorial = length(parameters[["trt"]]), graeco = 2, split = 2, strip = 2, 1
  )
  own <- which(names %in% c(numbers, blocks))
  others <- setdiff(seq_along(names), own)
  factors <- utils::head(others[order(others < min(own, Inf))], count)
  source$roles[factors] <- "factor"
  source$roles[names %in% numbers] <- "bookkeeping"
  source$roles[names %in% blocks] <- "block"
  source$roles[names == "r" & kind == "lattice"] <- "spare"
  # A lattice keeps the levels of the replicate that it did not use.
  source$columns[blocks] <- lapply(source$columns[blocks], factor)
  with_field_units(source, parameters, blocks, names[factors])
}

with_field_units <- function(source, parameters, blocks, factors) {
  kind <- toString(parameters[["design"]])
  plots <- source$columns[["plots"]]
  groups <- list()
  inner <- if (kind == "split" && !is.null(plots)) {
    list("plots")
  } else if (kind == "strip" && "block" %in% blocks) {
    lapply(factors, function(name) c("block", name))
  } else if (isTRUE(parameters[["rowcol"]]) && is.numeric(plots)) {
    # Blocks are the rows, and a plot's place in its block is its column.
    groups$column <- row_ids(c(
      source$columns[setdiff(blocks, "block")], list(plots %% parameters$k)
    ))
    list("column")
  }
  with_units(source, c(as.list(blocks), inner), groups)
}
