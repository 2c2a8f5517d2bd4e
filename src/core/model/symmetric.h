// Symmetric matrices: determinants, inverses, and updates of rank two.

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

// For A the inverse of N, the change of N to N + d u' + u d' + w d d'.
struct RankTwo {
  double dd;     // d'Ad
  double du;     // d'Au
  double slack;  // w - u'Au

  // What it multiplies the determinant by.
  double ratio() const { return (1 + du) * (1 + du) + dd * slack; }

  // With p(x) = (x'Ad, x'Au), the form x'Ay loses p(x) . loss(p(y)).
  struct Loss {
    Twin of_d;
    Twin of_u;
    Twin operator()(Twin p) const { return of_d * p[0] + of_u * p[1]; }
  };
  Loss loss() const {
    return {Twin{slack, 1 + du} / ratio(), Twin{1 + du, -dd} / ratio()};
  }
};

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

  // Of an inverse, given a = Ad and b = Au.
  void update(const RankTwo& change, const Vector& a, const Vector& b);

 private:
  void add_to_row(std::size_t row, double weight, std::size_t source,
                  std::size_t first);
  Vector least_pivots() const;

  std::size_t size_;
  std::size_t pitch_;
  Vector values_;
};

}  // namespace aberration
