#' Skeleton analysis of variance: strata and degrees of freedom
#'
#' Shows the analysis of variance that an experiment will have, before there are
#' any results. It gives the stratum in which each term is tested, the term's
#' degrees of freedom, and the degrees of freedom left for error. Use it to
#' check a split plot or an incomplete block design.
#'
#' The strata are those of [stats::aov()] with the blocks in `Error()`. Each
#' stratum holds the variation that its blocks add to the earlier strata, and
#' the last one is called `"Within"`. For example, `Error(B / V)` gives the
#' strata `B`, `B:V` and `Within`.
#'
#' In each stratum the mean is fitted first, then any covariates, and then the
#' terms in their order, as [stats::lm()] reads them. A term has a row only in
#' the strata where it has degrees of freedom. The linear terms of a mixture
#' include the mean, so they get one row together: three components have two
#' degrees of freedom.
#'
#' @section Efficiency factors:
#' An efficiency factor is the proportion of the information on a contrast that
#' lies in a stratum, after adjusting for the earlier terms. The column
#' `efficiency` is the harmonic mean of a term's efficiency factors, leaving out
#' those below `1e-9`. It is 1 in an orthogonal layout. Within balanced
#' incomplete blocks of \eqn{k} runs for \eqn{v} treatments, it is
#' \eqn{v(k - 1) / (k(v - 1))}. That is 7/9 for the seven varieties in the
#' example.
#'
#' @section Where the blocks come from:
#' You can state the layout in `model` or `blocks`; see [model_formulas].
#' Otherwise it comes from `x`.
#'
#' * A plan or a run sheet has its own layout.
#' * A fit has its `Error()` term, or the groups of its random effects.
#' * The design of another package has the layout that [design_objects]
#'   describes.
#' * In a plain table, the blocks are guessed; see [column_roles]. Incomplete
#'   blocks count as nested in complete ones if the two have several runs in
#'   common. This covers blocks 1 to 4 that are numbered again in each
#'   replicate.
#' * In a choice experiment, each question is a block.
#'
#' A block column that is a term of the model, as in `~ block + N`, is not a
#' stratum.
#'
#' @inheritParams as_experiment
#' @return A data frame with the columns `stratum`, `term`, `df` and
#'   `efficiency`. Each stratum ends with a row for the `"Residual"`, whose
#'   efficiency is `NA`.
#' @family measures
#' @concept ANOVA
#' @concept error strata
#' @concept efficiency factor
#' @concept multistratum design
#' @examples
#' # N:P:K is tested between blocks, and all other terms within them.
#' design_strata(npk, ~ N * P * K)
#'
#' # Seven varieties in balanced incomplete blocks of three.
#' design_strata(find_design(list(Variety = 1:7), 21, blocks = 7))
#' @examplesIf requireNamespace("MASS", quietly = TRUE)
#' # A split plot, from its table and from its fit.
#' design_strata(MASS::oats, Y ~ N * V + Error(B / V))
#' design_strata(aov(Y ~ N * V + Error(B / V), MASS::oats))
#' @export
design_strata <- function(x, model = NULL, blocks = NULL, quantitative = NULL,
                          plan = NULL, ...) {
  check_given()
  analysis <- planned_analysis(
    x, new_statement(model, blocks, quantitative, plan, ...)
  )
  columns <- strata_columns(analysis)
  rows <- strata_rows(columns, analysis$strata)
  df <- columns$df
  found <- vapply(names(df), function(term) {
    max(0, rows$df[rows$term == term])
  }, 1)
  aliased <- names(df)[found == 0]
  new_frame(rows, "design_strata", notes = c(
    analysis$notes,
    if (!has_intercept(analysis$model) && is.null(analysis$model$blend)) {
      "This adds a mean to the model."
    },
    if (length(aliased) > 0) {
      paste0("Wholly aliased with earlier terms: ", some_of(aliased), ".")
    }
  ))
}

# As new_analysis(), with any `fit` and `notes` on what was read.
planned_analysis <- function(x, statement) {
  experiment <- read_experiment(x, statement, stacks = TRUE)
  labels <- find_quantities(experiment)
  # A fit of covariates alone has strata too, but no factors to code.
  experiment$needs_no_design <- experiment$uses_fit
  experiment <- judged_experiment(experiment)
  if (!experiment$uses_fit) explain_coding(experiment, uses_blocks = TRUE)
  analysis <- new_analysis(without_unused_levels(experiment))
  labels <- setdiff(labels, quantities(experiment))
  c(analysis, list(
    fit = experiment$fit, notes = c(
      describe_undone(experiment, experiment$undone),
      describe_origin(experiment),
      sprintf(
        "Taken as qualitative: %s. For slopes, name them in `quantitative`.",
        some_of(labels)
      )[length(labels) > 0],
      analysis$model$notes
    )
  ))
}

# The columns of an analysis as aov() has them: a mean, covariates and terms.
strata_columns <- function(analysis) {
  columns <- analysis$columns
  if (!is.null(columns$entries)) {
    columns <- with_touched_entries(columns, analysis$strata)
  } else if (columns$is_unscaled) {
    columns <- with_mean_column(columns, analysis$model)
  }
  if (!is.null(columns$covariates)) {
    columns$matrix <- cbind(1, columns$covariates, columns$matrix[, -1])
    slopes <- rlang::rep_named(colnames(columns$covariates), 1)
    columns$df <- c(slopes, columns$df)
  }
  columns
}

# For each stratum that has any: its `df`, and the `information` of the columns
# in it.
split_by_strata <- function(columns, strata) {
  spaces <- nested_spaces(strata, nrow(columns))
  left <- lapply(spaces, function(own) crossprod(outside_space(columns, own)))
  df <- diff(c(vapply(spaces, `[[`, 1, "df"), nrow(columns)))
  parts <- Map(list, df = df, information = Map(`-`, left, c(left[-1], 0)))
  names(parts) <- stratum_labels(strata)
  parts[df > 0 | seq_along(df) == length(df)]
}

# A column of blocks may have the name of the last stratum.
stratum_labels <- function(strata) {
  c(unused_names(names(strata), "Within"), "Within")
}

share_tolerance <- 1e-9

# `columns` is as from model_matrix().
strata_rows <- function(columns, strata) {
  labels <- names(columns$df)
  found <- qr(columns$matrix)
  kept <- seq_len(found$rank)[-1]
  term <- rep(c(0, seq_along(labels)), c(1, columns$df))[found$pivot[kept]]
  parts <- split_by_strata(qr.Q(found)[, kept, drop = FALSE], strata)
  rows <- Map(function(part, is_last) {
    shares <- sequential_shares(part$information, term)
    for (label in names(columns$spare)[is_last]) {
      own <- as.character(match(label, labels))
      shares[[own]] <- c(shares[[own]], rep(1, columns$spare[[label]]))
    }
    shares <- Filter(length, shares[order(as.integer(names(shares)))])
    list(
      term = c(labels[as.integer(names(shares))], "Residual"),
      df = c(lengths(shares), part$df - sum(lengths(shares))),
      efficiency = c(vapply(shares, function(own) 1 / mean(1 / own), 1), NA)
    )
  }, parts, seq_along(parts) == length(parts))
  joined <- function(name) unlist(lapply(rows, `[[`, name), use.names = FALSE)
  efficiency <- as.double(joined("efficiency"))
  list(
    stratum = rep(names(rows), lengths(lapply(rows, `[[`, "df"))),
    term = joined("term"), df = as.integer(joined("df")),
    efficiency = replace(efficiency, efficiency > 1 - share_tolerance, 1)
  )
}

# By term, the eigenvalues of its information beyond the terms before it.
sequential_shares <- function(information, term) {
  shares <- list()
  for (current in unique(term)) {
    own <- which(term == current)
    found <- positive_eigen(information[own, own, drop = FALSE])
    shares[[as.character(current)]] <- found$values
    shared <- information[own, , drop = FALSE]
    later <- which(term > current & colSums(abs(shared)) > 1e-14)
    taken <- crossprod(found$vectors, shared[, later, drop = FALSE]) /
      sqrt(found$values)
    information[later, later] <- information[later, later] - crossprod(taken)
  }
  shares
}

# The eigenvectors of the other values are the `null` space.
positive_eigen <- function(symmetric) {
  found <- eigen(symmetric, symmetric = TRUE)
  is_positive <- found$values > share_tolerance
  list(
    values = found$values[is_positive],
    vectors = found$vectors[, is_positive, drop = FALSE],
    null = found$vectors[, !is_positive, drop = FALSE]
  )
}

#' @export
print.design_strata <- function(x, n = 40, ...) {
  shown <- as.data.frame(x)
  if (is.character(shown[["stratum"]])) {
    is_same <- shown$stratum == c("", utils::head(shown$stratum, -1))
    shown$stratum[is_same] <- ""
  }
  if (is.double(shown[["efficiency"]])) {
    is_known <- !is.na(shown$efficiency)
    known <- format_efficiency(shown$efficiency[is_known])
    shown$efficiency <- replace(character(nrow(shown)), is_known, known)
  }
  print_rows(shown, n)
  say(attr(x, "notes"))
  invisible(x)
}
