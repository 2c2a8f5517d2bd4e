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

// In steps of four, from `first`, which is a multiple of that.
inline void add_multiple(double* sum, double weight, const double* values,
                         std::size_t first, std::size_t end) {
  for (std::size_t j = first; j < end; j += 4) {
    store_twin(load_twin(sum + j) + weight * load_twin(values + j), sum + j);
    store_twin(load_twin(sum + j + 2) + weight * load_twin(values + j + 2),
               sum + j + 2);
  }
}

// Takes weights[0] a + weights[1] b from a row. Four divides their length.
inline void subtract_two(double* row, Twin weights, const Vector& a,
                         const Vector& b) {
  const double* const first = a.data();
  const double* const second = b.data();
  const auto at = [&](std::size_t j) {
    store_twin(load_twin(row + j) - (weights[0] * load_twin(first + j) +
                                     weights[1] * load_twin(second + j)),
               row + j);
  };
  for (std::size_t j = 0, end = a.size(); j < end; j += 4) {
    at(j);
    at(j + 2);
  }
}

// The products of a sparse row with two vectors that lie side by side.
inline Twin image_of(const Entry* first, const Entry* end, const Twin* images) {
  Twin sum = {0, 0};
  Twin other = {0, 0};
  for (; end - first > 1; first += 2) {
    sum += first[0].value * images[first[0].column];
    other += first[1].value * images[first[1].column];
  }
  if (first != end) sum += first->value * images[first->column];
  return sum + other;
}

// Adds up sparse rows.
class RowSum {
 public:
  explicit RowSum(std::size_t size) : values_(size) {}

  void add(const Entries& row, double weight);

  // Leaves it empty. The columns ascend.
  Entries take();

 private:
  Vector values_;
  std::vector<std::uint32_t> columns_;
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

  // Adds a multiple of x x' to the upper triangle. The columns of x ascend.
  void add_square(const Entries& x, double multiple = 1);

  void multiply(const Entry* first, const Entry* end, Vector& product) const;
  void multiply(const Entries& x, Vector& product) const {
    multiply(x.data(), x.data() + x.size(), product);
  }

  double form(const Entries& x, const Entries& y) const {
    double sum = 0;
    for (const Entry& entry : x)
      sum += entry.value * dot(y, (*this)[entry.column]);
    return sum;
  }

  // These read the upper triangle, and return the logarithm of the determinant:
  // nothing if a pivot is below 1e-10 of its diagonal. The first leaves the
  // pivots on the diagonal, with 0 for those, and skips them if `is_lenient`.
  std::optional<double> eliminate(bool is_lenient, Work& work);
  std::optional<double> invert(Work& work);

  // These two read all entries: the trace of this times W, and this W this.
  double trace_with(const Symmetric& weights) const;
  Symmetric around(const Symmetric& weights, Work& work) const;

 private:
  void add_to_row(std::size_t row, double weight, std::size_t source,
                  std::size_t first);
  Vector least_pivots() const;

  std::size_t size_;
  std::size_t pitch_;
  Vector values_;
};

}  // namespace aberration
