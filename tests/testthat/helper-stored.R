# What fixtures/format-1 holds: these designs as files, and these results.

stored_designs <- function() {
  labels <- list(
    Run = c("=A1", "@x"), `Heat (C)` = c("1.5", "200", "220"),
    Score = c("a,b", "c \"d\"", "\u00e9"), rep = c("01", "1")
  )
  awkward <- expand.grid(lapply(labels, function(own) factor(own, own)))
  # Names and values that a guess could take for something else.
  suspect <- data.frame(
    rep = rep(1:2, each = 8), trt = c("(1)", "a", "b", "ab"), A = c(-1, 1),
    B = c(-1, -1, 1, 1), WP = rep(1:8, 2), Dye1 = c(1, 0, 0, 0),
    Dye2 = c(0, 1, 0, 0), Lid_a = c(0, 0, 1, 0), Lid_b = c(0, 0, 0, 1),
    STATUS_ = rep(0:1, c(12, 4)), Score = rep(2:5, c(2, 2, 9, 3))
  )
  list(
    suspect = as_coded_design(suspect, names(suspect)),
    single = example_designs("oa18")$F1, several = example_designs("oa25"),
    awkward = as_coded_design(awkward[seq(1, 36, 5), ], names(labels))
  )
}

stored_files <- c(
  single = "single.csv", single = "single.oa", awkward = "awkward.csv",
  suspect = "suspect.csv",
  several = "several.csv.gz", several = "several.oa.gz"
)

stored_results <- function() {
  arrays <- example_designs("oa18")
  design <- arrays$F1
  half <- as_coded_design(cbind(A = 0:1, B = c(0, 0, 1, 1), C = c(0, 1, 1, 0)))
  list(
    design = design, raw_list = arrays, coded_list = c(arrays[1], half),
    assessment = assess_design(design), flawed = assess_design(design[-1, 1:3]),
    gwlp = gwlp(design), table = aberration_table(design),
    counts = term_counts(half), aberrations = term_aberrations(design, top = 5),
    projections = projections(design, top = 5),
    projection_table = projection_table(design),
    resolution = generalized_resolution(design), ranking = rank_designs(arrays),
    comparison = compare_designs(arrays),
    columns = best_columns(design, c(A = 3, B = 3, C = 3, D = 3)),
    mapping = is_isomorphic(half, half[4:1, 3:1]),
    counting = counting_function(half), residuals = convolution_residuals(half),
    admissible = admissible_counts(c(1, 1, 1), c(3, 3, 3), 9, 2),
    equations = convolution_equations(c(2, 2, 2), 4, 2)
  )
}

# What fixtures/format-2 holds: a plan for these settings with its run sheet,
# and enumerations that stopped before their seventh column.

stored_settings <- list(
  Yeast = c("dry", "fresh"), Heat = c(240, 200, 220), Feed = c("-N", "+N"),
  Flour = c("wheat", "rye", "spelt")
)

# `parents` is the file parents.oab, which has the arrays of five factors.
stored_jobs <- function(parents) {
  list(
    new.oa = function(...) enumerate_designs(rep(2, 8), 20, ...),
    list.oa = function(...) {
      extend_designs(read_designs(parents), c(2, 2, 2), ...)
    },
    file.oa = function(...) extend_designs(parents, c(2, 2, 2), ...)
  )
}

# What fixtures/format-3 holds: the plans of these calls, their sheets for seed
# 5, and the files of those sheets with `stored_yield()` filled in.
stored_plans <- function() {
  list(
    words = find_design(stored_settings, 18, blocks = 3, effort = 0.1),
    split = find_design(
      stored_settings, 24, list(Load = 6),
      hard = "Heat", variance_ratio = 3, model = ~ . + Yeast:Feed, effort = 0.1
    ),
    lattice = find_design(list(Variety = 1:9), 27, list(Rep = 3, Block = 3)),
    grid = find_design(
      list(Wine = LETTERS[1:6]),
      blocks = expand.grid(Row = 1:4, Col = 1:6), effort = 0.1
    ),
    surface = find_design(
      list(pH = c(6.6, 7, 7.4), Temp = c(33, 35, 37)), 12,
      model = ~ quad(.), quantitative = TRUE
    ),
    nested = find_design(c(A = 2, B = 3), 4, model = ~ A + A:B)
  )
}

stored_yield <- function(runs) round(50 + 5 * sin(seq_len(runs)), 1)
