// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/plan/find_design.cpp"
// NOLINTEND(bugprone-suspicious-include)
