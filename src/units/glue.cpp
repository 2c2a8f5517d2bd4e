// NOLINTBEGIN(bugprone-suspicious-include)
#include "../glue.cpp"
#include "../aberration.cpp"
#include "../aberration_table.cpp"
#include "../admissible.cpp"
#include "../assess_design.cpp"
#include "../best_columns.cpp"
#include "../convolution_residuals.cpp"
#include "../counting_function.cpp"
#include "../generalized_resolution.cpp"
#include "../gwlp.cpp"
#include "../gwlp_lower_bound.cpp"
#include "../isomorphism.cpp"
#include "../pack_design.cpp"
#include "../projection_table.cpp"
#include "../projections.cpp"
#include "../rank_designs.cpp"
#include "../read_catalogue.cpp"
#include "../singular_values.cpp"
#include "../term_aberrations.cpp"
#include "../terms.cpp"
// NOLINTEND(bugprone-suspicious-include)

// Last, because it opens the namespace Rcpp. clang-tidy passes over generated
// code.
#ifndef __clang_analyzer__
#include "../RcppExports.cpp"
#endif
