#' Can a model be fitted, and how efficiently?
#'
#' Says which terms of a model the design can estimate, how precisely beside an
#' orthogonal design of as many runs, and how many degrees of freedom are left.
#'
#' All factors are qualitative. One with \eqn{s} levels has \eqn{s - 1}
#' contrasts, orthogonal and of mean square 1 over its levels, and an
#' interaction has their products, whichever other terms the model has. With
#' \eqn{X} the \eqn{p} columns of the intercept and the terms, and
#' \eqn{M = X'X / n},
#' \deqn{D = \det(M)^{1/p}, \qquad A = p / \mathrm{tr}(M^{-1}).}
#' Both are 1 for an orthogonal design and 0 if the model cannot be fitted.
#' Nothing depends on which such contrasts are taken, or how levels are
#' numbered. Singular values of \eqn{X / \sqrt{n}} below `1e-9` count as 0.
#'
#' @inheritParams as_coded_design
#' @param model Formula of the columns of `x`, such as `~ .^2` or
#'   `~ block + N * P + K`. The dot stands for the factors, without blocks. A
#'   response is ignored, and there is always an intercept.
#' @return A list that prints as a report. `as.data.frame()` gives its `terms`.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `D`, `A` | the efficiencies, from 0 to 1 |
#'   | `parameters`, `rank` | \eqn{p}, and the rank of \eqn{X} |
#'   | `residual_df` | the runs less the rank |
#'   | `terms` | a data frame: each `term`, its `df`, the `estimable_df` by which the rank falls without it, and its `efficiency` |
#'
#'   A term's efficiency is its `df` over the trace of its block of
#'   \eqn{M^{-1}}, or of a generalized inverse. It is 0 unless all of the term is
#'   estimable.
#' @family measures
#' @examples
#' design <- example_designs("oa18")$F1[1:4]
#' design_efficiency(design[-1, ])
#' design_efficiency(design, ~ . + X1:X2)
#' design_efficiency(npk, ~ block + N * P * K)
#' @export
design_efficiency <- function(x, model = ~.) {
  check_given()
  check_model(model)
  source <- object_source(x)
  guessed <- names(source$columns)[guessed_factors(source, NULL)]
  # What the model removes may stay in its interactions, so all is coded.
  variables <- all.vars(model[[length(model)]])
  response <- if (length(model) == 3) all.vars(model[[2]])
  column_positions(setdiff(variables, "."), names(source$columns), "model")
  dot <- setdiff(guessed, response)
  terms <- model_terms(model, dot)
  used <- unique(unlist(terms))
  if (length(used) == 0) abort_argument("{.arg model} has no terms.")
  chosen <- column_positions(used, names(source$columns), "model")
  named <- which(
    !"." %in% variables | names(source$columns) %in% all.vars(model)
  )
  coding <- code_source(source, choice = list(columns = chosen, named = named))
  efficiency_of(pack_design(coding$design), lapply(terms, match, used))
}

# `terms` holds the positions of each term's factors, under its label.
efficiency_of <- function(design, terms) {
  found <- cpp_design_efficiency(design, terms)
  structure(
    list(
      D = found$D, A = found$A, parameters = as.integer(1 + sum(found$df)),
      rank = found$rank, residual_df = design$runs - found$rank,
      terms = new_frame(list(
        term = names(terms), df = as.integer(found$df),
        estimable_df = found$estimable_df, efficiency = found$efficiency
      ))
    ),
    class = "design_efficiency"
  )
}

# Never 100% unless it is, nor 0%.
format_efficiency <- function(x) {
  percent <- round(100 * x, 1)
  percent[x > 0 & x < 1] <- pmin(pmax(percent[x > 0 & x < 1], 0.1), 99.9)
  paste0(percent, "%")
}

describe_efficiency <- function(x) {
  left <- paste(big(x$residual_df), "residual df")
  if (x$rank < x$parameters) {
    return(paste0(
      "cannot be fitted; it has ", count_of(x$parameters, "parameter"),
      " but rank ", big(x$rank), ", with ", left, "."
    ))
  }
  paste0(
    "D-efficiency ", format_efficiency(x$D), ", A-efficiency ",
    format_efficiency(x$A), ", ", left, "."
  )
}

#' @export
print.design_efficiency <- function(x, n = 15, ...) {
  say(
    "The model of ", count_of(nrow(x$terms), "term"), ": ",
    describe_efficiency(x)
  )
  rows <- x$terms
  lost <- rows$term[rows$estimable_df < rows$df]
  if (length(lost) > 0) say("Not wholly estimable: ", some_of(lost), ".")
  if (nrow(rows) > check_shown(n)) {
    say("The least efficient terms first:")
    rows <- rows[order(signif(rows$efficiency, 9)), ]
  }
  rows$efficiency <- format_efficiency(rows$efficiency)
  print_rows(rows, n)
  invisible(x)
}

#' @export
as.data.frame.design_efficiency <- function(x, ...) x$terms
