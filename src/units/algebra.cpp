// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/algebra/difference_schemes.cpp"
#include "core/algebra/field.cpp"
#include "core/algebra/goethals_seidel.cpp"
#include "core/algebra/group.cpp"
#include "core/algebra/hadamard.cpp"
// NOLINTEND(bugprone-suspicious-include)
