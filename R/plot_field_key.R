# What the tiles of a field show: their colours and their labels.

# More entries than this may have checks, and more colours get no legend.
few_entries <- 12
most_field_colours <- 40

# Okabe and Ito's for the checks that are named, and pale ones for groups.
check_colours <- c(
  "#E69F00", "#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#D55E00", "#0072B2"
)
group_colours <- c("#C9BEE8", "#BFE3C0", "#E8D3B0")

# In points. Smaller labels cannot be read.
least_label_size <- 5

# Colour shows the checks, the hard factors or else the first factor with few
# settings. The others are `shown` as text.
field_key <- function(settings, description) {
  counts <- vapply(settings, nlevels, 1L)
  entries <- counts[setdiff(names(counts), description$quantitative)]
  entry <- names(which.max(entries[entries > few_entries]))
  checks <- if (length(entry) > 0) check_groups(settings[[entry]])
  if (!is.null(checks)) {
    return(list(
      shade = checks$groups, title = entry, has_legend = TRUE, alpha = 1,
      shown = union(entry, names(settings)),
      scale = ggplot2::scale_fill_manual(values = checks$colours)
    ))
  }
  coloured <- unique(unlist(description$layout$hard)) %||%
    names(which.max(counts <= most_field_colours))
  shown <- setdiff(names(settings), coloured)
  shade <- interaction(
    settings[coloured], sep = ", ", drop = TRUE, lex.order = TRUE
  )
  list(
    shade = shade, title = toString(coloured),
    shown = if (length(shown) > 0) shown else coloured,
    has_legend = length(settings) > 1 && nlevels(shade) <= most_field_colours,
    alpha = 0.55, scale = ggplot2::scale_fill_viridis_d(begin = 0.25)
  )
}

# `groups` has for each run the name of its check or a count of the entries like
# it, from the most replicated on. NULL if no entry has more runs than most.
check_groups <- function(entry) {
  entry <- droplevels(entry)
  runs <- tabulate(entry)
  is_check <- runs > stats::median(runs)
  if (!any(is_check)) {
    return(NULL)
  }
  is_named <-
    is_check & rank(-runs, ties.method = "max") <= length(check_colours)
  is_counted <- is_check & !is_named
  tiers <- ifelse(is_counted, runs, -is_named)
  if (length(unique(runs[is_counted])) > length(group_colours)) {
    tiers[is_counted] <- 1
  }
  text <- stats::ave(as.character(runs), tiers, FUN = function(own) {
    ends <- unique(range(as.integer(own)))
    paste(
      big(length(own)), "with", paste(ends, collapse = " to "),
      if (max(ends) > 1) "runs" else "run"
    )
  })
  text[is_named] <- levels(entry)[is_named]
  list(
    groups = factor(text, unique(text[order(-runs)]))[entry],
    colours = c(
      check_colours[seq_len(sum(is_named))],
      group_colours[seq_along(unique(tiers[is_counted]))], "grey92"
    )
  )
}

# A layer of text that takes its size when it is drawn, since only then is the
# size of a tile known.
tile_labels <- function() {
  geom <- ggplot2::ggproto(
    NULL, ggplot2::GeomText,
    required_aes = c("x", "y", "label", "width"),
    draw_panel = function(data, panel_params, coord) {
      corners <- data.frame(x = data$x + data$width, y = data$y + 1)
      corners <- coord$transform(corners, panel_params)
      tiles <- coord$transform(data, panel_params)
      tiles[c("width", "height")] <- abs(corners - tiles[c("x", "y")])
      grid::delayGrob(
        fitted_labels(tiles), list(fitted_labels = fitted_labels, tiles = tiles)
      )
    }
  )
  ggplot2::layer(
    geom, "identity", position = "identity", show.legend = FALSE,
    mapping = ggplot2::aes(label = .data$label, width = .data$width)
  )
}

# The `tiles` are in shares of the panel. Their labels have one size, and stand
# upright if that gives them much more room.
fitted_labels <- function(tiles) {
  points <- function(x, convert) convert(x, "points", valueOnly = TRUE)
  width <- points(grid::unit(tiles$width, "npc"), grid::convertWidth)
  height <- points(grid::unit(tiles$height, "npc"), grid::convertHeight)
  long <- points(grid::stringWidth(tiles$label), grid::convertWidth) /
    grid::get.gpar("fontsize")$fontsize + 0.4
  high <- lengths(strsplit(tiles$label, "\n", fixed = TRUE))
  flat <- pmin(width / long, height / high, 10)
  upright <- pmin(height / long, width / high, 10)
  is_upright <- stats::median(upright) > 1.3 * stats::median(flat)
  sizes <- if (is_upright) upright else flat
  is_shown <- sizes >= least_label_size
  # A scatter of the shortest labels would only distract.
  if (mean(is_shown) < 0.5) {
    return(grid::nullGrob())
  }
  grid::textGrob(
    tiles$label[is_shown], tiles$x[is_shown], tiles$y[is_shown],
    rot = 90 * is_upright,
    gp = grid::gpar(fontsize = min(sizes[is_shown]), lineheight = 0.85)
  )
}
