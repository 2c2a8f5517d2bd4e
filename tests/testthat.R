library(testthat)
library(aberration)

test_check("aberration")
