// NOLINTBEGIN(bugprone-suspicious-include)
#include "core/kernels/kernels.cpp"
#include "core/kernels/kernels_x86.cpp"
// NOLINTEND(bugprone-suspicious-include)
