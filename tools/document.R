# Writes the generated files: the Rcpp exports, NAMESPACE and man/.
Rcpp::compileAttributes()
roxygen2::roxygenise(load_code = function(path) {
  # Help pages need the R code only, which spares compiling.
  code <- new.env()
  for (file in Sys.glob(file.path(path, "R", "*.R"))) sys.source(file, code)
  code
})
