// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/request/request.cpp"
#include "core/request/outline.cpp"
// NOLINTEND(bugprone-suspicious-include)
