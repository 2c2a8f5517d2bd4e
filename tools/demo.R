# Installs the package, and reports on a standard 18-run array.
source("tools/build.R")
install_sources()

library(aberration)
array <- example_designs("oa18")$F1
cat("\n")
assess_design(array)
cat("\n")
best_columns(array, c(Heat = 3, Time = 3, Flour = 3, Tin = 3))
