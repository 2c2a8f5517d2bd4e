// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/model/information.cpp"
// NOLINTEND(bugprone-suspicious-include)
