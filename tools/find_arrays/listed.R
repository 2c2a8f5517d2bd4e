# Prints the lines of src/core/algebra/stored_arrays.inc for sizes at which the
# installed package is faster than main.cpp.
library(aberration)

print_array <- function(array) {
  words <- vapply(as_coded_design(array), function(column) {
    paste(as.integer(column) - 1, collapse = "")
  }, "")
  cat(sprintf("{36, \"\", \"%s \"},\n", paste(words, collapse = " ")))
}

for (counts in list(c(3, 1, 4), c(3, 2, 3), c(3, 3, 1))) {
  print_array(enumerate_designs(rep(c(6, 3, 2), counts), 36)[[1]])
}
for (seed in 1:100) {
  plan <- find_design(rep(2:3, c(27, 1)), 36, effort = 0.05, seed = seed)
  if (plan$strength == 2) break
}
print_array(plan)
