// Number theory on the level numbers of terms.

#pragma once

#include <cstdint>
#include <vector>

namespace aberration {

// The largest integer below which a double holds every integer.
constexpr std::uint64_t kMaxExactDouble = std::uint64_t{1} << 53;

constexpr double kTwoPi = 6.283185307179586476925286766559;

// The least common multiple of two level numbers; an Error above 2^53.
std::uint64_t common_levels(std::uint64_t a, std::uint64_t b);

// Euler's phi: the size of the orbit of a term with that many levels.
std::uint64_t totient(std::uint64_t value);

// A divisor d of t whose Moebius weight mu(t / d) is not zero.
struct Fold {
  std::uint64_t modulus;
  bool negative;
};

// All of them, t itself first.
std::vector<Fold> folds_of(std::uint64_t levels);

}  // namespace aberration
