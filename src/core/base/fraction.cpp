#include "core/base/fraction.h"

#include <cmath>

#include "core/base/arithmetic.h"

namespace aberration {

int compare(const Fraction& a, const Fraction& b) {
  return a.denominator == b.denominator
             ? a.numerator.compare(b.numerator)
             : (a.numerator * b.denominator)
                   .compare(b.numerator * a.denominator);
}

double to_double(const Fraction& fraction) {
  if (fraction.numerator == 0) return 0;
  if (fraction.numerator <= kMaxExactDouble &&
      fraction.denominator <= kMaxExactDouble) {
    return static_cast<double>(fraction.numerator.to<std::int64_t>()) /
           static_cast<double>(fraction.denominator.to<std::int64_t>());
  }
  // A quotient of about 60 bits, made odd if inexact, rounds only once.
  const int shift = 60 + fraction.denominator.highest_bit() -
                    fraction.numerator.highest_bit();
  Fraction scaled = fraction;
  (shift > 0 ? scaled.numerator : scaled.denominator) <<= std::abs(shift);
  const BigInt quotient = scaled.numerator / scaled.denominator;
  const bool is_exact = quotient * scaled.denominator == scaled.numerator;
  const std::int64_t bits = quotient.to<std::int64_t>() | (is_exact ? 0 : 1);
  return std::ldexp(static_cast<double>(bits), -shift);
}

}  // namespace aberration
