#' Test designs for isomorphism
#'
#' Two designs are isomorphic if permuting runs, factors and the levels of each
#' factor turns one into the other. For qualitative factors they are then the
#' same design. The answer is exact. A hash separates most designs; the others
#' are compared by the canonical form of a graph of their runs, levels and
#' factors, which needs the package igraph.
#'
#' @param x,y Designs as in [as_coded_design()].
#' @inheritParams compare_designs
#' @return `is_isomorphic()` gives `FALSE`, or `TRUE` with the attribute
#'   `mapping`, a list that says what each part of `x` is in `y`:
#'
#'   | element | type | meaning |
#'   | --- | --- | --- |
#'   | `runs` | integer | run `i` of `x` is run `runs[i]` of `y` |
#'   | `factors` | integer, named | factor `j` of `x` is factor `factors[j]` of `y` |
#'   | `levels` | list of named character vectors | level `l` of factor `j` is `levels[[j]][l]` there |
#'
#'   `isomorphism_classes()` gives an integer per design. Classes are numbered
#'   in the order of their first designs.
#' @references
#' The canonical form is that of BLISS, by Tommi Junttila and Petteri Kaski; see
#' the help page `canonical_permutation` of the package igraph.
#' @family choosing designs
#' @examplesIf requireNamespace("igraph", quietly = TRUE)
#' arrays <- example_designs("oa18")
#' shuffled <- arrays$F2[18:1, 7:1]
#' is_isomorphic(arrays$F2, shuffled)
#' isomorphism_classes(c(arrays, copy = shuffled))
#' @export
is_isomorphic <- function(x, y) {
  check_given()
  coded <- list(as_coded_design(x), as_coded_design(y))
  packed <- lapply(coded, pack_design)
  if (anyDuplicated(cpp_fingerprints(packed)$fingerprints)) {
    forms <- lapply(packed, canonical_form)
    if (identical(forms[[1]]$key, forms[[2]]$key)) {
      return(structure(TRUE, mapping = map_forms(forms, coded)))
    }
  }
  FALSE
}

#' @rdname is_isomorphic
#' @export
isomorphism_classes <- function(designs) {
  check_given()
  designs <- list_designs(designs)
  names <- design_names(designs)
  catalogue <- pack_catalogue(designs, names)
  found <- cpp_fingerprints(catalogue)
  if (!is.null(found$unusable)) pack_entry(catalogue, names, found$unusable)
  first <- match(found$fingerprints, found$fingerprints)
  shared <- which(tabulate(first)[first] > 1)
  groups <- split(shared, first[shared])
  bar <- cli::cli_progress_bar("Comparing", total = length(shared))
  for (group in groups) {
    keys <- vapply(group, function(index) {
      cli::cli_progress_update(id = bar)
      key <- canonical_form(pack_entry(catalogue, names, index))$key
      paste(key, collapse = " ")
    }, "")
    first[group] <- group[match(keys, keys)]
  }
  stats::setNames(match(first, unique(first)), names(designs))
}

# `key` is the same exactly for isomorphic designs. `factors`, `levels` and
# `runs` give each part's place in it. Equal runs share a vertex, coloured by
# their number, since BLISS is slow on many twins.
canonical_form <- function(design) {
  need_package("igraph", "to test isomorphism.")
  codes <- packed_codes(design)
  text <- do.call(paste, asplit(codes, 2))
  is_first <- !duplicated(text)
  point <- match(text, text[is_first])
  repeats <- tabulate(point)
  factors <- seq_along(design$levels)
  levels <- length(factors) + seq_len(sum(design$levels))
  points <- max(levels) + seq_along(repeats)
  first_levels <- levels[cumsum(design$levels) - design$levels + 1]
  edges <- rbind(
    c(
      rep(factors, design$levels),
      t(codes[is_first, , drop = FALSE]) + first_levels
    ),
    c(levels, rep(points, each = length(factors)))
  )
  colours <- c(rep(1:2, c(length(factors), length(levels))), 2L + repeats)
  graph <- igraph::make_graph(as.vector(edges), max(points), directed = FALSE)
  place <- igraph::canonical_permutation(graph, colors = colours)$labeling
  edges[] <- place[edges]
  list(
    key = as.integer(c(
      length(colours), colours[order(place)],
      edges[, order(edges[1, ], edges[2, ])]
    )),
    factors = place[factors], levels = place[levels],
    runs = place[points][point]
  )
}

map_forms <- function(forms, coded) {
  from <- forms[[1]]
  to <- forms[[2]]
  runs <- integer(length(from$runs))
  runs[order(from$runs)] <- order(to$runs)
  labels <- lapply(coded, function(design) {
    unlist(lapply(design, levels), use.names = FALSE)
  })
  names <- names(coded[[1]])
  mapping <- list(
    runs = runs,
    factors = stats::setNames(match(from$factors, to$factors), names),
    levels = split(
      stats::setNames(labels[[2]][match(from$levels, to$levels)], labels[[1]]),
      factor(rep(names, vapply(coded[[1]], nlevels, 1L)), names)
    )
  )
  structure(mapping, class = "design_mapping")
}

#' @export
print.design_mapping <- function(x, ...) {
  say("The runs of x are those of y numbered ", some_of(x$runs, 12), ".")
  levels <- vapply(x$levels, function(map) {
    some_of(paste(names(map), "->", map), 4)
  }, "")
  print_rows(new_frame(list(
    factor = names(x$factors), `in y` = unname(x$factors),
    levels = unname(levels)
  )), 10)
  invisible(x)
}
