# The one description of an experiment, which every function reads.
#
# `factors`       Each factor's settings as labels, by name. NULL stands for
#                 those that its column shows.
# `quantitative`  The names of the factors that act as numbers, or NULL if
#                 nobody has said.
# `model`         A one-sided formula, or NULL for the main effects.
# `layout`        See new_layout().
# `responses`     The names of their columns.
# `ignored`       The names of columns that are known to have no part.
# `basis`         Where the roles come from: a "plan"; the user, who has
#                 "stated" them; another package's "object"; a run "sheet" whose
#                 model is lost; or a "guess".
# `planned`       Some of the plan's runs, by which its sheet is recognised: a
#                 row for each, with its `Std` and then its level numbers.
# `region`        Where new runs may lie, as from new_region(), or NULL.
# `candidates`    For runs that were chosen from a list, and so have it as their
#                 region: a data frame of the factors, with quantities as
#                 numbers and the others as R factors. Else NULL.
# `carried`       The columns that come with the units, and what stands for
#                 gaps, as from new_carried(); or NULL.
new_description <- function(factors, basis, quantitative = NULL, model = NULL,
                            layout = new_layout(), responses = character(),
                            planned = NULL, ignored = character(),
                            region = NULL, candidates = NULL, carried = NULL) {
  description <- structure(
    list(
      format = stored_format, basis = basis, factors = factors,
      quantitative = quantitative, model = model, layout = layout,
      responses = responses, planned = planned, ignored = ignored
    ),
    class = "experiment_description"
  )
  if (length(region) > 0) description$region <- region
  description$candidates <- candidates
  description$carried <- carried
  description
}

# `blocks`  Each blocking factor's labels by name, as for the factors.
# `strata`  The columns whose combinations make each stratum, from the outermost
#           on. Besides blocks, they may be factors or groups that an object
#           records. NULL stands for a stratum per blocking factor.
# `hard`    The factors that are fixed within a stratum, by its name. If there
#           are any, blocks are random, at the `variance_ratio`: one number, or
#           one for each stratum by its name.
# `basis`   The layout was "planned" with a model, "stated" by the user,
#           "fitted" by a fit, or only "found"; or it is a survey's "questions".
# `covariates`  The names of the units' numbers, whose slopes are removed as
#           fixed blocks are; mostly NULL.
new_layout <- function(blocks = list(), strata = NULL, basis = "found",
                       hard = list(), variance_ratio = 1, covariates = NULL) {
  layout <- list(
    blocks = blocks, strata = strata, basis = basis, hard = hard,
    variance_ratio = variance_ratio
  )
  if (length(covariates) > 0) layout$covariates <- covariates
  layout
}

# In any other, a block that the model has as a term is no stratum.
is_stated_layout <- function(layout) layout$basis %in% c("stated", "fitted")

unlabelled <- function(names) rlang::rep_named(as.character(names), list(NULL))

# The columns that a table must have to be the experiment described.
described_columns <- function(description) {
  layout <- description$layout
  unique(c(
    names(description$factors), names(layout$blocks), unlist(layout$strata),
    layout$covariates
  ))
}

# Runs from all parts of a coded design, as few as keep a description small.
# `std` has the number of each.
planned_runs <- function(design, std = seq_len(nrow(design))) {
  count <- min(nrow(design), max(24, 4000 %/% length(design)))
  rows <- order(std)[round(seq(1, nrow(design), length.out = count))]
  codes <- lapply(design, function(column) as.integer(column[rows]))
  matrix(c(std[rows], unlist(codes, use.names = FALSE)), count)
}

# One that R has carried has no check sum, but must have all its parts.
is_description <- function(x) {
  has_parts <- function(x, like) is.list(x) && all(names(like) %in% names(x))
  has_parts(x, new_description(list(), "")) &&
    has_parts(x$layout, new_layout()) && all(
    is.list(x$factors), rlang::is_string(x$basis), is.character(x$responses),
    is.null(x$model) | rlang::is_formula(x$model),
    is.null(x$planned) | identical(ncol(x$planned), length(x$factors) + 1L)
  )
}

check_description <- function(description) {
  if (!is_description(description)) {
    abort_design(c(
      "The description in the attribute {.field experiment} is damaged: parts \\
       of it are missing or changed.",
      i = "Give the {.arg plan} that the table comes from, or make the table \\
           anew with {.fn data.frame}."
    ))
  }
  upgrade_stored(description)
}

# That of a centre run, as a label; NULL unless the settings are numbers.
middle_setting <- function(settings) {
  if (length(settings) > 0 && is_numbers(settings)) {
    number_labels(sum(range(as.numeric(settings)) / 2))
  }
}
