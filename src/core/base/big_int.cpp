#include "core/base/big_int.h"

#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>
#include <numeric>

namespace aberration {
namespace {

// Holds 256 bits before it allocates.
using Number = boost::multiprecision::number<
    boost::multiprecision::cpp_int_backend<256, 0>,
    boost::multiprecision::et_off>;

}  // namespace

struct BigInt::Wide {
  Number value;
};

BigInt::Wide* BigInt::copy(const Wide& wide) { return new Wide(wide); }

void BigInt::release(Wide* wide) { delete wide; }

BigInt::Wide& BigInt::widen() {
  if (!wide_) wide_ = new Wide{small_};
  return *wide_;
}

void BigInt::widen_unsigned() {
  wide_ = new Wide{static_cast<std::uint64_t>(small_)};
}

std::int64_t BigInt::low_bits() const {
  const Number& value = wide_->value;
  return value.sign() < 0
             ? value.convert_to<std::int64_t>()
             : static_cast<std::int64_t>(value.convert_to<std::uint64_t>());
}

std::string BigInt::digits() const {
  return wide_ ? wide_->value.str() : std::to_string(small_);
}

double BigInt::over(const BigInt& divisor) const {
  Number above = wide_ ? wide_->value : Number(small_);
  Number below = divisor.wide_ ? divisor.wide_->value : Number(divisor.small_);
  // A quotient of about 60 bits, made odd if inexact, rounds only once.
  const int shift =
      60 + static_cast<int>(msb(below)) - static_cast<int>(msb(above));
  (shift > 0 ? above : below) <<= std::abs(shift);
  Number quotient;
  Number remainder;
  divide_qr(above, below, quotient, remainder);
  const std::int64_t bits =
      quotient.convert_to<std::int64_t>() | (remainder != 0 ? 1 : 0);
  return std::ldexp(static_cast<double>(bits), -shift);
}

int BigInt::compare_wide(const BigInt& other) const {
  if (!wide_) return -other.compare_wide(*this);
  const int order = other.wide_ ? wide_->value.compare(other.wide_->value)
                                : wide_->value.compare(Number(other.small_));
  return (order > 0) - (order < 0);
}

template <typename Operation>
BigInt& BigInt::apply_wide(const BigInt& other, const Operation& operation) {
  Number& value = widen().value;
  if (other.wide_) {
    operation(value, other.wide_->value);
  } else {
    operation(value, other.small_);
  }
  return *this;
}

BigInt& BigInt::operator+=(const BigInt& other) {
  std::int64_t sum = 0;
  if (wide_ || other.wide_ ||
      __builtin_add_overflow(small_, other.small_, &sum)) {
    return apply_wide(other, [](Number& a, const auto& b) { a += b; });
  }
  small_ = sum;
  return *this;
}

BigInt& BigInt::operator-=(const BigInt& other) {
  std::int64_t difference = 0;
  if (wide_ || other.wide_ ||
      __builtin_sub_overflow(small_, other.small_, &difference)) {
    return apply_wide(other, [](Number& a, const auto& b) { a -= b; });
  }
  small_ = difference;
  return *this;
}

BigInt& BigInt::operator*=(const BigInt& other) {
  std::int64_t product = 0;
  if (wide_ || other.wide_ ||
      __builtin_mul_overflow(small_, other.small_, &product)) {
    return apply_wide(other, [](Number& a, const auto& b) { a *= b; });
  }
  small_ = product;
  return *this;
}

BigInt& BigInt::operator/=(const BigInt& other) {
  if (wide_ || other.wide_ || other.small_ <= 0) {
    return apply_wide(other, [](Number& a, const auto& b) { a /= b; });
  }
  small_ /= other.small_;
  return *this;
}

BigInt& BigInt::operator%=(const BigInt& other) {
  if (wide_ || other.wide_ || other.small_ <= 0) {
    return apply_wide(other, [](Number& a, const auto& b) { a %= b; });
  }
  small_ %= other.small_;
  return *this;
}

void BigInt::add_product(const BigInt& a, const BigInt& b) {
  std::int64_t product = 0;
  if (a.wide_ && b.wide_) {
    widen().value += a.wide_->value * b.wide_->value;
  } else if (a.wide_ || b.wide_) {
    widen().value += (a.wide_ ? a : b).wide_->value * (a.wide_ ? b : a).small_;
  } else if (__builtin_mul_overflow(a.small_, b.small_, &product)) {
    widen().value += Number(a.small_) * b.small_;
  } else {
    *this += product;
  }
}

BigInt common_multiple(const BigInt& a, std::uint32_t b) {
  return a * (b / std::gcd(b, (a % b).to<std::uint32_t>()));
}

}  // namespace aberration
