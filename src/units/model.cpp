// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/model/model.cpp"
#include "core/model/criterion.cpp"
#include "core/model/information.cpp"
#include "core/model/layout.cpp"
#include "core/model/symmetric.cpp"
// NOLINTEND(bugprone-suspicious-include)
