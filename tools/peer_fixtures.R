# Saves small designs of skpr and blocksdesign for the tests, with what those
# packages say of them. They take too long to build for every test run.
library(skpr)
options(skpr_progress = FALSE)
set.seed(1)

grid <- expand.grid(Heat = c(-1, 1), Mix = factor(1:3), Time = c(10, 15, 20))
generate <- function(...) gen_design(grid, ..., repeats = 5)
plots <- generate(~Heat, 6)
subplots <- generate(
  ~ Heat + Mix, 18,
  splitplotdesign = plots, blocksizes = 3, varianceratio = 2
)
model <- ~ Heat + Mix + Time
on_plots <- function(...) generate(model, 24, splitplotdesign = plots, ...)
plain <- generate(~ Heat * Mix + Time + I(Time^2), 12)
skpr <- list(
  plain = plain, split = on_plots(blocksizes = 4),
  split_columns = on_plots(blocksizes = 4, add_blocking_columns = TRUE),
  split_unequal = on_plots(blocksizes = c(3, 3, 4, 4, 5, 5)),
  split_split = generate(model, 36, splitplotdesign = subplots, blocksizes = 2),
  blocked = generate(model, 12, blocksizes = 4, add_blocking_columns = TRUE),
  nested = generate(
    model, 24,
    blocksizes = list(12, 4), add_blocking_columns = TRUE
  ),
  augmented = generate(model, 18, augmentdesign = plain)
)

power <- lapply(skpr[c("plain", "split_split")], function(design) {
  as.data.frame(eval_design(design, effectsize = 2))[1:3]
})

treatments <- expand.grid(A = factor(1:2), x = 1:3)
blocksdesign <- list(
  nested = blocksdesign::blocks(12, 4, list(4, 3), seed = 1),
  unblocked = blocksdesign::blocks(6, 2, seed = 1),
  crossed = blocksdesign::design(
    treatments, data.frame(Shelf = gl(3, 6), Place = gl(6, 1, 18)),
    treatments_model = ~ A * x + I(x^2), seed = 1
  ),
  restarted = blocksdesign::design(
    factor(1:6), data.frame(Main = gl(2, 6), Part = gl(3, 2, 12)),
    seed = 1
  ),
  fraction = blocksdesign::fraction(treatments, 5),
  squares = blocksdesign::MOLS(2, 2, 2)
)

# A formula would bring the variables of its function along.
without_environments <- function(x) {
  if (inherits(x, "formula")) environment(x) <- globalenv()
  if (is.list(x) && !is.object(x)) x[] <- lapply(x, without_environments)
  x
}
skpr <- lapply(skpr, function(design) {
  attributes(design) <- without_environments(attributes(design))
  structure(design, generating.contrast = NULL)
})

# Their calls in ?other_packages, without the attributes and the sampled points.
source("tests/testthat/helper-manual.R")
calls <- c(peer_results("skpr"), peer_results("blocksdesign"))
calls <- lapply(calls, function(result) {
  runs <- peer_runs(result)
  if (is.null(runs)) mean(result) else data.frame(c(runs))
})

saveRDS(
  list(skpr = skpr, power = power, blocksdesign = blocksdesign, calls = calls),
  "tests/testthat/fixtures/peer-designs.rds",
  compress = "xz", version = 2
)
