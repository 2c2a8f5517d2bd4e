# Installs the package, and plans a small experiment.
source("tools/build.R")
install_sources()

library(aberration)
plan <- find_design(runs = 12, list(
  Yeast = c("dry", "fresh"), Heat = c(200, 220, 240),
  Flour = c("rye", "spelt", "wheat")
))
cat("\n")
plan
cat("\n")
assess_design(plan)
cat("\n")
print(run_sheet(plan, seed = 1), row.names = FALSE)
