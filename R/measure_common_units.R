# Designs in coded units, as those of rsm and FrF2 are, beside others.

# rsm keeps coded values, and formulas such as x1 ~ (Temp - 50) / 30. Its
# designs get the real names, unless the coded ones are in use. The attribute
# `rsm` has those `names`, and as `units` the real values at -1 and 1.
with_rsm_names <- function(designs, experiments, wanted) {
  is_rsm <- vapply(designs, inherits, NA, "coded.data")
  factors <- lapply(experiments, function(own) names(own$description$factors))
  others <- factors[!is_rsm]
  wanted <- c(wanted, unlist(others))
  codings <- lapply(designs, function(x) {
    Filter(function(own) !is.symbol(own[[3]]), attr(x, "codings"))
  })
  # Those without formulas come last, as they take the names of the others.
  for (i in intersect(order(lengths(codings) == 0), which(is_rsm))) {
    names <- coded <- factors[[i]]
    is_free <- !any(coded %in% wanted)
    own <- codings[[i]][names(codings[[i]]) %in% coded & is_free]
    real <- vapply(unname(own), function(one) all.vars(one[[3]])[[1]], "")
    names[match(names(own), coded)] <- real
    is_template <- length(own) == 0 && is_free &&
      identical(coded, sprintf("x%d", seq_along(others[1][[1]])))
    if (is_template) names <- others[[1]]
    others <- c(others, list(names))
    x <- designs[[i]]
    attr(x, "names")[match(coded, names(x))] <- names
    attr(x, "rsdes")$primary <- names
    attr(x, "rsm") <- list(
      names = rlang::set_names(names),
      units = Map(function(name, coding) {
        at <- eval(coding[[3]], stats::setNames(list(0:1), name), baseenv())
        signif((c(-1, 1) - at[[1]]) / diff(at), 12)
      }, real, own),
      note = if (!identical(names, coded) && is_template) {
        paste0("rsm's ", toString(coded), " stand for ", toString(names), ".")
      }
    )
    designs[[i]] <- x
  }
  designs
}

# The `regions` in real units. A design of rsm or DoE.base that has none is laid
# on the ranges of the others, unless those are no plans and all look coded too.
in_real_units <- function(regions, designs, experiments) {
  ends <- coded <- list()
  for (name in names(regions[[1]]$ends)) {
    units <- lapply(designs, function(x) attr(x, "rsm", TRUE)$units[[name]])
    is_coded <- unlist(Map(function(x, region, units) {
      is.null(units) && (inherits(x, "coded.data") ||
        (inherits(x, "design") && all(region$ends[[name]] == c(-1, 1))))
    }, designs, regions, units))
    regions <- Map(with_units_of, regions, name, units)
    if (all(is_coded) || !any(is_coded)) next
    cubes <- Map(function(own, real) real %||% own$ends[[name]], regions, units)
    leading <- leading_designs(experiments[!is_coded])
    ends[[name]] <- overlap(cubes[!is_coded][leading])
    coded[[name]] <- is_coded
  }
  stays <- !any(is_plan_based(experiments)) && all(vapply(ends, function(own) {
    abs(sum(own)) < 0.1 * diff(own) && diff(own) >= 2 && diff(own) < 8
  }, NA))
  for (name in names(ends)[!stays]) {
    regions[coded[[name]]] <-
      lapply(regions[coded[[name]]], with_units_of, name, ends[[name]])
  }
  list(regions = regions, notes = if (length(ends) > 0) {
    names <- some_of(names(designs)[Reduce(`|`, coded)])
    if (stays) {
      paste0("The others look coded, so the values of ", names, " stay.")
    } else {
      paste0(
        "The coded values -1 and 1 of ", names,
        " stand for the low and high settings of the others."
      )
    }
  })
}

# Coded values in the `units`, which are the real values at -1 and 1.
decoded <- function(values, units) mean(units) + values * diff(units) / 2

with_units_of <- function(region, name, units) {
  if (!is.null(units)) {
    region$span[[name]] <- decoded(region$span[[name]], units)
    region$ends[[name]] <- range(decoded(region$ends[[name]], units))
  }
  region
}
