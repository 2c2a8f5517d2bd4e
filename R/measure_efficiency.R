#' Can a model be fitted, and how efficiently?
#'
#' Says which terms of a model the design can estimate, how precisely beside an
#' orthogonal design of as many runs, and how many degrees of freedom are left.
#'
#' All factors are qualitative. One with \eqn{s} levels has \eqn{s - 1}
#' contrasts, orthogonal and of mean square 1 over its levels, and an
#' interaction has their products, also where the model lacks its lower terms
#' and [stats::lm()] would add their columns. With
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
#'   response is ignored, and there is always an intercept. For a fitted model
#'   as `x`, the default is its own terms.
#' @return A list that prints as a report. `as.data.frame()` gives its `terms`.
#'
#'   | element | holds |
#'   | --- | --- |
#'   | `D`, `A` | the efficiencies, from 0 to 1 |
#'   | `parameters`, `rank` | \eqn{p}, and the rank of \eqn{X} |
#'   | `residual_df` | the runs less the rank |
#'   | `notes` | in words: blocks that the model lacks, and the terms that they hide; interactions without their lower terms |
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
  source <- source_with_blocks(x)
  if (missing(model) && source$origin == "model") {
    model <- fitted_model(x, source)
  }
  names <- names(source$columns)
  variables <- all.vars(model)
  right <- all.vars(model[[length(model)]])
  column_positions(setdiff(right, "."), names, "model")
  response <- if (length(model) == 3) all.vars(model[[2]])
  terms <- model_terms(
    model, setdiff(names[guessed_factors(source, NULL)], response)
  )
  used <- unique(unlist(terms))
  coding <- code_source(source, choice = list(
    columns = column_positions(used, names, "model"),
    named = which(!"." %in% right | names %in% variables), keeps_blocks = TRUE
  ))
  positions <- lapply(terms, match, used)
  result <- efficiency_of(pack_design(coding$design), positions)
  result$notes <- c(
    describe_margins(terms), describe_model_blocks(coding, positions)
  )
  inform_lines(result$notes)
  result
}

# What the blocks that the model lacks would take from its terms.
describe_model_blocks <- function(coding, terms) {
  if (length(coding$blocks) == 0) {
    return(character())
  }
  order <- max(lengths(terms))
  blocks <- c(coding$blocks, joint_block(coding$blocks))
  found <- block_confounding(coding$design, blocks, order, 1e9)
  sets <- lapply(
    found$rows$effect, cpp_factors_in_sets, names = names(coding$design)
  )
  is_term <- set_keys(sets) %in% set_keys(terms)
  c(
    paste0(
      "The model has no term for ", some_of(names(coding$blocks)),
      "; add one to allow for the blocks."
    ),
    describe_confounding(found$rows[is_term, ], found$orders, order, NULL)
  )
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
  say(x$notes)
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
