// The aberrations of a term, from its counts.

#pragma once

#include <cstdint>

#include "core/base/fraction.h"
#include "core/terms/counts.h"

namespace aberration {

enum class Measure { kMean, kOrbit, kAberration };

// n^2 times the sum of the aberrations over the term's orbit. It is zero
// exactly when the sum of count * omega^level is, for counts of any sign.
BigInt orbit_sum(const LevelCounts& counts);

Fraction mean_aberration(std::uint64_t levels, std::uint64_t square_sum,
                         std::uint64_t runs);
Fraction orbit_aberration(std::uint64_t levels, const BigInt& orbit_sum,
                          std::uint64_t runs);

// The cosine formula, by way of |sum of count * omega^level|^2 / n^2, which is
// linear in the counts. Within kAberrationError of the true value.
double approximate_aberration(const LevelCounts& counts);
constexpr double kAberrationError = 1e-14;

// Whether the aberration is rational; it then equals the orbit aberration.
// Quadratic in the number of occupied levels when the answer is yes.
bool has_rational_aberration(const LevelCounts& counts,
                             const BigInt& orbit_sum);

// Decides on integers whether two aberrations are equal.
bool same_aberration(const LevelCounts& a, const LevelCounts& b);

struct Aberrations {
  double plain;
  double mean;
  double orbit;
};

// The total count must be from 1 to 2^31 - 1.
Aberrations aberrations_of(const LevelCounts& counts);

}  // namespace aberration
