# The runs in each pair of factors. All pairs share one panel, a unit square for
# each, since hundreds of facets would take a minute to draw.

# `points` is as from experiment_points().
plot_points <- function(points, n = 24, ...) {
  check_no_dots(...)
  need_package("ggplot2", "for plots.")
  settings <- as.list(points$settings)
  is_number <- names(settings) %in% points$quantitative
  shown <- utils::head(order(!is_number), check_count(n, "n"))
  # Small squares need wider margins to stand apart.
  reach <- if (length(shown) > 8) 0.27 else 0.36
  axes <- Map(point_axis, settings[shown], is_number[shown], reach)
  runs <- length(settings[[1]])
  block <- joint_block(points$blocks)
  # Among so many points, colour alone would not tell the blocks apart.
  if (!is.null(block) && any(has_many_levels(lapply(settings, levels)))) {
    axes[[toString(names(points$blocks))]] <- point_axis(block, FALSE, reach)
  }
  if (length(axes) == 1) axes[[2]] <- point_axis(factor(character(runs)))
  side <- length(axes) - 1
  pairs <- asplit(utils::combn(length(axes), 2), 2)
  spots <- do.call(rbind, lapply(pairs, pair_spots, axes, data.frame(
    block = block %||% factor(1),
    runs = ifelse(seq_len(runs) > points$kept, "new", "kept")
  )))
  tiles <- forbidden_tiles(points$region, axes)
  squares <- do.call(rbind, lapply(pairs, in_square, 0.5, 0.5, side))
  most <- max(spots$count)
  crowding <- max(1, sqrt(nrow(spots) / length(pairs) / 100))
  legend_if <- function(is_shown, keys = list(size = 3)) {
    if (is_shown) ggplot2::guide_legend(override.aes = keys) else "none"
  }
  new_plot(spots, .data$x, .data$y) +
    ggplot2::geom_tile(
      data = squares, width = 0.9, height = 0.9, fill = "grey94"
    ) +
    (if (!is.null(tiles)) {
      ggplot2::geom_tile(
        ggplot2::aes(width = .data$width, height = .data$height), tiles,
        fill = "#F2C4B8"
      )
    }) +
    ggplot2::geom_point(
      ggplot2::aes(
        size = .data$count, colour = .data$block, shape = .data$runs
      ),
      stroke = 0
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$count),
      spots[spots$count > 1 & side < 4 & crowding == 1, ],
      colour = "white", size = 2.6
    ) +
    ggplot2::scale_size_area(
      max_size = min(8, 28 / side) * min(1, 0.4 + most / 8) /
        max(1, crowding / sqrt(most)),
      breaks = unique(round(seq(1, most, length.out = 4))), limits = c(1, most),
      guide = legend_if(most > 1, list())
    ) +
    ggplot2::scale_colour_viridis_d(
      end = 0.75, guide = legend_if(nlevels(block) %in% 2:12)
    ) +
    ggplot2::scale_shape_manual(
      values = c(new = 16, kept = 17), guide = legend_if(points$kept > 0)
    ) +
    point_scale(axes[-length(axes)], TRUE) +
    point_scale(rev(axes[-1]), FALSE) +
    ggplot2::labs(
      x = NULL, y = NULL, size = "Repeats", shape = "Runs",
      colour = toString(names(points$blocks)),
      caption = paste(collapse = "\n", c(
        if (!is.null(tiles)) "Pink: no new run may lie there",
        if (any(spots$is_moved)) "Unlike runs at one point are drawn around it",
        note_cut(length(shown), length(settings), "factors")
      ))
    ) +
    ggplot2::theme(
      panel.grid.major = ggplot2::element_blank(),
      axis.text = ggplot2::element_text(size = if (side > 3) 7)
    )
}

# The `place` of each setting in its square, and the `ticks` by label.
point_axis <- function(column, is_number = FALSE, reach = 0) {
  labels <- levels(column)
  values <- if (is_number) as.numeric(labels) else seq_along(labels)
  place <- 0.5 + reach * scaled_numbers(values)
  ticks <- stats::setNames(place, labels)
  if (is_number && length(labels) > 3) {
    ticks <- 0.5 + reach * (-1:1)
    ends <- shown_range(labels)
    names(ticks) <- number_labels(c(ends[[1]], mean(ends), ends[[2]]))
  }
  ticks <- sort(ticks)[unique(round(seq(1, length(ticks), length.out = 8)))]
  list(column = column, place = place, ticks = ticks, is_number = is_number)
}

# The squares make a lower triangle.
in_square <- function(pair, x, y, side) {
  data.frame(x = pair[[1]] - 1 + x, y = side + 1 - pair[[2]] + y)
}

# A row for the runs that share their point and their `groups`.
pair_spots <- function(pair, axes, groups) {
  places <- lapply(unname(axes[pair]), function(own) own$place[own$column])
  ids <- row_ids(c(places, groups))
  first <- match(seq_len(max(ids)), ids)
  first <- first[do.call(order, unname(groups[first, ]))]
  point <- row_ids(places)[first]
  sharing <- tabulate(point)[point]
  angle <- 2 * pi * stats::ave(point, point, FUN = seq_along) / sharing
  radius <- (sharing > 1) * min(0.06, 0.022 * (length(axes) - 1))
  cbind(
    in_square(
      pair, places[[1]][first] + radius * cos(angle),
      places[[2]][first] + radius * sin(angle), length(axes) - 1
    ),
    groups[first, ], count = tabulate(ids)[ids[first]], is_moved = sharing > 1,
    row.names = NULL
  )
}

# Few factors get ticks with their name below, and many only their range.
point_scale <- function(axes, is_x) {
  ticks <- lapply(axes, `[[`, "ticks")
  titles <- rlang::names2(axes)
  breaks <- seq_along(axes) - 0.5
  is_few <- length(axes) <= 5
  if (is_few) {
    breaks <- c(breaks, unlist(Map(`+`, ticks, seq_along(axes) - 1)))
    labels <- unlist(lapply(ticks, names))
    labels <- if (is_x) {
      c(paste0("\n\n", titles), labels)
    } else {
      c(paste0(titles, "\n\n"), labels)
    }
  } else {
    labels <- paste0(titles, ": ", vapply(ticks, function(own) {
      paste(names(own)[c(1, length(own))], collapse = " to ")
    }, ""))
  }
  turned <- ggplot2::element_text(
    angle = 90, hjust = 0.5 + is_x / 2, vjust = is_x / 2
  )
  scale <- list(
    breaks = unname(breaks), labels = unname(labels),
    limits = c(0, length(axes)), expand = c(0, 0)
  )
  if (is_x) {
    list(
      do.call(ggplot2::scale_x_continuous, scale),
      if (!is_few) ggplot2::theme(axis.text.x = turned)
    )
  } else {
    list(
      do.call(ggplot2::scale_y_continuous, scale),
      if (is_few) ggplot2::theme(axis.text.y = turned)
    )
  }
}

# Where a pair's settings allow no run, whatever the others are. NULL if there
# is no such place, or if finding out would take long.
forbidden_tiles <- function(region, axes) {
  labels <- lapply(axes, function(own) levels(own$column))
  work <- sum(vapply(region, function(part) {
    sum(lengths(part$settings)) * sum(lengths(part$layers) + 300)
  }, 1))
  if (length(region) == 0 || work > 1e7) {
    return(NULL)
  }
  is_open <- Map(function(own, name) {
    own %in% open_settings(region, name, own)
  }, labels, rlang::names2(axes))
  strips <- Map(setting_strips, axes, is_open)
  tiles <- lapply(seq_along(axes)[-length(axes)], function(i) {
    beside <- possible_beside(region, labels, i)
    lapply(seq(i + 1, length(axes)), function(j) {
      is_allowed <- beside[[j]] %||% outer(is_open[[i]], is_open[[j]], `&`)
      is_allowed <- is_allowed[strips[[i]]$code, strips[[j]]$code, drop = FALSE]
      at <- which(!is_allowed, TRUE)
      x <- strips[[i]][at[, 1], ]
      y <- strips[[j]][at[, 2], ]
      cbind(
        in_square(c(i, j), x$middle, y$middle, length(axes) - 1),
        width = x$size, height = y$size
      )
    })
  })
  tiles <- do.call(rbind, unlist(tiles, FALSE))
  if (nrow(tiles) > 0) tiles
}

# The part of its square that each setting stands for. A kept run between the
# settings makes no gap in the region, and one beyond them does not widen it.
setting_strips <- function(axis, is_open) {
  ends <- range(axis$place[is_open])
  is_gap <- axis$is_number & !is_open & axis$place > ends[[1]] &
    axis$place < ends[[2]] & tabulate(axis$column, length(is_open)) > 0
  code <- which(!is_gap)[order(axis$place[!is_gap])]
  edges <- axis$place[code][-1] - diff(axis$place[code]) / 2
  if (axis$is_number) {
    edges <- pmin(pmax(edges, ends[[1]] - 0.01), ends[[2]] + 0.01)
  }
  edges <- c(0.05, edges, 0.95)
  data.frame(code, middle = edges[-1] - diff(edges) / 2, size = diff(edges))
}

# For each factor that shares a part with the `i`th: which of its `labels`, in
# columns, are possible beside which of that one's.
possible_beside <- function(region, labels, i) {
  name <- names(labels)[[i]]
  part <- Find(function(part) name %in% names(part$settings), region)
  found <- lapply(labels[[i]][!is.null(part)], function(setting) {
    is_wanted <- lapply(part$settings, function(own) !logical(length(own)))
    is_wanted[[name]] <- part$settings[[name]] == setting
    Map(`[`, part$settings, possible_settings(part$layers, is_wanted))
  })
  Map(function(own, other) {
    if (other %in% names(part$settings)) {
      do.call(rbind, lapply(found, function(open) own %in% open[[other]]))
    }
  }, labels, names(labels))
}
