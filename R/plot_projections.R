#' @rdname plots
#' @export
plot.design_projections <- function(x, ...) {
  rows <- plot_rows(x, c("factors", "words", "order"), ...)
  used <- cpp_names_in_terms(as_utf8(rows$factors))
  factors <- union(attr(x, "factors"), used)
  cells <- do.call(
    rbind, lapply(split(rows, rows$order), worst_by_pair, factors)
  )
  cells$panel <- in_order(cells$panel)
  size <- max(4, min(10, 240 / (length(factors) * sqrt(nlevels(cells$panel)))))
  every <- ggplot2::guide_axis(check.overlap = length(factors) > 40)
  turned <- ggplot2::guide_axis(
    check.overlap = length(factors) > 40,
    angle = if (max(nchar(factors)) > 1) 90
  )
  new_plot(cells, x = .data$first, y = .data$second, fill = .data$words) +
    ggplot2::geom_tile(colour = if (length(factors) <= 40) "white" else NA) +
    ggplot2::geom_tile(
      data = cells[cells$words %in% 0, ], fill = "white", colour = "grey88"
    ) +
    ggplot2::labs(caption = "White: no aliasing") +
    ggplot2::scale_fill_viridis_c(
      "contribution\nto the GWLP",
      direction = -1, na.value = "grey88",
      limits = c(0, if (any(rows$words > 0)) max(rows$words) else 1)
    ) +
    ggplot2::scale_x_discrete(NULL, guide = turned) +
    ggplot2::scale_y_discrete(NULL, limits = rev(factors), guide = every) +
    ggplot2::coord_fixed() +
    ggplot2::facet_wrap("panel") +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      axis.text = ggplot2::element_text(size = size)
    )
}

# For sets of one order, the most words among those that hold each pair.
worst_by_pair <- function(rows, factors) {
  rows <- rows[order(rows$words), ]
  size <- rows$order[[1]]
  members <- matrix(cpp_factors_in_sets(factors, as_utf8(rows$factors)), size)
  pairs <- which(!diag(size) | size == 1, arr.ind = TRUE)
  words <- matrix(NA_real_, length(factors), length(factors))
  # Later assignments win, and the rows ascend.
  words[cbind(c(members[pairs[, 1], ]), c(members[pairs[, 2], ]))] <-
    rep(rows$words, each = nrow(pairs))
  titles <- c(
    "single factors", "pairs", "worst triple with the pair",
    paste("worst set of", size, "with the pair")
  )
  data.frame(
    panel = titles[[min(size, 4)]],
    first = in_order(factors)[row(words)],
    second = in_order(factors)[col(words)],
    words = c(words)
  )
}
