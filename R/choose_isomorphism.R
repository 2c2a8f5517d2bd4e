#' Test whether designs are isomorphic (equivalent)
#'
#' Two designs are isomorphic if one turns into the other when you reorder its
#' runs, reorder its factors and rename the levels of each factor. For
#' qualitative factors, they are then the same design. `is_isomorphic()` tests
#' two designs. `isomorphism_classes()` groups a list of designs, so that you
#' can drop the duplicates.
#'
#' The answer is exact. A hash separates most designs, and the others are
#' compared by a canonical form. If that takes more than about a second, as it
#' can for a design with very many symmetries, the algorithm BLISS takes over.
#' It needs the package igraph.
#'
#' @param x,y Designs, in any form that [as_coded_design()] takes.
#' @inheritParams compare_designs
#' @return `is_isomorphic()` gives `TRUE` or `FALSE`. `TRUE` has the attribute
#'   `mapping`, a list that says how `x` turns into `y`.
#'
#'   * `runs` is an integer vector. Run `i` of `x` is run `runs[i]` of `y`.
#'   * `factors` is a named integer vector. Factor `j` of `x` is factor
#'     `factors[j]` of `y`.
#'   * `levels` is a list of named character vectors. Level `l` of factor `j` is
#'     called `levels[[j]][l]` in `y`.
#'
#'   `isomorphism_classes()` gives an integer for each design, which is the same
#'   for isomorphic designs. The classes are numbered in the order in which they
#'   first occur.
#' @references
#' BLISS is by Tommi Junttila and Petteri Kaski; see
#' the help page `canonical_permutation` of the package igraph.
#' @family choosing designs
#' @concept isomorphism
#' @concept combinatorial equivalence
#' @examples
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
    forms <- canonical_forms(packed)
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
  names <- listed_names(designs)
  catalogue <- pack_catalogue(designs, names)
  found <- cpp_fingerprints(catalogue)
  if (!is.null(found$unusable)) pack_entry(catalogue, names, found$unusable)
  first <- match(found$fingerprints, found$fingerprints)
  shared <- which(tabulate(first)[first] > 1)
  groups <- split(shared, first[shared])
  bar <- cli::cli_progress_bar("Comparing", total = length(shared))
  for (group in groups) {
    forms <- canonical_forms(
      lapply(group, pack_entry, catalogue = catalogue, names = names)
    )
    keys <- vapply(forms, function(form) paste(form$key, collapse = " "), "")
    cli::cli_progress_update(length(group), id = bar)
    first[group] <- group[match(keys, keys)]
  }
  stats::setNames(match(first, unique(first)), names(designs))
}

# A form's `key` is the same exactly for isomorphic designs. `factors` and
# `runs` give each part's place in it. Only forms of one method can be compared.
canonical_forms <- function(designs) {
  for (i in seq_along(designs)) {
    work <- 1e9 + 200 * length(designs[[i]]$cells)
    designs[[i]]$form <- cpp_canonical_form(designs[[i]], work)
    if (is.null(designs[[i]]$form)) {
      return(lapply(designs, bliss_form))
    }
  }
  lapply(designs, `[[`, "form")
}

# From a graph of runs, levels and factors. Equal runs share a vertex, coloured
# by their number, since BLISS is slow on many twins.
bliss_form <- function(design, labelling = igraph_labelling) {
  need_package("igraph", "to test designs with so many symmetries.")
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
  place <- labelling(graph, colours)
  if (!gives_places(labelling)) place <- order(place)
  edges[] <- place[edges]
  list(
    key = as.integer(c(
      length(colours), colours[order(place)],
      edges[, order(edges[1, ], edges[2, ])]
    )),
    factors = place[factors], runs = place[points][point]
  )
}

igraph_labelling <- function(graph, colours) {
  igraph::canonical_permutation(graph, colors = colours)$labeling
}

# Before version 1.0 of its core, igraph gives each vertex its place, and since
# then each place its vertex. Only the right reading sorts all colourings of
# three lone vertices alike.
gives_places <- function(labelling) {
  lone <- igraph::make_empty_graph(3, directed = FALSE)
  colourings <- list(1:3, c(2, 3, 1), c(2, 1, 3), c(1, 3, 2))
  sorted <- vapply(colourings, function(colours) {
    colours[order(labelling(lone, colours))]
  }, numeric(3))
  all(sorted == sorted[, 1])
}

map_forms <- function(forms, coded) {
  from <- forms[[1]]
  to <- forms[[2]]
  runs <- integer(length(from$runs))
  runs[order(from$runs)] <- order(to$runs)
  factors <- match(from$factors, to$factors)
  mapping <- list(
    runs = runs, factors = stats::setNames(factors, names(coded[[1]])),
    levels = Map(map_levels, coded[[1]], lapply(coded[[2]][factors], `[`, runs))
  )
  structure(mapping, class = "design_mapping")
}

# The columns have their runs in matching order. Unused levels pair up in order.
map_levels <- function(from, to) {
  images <- as.character(to)[match(levels(from), from)]
  images[is.na(images)] <- setdiff(levels(to), images)
  stats::setNames(images, levels(from))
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
