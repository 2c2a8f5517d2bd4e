#' @rdname plots
#' @export
plot.design_plan <- function(x, type = NULL, seed = NULL, ...) {
  labels <- lapply(plan_factors(x), levels)
  has_field <- length(x$layout$blocks) > 0 || any(has_many_levels(labels)) ||
    (length(plan_blocks(x)) > 0 && length(labels) == 1)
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
    by_model <- has_inner_settings(lengths(labels), x$quantitative)
    return(plot(if (by_model) effect_aliases(x) else assess_design(x), ...))
  }
  runs <- if (is.null(seed)) as.data.frame(x) else run_sheet(x, seed)
  plot_field(runs, plan_description(x), ...)
}

#' @rdname plots
#' @param y For a sheet: the string `"field"`, as in `type`.
#' @export
plot.design_experiment <- function(x, y = NULL, ..., type = NULL) {
  if (!identical(type %||% y, "field")) {
    return(NextMethod())
  }
  description <- check_description(attr(x, "experiment", TRUE))
  runs <- plot_rows(x, described_columns(description))
  # A sheet may have been sorted since.
  if (is.numeric(runs[["Run"]])) runs <- runs[order(runs$Run), ]
  plot_field(runs, description, ...)
}

small_field <- 100

# The innermost blocks are rows of tiles, or rows and columns if they cross. The
# outer ones are panels.
plot_field <- function(runs, description, ...) {
  check_no_dots(...)
  need_package("ggplot2", "for plots.")
  settings <- Map(function(column, labels) {
    own <- as_labels(column)
    if (all(own %in% labels)) factor(own, labels) else block_factor(column)
  }, runs[names(description$factors)], description$factors)
  blocks <- lapply(runs[names(description$layout$blocks)], block_factor)
  field <- field_tiles(outer_first(lapply(blocks, droplevels)), nrow(runs))
  key <- field_key(settings, description)
  tiles <- field$tiles
  tiles$shade <- key$shade
  tiles$label <- vapply(
    strwrap(do.call(paste, unname(settings[key$shown])), 12, simplify = FALSE),
    paste, "", collapse = "\n"
  )
  is_large <- nrow(tiles) > small_field
  thinned <- ggplot2::guide_axis(check.overlap = TRUE)
  new_plot(tiles, .data$column, .data$row) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = .data$shade, width = .data$width),
      colour = "white", linewidth = min(0.8, 8 / sqrt(nrow(tiles))),
      alpha = key$alpha, show.legend = key$has_legend
    ) +
    tile_labels() +
    key$scale +
    ggplot2::scale_x_continuous(
      breaks = seq_along(field$columns), guide = thinned, expand = c(0, 0.1),
      labels = paste0(" ", field$columns, " ")
    ) +
    ggplot2::scale_y_discrete(guide = thinned) +
    field$panels +
    ggplot2::labs(
      x = field$x, y = field$y, fill = key$title,
      caption = paste0(
        "Each tile shows ", some_of(key$shown),
        if (is_large) ", if the picture is large enough"
      )
    ) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      axis.text = ggplot2::element_text(size = if (is_large) 7)
    )
}

# Where each run's tile lies, with the `panels` and the axes.
field_tiles <- function(blocks, runs) {
  counts <- vapply(blocks[colSums(nesting_of(blocks)) == 0], nlevels, 1L)
  axes <- names(counts)[rank(-counts, ties.method = "last") <= 2]
  outer <- blocks[setdiff(names(blocks), axes)]
  cells <- rep_len(row_ids(blocks), runs)
  turn <- stats::ave(cells, cells, FUN = seq_along)
  tiles <- data.frame(panel = "", width = 1, column = turn)
  if (length(outer) > 0) {
    titles <- unname(Map(paste, names(outer), outer))
    tiles$panel <- do.call(paste, c(titles, sep = ", "))
  }
  if (length(axes) == 0) {
    side <- ceiling(sqrt(runs))
    rows <- factor((turn - 1) %/% side + 1)
    tiles$column <- (turn - 1) %% side + 1
  } else {
    rows <- blocks[[axes[[1]]]]
  }
  columns <- seq_len(max(tiles$column))
  if (length(axes) == 2) {
    # Runs that share a row and a column split their tile.
    tiles$width <- 1 / tabulate(cells)[cells]
    tiles$column <-
      as.integer(blocks[[axes[[2]]]]) - 0.5 + (turn - 0.5) * tiles$width
    columns <- levels(blocks[[axes[[2]]]])
  }
  tiles$row <- factor(rows, rev(levels(rows)))
  c(
    in_panels(tiles, length(outer) > 0, length(axes) == 1),
    list(
      columns = columns, x = if (length(axes) == 2) axes[[2]] else "Place",
      y = if (length(axes) > 0) axes[[1]]
    )
  )
}

# A large field's panels are so arranged that a tile is about twice as wide as
# it is high, like its label. A long list of blocks is cut into several.
in_panels <- function(tiles, has_panels, may_cut) {
  panel <- group_numbers(tiles$panel)
  rows <- max(row_ids(list(panel, tiles$row)))
  across <- if (nrow(tiles) > small_field) {
    max(1, round(sqrt(rows^2 / nrow(tiles) / 2)))
  }
  cuts <- if (may_cut) max(1, across %/% max(panel)) else 1
  strip <- stats::ave(as.integer(tiles$row), panel, FUN = function(own) {
    own <- match(own, sort(unique(own), TRUE))
    (own - 1L) %/% ceiling(max(own) / cuts)
  })
  names <- tiles$panel
  tiles$panel <- interaction(panel, strip, drop = TRUE, lex.order = TRUE)
  titles <- stats::setNames(names, tiles$panel)
  list(tiles = tiles, panels = if (has_panels || cuts > 1) {
    list(
      ggplot2::facet_wrap(
        "panel", ncol = across, scales = "free",
        labeller = ggplot2::as_labeller(titles)
      ),
      if (!has_panels) ggplot2::theme(strip.text = ggplot2::element_blank())
    )
  })
}
