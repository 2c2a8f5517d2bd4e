is_even <- function(...) length(unique(c(table(...)))) == 1
is_once <- function(...) all(table(...) == 1)
numbers_of <- function(runs) sapply(runs, function(x) as.numeric(paste(x)))
signs_of <- function(runs) 2 * data.matrix(runs) - 3
strength_of <- function(runs) ref_strength(codes_of(runs), levels_of(runs))
has_strength <- function(least) function(runs) strength_of(runs) >= least

# Any product of columns is constant or balanced.
is_regular <- function(runs) {
  products <- stats::model.matrix(~ .^7, data.frame(signs_of(runs)))
  all(abs(colMeans(products)) %in% 0:1)
}

has_rank <- function(runs, model) {
  columns <- stats::model.matrix(model, data.frame(numbers_of(runs)))
  qr(columns)$rank == ncol(columns)
}
is_second_order <- function(runs) {
  has_rank(runs, ~ .^2 + I(A^2) + I(B^2) + I(C^2))
}
is_resolvable <- function(runs) {
  is_once(runs$Rep, runs$Variety) &&
    max(meetings(runs$Variety, runs$Block)) == 1
}
is_latin <- function(runs) all(combn(runs, 2, is_once))

# What a textbook says of each design, as a test of its runs.
definitions <- list(
  `Full factorial` = is_once,
  `Fractional factorial` = function(x) is_regular(x) && strength_of(x) == 3,
  `Resolution V` = has_strength(4),
  `Blocked factorial` = function(x) {
    is_clear <- function(two) is_even(cbind(two, x$Block))
    is_once(x[1:5]) && all(combn(x[1:5], 2, is_clear))
  },
  `Plackett-Burman` = function(x) all(crossprod(signs_of(x)) == diag(12, 11)),
  `Orthogonal array` = has_strength(2),
  `Taguchi L9` = has_strength(2),
  `Taguchi L18` = function(x) {
    strength_of(data.frame(x$X1:x$X2, x[3:8])) == 2
  },
  `Nearly orthogonal array` = has_strength(1),
  Supersaturated = function(x) {
    ncol(x) >= nrow(x) && max(abs(cor(signs_of(x)) - diag(10))) < 1
  },
  `Fold-over` = function(x) {
    signs <- data.frame(signs_of(x))
    setequal(do.call(paste, signs[1:8, ]), do.call(paste, -signs[9:16, ]))
  },
  `Definitive screening` = function(x) {
    coded <- 2 * numbers_of(x) - 1
    second <- coded[, rep(1:6, 6)] * coded[, rep(1:6, each = 6)]
    all(crossprod(coded) == diag(10, 6), crossprod(coded, second) == 0)
  },
  `Robust parameter` = function(x) has_rank(x, ~ (A + B + C) * Noise),
  `Conjoint analysis` = has_strength(2),
  `D-optimal` = function(x) {
    is_once(droplevels(x)) && all(numbers_of(x) %in% 0:1)
  },
  `A-optimal` = function(x) {
    all(crossprod(cbind(1, 2 * numbers_of(x) - 1)) == diag(12, 4))
  },
  `I-optimal` = is_second_order,
  `Response surface` = is_second_order,
  `Centre points` = function(x) sum(x$A == 0.5 & x$B == 0.5 & x$C == 0.5) == 3,
  `Constrained region` = function(x) max(rowSums(numbers_of(x[1:2]))) == 1.5,
  Mixture = function(x) {
    blends <- numbers_of(x)
    all(rowSums(blends) == 1, blends %in% c(0, 0.5, 1), !duplicated(blends))
  },
  `Candidate set` = function(x) {
    all(paste(x$wt, x$hp) %in% paste(mtcars$wt, mtcars$hp))
  },
  `Completely randomized` = is_even,
  `Randomized complete block` = is_once,
  `Balanced incomplete block` = function(x) all(meetings(x$Wine, x$Block) == 1),
  Lattice = is_resolvable,
  Alpha = is_resolvable,
  `Augmented block` = function(x) {
    is_once(droplevels(x[x$Entry %in% c("Ajax", "Bolt"), ]))
  },
  `Latin square` = is_latin,
  `Graeco-Latin square` = is_latin,
  `Youden square, Row-column` = function(x) {
    is_once(x$Row, x$Diet) && all(meetings(x$Diet, x$Col) == 1)
  },
  `Split plot` = function(x) {
    is_fixed_in(x$A, x$Plot) && is_once(x$A, x$B, x$Rep)
  },
  `Split-split plot` = function(x) {
    is_fixed_in(x$A, x$Plot) && is_fixed_in(x$B, x$Sub) && is_once(x$C, x$Sub)
  },
  `Strip plot` = function(x) {
    is_fixed_in(x$A, x$Row) && is_fixed_in(x$B, x$Col) && is_even(x$A, x$B)
  },
  `Discrete choice` = function(x) all(sapply(x[1:3], is_once, x$Block)),
  `Samples in batches` = function(x) {
    all(summary(stats::manova(numbers_of(x[1:2]) ~ x$Block))$stats[1, 2] < 0.01)
  },
  `Sample size` = function(x) max(x$power, na.rm = TRUE) > 0.9,
  Power = function(x) {
    means <- c(-1, 0, 0, 1)
    peer <- stats::power.anova.test(4, 5, stats::var(means), 1)
    isTRUE(all.equal(x$power, peer$power))
  }
)

test_that("each call in ?design_names gives the design that it is named for", {
  objects <- quietly(page_objects("design_names"))
  calls <- page_calls("design_names")
  expect_identical(calls$left, names(definitions))
  for (name in calls$left) {
    run <- function() run_call(calls$right[calls$left == name], objects)
    if (name == "Supersaturated") {
      expect_warning(result <- run(), class = "aberration_warning")
    } else {
      result <- run()
    }
    expect_true(definitions[[name]](as.data.frame(result)), label = name)
  }
})

test_that("help.search() leads from each name to ?design_names", {
  names <- unlist(strsplit(page_calls("design_names")$left, ", "))
  for (name in c(names, "Taguchi", "conjoint", "split-plot", "foldover")) {
    found <- utils::help.search(name, package = "aberration", agrep = FALSE)
    expect_true("design_names" %in% found$matches$Name, label = name)
  }
})

test_that("no help page has over 1,500 words", {
  words <- vapply(tools::Rd_db("aberration"), function(page) {
    text <- utils::capture.output(tools::Rd2txt(page))
    sum(grepl("[[:alnum:]]", unlist(strsplit(text, "[[:space:]]+"))))
  }, 1L)
  expect_gt(length(words), 40)
  expect_identical(names(which(words > 1500)), character())
})
