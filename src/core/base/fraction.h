// Exact rationals, and their one rounding to a double.

#pragma once

#include "core/base/big_int.h"

namespace aberration {

// A non-negative rational, not necessarily in lowest terms.
struct Fraction {
  BigInt numerator = 0;
  BigInt denominator = 1;
};

// -1, 0 or 1 as a is below, equal to or above b.
int compare(const Fraction& a, const Fraction& b);

inline bool operator<(const Fraction& a, const Fraction& b) {
  return compare(a, b) < 0;
}

// The nearest double, or infinity. Equal fractions give the same one.
double to_double(const Fraction& fraction);

}  // namespace aberration
