// Integers of any width. Those within 64 bits are handled inline; the rest go
// to Boost.Multiprecision, which only big_int.cpp has to parse.

#pragma once

#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>

namespace aberration {

class BigInt {
 public:
  BigInt() = default;

  template <typename Integer,
            typename = std::enable_if_t<std::is_integral_v<Integer>>>
  BigInt(Integer value) : small_(static_cast<std::int64_t>(value)) {
    if constexpr (std::is_unsigned_v<Integer> && sizeof(Integer) == 8) {
      if (small_ < 0) widen_unsigned();
    }
  }

  BigInt(const BigInt& other)
      : small_(other.small_),
        wide_(other.wide_ ? copy(*other.wide_) : nullptr) {}
  BigInt(BigInt&& other) noexcept
      : small_(other.small_), wide_(std::exchange(other.wide_, nullptr)) {}
  BigInt& operator=(BigInt other) noexcept {
    small_ = other.small_;
    std::swap(wide_, other.wide_);
    return *this;
  }
  ~BigInt() {
    if (wide_) release(wide_);
  }

  // The value must fit.
  template <typename Integer>
  Integer to() const {
    return static_cast<Integer>(wide_ ? low_bits() : small_);
  }

  std::string digits() const;

  // The double nearest to this over `divisor`, or infinity. Both are positive.
  double over(const BigInt& divisor) const;

  // -1, 0 or 1 as this is below, equal to or above `other`.
  int compare(const BigInt& other) const {
    if (wide_ || other.wide_) return compare_wide(other);
    return (small_ > other.small_) - (small_ < other.small_);
  }

  BigInt& operator+=(const BigInt& other);
  BigInt& operator-=(const BigInt& other);
  BigInt& operator*=(const BigInt& other);
  BigInt& operator/=(const BigInt& other);
  BigInt& operator%=(const BigInt& other);

  // Adds a * b without allocating the product.
  void add_product(const BigInt& a, const BigInt& b);

  friend BigInt operator-(const BigInt& a) { return BigInt() - a; }
  friend BigInt operator+(BigInt a, const BigInt& b) {
    a += b;
    return a;
  }
  friend BigInt operator-(BigInt a, const BigInt& b) {
    a -= b;
    return a;
  }
  friend BigInt operator*(BigInt a, const BigInt& b) {
    a *= b;
    return a;
  }
  friend BigInt operator/(BigInt a, const BigInt& b) {
    a /= b;
    return a;
  }
  friend BigInt operator%(BigInt a, const BigInt& b) {
    a %= b;
    return a;
  }

  friend bool operator==(const BigInt& a, const BigInt& b) {
    return a.compare(b) == 0;
  }
  friend bool operator!=(const BigInt& a, const BigInt& b) { return !(a == b); }
  friend bool operator<(const BigInt& a, const BigInt& b) {
    return a.compare(b) < 0;
  }
  friend bool operator>(const BigInt& a, const BigInt& b) { return b < a; }
  friend bool operator<=(const BigInt& a, const BigInt& b) { return !(b < a); }
  friend bool operator>=(const BigInt& a, const BigInt& b) { return !(a < b); }

 private:
  struct Wide;

  static Wide* copy(const Wide& wide);
  static void release(Wide* wide);
  Wide& widen();
  void widen_unsigned();
  std::int64_t low_bits() const;
  int compare_wide(const BigInt& other) const;

  template <typename Operation>
  BigInt& apply_wide(const BigInt& other, const Operation& operation);

  // The value is *wide_ if there is one, else small_.
  std::int64_t small_ = 0;
  Wide* wide_ = nullptr;
};

// So that templates can serve both widths.
inline void add_product(BigInt& sum, const BigInt& a, const BigInt& b) {
  sum.add_product(a, b);
}
inline void add_product(std::int64_t& sum, std::int64_t a, std::int64_t b) {
  sum += a * b;
}

// The least common multiple of a positive number and a small one.
BigInt common_multiple(const BigInt& a, std::uint32_t b);

}  // namespace aberration
