# What a plan keeps of `exclude`. A formula holds on to its environment, so all
# that is asked of it later is settled here.

plan_region <- function(request) {
  labels <- request$labels
  region <- new_region(request$exclusions, labels)
  if (length(region) == 0) {
    return(region)
  }
  middles <- center_settings(
    Filter(function(own) is.numeric(setting_values(own)), labels),
    request$model$quantitative, request$layout$hard, region
  )
  is_unlisted <- vapply(names(middles), function(name) {
    !middles[[name]] %in% setdiff(labels[[name]], request$kept$added[[name]])
  }, NA)
  lapply(region, function(part) {
    own <- names(part$settings)
    if (any(own %in% names(middles)[is_unlisted])) {
      # A formula that is made for the listed settings may fail between them.
      part$center <- tryCatch(
        center_part(request, part, middles),
        aberration_error = function(error) NULL
      )
    }
    part
  })
}

# NULL if all centre runs are forbidden.
center_part <- function(request, part, middles) {
  names <- names(part$settings)
  keys <- part$local$settings[1]
  units <- local_units(request)
  exclude <- attr(request$exclusions, "exclude")
  labels <- request$labels
  factors <- c(seq_along(keys), match(names, names(labels)) + 1L)
  centred <- names(middles)
  if (is.data.frame(exclude)) {
    labels[centred] <- Map(union, labels[centred], middles)
    rules <- suppressWarnings(frame_rules(exclude, with_kinds(labels, units)))
  } else {
    settings <- formula_settings(attr(request$exclusions, "given"), labels)
    settings[centred] <- lapply(middles, as.numeric)
    settings <- with_kinds(settings, units)
    labels[centred] <- middles
    envir <- comparison_scope(environment(exclude) %||% baseenv(), settings)
    rules <- lapply(Filter(
      function(rule) any(factors_in(rule, settings) %in% factors),
      if (!is.null(exclude)) alternatives_of(exclude[[2]])
    ), expression_diagram, settings, envir)
  }
  rules <- Filter(function(rule) any(rule$factors %in% factors), rules)
  # A factor that no rule names needs its layer too.
  counts <- lengths(with_kinds(labels, units))
  blanks <- lapply(factors, function(j) {
    grid_diagram(j, counts[[j]], logical(counts[[j]]))
  })
  layers <- allowed_layers(combine_diagrams(
    c(rules, blanks), counts, function(values) !Reduce(`|`, values) %in% FALSE
  ))
  if (length(layers[[1]]) > 0) {
    list(settings = c(keys, labels[names]), layers = layers)
  }
}

# The kept runs that `exclude` forbids or that lie beyond the range of the new
# ones. One that only lies between their settings is inside.
kept_outside <- function(request, region) {
  is_outside <- attr(request$exclusions, "is_excluded") %||% FALSE
  for (name in request$model$quantitative) {
    own <- request$labels[[name]]
    ends <- range(as.numeric(open_settings(region, name, own)))
    codes <- request$kept$cells[, match(name, names(request$labels))] + 1L
    numbers <- as.numeric(own)[codes]
    is_outside <- is_outside | numbers < ends[[1]] | numbers > ends[[2]]
  }
  which(is_outside)
}
