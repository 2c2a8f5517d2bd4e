#include "core/counting/spectrum.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/base/arithmetic.h"

namespace aberration {
namespace {

// Twice the real part of an entry is an algebraic integer, and its conjugates
// are those of the orbit. If all are within 1/2 of one integer, the norm of the
// difference is below 1, and so 0. Likewise for 2i times the imaginary part.
void settle_orbit(const std::vector<std::size_t>& orbit, Spectrum& spectrum) {
  const double real = std::round(2 * spectrum[orbit[0]].real()) / 2 + 0.0;
  bool is_real_rational = true;
  bool is_real = true;
  for (const std::size_t index : orbit) {
    is_real_rational &= std::abs(spectrum[index].real() - real) < 0.25;
    is_real &= std::abs(spectrum[index].imag()) < 0.25;
  }
  for (const std::size_t index : orbit) {
    if (is_real_rational) spectrum[index].real(real);
    if (is_real) spectrum[index].imag(0);
  }
}

// The counts of a term's power, which may have fewer levels.
std::vector<std::int32_t> power_counts(const std::vector<std::int32_t>& counts,
                                       std::uint64_t power) {
  const std::uint64_t t = counts.size();
  const std::uint64_t divisor = std::gcd(power, t);
  std::vector<std::int32_t> result(t / divisor);
  for (std::size_t level = 0; level < t; ++level) {
    result[level * power % t / divisor] += counts[level];
  }
  return result;
}

std::complex<double> entry_of(const std::vector<std::int32_t>& counts) {
  std::complex<double> sum = 0;
  const double step = -kTwoPi / static_cast<double>(counts.size());
  for (std::size_t level = 0; level < counts.size(); ++level) {
    sum += std::polar<double>(counts[level], step * static_cast<double>(level));
  }
  return sum;
}

}  // namespace

std::vector<std::size_t> settle_spectrum(Spectrum& spectrum,
                                         const Levels& levels,
                                         Context& context) {
  // A non-zero algebraic integer has a conjugate of modulus 1 or more.
  std::vector<bool> is_kept(spectrum.size());
  std::vector<std::size_t> kept;
  std::vector<std::size_t> orbit;
  for (std::size_t index = 0; index < spectrum.size(); ++index) {
    if (is_kept[index] || std::norm(spectrum[index]) < 0.25) continue;
    const Term term = term_at(index, levels);
    const std::uint64_t t = term_levels(term, levels);
    orbit.clear();
    for (std::uint64_t power = 1; power <= t; ++power) {
      if (std::gcd(power, t) != 1) continue;
      orbit.push_back(index_of(power_of(term, power, levels), levels));
      is_kept[orbit.back()] = true;
      context.tick(200);
    }
    settle_orbit(orbit, spectrum);
    kept.insert(kept.end(), orbit.begin(), orbit.end());
  }
  return kept;
}

std::optional<Conflict> imply_spectrum(const std::vector<TermCounts>& given,
                                       const Levels& levels, std::size_t runs,
                                       std::size_t strength, Spectrum& spectrum,
                                       Context& context) {
  spectrum.assign(static_cast<std::size_t>(full_factorial_size(levels)),
                  std::numeric_limits<double>::quiet_NaN());
  for (std::size_t index = 1; strength > 0 && index < spectrum.size();
       ++index) {
    if (term_at(index, levels).size() <= strength) spectrum[index] = 0;
    context.tick(200);
  }
  spectrum[0] = static_cast<double>(runs);

  struct Source {
    std::size_t given;
    std::uint64_t power;
  };
  std::unordered_map<std::size_t, Source> sources;
  for (std::size_t i = 0; i < given.size(); ++i) {
    const std::uint64_t t = given[i].counts.size();
    for (std::uint64_t power = 1; power < t; ++power) {
      context.tick(200 + 50 * t);
      Term term = power_of(given[i].term, power, levels);
      const std::vector<std::int32_t> counts =
          power_counts(given[i].counts, power);
      if (term.size() <= strength) {
        if (std::equal(counts.begin() + 1, counts.end(), counts.begin()))
          continue;
        return Conflict{i, std::nullopt, std::move(term)};
      }
      const std::size_t index = index_of(term, levels);
      const auto [found, is_new] = sources.emplace(index, Source{i, power});
      const Source source = found->second;
      if (is_new) {
        spectrum[index] = entry_of(counts);
      } else if (counts !=
                 power_counts(given[source.given].counts, source.power)) {
        return Conflict{i, source.given, std::move(term)};
      } else if (power == 1) {
        break;  // Its powers were met with those of the earlier term.
      }
    }
  }
  return std::nullopt;
}

}  // namespace aberration
