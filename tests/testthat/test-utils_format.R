is_figure <- function(text) grepl("^[0-9./]+%?$", text)

number_style <- function(text) {
  ifelse(grepl("/", text), "fraction", nchar(sub("^[^.]*", "", text)))
}

test_that("a printed column has one style of number", {
  withr::local_seed(1)
  withr::local_options(width = 200)
  levels <- c(2, 2, 3, 3, 4)
  tables <- replicate(6, simplify = FALSE, {
    design <- coded(balanced_codes(sample(c(24, 36, 60), 1), levels), levels)
    list(
      effect_aliases(design), projections(design, 3), lost_runs(design),
      projection_table(design, 3, "canonical"), aberration_table(design, 3),
      term_aberrations(design, 2), design_efficiency(design),
      design_power(design, effect = 3), generalized_resolution(design)
    )
  })
  for (table in unlist(tables, recursive = FALSE)) {
    rows <- strsplit(trimws(utils::capture.output(print(table))), " +")
    rows <- Filter(function(row) sum(!is_figure(row)) <= 2, rows)
    rows <- Filter(function(row) any(is_figure(row)), rows)
    cells <- do.call(rbind, rows[lengths(rows) == length(rows[[length(rows)]])])
    is_number <- apply(cells, 2, function(x) all(is_figure(x)))
    styles <- apply(cells[, is_number, drop = FALSE], 2, function(column) {
      # Among fractions, a whole number needs no denominator.
      own <- unique(number_style(column))
      length(setdiff(own, if ("fraction" %in% own) "0"))
    })
    expect_identical(unique(styles), 1L, label = class(table)[[1]])
  }
})
