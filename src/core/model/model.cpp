#include "core/model/model.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace aberration {
namespace {

bool is_same_effect(const Effect& a, const Effect& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Power& x, const Power& y) {
                      return x.factor == y.factor && x.exponent == y.exponent;
                    });
}

// Indicators span what contrasts do if each term with the factor is also there
// without it. Two levels gain nothing by them.
std::vector<bool> factors_with_indicators(const Levels& levels,
                                          const std::vector<Effect>& effects,
                                          bool has_intercept) {
  std::vector<bool> found(levels.size());
  for (std::size_t j = 0; j < levels.size(); ++j) found[j] = levels[j] > 2;
  for (const Effect& effect : effects) {
    for (std::size_t i = 0; i < effect.size(); ++i) {
      Effect lower = effect;
      lower.erase(lower.begin() + static_cast<std::ptrdiff_t>(i));
      const auto is_lower = [&](const Effect& other) {
        return is_same_effect(other, lower);
      };
      if (effect[i].exponent > 0 || (lower.empty() && !has_intercept) ||
          (found[effect[i].factor] && !lower.empty() &&
           std::none_of(effects.begin(), effects.end(), is_lower))) {
        found[effect[i].factor] = false;
      }
    }
  }
  return found;
}

}  // namespace

double contrast(std::uint32_t k, std::uint32_t level, std::uint32_t s) {
  if (level > k) return 0;
  return (k == level ? -1.0 * k : 1.0) * std::sqrt(s / (k * (k + 1.0)));
}

double power_of(double setting, std::uint32_t exponent) {
  double power = 1;
  for (; exponent > 0; --exponent) power *= setting;
  return power;
}

void read_run(const Columns& columns, std::size_t run, Column& levels) {
  levels.resize(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) levels[j] = columns[j][run];
}

Model::Model(const Levels& levels, std::vector<Settings> settings,
             std::vector<Effect> effects, bool has_intercept,
             std::shared_ptr<const PointList> points)
    : settings_(std::move(settings)),
      effects_(std::move(effects)),
      has_intercept_(has_intercept),
      points_(std::move(points)),
      degrees_(levels.size()),
      products_of_factor_(levels.size()) {
  const std::vector<bool> has_indicators =
      points_ ? std::vector<bool>(levels.size())
              : factors_with_indicators(levels, effects_, has_intercept);
  for (const Effect& effect : effects_) {
    add_effect(effect, levels, has_indicators);
  }
  if (!points_ || points_->entries.empty()) return;
  entries_ = group_count(points_->entries);
  log_scale_ = static_cast<double>(entries_) * std::log(entries_);
}

double Model::peak(std::size_t column) const {
  double peak = 1;
  for (const ColumnFactor& part : basis_[column + 1]) {
    if (has_intercept_ || part.power.exponent == 0) continue;
    const auto [low, high] =
        std::minmax_element(part.values.begin(), part.values.end());
    peak *= std::max(*low * *low, *high * *high);
  }
  return peak;
}

Model Model::of_main_effects(const Levels& levels) {
  std::vector<Effect> effects(levels.size());
  for (std::uint32_t j = 0; j < levels.size(); ++j) effects[j] = {{j, 0}};
  return {levels, std::vector<Settings>(levels.size()), std::move(effects)};
}

// A product for each choice of contrasts.
void Model::add_effect(const Effect& effect, const Levels& levels,
                       const std::vector<bool>& has_indicators) {
  std::uint32_t products = 1;
  for (const auto [factor, exponent] : effect) {
    degrees_[factor] = std::max(degrees_[factor], exponent);
    if (exponent == 0 && !has_indicators[factor])
      products *= levels[factor] - 1;
  }
  for (std::uint32_t choice = 0; choice < products; ++choice) {
    const auto first_part = static_cast<std::uint32_t>(parts_.size());
    std::uint32_t width = 1;
    std::uint32_t rest = choice;
    double log_scale = 0;
    for (const auto [factor, exponent] : effect) {
      const std::uint32_t s = levels[factor];
      parts_.push_back({factor, static_cast<std::uint32_t>(steps_.size())});
      products_of_factor_[factor].push_back(
          static_cast<std::uint32_t>(products_.size()));
      for (std::uint32_t level = 0; level < s; ++level) {
        if (exponent > 0) {
          steps_.push_back({0, power_of(settings_[factor][level], exponent)});
        } else if (!has_indicators[factor]) {
          steps_.push_back({0, contrast(1 + rest % (s - 1), level, s)});
        } else {
          steps_.push_back(level > 0 ? Entry{(level - 1) * width, 1}
                                     : Entry{0, 0});
        }
      }
      if (has_indicators[factor]) {
        width *= s - 1;
        log_scale += s * std::log(s) / (s - 1);
      } else if (exponent == 0) {
        rest /= s - 1;
      }
    }
    products_.push_back(
        {columns_, first_part, static_cast<std::uint32_t>(parts_.size())});
    for (std::uint32_t offset = 0; offset < width; ++offset) {
      add_to_basis(effect, levels, has_indicators, offset);
    }
    columns_ += width;
    log_scale_ += log_scale * width;
  }
}

// A column of the last product.
void Model::add_to_basis(const Effect& effect, const Levels& levels,
                         const std::vector<bool>& has_indicators,
                         std::uint32_t offset) {
  ColumnFactors& column = basis_.emplace_back();
  const Part* part = &parts_[products_.back().first_part];
  for (const Power& power : effect) {
    const std::uint32_t s = levels[power.factor];
    std::vector<double> values(s);
    if (has_indicators[power.factor]) {
      values[1 + offset % (s - 1)] = 1;
      offset /= s - 1;
    } else {
      for (std::uint32_t l = 0; l < s; ++l)
        values[l] = steps_[part->first_step + l].value;
    }
    column.push_back({power, std::move(values)});
    ++part;
  }
}

inline Entry Model::entry_of(const Product& product,
                             const Column& levels) const {
  Entry entry = {product.column, 1};
  for (std::uint32_t i = product.first_part; i < product.end_part; ++i) {
    const Entry& step = steps_[parts_[i].first_step + levels[parts_[i].factor]];
    entry.column += step.column;
    entry.value *= step.value;
  }
  return entry;
}

void Model::add_point(std::uint32_t point, std::uint32_t first,
                      Entries& row) const {
  for (std::uint32_t j = 0; j < columns_; ++j) {
    const double value = points_->matrix[j * points_->size() + point];
    if (value != 0) row.push_back({first + j, value});
  }
}

void Model::add_row(const Column& levels, std::uint32_t first,
                    Entries& row) const {
  if (points_) {
    add_point(point_of(levels), first, row);
    return;
  }
  for (const Product& product : products_) {
    const Entry entry = entry_of(product, levels);
    if (entry.value != 0) row.push_back({first + entry.column, entry.value});
  }
}

void Model::add_change(const Column& from, const Column& to,
                       const FactorSet& changed, std::uint32_t first,
                       Entries& change) const {
  const auto add = [&](const Product& product) {
    const Entry old = entry_of(product, from);
    Entry entry = entry_of(product, to);
    if (entry.column == old.column) {
      entry.value -= old.value;
    } else if (old.value != 0) {
      change.push_back({first + old.column, -old.value});
    }
    if (entry.value != 0) change.push_back({first + entry.column, entry.value});
  };
  if (changed.size() > 1) {
    for (const Product& product : products_) add(product);
    return;
  }
  for (const std::uint32_t index : products_of_factor_[changed[0]]) {
    add(products_[index]);
  }
}

}  // namespace aberration
