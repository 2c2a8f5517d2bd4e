// A determinant is at most the product of those of its terms (Fischer), and
// each of those at most a power of its mean eigenvalue. Unless four divides the
// runs, columns of signs cannot all be orthogonal, which gives a second bound.

#include "core/score/efficiency_bound.h"

#include <algorithm>
#include <cmath>

#include "core/model/information.h"

namespace aberration {
namespace {

// The least squared length of a factor's contrasts, summed over `size` runs.
double least_squared_sum(std::size_t size, std::size_t s) {
  return static_cast<double>(size % s * (s - size % s));
}

// Of a factor's contrasts alone, with its levels as even as can be.
double log_even_determinant(std::size_t runs, std::size_t s) {
  double sum = 0;
  for (std::size_t level = 0; level < s; ++level) {
    const std::size_t count = (runs + level) / s;
    sum += std::log(static_cast<double>(s * count) / static_cast<double>(runs));
  }
  return sum;
}

double greatest_unscaled_square(const Model& model, const Effect& effect) {
  double most = 1;
  for (const auto [factor, exponent] : effect) {
    double own = exponent == 0 ? 1 : 0;
    for (const double setting : model.settings(factor))
      own = std::max(own, power_of(setting, 2 * exponent));
    most *= own;
  }
  return most;
}

// The intercept absorbs a shift, and even powers lie between 0 and 1.
double greatest_square(const Model& model, const Effect& effect) {
  if (!model.has_intercept()) return greatest_unscaled_square(model, effect);
  double least = 1;
  for (const auto [factor, exponent] : effect) {
    if (exponent == 0 || exponent % 2 == 1) return 1;
    double own = 1;
    for (const double setting : model.settings(factor)) {
      own = std::min(own, power_of(setting, exponent));
    }
    least *= own;
  }
  return (1 - least) * (1 - least) / 4;
}

// What random blocks divide the information by, for a term that is fixed in
// them.
double inflation(const Layout& layout, const Effect& effect) {
  double sum = 1;
  for (const Blocking& own : layout.blockings) {
    const auto is_fixed = [&](const Power& power) {
      return layout.is_hard(power.factor) &&
             is_fixed_within(own.blocks, layout.plots[power.factor]);
    };
    if (!layout.variance_ratio ||
        !std::all_of(effect.begin(), effect.end(), is_fixed)) {
      continue;
    }
    std::size_t smallest = own.blocks.size();
    for (const RunList& block : members_of(own.blocks)) {
      smallest = std::min(smallest, block.size());
    }
    sum += *layout.variance_ratio * static_cast<double>(smallest);
  }
  return sum;
}

// The least share of a main effect's information that the blocks take.
double least_loss(const Layout& layout, const Groups& blocks, std::size_t s) {
  double loss = 0;
  for (const RunList& block : members_of(blocks)) {
    const auto size = static_cast<double>(block.size());
    const double weight =
        layout.variance_ratio
            ? *layout.variance_ratio / (1 + *layout.variance_ratio * size)
            : 1 / size;
    loss += weight * least_squared_sum(block.size(), s);
  }
  return loss / static_cast<double>(blocks.size() * (s - 1));
}

// The squared canonical correlations of s treatments with blocks of up to k sum
// to s / k - 1 or more. Few blocks leave few dimensions to spread that over.
double log_spread_loss(const Groups& blocks, const Groups& clear,
                       std::size_t s) {
  std::size_t largest = 0;
  for (const RunList& block : members_of(blocks)) {
    largest = std::max(largest, block.size());
  }
  const std::size_t spared =
      is_fixed_within(blocks, clear) ? group_count(clear) : 1;
  const auto dimensions =
      static_cast<double>(std::min(s - 1, group_count(blocks) - spared));
  if (largest >= s || dimensions == 0) return 0;
  const double loss = static_cast<double>(s) / static_cast<double>(largest) - 1;
  return dimensions * std::log(std::max(0.0, 1 - loss / dimensions));
}

// Of a qualitative factor, or of a slope, which does best with two levels.
double log_main_effect_bound(const Request& request, std::size_t stage,
                             const Groups& clear, std::size_t s) {
  const Layout& layout = request.layout;
  const double even = log_even_determinant(request.runs, s);
  double bound = even;
  for (const Blocking& own : layout.blockings) {
    if (own.stage > stage) continue;
    const double left = std::max(0.0, 1 - least_loss(layout, own.blocks, s));
    bound = std::min(bound, static_cast<double>(s - 1) * std::log(left));
    if (layout.variance_ratio || s == 2) continue;
    bound = std::min(bound, even + log_spread_loss(own.blocks, clear, s));
  }
  return bound;
}

// Ehlich's matrix for n = 3 modulo 4 has its p columns in even groups. Their
// products are 3 within a group, and else -1.
double log_ehlich_determinant(std::size_t runs, std::size_t p,
                              std::size_t groups) {
  const auto n = static_cast<double>(runs);
  double sum =
      p > groups ? static_cast<double>(p - groups) * std::log(n - 3) : 0;
  double left = 1;
  for (std::size_t group = 0; group < groups; ++group) {
    const std::size_t size = (p + group) / groups;
    const double eigenvalue = n - 3 + 4 * static_cast<double>(size);
    sum += std::log(eigenvalue);
    left -= static_cast<double>(size) / eigenvalue;
  }
  return sum + std::log(left);
}

}  // namespace

bool has_sign_bound(const Request& request) {
  if (!request.model->has_intercept() || request.model->entries() > 0)
    return false;
  for (const Effect& effect : request.model->effects()) {
    for (const auto [factor, exponent] : effect) {
      if (exponent == 0 && request.levels[factor] > 2) return false;
    }
  }
  return request.runs % 4 != 0 && request.model->columns() > 1;
}

// The determinant is convex in each cell, so signs do best. The bounds are
// Barba's, that of Ehlich and Wojtas, and Ehlich's, whose proofs hold for any p
// up to n.
double log_sign_bound(std::size_t runs, std::size_t p) {
  const auto n = static_cast<double>(runs);
  const std::size_t rest = runs % 4;
  if (rest == 0 || p > runs || runs < 3) return 0;
  double most = -HUGE_VAL;
  if (rest == 3) {
    for (std::size_t groups = 1; groups <= p; ++groups)
      most = std::max(most, log_ehlich_determinant(runs, p, groups));
  } else {
    // One group with products of 1, or two with products of 2.
    const auto product = static_cast<double>(rest);
    most = (static_cast<double>(p) - product) * std::log(n - product);
    for (std::size_t group = 0; group < rest; ++group) {
      const std::size_t size = (p + group) / rest;
      most += std::log(n - product + product * static_cast<double>(size));
    }
  }
  return most - static_cast<double>(p) * std::log(n);
}

double log_d_bound(const Request& request, std::size_t stage,
                   bool is_orthogonal_before, Context& context) {
  const Model& model = *request.model;
  const Layout& layout = request.layout;
  const Groups clear =
      layout.cells_before(is_orthogonal_before ? stage : 0, request.runs);
  const bool counts_mean = model.has_intercept() && !layout.has_fixed_part();
  double sum = counts_mean ? -std::log(inflation(layout, {})) : 0;
  for (const Effect& effect : model.effects()) {
    double columns = 1;
    for (const auto [factor, exponent] : effect) {
      if (exponent == 0) columns *= request.levels[factor] - 1;
    }
    double bound = columns * std::log(greatest_square(model, effect) /
                                      inflation(layout, effect));
    if (model.has_intercept() && effect.size() == 1 &&
        effect[0].exponent <= 1) {
      const auto s = static_cast<std::size_t>(columns) + 1;
      bound = std::min(bound, log_main_effect_bound(request, stage, clear, s));
    }
    sum += bound;
  }
  auto columns = static_cast<double>(model.columns());
  if (model.entries() > 0) {
    sum += log_main_effect_bound(request, stage, clear, model.entries());
    columns += static_cast<double>(model.entries() - 1);
  }
  // Blocks can only take from what the runs have without them.
  if (has_sign_bound(request)) {
    sum = std::min(sum, log_sign_bound(request.runs, model.columns() + 1));
  }
  if (!request.given.empty()) {
    Work work(context);
    const Information unblocked(model, layout, 0, request.runs, {}, work);
    sum = std::min(sum, unblocked.merit(request.given, work) *
                            (columns + (model.has_intercept() ? 1 : 0)));
  }
  return std::max(sum / (columns + (counts_mean ? 1 : 0)), kSingularMerit);
}

}  // namespace aberration
