#include "core/algebra/field.h"

namespace aberration {

// An element's digits are a polynomial in x of degree below k. Each value of
// x^k is tried, until the powers of x run through all non-zero elements.
Field::Field(std::size_t size)
    : additive_(elementary_group(size)), logarithms_(size) {
  const std::size_t prime = additive_.cycles[0];
  const std::size_t top = size / prime;
  for (std::size_t wrapped = 1; powers_.size() + 1 != size; ++wrapped) {
    if (wrapped % prime == 0) continue;
    std::vector<std::size_t> multiples = {0};
    while (multiples.size() < prime) {
      multiples.push_back(add(multiples.back(), wrapped));
    }
    powers_.clear();
    std::size_t power = 1;
    do {
      logarithms_[power] = static_cast<std::uint32_t>(powers_.size());
      powers_.push_back(static_cast<std::uint32_t>(power));
      power = add(power % top * prime, multiples[power / top]);
    } while (power != 1);
  }
}

}  // namespace aberration
