#' @rdname plots
#' @export
plot.design_strata <- function(x, n = 60, ...) {
  rows <- plot_rows(x, c("stratum", "term", "df", "efficiency"), ...)
  plot_terms(rows, n, "df", "efficiency") +
    ggplot2::geom_text(ggplot2::aes(label = .data$df), hjust = -0.4, size = 3) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(c(0, 0.18))) +
    ggplot2::labs(x = "degrees of freedom")
}

#' @rdname plots
#' @export
plot.design_power <- function(x, n = 60, ...) {
  rows <- plot_rows(x, c("stratum", "term", "power"), ...)
  rows$label <- ifelse(
    is.na(rows$power), "no test", sprintf("%.2f", rows$power)
  )
  rows$power[is.na(rows$power)] <- 0
  rows <- rows[order(rows$stratum == "Within"), ]
  plot_terms(rows, n, "power", "power") +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), hjust = -0.2, size = 3
    ) +
    ggplot2::scale_x_continuous(
      limits = c(0, 1), expand = ggplot2::expansion(c(0, 0.1))
    ) +
    ggplot2::guides(fill = "none") +
    ggplot2::labs(x = describe_power(x) %||% "power")
}

# A bar for each term, and a panel for each stratum.
plot_terms <- function(rows, n, length, fill) {
  shown <- utils::head(rows, check_count(n, "n"))
  shown$stratum <- in_order(shown$stratum)
  shown$row <- factor(seq_len(nrow(shown)), rev(seq_len(nrow(shown))))
  new_plot(shown, x = .data[[length]], y = .data$row) +
    ggplot2::geom_col(ggplot2::aes(fill = .data[[fill]]), width = 0.7) +
    ggplot2::scale_y_discrete(labels = stats::setNames(shown$term, shown$row)) +
    ggplot2::scale_fill_viridis_c(
      direction = -1, limits = c(0, 1), na.value = "grey70"
    ) +
    ggplot2::facet_grid(
      rows = ggplot2::vars(.data$stratum), scales = "free_y", space = "free_y"
    ) +
    ggplot2::labs(
      y = NULL, caption = note_cut(nrow(shown), nrow(rows), "rows")
    ) +
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(),
      strip.text.y = ggplot2::element_text(angle = 0, hjust = 0),
      strip.background = ggplot2::element_rect(fill = "grey92", colour = NA)
    )
}
