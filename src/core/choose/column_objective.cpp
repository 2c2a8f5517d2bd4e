#include "core/choose/column_objective.h"

#include <numeric>
#include <utility>

#include "core/pattern/gwlp.h"
#include "core/pattern/projections.h"
#include "core/terms/terms.h"

namespace aberration {
namespace {

constexpr double kMaxLayerSets = 1 << 25;
constexpr std::size_t kMaxLayerOrders = 4;

// Scoring one choice in full costs about as much as tabulating this many sets.
constexpr double kSetsPerScore = 100;

}  // namespace

ColumnObjective::ColumnObjective(const Design& array, Criterion criterion,
                                 std::size_t chosen, std::size_t max_order,
                                 double choices, const Deadline& deadline,
                                 Context& context)
    : array_(array),
      criterion_(criterion),
      chosen_(chosen),
      max_order_(max_order) {
  for (const std::uint32_t s : array.levels()) {
    relative_scale_ = common_multiple(relative_scale_, s - 1);
  }
  const std::size_t first = strength(array, context) + 1;
  const std::size_t last =
      std::min(criterion == Criterion::kGma ? max_order : chosen,
               first + kMaxLayerOrders - 1);
  for (std::size_t below = 0; below < last; ++below) {
    for (std::size_t column = 0; column < array.factors(); ++column) {
      binomials_.push_back(static_cast<std::size_t>(
          std::min(binomial(column, below + 1), kMaxLayerSets)));
    }
  }
  // Later orders only settle ties, so they must be cheaper to be worth it.
  double affordable = choices * kSetsPerScore;
  for (std::size_t order = first; order <= last; ++order, affordable /= 30) {
    if (binomial(array.factors(), order) >
            std::min(affordable, kMaxLayerSets) ||
        !words_fit_64_bits(array, order) ||
        !add_layers(order, deadline, context)) {
      break;
    }
  }
}

bool ColumnObjective::add_layers(std::size_t order, const Deadline& deadline,
                                 Context& context) {
  const std::uint64_t runs = array_.runs();
  const auto sets = static_cast<std::size_t>(binomial(array_.factors(), order));
  const bool has_maximum = criterion_ == Criterion::kResolution &&
                           relative_scale_ * runs * runs *
                                   static_cast<std::uint64_t>(terms_of_orders(
                                       array_.levels(), {order})) <
                               INT64_MAX;
  const std::int64_t scale =
      has_maximum ? relative_scale_.to<std::int64_t>() : 0;
  Layer sum = {order, false, std::vector<std::int64_t>(sets)};
  Layer maximum = {order, true,
                   std::vector<std::int64_t>(has_maximum ? sets : 0)};
  try {
    for_each_projection(
        array_, order, projection_workers(array_, order, context), context,
        [&](const FactorSet& set, const BigInt& words, Context& /*worker*/) {
          std::size_t index = 0;
          for (std::size_t i = 0; i < order; ++i)
            index += index_part(set[i], i);
          if (index % 256 == 0 && deadline.passed()) throw OutOfTime();
          sum.values[index] = words.to<std::int64_t>();
          if (!has_maximum) return;
          maximum.values[index] =
              sum.values[index] * (scale / most_words(set, array_.levels()));
        });
  } catch (const OutOfTime&) {
    return false;
  }
  if (has_maximum) layers_.push_back(std::move(maximum));
  layers_.push_back(std::move(sum));
  return true;
}

ColumnScore ColumnObjective::score(const FactorSet& columns,
                                   Context& context) const {
  const Design design = array_.select(columns);
  ColumnScore score = gwlp(design, max_order_, GwlpMethod::kAuto, context);
  context.tick(3000);
  if (criterion_ == Criterion::kGma) return score;
  const std::size_t resolution = strength(design, context) + 1;
  BigInt worst = 0;
  if (resolution <= chosen_) {
    for_each_projection(
        design, resolution, 1, context,
        [&](const FactorSet& set, const BigInt& words, Context& /*worker*/) {
          if (words == 0) return;
          worst = std::max(worst, words * relative_scale_ /
                                      most_words(set, design.levels()));
        });
  }
  score.insert(score.begin(), {BigInt(chosen_ + 1 - resolution), worst});
  return score;
}

}  // namespace aberration
