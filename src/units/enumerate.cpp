// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/enumerate/canonical_form.cpp"
#include "core/enumerate/children.cpp"
#include "core/enumerate/extension.cpp"
#include "core/enumerate/points.cpp"
#include "core/enumerate/refinement.cpp"
// NOLINTEND(bugprone-suspicious-include)
