// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/choose/best_columns.cpp"
#include "core/choose/column_exchange.cpp"
#include "core/choose/column_objective.cpp"
#include "core/choose/fingerprint.cpp"
#include "core/choose/ranking.cpp"
// NOLINTEND(bugprone-suspicious-include)
