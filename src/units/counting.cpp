// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/counting/admissible.cpp"
#include "core/counting/convolution.cpp"
#include "core/counting/spectrum.cpp"
#include "core/counting/subset_search.cpp"
// NOLINTEND(bugprone-suspicious-include)
