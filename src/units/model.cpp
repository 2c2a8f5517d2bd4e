// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/model/estimable.cpp"
// NOLINTEND(bugprone-suspicious-include)
