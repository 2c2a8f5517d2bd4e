# What the kinds of fitted model have in common: the model `frame`, the fixed
# `terms`, a formula of any `strata`, and `notes` on what that leaves out.
fit_parts <- function(fit) {
  tryCatch(
    if (inherits(fit, "merMod")) {
      lme4_parts(fit)
    } else if (inherits(fit, c("lme", "gls"))) {
      nlme_parts(fit)
    } else {
      linear_parts(fit)
    },
    error = function(error) {
      abort_design(c(
        "The data and terms of the model cannot be found.",
        x = "{conditionMessage(error)}"
      ))
    }
  )
}

linear_parts <- function(fit) {
  parts <- list(frame = stats::model.frame(fit), terms = stats::terms(fit))
  position <- attr(parts$terms, "specials")$Error
  if (length(position) > 0) {
    error <- attr(parts$terms, "variables")[[position + 1]]
    parts$strata <- one_sided(error[[2]])
    formula <- stats::formula(parts$terms)
    formula[[3]] <- call("-", formula[[3]], error)
    parts$terms <- stats::terms(formula)
    parts$terms <- stats::terms(stats::reformulate(
      c("1", attr(parts$terms, "term.labels")), formula[[2]],
      env = environment(formula)
    ))
    parts$notes <- describe_numeric_strata(parts$frame, error)
  }
  parts
}

describe_numeric_strata <- function(frame, error) {
  is_slope <- function(column) is.numeric(column) && length(unique(column)) > 2
  slopes <- names(
    Filter(is_slope, frame[intersect(all.vars(error), names(frame))])
  )
  sprintf(
    "%s counts as groups here, but is a slope in the fit's Error(): %s",
    slopes, "make it a factor."
  )
}

# Slots are attributes.
lme4_parts <- function(fit) {
  groups <- attr(fit, "flist")
  groups <- names(groups)[order(vapply(groups, nlevels, 1L))]
  list(
    frame = stats::model.frame(fit), terms = stats::terms(fit),
    strata = one_sided(sum_of(lapply(groups, as_variable))),
    notes = describe_random_slopes(unlist(attr(fit, "cnms")))
  )
}

as_variable <- function(text) {
  tryCatch(str2lang(text), error = function(error) as.name(text))
}

nlme_parts <- function(fit) {
  terms <- stats::terms(fit)
  strata <- nlme::getGroupsFormula(fit)
  formula <- stats::formula(terms)
  formula[[3]] <- sum_of(c(formula[[3]], lapply(all.vars(strata), as.name)))
  data <- fit[["data"]] %||% eval(fit$call$data, environment(terms))
  used <- rownames(fit$residuals) %||% names(fit$residuals)
  frame <- stats::model.frame(
    formula, as.data.frame(data)[used, , drop = FALSE],
    na.action = stats::na.fail, drop.unused.levels = TRUE
  )
  random <- lapply(fit$modelStruct$reStruct, nlme::Names)
  list(
    frame = structure(frame, na.action = fit$na.action), terms = terms,
    strata = strata, notes = describe_random_slopes(unlist(random))
  )
}

describe_random_slopes <- function(random) {
  slopes <- setdiff(random, "(Intercept)")
  if (length(slopes) > 0) {
    paste0(
      "The strata ignore the fit's random effects of ", some_of(slopes), "."
    )
  }
}
