#' @rdname plots
#' @export
plot.design_ranking <- function(x, n = 6, ...) {
  rows <- plot_rows(x, c("design", "A1"), ...)
  rows <- utils::head(rows, check_count(n, "n"))
  rows$design <- make.unique(rows$design)
  verdict <- if (bears_verdict(x)) attr(x, "verdict")
  tied <- match(rows[["index"]], verdict$tie$index)
  plot <- if (sum(!is.na(tied)) > 1) {
    rows <- rows[!is.na(tied), ]
    plot_tie_break(verdict$tie, tied[!is.na(tied)], rows$design)
  } else {
    plot_ranked_patterns(rows)
  }
  plot + ggplot2::labs(
    subtitle = if (!is.null(verdict)) {
      paste(strwrap(verdict$text, 75), collapse = "\n")
    },
    caption = note_cut(nrow(rows), nrow(x), "designs")
  ) +
    ggplot2::theme(
      plot.title.position = "plot",
      plot.subtitle = ggplot2::element_text(size = 10)
    )
}

# The invariant tables of the orders that part these of the tied designs.
plot_tie_break <- function(tie, shown, names) {
  orders <- tie$order[seq_len(max(shown))]
  orders <- sort(unique(c(tie$margin, orders[orders > 0])))
  designs <- stats::setNames(tie$designs[shown], paste0("design", shown))
  table <- tables_frame(designs, orders, "mean", TRUE, NULL)
  plot_table(
    table, length(shown), "invariant mean aberration", "terms",
    labels = names
  )
}

# A band marks the first order at which the winner is ahead.
plot_ranked_patterns <- function(rows) {
  words <- as.matrix(rows[word_columns(rows)])
  patterns <- lapply(seq_len(nrow(rows)), function(row) {
    stats::setNames(words[row, ], colnames(words))
  })
  plot <- plot_patterns(stats::setNames(patterns, rows$design))
  other <- Find(function(own) any(own != patterns[[1]]), patterns)
  if (is.null(other)) {
    return(plot)
  }
  order <- as.integer(substring(names(which(other != patterns[[1]]))[[1]], 2))
  plot + ggplot2::geom_vline(xintercept = order + c(-0.4, 0.4), linetype = 3)
}
