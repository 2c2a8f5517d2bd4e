// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/proof/proof.cpp"
#include "core/proof/distance_program.cpp"
#include "core/proof/exhaustion.cpp"
// NOLINTEND(bugprone-suspicious-include)
