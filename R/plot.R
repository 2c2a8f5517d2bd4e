#' Plots
#'
#' Each function returns a ggplot object, which can be changed like any other,
#' and needs the package ggplot2. Colours suit colour-blind readers, and those
#' that have an order keep it in grey.
#'
#' | `plot()` of | shows |
#' | --- | --- |
#' | [term_counts()] | each term's counts on the unit circle. The arrow is their resultant, whose squared length is the aberration |
#' | [aberration_table()], [compare_designs()], [projection_table()] | how many terms or sets have each value, design beside design |
#' | [rank_designs()] | why the winner wins: the GWLPs of the best designs, with the deciding order marked; or, if the GWLPs tie, the tables that break the tie, for up to 12 designs |
#' | [effect_aliases()] | a map of effects against effects, with the share of each row that each column explains |
#' | [projections()] | a map of the aliasing among factors |
#' | [design_strata()], [design_power()] | each term's df and efficiency, or its power, with a panel per stratum |
#' | [prediction_variance()], [run_sizes()] | the fraction of design space, and the power by size; see their pages |
#' | [assess_design()] | the table of the lowest aliased order; or the points, if a quantitative factor has more than two settings |
#' | [find_design()], [assign_blocks()] | the points of a quantitative plan; or that table; or the runs as they lie in the field: a row of tiles per block, or rows and columns, and a panel per replicate |
#' | [run_sheet()], with `type = "field"` | the runs of that sheet as they lie in the field |
#'
#' The points are the runs in each pair of factors, in real units. Their area
#' shows how often they are repeated, their colour the block, and their shape
#' whether they were kept. Pink marks the pairs of settings that no new run may
#' have. Quantitative factors come first, and `n`, which is 24 by default,
#' limits the factors. Beyond six, an axis gives only its two ends. Where a
#' factor has hundreds of values, the blocks get an axis too.
#'
#' In the field, colour shows the hard factors, or else the first factor. In a
#' trial of more than 12 entries it shows the checks instead: the entries that
#' have more runs than most. The legend names up to seven checks, and counts any
#' others. Labels shrink to fit their tiles, and are left out where they could
#' not be read. A larger picture, as from `ggplot2::ggsave(width = 16, height =
#' 12)`, brings them back.
#'
#' In the map, a cell holds a pair's own words at order 2, and at higher orders
#' those of the worst set that contains the pair. A cell is grey if no row of
#' `x` covers it. `plot_gwlp()` draws the GWLPs of any designs, which need not
#' have the same factors.
#'
#' @param x One of the results above.
#' @param n Integer: the most terms, effects, designs or factors to draw.
#' @param type String: `"points"`, `"aliasing"` or `"field"`. `NULL` draws the
#'   field if there is a `seed`, else the points of a quantitative plan, else
#'   the field if there is a layout or a single factor in blocks. If a
#'   quantitative factor has more than two settings, `"aliasing"` is the map of
#'   [effect_aliases()]. Without `"field"`, a sheet is plotted as any data frame
#'   is.
#' @param seed Integer: draws the field as [run_sheet()] randomises it with that
#'   seed. `NULL` draws the plan in its own order.
#' @param ... Must be empty.
#' @inheritParams compare_designs
#' @inheritParams gwlp
#' @return A ggplot object.
#' @name plots
#' @examplesIf requireNamespace("ggplot2", quietly = TRUE)
#' arrays <- example_designs("oa18")
#' plot(term_counts(example_designs("oa25")$F1, terms = "X1:X2:X3"))
#' plot(compare_designs(arrays))
#' plot(projections(arrays$F1, order = 2:3))
#' plot_gwlp(list(four = arrays$F1[1:4], five = arrays$F1[1:5]))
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
