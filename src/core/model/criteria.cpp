#include "core/model/criteria.h"

#include <algorithm>
#include <map>

namespace aberration {
namespace {

// A column's part in a factor; null if it is constant there.
const ColumnFactor* part_in(const ColumnFactors& column, std::uint32_t factor) {
  for (const ColumnFactor& part : column) {
    if (part.power.factor == factor) return &part;
  }
  return nullptr;
}

double value_at(const ColumnFactor* part, std::size_t level) {
  return part != nullptr ? part->values[level] : 1;
}

// The means of the products of two columns, where the factors are independent.
// A qualitative one has its levels equally often, and `moment` gives the mean
// for a quantitative one and two exponents. `joint` gives the mean for all
// factors that it `covers`.
template <typename Moment, typename Covers, typename Joint>
Symmetric moments_of(const Model& model, const Moment& moment,
                     const Covers& covers, const Joint& joint, Work& work) {
  const auto mean_of = [&](const ColumnFactor& part,
                           const ColumnFactor* other) -> double {
    if (covers(part.power.factor)) return 1;
    if (part.power.exponent > 0) {
      return moment(part.power.factor, part.power.exponent,
                    other != nullptr ? other->power.exponent : 0);
    }
    double sum = 0;
    for (std::size_t level = 0; level < part.values.size(); ++level) {
      sum += part.values[level] * value_at(other, level);
    }
    work.spend(10 + part.values.size());
    return sum / static_cast<double>(part.values.size());
  };
  const std::vector<ColumnFactors>& basis = model.basis();
  Symmetric moments(basis.size());
  for (std::size_t i = 0; i < basis.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      double mean = joint(basis[i], basis[j]);
      for (const ColumnFactor& part : basis[i]) {
        mean *= mean_of(part, part_in(basis[j], part.power.factor));
      }
      for (const ColumnFactor& part : basis[j]) {
        if (part_in(basis[i], part.power.factor) == nullptr)
          mean *= mean_of(part, nullptr);
      }
      moments[i][j] = moments[j][i] = mean;
    }
  }
  return moments;
}

// A is 1 over the mean variance of the coefficients of orthonormal contrasts
// and plain powers, per run. Their sum of squares is a mean square of the
// model's, if different powers count as orthogonal.
Symmetric weights_of_a(const Estimand& estimand, Work& work) {
  Symmetric weights = moments_of(
      estimand.model,
      [](std::uint32_t /*factor*/, std::uint32_t a, std::uint32_t b) {
        return a == b;
      },
      [](std::uint32_t /*factor*/) { return false; },
      [](const auto& /*a*/, const auto& /*b*/) { return 1.0; }, work);
  const std::size_t size = weights.size();
  // Fixed blocks take the intercept's place, and its variance does not count.
  const double blocked = estimand.has_fixed_blocks ? 1 : 0;
  const Vector means(weights[0], weights[0] + size);
  const double scale = static_cast<double>(estimand.runs) /
                       (static_cast<double>(size) - blocked);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      weights[i][j] = scale * (weights[i][j] - blocked * means[i] * means[j]);
    }
  }
  return weights;
}

// The mean of the product of two columns' parts in the exclusion's factors,
// where all that it forbids counts as 0.
double allowed_mean(const Exclusion& exclusion, const ColumnFactors& a,
                    const ColumnFactors& b, std::map<Vector, double>& known,
                    Work& work) {
  Vector values;
  for (std::size_t j = 0; j < exclusion.factors.size(); ++j) {
    const ColumnFactor* of_a = part_in(a, exclusion.factors[j]);
    const ColumnFactor* of_b = part_in(b, exclusion.factors[j]);
    for (std::size_t level = 0; level < exclusion.levels[j]; ++level) {
      values.push_back(value_at(of_a, level) * value_at(of_b, level) /
                       exclusion.levels[j]);
    }
  }
  work.spend(100 + 10 * values.size());
  const auto [entry, is_new] = known.try_emplace(values);
  if (!is_new) return entry->second;
  Vector sums = {1};
  for (std::size_t j = 0, first = 0; j < exclusion.next.size();
       first += exclusion.levels[j++]) {
    const std::vector<std::int32_t>& next = exclusion.next[j];
    const std::size_t s = exclusion.levels[j];
    Vector later(*std::max_element(next.begin(), next.end()) + 1);
    for (std::size_t step = 0; step < next.size(); ++step) {
      if (next[step] == Exclusion::kForbidden) continue;
      later[next[step]] += sums[step / s] * values[first + step % s];
    }
    sums = std::move(later);
    work.spend(5 * next.size());
  }
  return entry->second = sums[0];
}

struct Ends {
  double low;
  double high;
};

// The mean of a power over an interval.
double uniform_moment(Ends ends, std::uint32_t exponent) {
  double sum = 0;
  for (std::uint32_t k = 0; k <= exponent; ++k)
    sum += power_of(ends.low, k) * power_of(ends.high, exponent - k);
  return sum / (exponent + 1);
}

// I is the mean variance of a prediction. A quantitative factor is uniform
// between its ends, and those of an exclusion are so over what it allows.
Symmetric weights_of_i(const Estimand& estimand, Work& work) {
  std::vector<Exclusion> exclusions;
  std::map<std::uint32_t, Ends> narrowed;
  for (const Exclusion& own : estimand.exclusions) {
    const Settings& settings = estimand.model.settings(own.factors[0]);
    if (!own.is_interval) {
      exclusions.push_back(own);
      continue;
    }
    Ends& ends = narrowed[own.factors[0]] = {1, -1};
    for (std::size_t level = 0; level < settings.size(); ++level) {
      if (own.next[0][level] == Exclusion::kForbidden) continue;
      ends = {std::min(ends.low, settings[level]),
              std::max(ends.high, settings[level])};
    }
  }
  std::vector<std::map<Vector, double>> known(exclusions.size());
  const auto joint = [&](const ColumnFactors& a, const ColumnFactors& b) {
    double mean = 1;
    for (std::size_t i = 0; i < exclusions.size(); ++i) {
      mean *= allowed_mean(exclusions[i], a, b, known[i], work) /
              allowed_mean(exclusions[i], {}, {}, known[i], work);
    }
    return mean;
  };
  return moments_of(
      estimand.model,
      [&](std::uint32_t factor, std::uint32_t a, std::uint32_t b) {
        const auto found = narrowed.find(factor);
        return uniform_moment(
            found == narrowed.end() ? Ends{-1, 1} : found->second, a + b);
      },
      [&](std::uint32_t factor) {
        return exclusion_with(exclusions, factor) != nullptr;
      },
      joint, work);
}

}  // namespace

const std::vector<ModelCriterion>& criteria() {
  static const std::vector<ModelCriterion> kCriteria = {
      {"D", "D-efficiency", nullptr, false},
      {"A", "A-efficiency", weights_of_a, false},
      {"I", "Average prediction variance (I)", weights_of_i, true}};
  return kCriteria;
}

}  // namespace aberration
