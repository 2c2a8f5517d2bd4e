#include "core/score/pair_costs.h"

#include <algorithm>
#include <cmath>

#include "core/terms/terms.h"

namespace aberration {
namespace {

// Leaves room to add several totals, and penalties.
constexpr double kMaxTotal = 0x1p57;

// Multiplies a polynomial by 1 + z x.
void multiply_by_column(std::int64_t* polynomial, std::size_t size,
                        std::int64_t z) {
  for (std::size_t k = size - 1; k > 0; --k) {
    polynomial[k] += z * polynomial[k - 1];
  }
}

}  // namespace

std::vector<ColumnKind> kinds_of(const Outline& outline) {
  std::vector<ColumnKind> kinds;
  for (const std::uint32_t s : outline.distinct_levels()) {
    kinds.push_back(
        {s, static_cast<std::uint32_t>(outline.factors_with(s).size()), false});
  }
  if (outline.blocked) kinds.push_back({outline.levels.back(), 1, true});
  return kinds;
}

double profile_count(const std::vector<ColumnKind>& kinds) {
  double count = 1;
  for (const ColumnKind& kind : kinds) count *= kind.count + 1;
  return count;
}

PairCosts::PairCosts(const Outline& outline, const Tuning& tuning)
    : kinds_(kinds_of(outline)),
      uses_powers_(profile_count(kinds_) > kMaxProfiles),
      kind_of_(outline.columns(), kinds_.size() - 1),
      aims_(aims_of(outline, outline.max_order)) {
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    const ColumnKind& kind = kinds_[i];
    strides_.push_back(
        static_cast<Profile>(uses_powers_ ? kind.levels : profiles_));
    profiles_ += std::size_t{kind.count} * strides_.back();
    if (kind.is_block) continue;
    for (const std::uint32_t factor : outline.factors_with(kind.levels)) {
      kind_of_[factor] = i;
    }
  }
  const std::size_t followed = uses_powers_               ? 3
                               : aims_.size() <= kFewAims ? kFewAims
                                                          : tuning.focus + 4;
  aims_.resize(std::min(aims_.size(), followed));
  choose_weights(outline, tuning);
}

// Drops the aims, and then flattens the weights, that would overflow.
void PairCosts::choose_weights(const Outline& outline, const Tuning& tuning) {
  std::vector<double> largest =
      terms_by_order(outline.levels, aims_.back().order);
  for (std::size_t k = 0; k < largest.size(); ++k) {
    if (uses_powers_) {
      largest[k] = k == 0 ? 1 : largest[k - 1] * static_cast<double>(profiles_);
    }
  }
  const auto pairs = static_cast<double>(outline.runs * outline.runs);
  const auto total = [&](std::size_t i) {
    return pairs * largest[aims_[i].order];
  };
  for (std::size_t i = 1; i < aims_.size(); ++i) {
    if (total(i) > kMaxTotal) aims_.resize(i);
  }
  const std::size_t focus = std::min(tuning.focus, aims_.size() - 1);
  std::size_t last = std::min(focus + 2, aims_.size() - 1);
  std::vector<int> bits;
  for (int most = 30;; last > focus ? --last : --most) {
    bits.assign(last + 1, 0);
    double sum = total(last);
    for (std::size_t i = last; i-- > 0;) {
      const std::uint32_t step =
          i >= focus ? tuning.high_bits : tuning.low_bits;
      // Far from the focus, a lead of two bits keeps the aims in order.
      bits[i] = bits[i + 1] +
                std::min(most, static_cast<int>(i + 2 < focus ? 2 : step));
      sum += std::ldexp(total(i), bits[i]);
    }
    if (sum <= kMaxTotal || most == 0) break;
  }
  for (const int own : bits) weights_.push_back(std::int64_t{1} << own);
  const double penalty = std::ldexp(
      kinds_.back().levels, bits[0] + static_cast<int>(tuning.penalty_bits));
  penalty_ = static_cast<std::int64_t>(std::min(penalty, kMaxTotal / pairs));
}

Words PairCosts::sum_words(const std::vector<Profile>& profiles,
                           Task& task) const {
  Words sums(aims_.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    std::int64_t sum = 0;
    for (const Profile profile : profiles) sum += words(profile)[i];
    sums[i] = sum;
  }
  task.spend(50 + profiles.size() * sums.size() / 2);
  return sums;
}

std::int64_t PairCosts::weighted(const std::int64_t* words) const {
  std::int64_t sum = 0;
  for (std::size_t i = 0; i < weights_.size(); ++i) {
    sum += weights_[i] * words[i];
  }
  return sum;
}

void PairCosts::tabulate(const std::vector<bool>& present, Task& task) {
  std::vector<std::uint32_t> counts(kinds_.size());
  for (std::size_t column = 0; column < present.size(); ++column) {
    if (present[column]) ++counts[kind_of_[column]];
  }
  words_.assign(profiles_ * aims_.size(), 0);
  uses_powers_ ? tabulate_powers(counts) : tabulate_words(counts);
  gains_.resize(kinds_.size() * profiles_);
  std::vector<std::int64_t> costs(profiles_);
  for (std::size_t p = 0; p < profiles_; ++p) {
    costs[p] = weighted(words(static_cast<Profile>(p)));
  }
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    for (std::size_t p = 0; p + strides_[i] < profiles_; ++p) {
      gains_[i * profiles_ + p] = costs[p + strides_[i]] - costs[p];
    }
  }
  task.spend(200 + profiles_ * (4 * aims_.size() + kinds_.size()));
}

// Column by column: each profile so far gives one that differs in the new
// column, and those with most agreements also give one that agrees.
void PairCosts::tabulate_words(const std::vector<std::uint32_t>& counts) {
  const std::size_t size = aims_.back().order + 1;
  std::vector<std::int64_t> products(profiles_ * size);
  products[0] = 1;
  const bool blocked = kinds_.back().is_block;
  for (std::size_t i = 0; i + (blocked ? 1 : 0) < kinds_.size(); ++i) {
    for (std::size_t added = 0; added < counts[i]; ++added) {
      const std::size_t first_new = (added + 1) * strides_[i];
      std::copy_n(&products[added * strides_[i] * size], strides_[i] * size,
                  &products[first_new * size]);
      for (std::size_t p = 0; p < first_new + strides_[i]; ++p) {
        multiply_by_column(
            &products[p * size], size,
            p < first_new ? -1 : std::int64_t{kinds_[i].levels} - 1);
      }
    }
  }
  const std::size_t without_block = blocked ? profiles_ / 2 : profiles_;
  for (std::size_t p = 0; p < profiles_; ++p) {
    const std::int64_t* product = &products[p % without_block * size];
    std::int64_t block = 0;
    if (blocked && counts.back() > 0) {
      block = p < without_block ? -1 : std::int64_t{kinds_.back().levels} - 1;
    }
    for (std::size_t i = 0; i < aims_.size(); ++i) {
      const Aim aim = aims_[i];
      words_[p * aims_.size() + i] =
          (aim.words == Aim::Words::kWithBlock ? 0 : product[aim.order]) +
          (aim.words == Aim::Words::kOfFactors
               ? 0
               : block * product[aim.order - 1]);
    }
  }
}

void PairCosts::tabulate_powers(const std::vector<std::uint32_t>& counts) {
  std::int64_t columns = 0;
  for (const std::uint32_t count : counts) columns += count;
  for (std::size_t p = 0; p < profiles_; ++p) {
    std::int64_t power = 1;
    for (std::size_t i = 0; i < aims_.size(); ++i) {
      power *= static_cast<std::int64_t>(p) - columns;
      words_[p * aims_.size() + i] = power;
    }
  }
}

}  // namespace aberration
