#include "core/base/arithmetic.h"

#include <numeric>

#include "core/base/error.h"

namespace aberration {
namespace {

template <typename Visit>
void for_each_prime_factor(std::uint64_t value, const Visit& visit) {
  for (std::uint64_t prime = 2; prime * prime <= value; ++prime) {
    if (value % prime != 0) continue;
    visit(prime);
    while (value % prime == 0) value /= prime;
  }
  if (value > 1) visit(value);
}

}  // namespace

std::uint64_t common_levels(std::uint64_t a, std::uint64_t b) {
  const std::uint64_t part = a / std::gcd(a, b);
  if (part > kMaxExactDouble / b) {
    throw Error("too_large",
                "A term has more than 2^53 levels.\nUse terms of lower order, "
                "or `gwlp()`, which has no such limit.");
  }
  return part * b;
}

std::uint64_t totient(std::uint64_t value) {
  std::uint64_t result = value;
  for_each_prime_factor(value,
                        [&](std::uint64_t prime) { result -= result / prime; });
  return result;
}

std::vector<Fold> folds_of(std::uint64_t levels) {
  std::vector<Fold> folds = {{levels, false}};
  for_each_prime_factor(levels, [&](std::uint64_t prime) {
    const std::size_t known = folds.size();
    for (std::size_t i = 0; i < known; ++i) {
      folds.push_back({folds[i].modulus / prime, !folds[i].negative});
    }
  });
  return folds;
}

}  // namespace aberration
