#include "core/model/criteria.h"

#include <algorithm>
#include <map>
#include <numeric>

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
  const bool has_intercept = estimand.model.has_intercept();
  const double blocked = has_intercept && estimand.has_fixed_blocks ? 1 : 0;
  const Vector means(weights[0], weights[0] + size);
  const double scale =
      static_cast<double>(estimand.runs) /
      (static_cast<double>(size) - (has_intercept ? blocked : 1));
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
    for (std::size_t step = 0; step < sums.size() * s; ++step) {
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

// Over the listed points, each as often as the list has it.
Symmetric moments_of_points(const Model& model, Work& work) {
  const PointList& points = *model.points();
  const double total =
      std::accumulate(points.copies.begin(), points.copies.end(), 0.0);
  Symmetric moments(model.columns() + 1);
  Vector row(moments.pitch());
  row[0] = 1;
  for (std::size_t point = 0; point < points.size(); ++point) {
    for (std::size_t j = 0; j < model.columns(); ++j)
      row[j + 1] = points.matrix[j * points.size() + point];
    const double share = points.copies[point] / total;
    for (std::size_t i = 0; i < moments.size(); ++i)
      add_multiple(moments[i], share * row[i], row.data(), 0, i / 4 * 4 + 4);
    work.spend(row.size() * (10 + row.size()) / 4);
  }
  for (std::size_t i = 0; i < moments.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) moments[j][i] = moments[i][j];
  }
  return moments;
}

Ends ends_of(const Settings& settings) {
  const auto [low, high] =
      std::minmax_element(settings.begin(), settings.end());
  return {*low, *high};
}

// I is the mean variance of a prediction. A quantitative factor is uniform
// between its ends, and those of an exclusion are so over what it allows.
Symmetric weights_of_i(const Estimand& estimand, Work& work) {
  const Model& model = estimand.model;
  if (model.points() != nullptr) return moments_of_points(model, work);
  std::vector<Exclusion> exclusions;
  std::map<std::uint32_t, Ends> ends;
  for (const Exclusion& own : estimand.exclusions) {
    if (!own.is_interval) {
      exclusions.push_back(own);
      continue;
    }
    const Settings& settings = model.settings(own.factors[0]);
    Settings open;
    for (std::size_t level = 0; level < settings.size(); ++level) {
      if (own.next[0][level] != Exclusion::kForbidden)
        open.push_back(settings[level]);
    }
    if (!open.empty()) ends[own.factors[0]] = ends_of(open);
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
      model,
      [&](std::uint32_t factor, std::uint32_t a, std::uint32_t b) {
        if (ends.count(factor) == 0)
          ends[factor] = ends_of(model.settings(factor));
        return uniform_moment(ends[factor], a + b);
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
