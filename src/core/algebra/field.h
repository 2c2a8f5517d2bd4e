// Finite fields.

#pragma once

#include <cstdint>
#include <vector>

#include "core/algebra/group.h"

namespace aberration {

// The elements are those of elementary_group(size), which also adds them.
class Field {
 public:
  // The size is a prime power.
  explicit Field(std::size_t size);

  std::size_t size() const { return logarithms_.size(); }

  std::size_t subtract(std::size_t a, std::size_t b) const {
    return additive_.subtract(a, b);
  }
  std::size_t add(std::size_t a, std::size_t b) const {
    return subtract(a, subtract(0, b));
  }
  std::size_t multiply(std::size_t a, std::size_t b) const {
    if (a == 0 || b == 0) return 0;
    return powers_[(logarithms_[a] + logarithms_[b]) % powers_.size()];
  }
  std::size_t inverse(std::size_t a) const {
    return powers_[(powers_.size() - logarithms_[a]) % powers_.size()];
  }

  // For an odd size: a generator, which is no square, and the non-zero squares.
  std::size_t generator() const { return powers_[1]; }
  bool is_square(std::size_t a) const {
    return a != 0 && logarithms_[a] % 2 == 0;
  }

 private:
  Group additive_;
  std::vector<std::uint32_t> powers_;
  std::vector<std::uint32_t> logarithms_;
};

}  // namespace aberration
