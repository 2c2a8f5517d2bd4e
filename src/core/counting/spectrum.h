// The spectrum of a design is, for each term of the full factorial, the sum
// over runs of the term's conjugate: the points times the counting function's
// coefficient.

#pragma once

#include <complex>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/context.h"
#include "core/terms/terms.h"

namespace aberration {

using Spectrum = std::vector<std::complex<double>>;

// Takes a spectrum with rounding errors below 1/4, and returns the indices of
// its non-zero terms. Rational real and imaginary parts become exact.
std::vector<std::size_t> settle_spectrum(Spectrum& spectrum,
                                         const Levels& levels,
                                         Context& context);

struct TermCounts {
  Term term;
  std::vector<std::int32_t> counts;
};

// Two given terms that imply different counts for `power`. `other` is absent
// where it is the strength that implies them.
struct Conflict {
  std::size_t given;
  std::optional<std::size_t> other;
  Term power;
};

// Fills in what the given counts and the strength imply, with NaN for the rest.
// All counts must have the same sum.
std::optional<Conflict> imply_spectrum(const std::vector<TermCounts>& given,
                                       const Levels& levels, std::size_t runs,
                                       std::size_t strength, Spectrum& spectrum,
                                       Context& context);

}  // namespace aberration
