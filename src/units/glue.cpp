// NOLINTBEGIN(bugprone-suspicious-include)
#include "../glue.cpp"
#include "../choose_columns.cpp"
#include "../choose_isomorphism.cpp"
#include "../choose_rank.cpp"
#include "../contrasts.cpp"
#include "../counting_admissible.cpp"
#include "../counting_function.cpp"
#include "../counting_residuals.cpp"
#include "../enumerate_extend.cpp"
#include "../enumerate_folder.cpp"
#include "../file_read.cpp"
#include "../file_read_grid.cpp"
#include "../file_write_oa.cpp"
#include "../input_pack.cpp"
#include "../input_terms.cpp"
#include "../measure_aberration.cpp"
#include "../measure_aberration_table.cpp"
#include "../measure_aliases.cpp"
#include "../measure_assess.cpp"
#include "../measure_efficiency.cpp"
#include "../measure_gwlp.cpp"
#include "../measure_lost_runs.cpp"
#include "../measure_lower_bound.cpp"
#include "../measure_projection_table.cpp"
#include "../measure_projections.cpp"
#include "../measure_resolution.cpp"
#include "../measure_term_aberrations.cpp"
#include "../plan_find.cpp"
#include "../plan_sheet.cpp"
#include "../singular_values.cpp"
// NOLINTEND(bugprone-suspicious-include)

// Last, because it opens the namespace Rcpp. clang-tidy passes over generated
// code.
#ifndef __clang_analyzer__
#include "../RcppExports.cpp"
#endif
