#' @rdname plots
#' @export
plot.term_counts <- function(x, n = 6, ...) {
  rows <- plot_rows(x, c("term", "counts"), ...)
  rows <- utils::head(rows, check_count(n, "n"))
  counts <- unclass(rows$counts)
  values <- vapply(counts, function(own) {
    cpp_count_aberrations(own)[["aberration"]]
  }, 1)
  panels <- in_order(
    paste0(rows$term, "\naberration ", format_fraction(values))
  )
  sizes <- lengths(counts)
  points <- data.frame(
    panel = rep(panels, sizes), count = unlist(counts),
    at = exp(2i * pi * (sequence(sizes) - 1) / rep(sizes, sizes))
  )
  arrows <- data.frame(panel = panels, at = vapply(counts, function(own) {
    Conj(stats::fft(own))[[min(2, length(own))]] / sum(own)
  }, 1i))
  circle <- data.frame(at = exp(2i * pi * 0:120 / 120))
  new_plot(points, x = Re(.data$at), y = Im(.data$at)) +
    ggplot2::geom_path(data = circle, colour = "grey75") +
    ggplot2::geom_point(
      ggplot2::aes(size = .data$count), points[points$count > 0, ],
      colour = "#21918c"
    ) +
    ggplot2::geom_text(
      ggplot2::aes(
        1.32 * Re(.data$at), 1.32 * Im(.data$at), label = .data$count
      ),
      check_overlap = TRUE
    ) +
    ggplot2::annotate("point", 0, 0, colour = "#440154") +
    ggplot2::geom_segment(
      ggplot2::aes(xend = 0, yend = 0), arrows[values > 0, ],
      arrow = ggplot2::arrow(length = ggplot2::unit(2, "mm"), ends = "first"),
      colour = "#440154", linewidth = 0.8
    ) +
    ggplot2::scale_size_area(max_size = 7, guide = "none") +
    ggplot2::coord_fixed(xlim = c(-1.4, 1.4), ylim = c(-1.4, 1.4)) +
    ggplot2::facet_wrap("panel") +
    ggplot2::labs(caption = note_cut(nrow(rows), nrow(x), "terms")) +
    ggplot2::theme_void() +
    ggplot2::theme(
      strip.text = ggplot2::element_text(
        size = 11, margin = ggplot2::margin(4, 0, 4)
      )
    )
}
