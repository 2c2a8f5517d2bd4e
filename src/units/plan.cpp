// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/plan/find_design.cpp"
#include "core/plan/model_planner.cpp"
#include "core/plan/model_search.cpp"
#include "core/plan/tie_break.cpp"
#include "core/plan/word_planner.cpp"
#include "core/plan/word_search.cpp"
// NOLINTEND(bugprone-suspicious-include)
