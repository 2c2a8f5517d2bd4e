# The df of aov() by stratum and term, as design_strata() lists them.
aov_df <- function(fit) {
  tables <- summary(fit)
  if (!inherits(fit, "aovlist")) tables <- list(Within = tables)
  rows <- do.call(rbind, Map(function(table, name) {
    terms <- sub("Residuals", "Residual", trimws(rownames(table[[1]])))
    data.frame(
      stratum = sub("^Error: ", "", name), term = terms, df = table[[1]]$Df
    )
  }, tables, names(tables)))
  stats::setNames(rows$df, paste(rows$stratum, rows$term))
}

strata_df <- function(...) {
  rows <- quietly(design_strata(...))
  stats::setNames(rows$df, paste(rows$stratum, rows$term))[rows$df > 0]
}

split_plot <- function(blocks, whole = 3, sub = 4) {
  expand.grid(N = gl(sub, 1), V = gl(whole, 1), B = gl(blocks, 1))
}

fano_plane <- function() {
  data.frame(
    Block = rep(1:7, each = 3), Variety = c(outer(c(0, 1, 3), 0:6, `+`) %% 7)
  )
}

composite <- function(factors = 3, alpha = 1.682, centres = 6) {
  cube <- as.matrix(expand.grid(rep(list(c(-1, 1)), factors)))
  star <- rbind(diag(alpha, factors), diag(-alpha, factors))
  runs <- rbind(cube, star, matrix(0, centres, factors))
  stats::setNames(as.data.frame(runs), LETTERS[seq_len(factors)])
}

# With a response that no factor resembles.
measured <- function(table) cbind(table, Gloss = sqrt(seq_len(nrow(table)) + 1))
