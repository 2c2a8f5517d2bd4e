// Symmetric matrices: products, determinants and inverses.

#pragma once

#include <cstddef>
#include <cstring>
#include <optional>
#include <vector>

#include "core/base/work.h"
#include "core/model/model.h"

namespace aberration {

// Two numbers in one register. Each is rounded as it would be alone, so the
// instruction set changes no result.
using Twin = double __attribute__((vector_size(16)));

inline Twin load_twin(const double* values) {
  Twin twin;
  std::memcpy(&twin, values, sizeof twin);
  return twin;
}

inline void store_twin(Twin twin, double* values) {
  std::memcpy(values, &twin, sizeof twin);
}

using Vector = std::vector<double>;

inline double dot(const Entries& entries, const double* values) {
  double sum = 0;
  for (const Entry& entry : entries) sum += entry.value * values[entry.column];
  return sum;
}

class Symmetric {
 public:
  Symmetric() : Symmetric(0) {}
  explicit Symmetric(std::size_t size)
      : size_(size), pitch_((size + 3) / 4 * 4), values_(size * pitch_) {}

  std::size_t size() const { return size_; }

  // The length of a row with its padding, which any Vector beside it has too.
  std::size_t pitch() const { return pitch_; }

  double* operator[](std::size_t row) { return &values_[row * pitch_]; }
  const double* operator[](std::size_t row) const {
    return &values_[row * pitch_];
  }

  // Adds x x' to the upper triangle. The columns of x ascend.
  void add_square(const Entries& x);

  void multiply(const Entry* first, const Entry* end, Vector& product) const;

  // These read the upper triangle, and return the logarithm of the determinant:
  // nothing if a pivot is below 1e-10 of its diagonal. The first leaves the
  // pivots on the diagonal, with 0 for those, and skips them if `is_lenient`.
  std::optional<double> eliminate(bool is_lenient, Work& work);
  std::optional<double> invert(Work& work);

  // These two read all entries: the trace of this times W, and this W this.
  double trace_with(const Symmetric& weights) const;
  Symmetric around(const Symmetric& weights, Work& work) const;

  // Takes weights[0] a + weights[1] b from a row.
  void subtract(std::size_t row, Twin weights, const Vector& a,
                const Vector& b) {
    double* const own = (*this)[row];
    const double* const first = a.data();
    const double* const second = b.data();
    const auto at = [&](std::size_t j) {
      store_twin(load_twin(own + j) - (weights[0] * load_twin(first + j) +
                                       weights[1] * load_twin(second + j)),
                 own + j);
    };
    for (std::size_t j = 0, end = pitch_; j < end; j += 4) {
      at(j);
      at(j + 2);
    }
  }

 private:
  void add_to_row(std::size_t row, double weight, std::size_t source,
                  std::size_t first);
  Vector least_pivots() const;

  std::size_t size_;
  std::size_t pitch_;
  Vector values_;
};

}  // namespace aberration
