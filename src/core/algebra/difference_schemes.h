// Difference schemes over GF(s): any two columns differ by every element
// equally often. For s = 2 they are Hadamard matrices, or parts of such.

#pragma once

#include <vector>

#include "core/algebra/field.h"
#include "core/base/work.h"

namespace aberration {

// The widest known scheme for each number of rows, and how to make it.
class DifferenceSchemes {
 public:
  DifferenceSchemes(std::uint32_t s, std::size_t most_rows);

  const Field& field() const { return field_; }
  std::size_t width(std::size_t rows) const { return recipes_[rows].width; }

  // Its columns come in random order.
  Columns scheme(std::size_t rows, Work& work) const;

  // Those less one of them, and less their first row: each is balanced, and for
  // s = 2 they are an orthogonal array.
  Columns balanced(std::size_t rows, Work& work) const;

  // The rows of `inner` vary fastest.
  Columns kronecker_sum(const Columns& outer, const Columns& inner) const;

  // Run r * s + g has each cell of row r, plus g.
  Columns developed(const Columns& scheme) const;

 private:
  enum class Method : std::uint8_t {
    kHadamard,
    kProducts,
    kQuadratics,
    kScarpis,
    kPlane,
    kKronecker,
    kStack
  };

  struct Recipe {
    Method method = Method::kStack;
    // The rows of the first of two smaller schemes.
    std::size_t part = 0;
    std::size_t width = 0;
  };

  Columns make(std::size_t rows, Work& work) const;
  Columns products(std::size_t q) const;
  Columns quadratics(std::size_t q) const;
  Columns normalised(Columns square) const;
  Columns scarpis(const Columns& square) const;
  Columns over_plane(const Columns& outer, const Columns& square) const;

  std::uint8_t sum(std::size_t a, std::size_t b) const {
    return static_cast<std::uint8_t>(field_.add(a, b));
  }

  // The low digits of an element of a larger field are one of this field.
  std::uint8_t reduced(std::size_t element) const {
    return static_cast<std::uint8_t>(element % field_.size());
  }

  Field field_;
  std::vector<Recipe> recipes_;
};

}  // namespace aberration
