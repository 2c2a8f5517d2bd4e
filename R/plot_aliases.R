#' @rdname plots
#' @export
plot.effect_aliases <- function(x, n = 120, ...) {
  check_no_dots(...)
  need_package("ggplot2", "for plots.")
  all <- union(attr(x, "effects"), c(x[["effect"]], x[["alias"]]))
  # A design with no aliasing has an empty map.
  if (nrow(x) > 0 || length(all) == 0) {
    plot_rows(x, c("effect", "alias", "share"))
  }
  effects <- utils::head(all, check_count(n, "n"))
  constant <- attr(x, "constant")
  cells <- data.frame(
    effect = factor(c(x$effect, effects), effects),
    alias = factor(c(x$alias, effects), effects),
    share = c(x$share, rep(NA, length(effects)))
  )
  cells <- cells[stats::complete.cases(cells[1:2]), ]
  labels <- paste0(effects, ifelse(effects %in% constant, " (constant)", ""))
  # Lines part main effects from interactions, and so on.
  edges <- which(diff(effect_orders(effects)) != 0) + 0.5
  size <- min(9, 480 / length(effects))
  new_plot(cells, x = .data$alias, y = .data$effect, fill = .data$share) +
    ggplot2::geom_tile() +
    ggplot2::geom_vline(
      xintercept = edges, colour = "grey40", linewidth = 0.3
    ) +
    ggplot2::geom_hline(
      yintercept = length(effects) + 1 - edges, colour = "grey40",
      linewidth = 0.3
    ) +
    ggplot2::scale_fill_viridis_c(
      "R-squared",
      direction = -1, limits = c(0, 1), na.value = "grey80"
    ) +
    ggplot2::scale_x_discrete(
      limits = effects, labels = labels, guide = ggplot2::guide_axis(angle = 90)
    ) +
    ggplot2::scale_y_discrete(limits = rev(effects), labels = rev(labels)) +
    ggplot2::coord_fixed() +
    ggplot2::labs(caption = paste(collapse = ". ", c(
      "White: no aliasing. Grey: the effect itself",
      note_cut(length(effects), length(all), "effects")
    ))) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_line("grey95", linewidth = 0.2),
      axis.text = ggplot2::element_text(size = size, colour = "black")
    )
}
