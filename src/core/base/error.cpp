#include "core/base/error.h"

#include <array>
#include <cmath>
#include <cstdio>

namespace aberration {

std::string format_count(double count) {
  if (std::isinf(count)) return "more than 1e+308";
  if (count >= 1e15) {
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.3g", count);
    return text.data();
  }
  std::string digits = std::to_string(std::llround(count));
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

void refuse(const std::string& need, double limit, const char* option,
            const std::string& way_out) {
  throw Error("too_large", need + "; the limit is " + format_count(limit) +
                               ".\n" + way_out + "\nThe option `aberration." +
                               option + "` raises the limit.");
}

}  // namespace aberration
