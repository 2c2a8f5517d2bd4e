#include "fraction.h"

#include <cmath>

#include "arithmetic.h"

namespace aberration {

int compare(const Fraction& a, const Fraction& b) {
  const int order =
      a.denominator == b.denominator
          ? a.numerator.compare(b.numerator)
          : (a.numerator * b.denominator).compare(b.numerator * a.denominator);
  return (order > 0) - (order < 0);
}

double to_double(const Fraction& fraction) {
  if (fraction.numerator == 0) return 0;
  if (fraction.numerator <= kMaxExactDouble &&
      fraction.denominator <= kMaxExactDouble) {
    return static_cast<double>(fraction.numerator.convert_to<std::int64_t>()) /
           static_cast<double>(fraction.denominator.convert_to<std::int64_t>());
  }
  // A quotient of about 60 bits, made odd if inexact, rounds only once.
  const int shift = 60 + static_cast<int>(msb(fraction.denominator)) -
                    static_cast<int>(msb(fraction.numerator));
  Fraction scaled = fraction;
  (shift > 0 ? scaled.numerator : scaled.denominator) <<= std::abs(shift);
  BigInt quotient;
  BigInt remainder;
  divide_qr(scaled.numerator, scaled.denominator, quotient, remainder);
  const std::int64_t bits =
      quotient.convert_to<std::int64_t>() | (remainder != 0 ? 1 : 0);
  return std::ldexp(static_cast<double>(bits), -shift);
}

}  // namespace aberration
