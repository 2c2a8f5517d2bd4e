# A request is a row of models.csv or layouts.csv. Its record `D` is the best
# that AlgDesign, skpr and blocksdesign reached in two seconds of calls each.
#
# `blocks` is 7 for equal blocks, 3/6 for three replicates of six blocks, 4x6
# for rows and columns, and 3/4x6 for those within replicates.

read_requests <- function(folder, name) {
  path <- file.path(folder, name)
  text <- c("levels", "quantitative", "exclude", "blocks", "hard")
  classes <- ifelse(names(utils::read.csv(path)) %in% text, "character", NA)
  rows <- utils::read.csv(path, colClasses = classes)
  unname(split(rows, seq_len(nrow(rows))))
}

words_in <- function(text) if (nzchar(text)) strsplit(text, " ")[[1]]

# A column for each blocking factor, or none.
request_blocks <- function(request) {
  parts <- strsplit(request$blocks, "/")[[1]]
  columns <- list()
  outer <- rep(1, request$runs)
  for (part in strsplit(parts, "x")) {
    counts <- as.numeric(part)
    cells <- max(outer) * cumprod(counts)
    own <- lapply(seq_along(counts), function(i) {
      place <- (seq_len(request$runs) - 1) %/% (request$runs / cells[[i]])
      (outer - 1) * counts[[i]] + place %% counts[[i]] + 1
    })
    names(own) <- if (length(own) == 2) {
      c("Row", "Col")
    } else if (length(columns) == 0 && length(parts) > 1) {
      "Rep"
    } else {
      "Block"
    }
    columns <- c(columns, own)
    outer <- own[[1]]
  }
  data.frame(lapply(columns, factor))
}

request_arguments <- function(request) {
  blocks <- request_blocks(request)
  list(
    levels = parse_levels(request$levels), runs = request$runs,
    blocks = if (length(blocks) > 0) blocks else 1,
    model = stats::as.formula(request$model),
    quantitative = words_in(request$quantitative), hard = words_in(request$hard)
  )
}

# All combinations, or 8,192 at random. Quantitative factors run from -1 to 1.
request_candidates <- function(request) {
  levels <- parse_levels(request$levels)
  names(levels) <- paste0("X", seq_along(levels))
  codes <- if (prod(levels) <= 8192) {
    expand.grid(lapply(levels, seq_len))
  } else {
    unique(data.frame(lapply(levels, sample.int, 8192, TRUE)))
  }
  request_settings(request, codes)
}

request_settings <- function(request, codes) {
  levels <- parse_levels(request$levels)
  names <- paste0("X", seq_along(levels))
  data.frame(Map(function(name, s) {
    own <- as.integer(codes[[name]])
    if (name %in% words_in(request$quantitative)) {
      seq(-1, 1, length.out = s)[own]
    } else {
      factor(own, seq_len(s))
    }
  }, names, levels))
}

request_columns <- function(model, settings) {
  contrasts <- lapply(Filter(is.factor, settings), function(column) {
    helmert <- stats::contr.helmert(nlevels(column))
    t(t(helmert) / sqrt(colMeans(helmert^2)))
  })
  if (length(contrasts) == 0) contrasts <- NULL
  stats::model.matrix(model, settings, contrasts.arg = contrasts)
}

# By its definition, for runs in the order of request_blocks().
request_information <- function(request, model, settings) {
  x <- request_columns(model, settings)
  z <- do.call(cbind, lapply(request_blocks(request), function(column) {
    diag(nlevels(column))[column, ]
  }))
  if (is.null(z)) {
    crossprod(x)
  } else if (nzchar(request$hard)) {
    crossprod(x, solve(diag(nrow(x)) + tcrossprod(z), x))
  } else {
    crossprod(qr.resid(qr(z), x[, -1]))
  }
}

request_d <- function(request, settings) {
  m <- request_information(request, stats::as.formula(request$model), settings)
  exp(determinant(m / nrow(settings))$modulus[[1]] / ncol(m))
}

request_plan <- function(request, ...) {
  timed <- do.call(timed_plan, c(request_arguments(request), list(...)))
  timed$D <- request_d(request, request_settings(request, timed$plan$design))
  stopifnot(!timed$plan$estimable || abs(timed$D - timed$plan$D) < 1e-9)
  timed
}
