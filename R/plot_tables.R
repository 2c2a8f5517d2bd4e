#' @rdname plots
#' @export
plot.aberration_table <- function(x, n = 8, ...) {
  plot_table(x, n, measure_name(x), "terms", ...)
}

#' @rdname plots
#' @export
plot.design_comparison <- plot.aberration_table

#' @rdname plots
#' @export
plot.projection_table <- function(x, ...) {
  titles <- c(
    words = "words", relative = "relative words", average_r2 = "average R^2",
    canonical = "squared canonical correlation", contribution = "contribution"
  )
  plot_table(x, 1, titles[[attr(x, "measure") %||% "words"]], "count", ...)
}

#' @rdname plots
#' @export
plot.design_assessment <- function(x, ...) {
  if (is_report_by_model(x)) {
    return(plot_points(x$points, ...))
  }
  if (is.null(x$table)) abort_argument("This report has no table to plot.")
  plot.aberration_table(x$table, ...)
}

# A few values get a group of bars each. Many get spikes on a true scale, with a
# panel per design.
plot_table <- function(x, n, value_name, count_name, ..., labels = NULL) {
  rows <- plot_rows(x, c("order", "value"), ...)
  all <- setdiff(names(rows)[vapply(rows, is.numeric, NA)], c("order", "value"))
  if (length(all) == 0) abort_argument("The plot needs a column of counts.")
  designs <- utils::head(all, check_count(n, "n"))
  long <- data.frame(
    order = in_order(paste("order", rows$order)), value = rows$value,
    design = in_order(rep(labels %||% designs, each = nrow(rows))),
    count = unlist(rows[designs], use.names = FALSE)
  )
  plot <- if (length(unique(rows$value)) <= 12) {
    plot_bars(long)
  } else {
    plot_spikes(long)
  }
  plot +
    ggplot2::scale_y_sqrt(expand = ggplot2::expansion(c(0, 0.12))) +
    ggplot2::labs(
      x = value_name, y = paste(count_name, "(square-root scale)"), fill = NULL,
      caption = note_cut(length(designs), length(all), "designs")
    )
}

plot_bars <- function(long) {
  values <- sort(unique(long$value))
  long$value <- factor(
    match(long$value, values),
    labels = make.unique(format_fraction(values, 1e-9), " #")
  )
  dodge <- ggplot2::position_dodge(0.85)
  is_few <- max(table(long$order)) <= 24
  new_plot(long, x = .data$value, y = .data$count, fill = .data$design) +
    ggplot2::geom_col(
      position = dodge, width = 0.8, show.legend = nlevels(long$design) > 1
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = if (is_few) .data$count else ""),
      position = dodge, vjust = -0.4,
      size = if (nlevels(long$design) > 4) 2.4 else 3
    ) +
    ggplot2::scale_fill_viridis_d(end = 0.9) +
    ggplot2::facet_wrap("order", scales = "free_y", ncol = 1) +
    ggplot2::theme(panel.grid.major.x = ggplot2::element_blank())
}

plot_spikes <- function(long) {
  panels <- c("order", if (nlevels(long$design) > 1) "design")
  new_plot(long[long$count > 0, ], x = .data$value, y = .data$count) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$value, yend = 0), colour = "#440154"
    ) +
    ggplot2::facet_wrap(panels, labeller = function(labels) {
      ggplot2::label_value(labels, multi_line = FALSE)
    })
}
