#' @rdname plots
#' @export
plot_gwlp <- function(designs, max_order = NULL) {
  check_given()
  need_package("ggplot2", "for plots.")
  if (!is.null(max_order)) check_count(max_order, "max_order")
  plot_patterns(lapply(pack_columns(designs), function(design) {
    cpp_gwlp(design, min(max_order, length(design$levels)), 0L, FALSE)
  }))
}

# Designs stand side by side, since equal patterns would hide each other.
plot_patterns <- function(patterns) {
  words <- unlist(unname(patterns))
  long <- data.frame(
    design = in_order(rep(names(patterns), lengths(patterns))),
    order = as.integer(substring(names(words), 2)), words = unname(words)
  )
  dodge <- ggplot2::position_dodge(0.4)
  breaks <- unique(round(pretty(long$order, 10)))
  new_plot(
    long, x = .data$order, y = .data$words, colour = .data$design,
    shape = .data$design
  ) +
    ggplot2::geom_line(position = dodge) +
    ggplot2::geom_point(position = dodge, size = 2.2) +
    ggplot2::scale_colour_viridis_d(end = 0.85) +
    ggplot2::scale_shape_manual(
      values = rep_len(c(16, 17, 15, 1, 2, 0, 4, 8), length(patterns))
    ) +
    ggplot2::scale_x_continuous(breaks = breaks) +
    word_scale(max(words)) +
    ggplot2::labs(x = "order", colour = NULL, shape = NULL)
}

# Middle orders dwarf the low ones that matter, and zeros rule out logarithms.
word_scale <- function(largest) {
  if (largest <= 100) {
    return(ggplot2::scale_y_continuous("words"))
  }
  digits <- ceiling(log10(largest))
  breaks <- c(0, 10^seq(1, digits, ceiling(digits / 8)))
  ggplot2::scale_y_continuous(
    "words (log scale)",
    trans = "log1p", breaks = breaks, labels = vapply(breaks, big, "")
  )
}
