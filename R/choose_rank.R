#' Rank designs by generalized minimum aberration
#'
#' Sorts designs from the least aliased to the most aliased. Use it to pick the
#' best array from a catalogue, or from designs of your own.
#'
#' The design with the smaller \eqn{A_1} in its [gwlp()] wins. If those are
#' equal, the smaller \eqn{A_2} wins, and so on. For example, the pattern (0, 0,
#' 1, 6) beats (0, 0, 2, 1). The values are compared as exact fractions.
#'
#' The designs must have the same numbers of levels, in any order of their
#' columns, but they may differ in their numbers of runs. A plan's model and
#' layout are ignored. All factors are treated as qualitative, so the order and
#' spacing of their settings do not count. For quantitative factors, use
#' [compare_efficiency()].
#'
#' @section Ties:
#' Designs with the same GWLP are compared by their tables of mean aberrations,
#' in the invariant form of [aberration_table()]. The comparison starts at the
#' lowest order that has aliasing, and goes up. Within an order, it finds the
#' largest value at which the counts differ, and the design with fewer terms
#' there wins. For example, a design with no completely aliased term of that
#' order beats a design that has one. Isomorphic designs always tie.
#'
#' The comparison stops before the first order whose table would need more terms
#' than the option `aberration.invariant_budget` allows. Any remaining ties then
#' stay, and the result says so.
#'
#' @section Large catalogues:
#' If you give files and `top`, the memory used does not grow with the size of
#' the catalogue. Several files are ranked in parallel if you have set a
#' [future::plan()]. Every worker must have the package, and must see the files
#' under the same paths.
#'
#' @inheritParams compare_designs
#' @param tie_break Logical: separate designs that have the same GWLP?
#' @param max_order Integer: the highest order to compare, both in the GWLP and
#'   in the tie-break. `NULL` means all orders.
#' @param top Integer: return only this many of the best designs. `NULL` returns
#'   all.
#' @return A data frame with the best design first. Tied designs keep their
#'   order.
#'
#'   * `design` is the design's name or position. With several files, it has the
#'     form `file:position`.
#'   * `index` is its position, counted consecutively across all files.
#'   * `rank` is its rank, and `gma_rank` is its rank by the GWLP alone. Ties
#'     leave no gaps, as in 1, 1, 2.
#'   * `A1`, `A2`, ... are its GWLP.
#'
#'   The attribute `unresolved_order` is the order at which the budget stopped
#'   the tie-break, or `NA`.
#' @inherit aberration-package references
#' @family choosing designs
#' @concept minimum aberration
#' @concept GMA
#' @examples
#' # Three arrays with the same GWLP, which the tie-break separates.
#' rank_designs(example_designs("oa18"))
#'
#' # The best two arrays of a catalogue file.
#' catalogue <- system.file("extdata", "oa16.oa", package = "aberration")
#' rank_designs(catalogue, max_order = 4, top = 2)
#' @export
rank_designs <- function(designs, tie_break = TRUE, max_order = NULL,
                         top = NULL) {
  check_given()
  top <- check_top(top)
  request <- list(
    tie_break = check_flag(tie_break, "tie_break"), max_order = max_order,
    # One more design shows why the last one wins, or that it does not.
    top = if (top > 0) as.integer(min(top + 1, .Machine$integer.max)) else 0L
  )
  field <- if (is_paths(designs)) {
    field_of_files(designs, request)
  } else {
    new_field(list_designs(designs))
  }
  if (isTRUE(field$has_numbers)) inform_settings_as_names()
  ranking <- field$ranking %||% rank_field(field, request)
  rows <- ranking$rows
  verdict <- describe_ranking(field, ranking, rows)
  if (top > 0) rows <- utils::head(rows, top)
  ranking_frame(field, ranking, rows, verdict)
}

# The designs in a ranking. Member i has `index[i]` and `names[i]`, and ranks as
# `designs[[stand_in[i]]]` does. `count` and `runs` cover dropped designs too.
# The field of one file may come with its `ranking`, and lack most designs.
new_field <- function(designs, offset = 0L) {
  names <- listed_names(designs, offset)
  list(
    designs = pack_catalogue(unname(designs), names),
    stand_in = seq_along(designs), index = seq_along(designs) + offset,
    names = names, count = length(designs), runs = integer(),
    has_numbers = offset == 0 && has_numeric_settings(designs)
  )
}

design_of_member <- function(field, member) {
  pack_entry(field$designs[field$stand_in[[member]]], field$names[member], 1)
}

# The core's ranking, with each member's rank, which is NA beyond `top`, and the
# ranked members as `rows`, best first.
rank_field <- function(field, request) {
  levels <- request$levels %||% design_of_member(field, 1)$levels
  ranking <- cpp_rank_designs(
    field$designs, levels, check_max_order(request$max_order, length(levels)),
    request$tie_break, request$top
  )
  if (!is.null(ranking$unusable)) {
    member <- match(ranking$unusable, field$stand_in)
    own <- design_of_member(field, member)$levels
    abort_other_levels(field$names[[member]], own, levels)
  }
  ranks <- rep(NA_integer_, length(field$designs))
  ranks[ranking$index] <- ranking$rank
  ranking$member_rank <- ranks[field$stand_in]
  ranking$rows <- if (is.unsorted(field$stand_in, strictly = TRUE)) {
    order(ranking$member_rank, field$index, na.last = NA)
  } else {
    ranking$index
  }
  ranking$runs <- sort(union(field$runs, ranking$runs))
  ranking
}

abort_other_levels <- function(name, own, wanted) {
  abort_design(c(
    "Design {.val {name}} has the levels {format_levels(own)}, but the first \\
     has {format_levels(wanted)}.",
    i = "Only designs for the same factors can be ranked."
  ))
}

ranking_frame <- function(field, ranking, rows, verdict) {
  rank <- ranking$member_rank[rows]
  gma_rank <- ranking$gma_rank[rank]
  orders <- seq_len(ncol(ranking$patterns))
  words <- lapply(orders, function(order) ranking$patterns[, order][gma_rank])
  unresolved <- if (ranking$over_budget > 0) {
    ranking$over_budget
  } else {
    NA_integer_
  }
  for (caveat in c(verdict$run_sizes, verdict$over_budget)) {
    inform_aberration("{caveat}")
  }
  verdict$rows <- length(rows)
  new_frame(
    c(
      list(
        design = field$names[rows], index = field$index[rows], rank = rank,
        gma_rank = gma_rank
      ),
      stats::setNames(words, paste0("A", orders))
    ),
    "design_ranking",
    verdict = verdict, unresolved_order = unresolved
  )
}

#' @export
print.design_ranking <- function(x, n = 10, ...) {
  verdict <- attr(x, "verdict")
  say("Designs ranked by aliasing; rank 1 has the least.")
  print_word_rows(x, n)
  if (bears_verdict(x)) say(verdict$text)
  if (!is.null(verdict$over_budget)) say(verdict$over_budget)
  invisible(x)
}
