#' @rdname plots
#' @export
plot.design_plan <- function(x, type = NULL, seed = NULL, ...) {
  has_field <- !is.null(x$layout) ||
    (length(plan_blocks(x)) > 0 && length(plan_factors(x)) == 1)
  is_quantitative <- length(x$quantitative) > 0
  type <- type %||% if (is_quantitative && is.null(seed)) {
    "points"
  } else if (has_field || !is.null(seed)) {
    "field"
  } else {
    "aliasing"
  }
  check_choice(type, c("aliasing", "field", "points"), "type")
  if (type == "points") {
    return(plot_points(experiment_points(planned_experiment(x), x), ...))
  }
  if (type == "aliasing") {
    levels <- vapply(plan_factors(x), nlevels, 1L)
    by_model <- has_inner_settings(levels, x$quantitative)
    return(plot(if (by_model) effect_aliases(x) else assess_design(x), ...))
  }
  check_no_dots(...)
  need_package("ggplot2", "for plots.")
  runs <- if (is.null(seed)) as.data.frame(x) else run_sheet(x, seed)
  plot_field(
    lapply(runs[names(plan_factors(x))], as.character),
    outer_first(as.list(runs[plan_blocks(x)])), unlist(x$layout$hard),
    lapply(plan_factors(x), levels)
  )
}

# The innermost blocks are rows of tiles, or rows and columns if they cross. The
# outer ones are panels. Colour shows the hard factors, or else the first.
plot_field <- function(settings, blocks, hard, labels) {
  runs <- length(settings[[1]])
  counts <- vapply(blocks[colSums(nesting_of(blocks)) == 0], nlevels, 1L)
  axes <- names(counts)[rank(-counts, ties.method = "last") <= 2]
  outer <- blocks[setdiff(names(blocks), axes)]
  coloured <- if (length(hard) > 0) unique(hard) else names(settings)[[1]]
  shown <- setdiff(names(settings), coloured)
  if (length(shown) == 0) shown <- coloured
  shades <- Map(function(own, all) {
    if (all(own %in% all)) factor(own, all) else own
  }, settings[coloured], labels[coloured])
  cells <- rep_len(row_ids(blocks), runs)
  turn <- stats::ave(cells, cells, FUN = seq_along)
  is_grid <- length(axes) == 2
  side <- if (length(axes) == 0) ceiling(sqrt(runs)) else runs
  rows <- if (length(axes) > 0) {
    blocks[[axes[[1]]]]
  } else {
    factor((turn - 1) %/% side + 1)
  }
  # Runs that share a row and a column split their tile.
  width <- if (is_grid) 1 / tabulate(cells)[cells] else 1
  tiles <- data.frame(
    panel = if (length(outer) > 0) {
      in_order(do.call(paste, c(Map(paste, names(outer), outer), sep = ", ")))
    } else {
      ""
    },
    row = factor(rows, rev(levels(rows))), width = width,
    column = if (is_grid) {
      as.integer(blocks[[axes[[2]]]]) - 0.5 + (turn - 0.5) * width
    } else {
      (turn - 1) %% side + 1
    },
    shade = interaction(shades, sep = ", ", drop = TRUE, lex.order = TRUE),
    label = do.call(paste, unname(settings[shown]))
  )
  tiles$label <- vapply(
    strwrap(tiles$label, 12, simplify = FALSE), paste, "", collapse = "\n"
  )
  columns <- if (is_grid) {
    levels(blocks[[axes[[2]]]])
  } else {
    seq_len(max(tiles$column))
  }
  new_plot(tiles, .data$column, .data$row) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$shade, width = .data$width),
      colour = "white", linewidth = 0.8, alpha = 0.55,
      show.legend = length(settings) > 1
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      size = max(1.5, min(3.5, 30 / sqrt(runs))), lineheight = 0.85
    ) +
    ggplot2::scale_fill_viridis_d(begin = 0.25) +
    ggplot2::scale_x_continuous(breaks = seq_along(columns), labels = columns) +
    (if (length(outer) > 0) ggplot2::facet_wrap("panel", scales = "free")) +
    ggplot2::labs(
      x = if (is_grid) axes[[2]] else "Place",
      y = if (length(axes) > 0) axes[[1]],
      fill = toString(coloured),
      caption = paste("Each tile shows", some_of(shown))
    ) +
    ggplot2::theme(panel.grid.major = ggplot2::element_blank())
}
