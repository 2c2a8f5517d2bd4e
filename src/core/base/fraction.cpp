#include "core/base/fraction.h"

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
  return fraction.numerator.over(fraction.denominator);
}

}  // namespace aberration
