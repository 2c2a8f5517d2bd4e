#' Fraction of design space plot, and power curve
#'
#' `plot()` of a [prediction_variance()] draws the fraction of design space
#' plot, with a curve for each design. A curve that passes through 0.4 at a
#' fraction of 0.8 means that the prediction variance is at most 0.4 in 80% of
#' the region.
#'
#' `plot()` of [run_sizes()] with an `effect` draws the power against the number
#' of runs, with a line at a power of 0.8. Use it to choose a sample size.
#'
#' @param x A result of [prediction_variance()] or of [run_sizes()].
#' @param ... Must be empty.
#' @return A ggplot object, as in [plots].
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' square <- expand.grid(A = -1:1, B = -1:1)
#' plot(prediction_variance(square, ~ quad(.)))
#' plot(run_sizes(rep(2, 5), effect = 1.5))
#' @export
plot.prediction_variance <- function(x, ...) {
  rows <- plot_rows(x, "variance", ...)
  has_designs <- !is.null(rows[["design"]])
  rows$design <- in_order(rows[["design"]] %||% "")
  rows <- rows[order(rows$design, rows$variance), c("design", "variance")]
  counts <- tabulate(rows$design)
  # Each point holds its variance over its own share of the space.
  rows <- rows[rep(seq_len(nrow(rows)), each = 2), ]
  rows$fraction <- (sequence(2 * counts) %/% 2) / counts[rows$design]
  new_plot(
    rows, x = .data$fraction, y = .data$variance, colour = .data$design,
    linetype = .data$design
  ) +
    ggplot2::geom_path(linewidth = 0.8, show.legend = has_designs) +
    ggplot2::scale_colour_viridis_d(end = 0.85) +
    ggplot2::scale_linetype_manual(values = rep(c(1, 5, 4), length(counts))) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::labs(
      x = paste(
        "fraction of",
        if (is.null(attr(x, "region"))) "the points" else "design space"
      ),
      y = "prediction variance / error variance",
      colour = NULL, linetype = NULL,
      caption = paste(strwrap(attr(x, "region")[1], 90), collapse = "\n")
    )
}

#' @rdname plot.prediction_variance
#' @export
plot.run_sizes <- function(x, ...) {
  if (all(is.na(x[["power"]]))) {
    abort_argument(c(
      "The plot shows the power, which this table does not have.",
      i = "Give {.fn run_sizes} an {.arg effect}, and sizes with residual df."
    ))
  }
  rows <- plot_rows(x, c("runs", "power"), ...)
  rows <- rows[!is.na(rows$power), ]
  # Far larger sizes would squeeze the rise into a corner.
  shown <- rows[rows$runs <= 1.5 * min(Inf, rows$runs[rows$power > 0.95]), ]
  new_plot(shown, x = .data$runs, y = .data$power, group = 1) +
    ggplot2::geom_hline(yintercept = 0.8, linetype = 3) +
    ggplot2::geom_path() +
    ggplot2::geom_point(size = 2.2) +
    ggplot2::scale_y_continuous(limits = c(0, 1), breaks = 0:5 / 5) +
    ggplot2::labs(
      y = "power of the weakest term", subtitle = describe_power(x),
      caption = note_cut(nrow(shown), nrow(rows), "sizes with a test")
    )
}
