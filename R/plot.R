#' Plots of designs, field layouts and aliasing
#'
#' Call `plot()` on a design or on a result of this package to see its runs, its
#' layout or its aliasing. The plots need the package ggplot2, and you can
#' change them like any other ggplot object. The colours suit colour-blind
#' readers, and ordered colours keep their order when printed in grey.
#'
#' @section Plots of a design:
#' A plan from [find_design()] or [assign_blocks()] has three plots, which you
#' choose with `type`.
#'
#' `type = "points"` draws the runs for each pair of factors, in real units. The
#' area of a point shows how often the run is repeated, its colour shows the
#' block, and its shape shows whether the run was already made. Pink marks the
#' pairs of settings that no new run may have. Quantitative factors come first,
#' and at most `n` factors are drawn, 24 by default. With more than six factors,
#' each axis shows only its two ends. If a factor has hundreds of values, the
#' blocks get an axis too.
#'
#' `type = "field"` draws the runs as tiles, as they lie in the field. It has a
#' row of tiles for each block, or the rows and columns of the layout, and a
#' panel for each replicate. It also works for a [run_sheet()]. Colour shows the
#' hard-to-change factors, or else the first factor. In a trial with more than
#' 12 entries, colour shows the checks, which are the entries that have more
#' runs than most. The legend names up to seven checks, and counts any others.
#' Text shrinks to fit its tile, and is left out if it would be too small to
#' read. A larger picture brings it back, as with
#' `ggplot2::ggsave("field.png", width = 16, height = 12)`.
#'
#' `type = "aliasing"` draws the [aberration_table()] of the lowest order that
#' has aliasing. If a quantitative factor has more than two settings, it draws
#' the map of [effect_aliases()] instead.
#'
#' By default, you get the field if you give a `seed`, and otherwise the points
#' if the plan has quantitative factors. Failing that, you get the field if the
#' plan has a model and a layout, a single factor in blocks, or a factor with
#' over 255 levels. All other plans show their aliasing.
#'
#' @section Plots of results:
#' * [effect_aliases()] gives a map of effects against effects. Each cell shows
#'   the R-squared of the row's effect on the column's effect.
#' * [projections()] gives a map of the aliasing among factors. At order 2, a
#'   cell shows the pair's contribution to \eqn{A_2}. At higher orders, it shows
#'   the contribution of the worst set of factors that contains the pair. A cell
#'   is grey if no row of `x` covers it.
#' * [assess_design()] gives the aberration table of the lowest order that has
#'   aliasing. If a quantitative factor has more than two settings, it gives the
#'   points.
#' * [design_strata()] shows each term's degrees of freedom and efficiency, and
#'   [design_power()] shows its power. Both have a panel for each stratum.
#' * [aberration_table()], [compare_designs()] and [projection_table()] show how
#'   many terms or sets of factors have each value, with the designs side by
#'   side.
#' * [rank_designs()] shows why the best design wins. It draws the GWLPs of the
#'   best designs, and marks the order that decides. If the GWLPs are equal, it
#'   draws the tables that break the tie, for up to 12 designs.
#' * [term_counts()] shows each term's counts on the unit circle. The arrow is
#'   their resultant, and its squared length is the aberration.
#' * For [prediction_variance()] and [run_sizes()], see
#'   [plot.prediction_variance()].
#'
#' `plot_gwlp()` draws the generalized word length patterns of any designs,
#' which need not have the same factors.
#'
#' @param x A plan, a run sheet or one of the results described below.
#' @param n Integer: the largest number of terms, effects, designs or factors to
#'   draw.
#' @param type String: `"points"`, `"field"` or `"aliasing"`. `NULL` chooses as
#'   described below. A run sheet takes only `"field"`, and is otherwise plotted
#'   like any data frame.
#' @param seed Integer: draw the field as [run_sheet()] randomizes it with this
#'   seed. `NULL` draws the plan in its own order.
#' @param ... Must be empty.
#' @inheritParams compare_designs
#' @inheritParams gwlp
#' @return A ggplot object.
#' @name plots
#' @concept field map
#' @concept color map on correlations
#' @concept visualization
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' # A randomized field plan.
#' plot(find_design(list(Variety = 1:7), 21, blocks = 7), seed = 1)
#'
#' # The aliasing of three arrays, and where it lies in the first.
#' arrays <- example_designs("oa18")
#' plot(compare_designs(arrays))
#' plot(projections(arrays$F1, order = 2:3))
#' plot_gwlp(list(four = arrays$F1[1:4], five = arrays$F1[1:5]))
#' plot(term_counts(example_designs("oa25")$F1, terms = "X1:X2:X3"))
NULL

# Checks what every plot needs, and returns the rows as a plain data frame.
plot_rows <- function(x, columns, ...) {
  check_no_dots(...)
  need_package("ggplot2", "for plots.")
  if (!all(columns %in% names(x)) || nrow(x) == 0) {
    abort_argument(
      "The plot needs some rows, and the columns {.val {columns}}."
    )
  }
  as.data.frame(x)
}

new_plot <- function(data, ...) {
  ggplot2::ggplot(data, ggplot2::aes(...)) +
    ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank())
}

# A caption, if the plot leaves some out.
note_cut <- function(shown, total, nouns) {
  if (shown < total) paste0("The first ", shown, " of ", big(total), " ", nouns)
}
