#pragma once

#include <boost/multiprecision/cpp_int.hpp>

namespace aberration {

// Without expression templates, `auto` and the ternary operator are safe.
using BigInt =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                  boost::multiprecision::et_off>;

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
