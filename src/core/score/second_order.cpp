#include "core/score/second_order.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace aberration {
namespace {

// A sum of squared correlations below this is rounding error.
constexpr double kNoAliasing = 1e-18;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void centre(Vector& x) {
  const double mean =
      std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(x.size());
  for (double& value : x) value -= mean;
}

double overlap(const std::vector<Vector>& a, const std::vector<Vector>& b,
               Work& work) {
  double sum = 0;
  for (const Vector& x : a) {
    for (const Vector& y : b) sum += power_of(inner(x, y), 2);
    work.spend(b.size() * (5 + x.size()));
  }
  return sum;
}

bool is_main(const Effect& effect) {
  return effect.size() == 1 && effect[0].exponent <= 1;
}

std::vector<std::uint32_t> key_of(const Effect& effect) {
  std::vector<std::uint32_t> key;
  for (const Power& power : effect)
    key.insert(key.end(), {power.factor, power.exponent});
  return key;
}

}  // namespace

SecondOrder::SecondOrder(const Request& request) : request_(request) {
  const Model& model = *request.model;
  bool has_quantities = false;
  for (std::uint32_t j = 0; j < request.factors(); ++j) {
    const std::size_t settings = model.settings(j).size();
    has_quantities = has_quantities || settings > 0;
    main_effects_.push_back({{j, settings > 0 ? 1U : 0U}});
    if (settings > 2) terms_.push_back({{j, 2}});
  }
  is_wanted_ = has_quantities || request.demands_clear;
  if (!is_wanted_) return;
  for (std::size_t j = 0; j < request.factors(); ++j) {
    for (std::size_t k = 0; k < j; ++k)
      terms_.push_back({main_effects_[k][0], main_effects_[j][0]});
  }
  if (!has_quantities) return;
  std::set<std::vector<std::uint32_t>> own;
  for (const Effect& effect : model.effects()) own.insert(key_of(effect));
  double cost = 0;
  for (const Effect& term : terms_) {
    // A factor outside the model is there for the words alone.
    if (own.count(key_of(term)) > 0 || !model.uses(term.front().factor) ||
        !model.uses(term.back().factor)) {
      continue;
    }
    left_out_.push_back(term);
    double size = 1;
    for (const auto [factor, exponent] : term)
      size *= exponent > 0 ? 1 : request.levels[factor] - 1;
    cost += size * (size + static_cast<double>(model.columns()));
  }
  if (cost * static_cast<double>(request.runs) > kMaxTieCost) left_out_.clear();
}

SecondOrder::Basis SecondOrder::columns_of(const Effect& effect,
                                           const Columns& columns) const {
  Basis products = {Vector(request_.runs, 1)};
  for (const auto [factor, exponent] : effect) {
    const std::uint32_t s = request_.levels[factor];
    const Settings& settings = request_.model->settings(factor);
    for (const Vector& before : std::exchange(products, {})) {
      for (std::uint32_t k = 1; k < (exponent > 0 ? 2 : s); ++k) {
        Vector& own = products.emplace_back(before);
        for (std::size_t run = 0; run < own.size(); ++run) {
          const std::uint8_t level = columns[factor][run];
          own[run] *= exponent > 0 ? power_of(settings[level], exponent)
                                   : contrast(k, level, s);
        }
      }
    }
  }
  return products;
}

// Centred and orthonormal.
SecondOrder::Basis SecondOrder::basis_of(const Effect& effect,
                                         const Columns& columns,
                                         Work& work) const {
  Basis basis;
  for (Vector& x : columns_of(effect, columns)) {
    centre(x);
    for (const Vector& unit : basis) {
      const double part = inner(x, unit);
      for (std::size_t run = 0; run < x.size(); ++run)
        x[run] -= part * unit[run];
    }
    work.spend(150 + x.size() * (8 + 2 * basis.size()));
    const double length = std::sqrt(inner(x, x));
    if (length < 1e-9) continue;
    for (double& value : x) value /= length;
    basis.push_back(std::move(x));
  }
  return basis;
}

Vector SecondOrder::aliasing(const Columns& columns, Work& work) const {
  if (left_out_.empty()) return {};
  std::vector<Basis> parts(2);
  for (const Effect& effect : request_.model->effects()) {
    for (Vector& unit : basis_of(effect, columns, work))
      parts[is_main(effect) ? 0 : 1].push_back(std::move(unit));
  }
  Vector sums(parts.size());
  for (const Effect& term : left_out_) {
    const Basis own = basis_of(term, columns, work);
    for (std::size_t i = 0; i < parts.size(); ++i)
      sums[i] += overlap(own, parts[i], work);
  }
  return sums;
}

Clarity SecondOrder::clarity(const Columns& columns, Work& work) const {
  if (!is_wanted_) return Clarity::kAliased;
  Basis all;
  bool is_orthogonal = true;
  for (const Effect& effect : main_effects_) {
    const Basis own = basis_of(effect, columns, work);
    Basis plain = columns_of(effect, columns);
    if (own.size() < plain.size()) return Clarity::kAliased;
    centre(plain[0]);
    const double spread =
        inner(plain[0], plain[0]) / static_cast<double>(request_.runs);
    is_orthogonal = is_orthogonal && overlap(own, all, work) < kNoAliasing &&
                    (effect[0].exponent == 0 || spread > kLeastSpread - 1e-9);
    all.insert(all.end(), own.begin(), own.end());
  }
  for (const Blocking& own : request_.layout.blockings) {
    Basis blocks(group_count(own.blocks), Vector(request_.runs));
    for (std::size_t run = 0; run < request_.runs; ++run)
      blocks[own.blocks[run]][run] = 1;
    if (overlap(all, blocks, work) > kNoAliasing) return Clarity::kAliased;
  }
  for (const Effect& term : terms_) {
    if (overlap(basis_of(term, columns, work), all, work) > kNoAliasing)
      return Clarity::kAliased;
  }
  return is_orthogonal ? Clarity::kOrthogonal : Clarity::kClear;
}

}  // namespace aberration
