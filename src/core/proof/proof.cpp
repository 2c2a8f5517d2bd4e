#include "core/proof/proof.h"

#include <algorithm>
#include <numeric>

#include "core/algebra/group.h"
#include "core/pattern/lower_bound.h"

namespace aberration {
namespace {

BigInt exact_binomial(std::size_t total, std::size_t chosen) {
  BigInt result = chosen <= total ? 1 : 0;
  for (std::size_t i = 0; i < chosen && i < total; ++i) {
    result = result * (total - i) / (i + 1);
  }
  return result;
}

// What the known words of lower orders add to all sets of `order` columns.
BigInt words_within_sets(const WordCounts& by_order, std::size_t columns,
                         std::size_t order) {
  BigInt sum = 0;
  for (std::size_t j = 1; j <= order && j < by_order.size(); ++j) {
    sum.add_product(by_order[j], exact_binomial(columns - j, order - j));
  }
  return sum;
}

}  // namespace

Proof::Proof(const Outline& outline)
    : outline_(outline),
      aims_(aims_of(outline, outline.max_order)),
      program_(outline, aims_),
      is_determined_(outline.kept_runs() == outline.runs) {
  Random any(0);
  for (std::size_t j = 0; j < outline.factors(); ++j) {
    std::vector<std::size_t> counts(outline.levels[j]);
    std::size_t squares = 0;
    for (const std::uint8_t level :
         filled_evenly(outline.kept[j], outline.runs, outline.levels[j], any)) {
      squares += 2 * counts[level]++ + 1;
    }
    imbalances_.emplace_back(outline.levels[j] * squares -
                             outline.runs * outline.runs);
  }
}

std::size_t Proof::extend(const WordCounts& words, Context& context) {
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i < proved_) {
      if (words[i] != bounds_[i]) return i;
      continue;
    }
    // No design has fewer than no words, which spares the other bounds.
    if (bounds_.size() == i) {
      bounds_.push_back(is_determined_ || words[i] == 0 ? words[i]
                                                        : next_bound(context));
    }
    const BigInt gap = words[i] - bounds_[i];
    bounds_[i] += gap % step_of(aims_[i]);
    if (bounds_[i] != words[i]) return i;
    accept(words[i], context);
  }
  return is_determined_ ? aims_.size() : words.size();
}

BigInt Proof::next_bound(Context& context) {
  const Aim aim = aims_[proved_];
  if (aim.order == 1) {
    return std::accumulate(imbalances_.begin(), imbalances_.end(), BigInt());
  }
  BigInt bound = 0;
  if (aim.words != Aim::Words::kWithBlock)
    bound += factor_bound(aim.order, context);
  if (outline_.blocked && aim.words != Aim::Words::kOfFactors) {
    bound += block_bound(aim.order, context);
    // Only this bound tells how a least sum splits between factors and block.
    if (aim.order == 2) return bound;
  }
  if (aim.order == 2) bound = std::max(bound, coincidence_bound());
  return std::max(bound, program_.minimum(context).value_or(0));
}

// The words within a set of factors are fewest if the runs spread evenly over
// its combinations.
BigInt Proof::factor_bound(std::size_t order, Context& context) const {
  if (order > outline_.factors()) return 0;
  return std::max<BigInt>(
      0, spread_words(outline_.runs, outline_.factor_levels(), order, context) -
             words_within_sets(of_factors_, outline_.factors(), order));
}

// The same for the sets that include the block.
BigInt Proof::block_bound(std::size_t order, Context& context) const {
  const std::size_t factors = outline_.factors();
  return std::max<BigInt>(
      0, spread_words(outline_.runs, outline_.levels, order, context) -
             spread_words(outline_.runs, outline_.factor_levels(), order,
                          context) -
             words_within_sets(with_block_, factors + 1, order) -
             words_within_sets(of_factors_, factors, order - 1));
}

// Twice A_2 is the sum over pairs of (sum of z_j)^2, less that of the z_j^2.
// A_1 fixes the second sum, and the mean of what the first one squares: whole
// numbers, which do best if they are as equal as they can be.
BigInt Proof::coincidence_bound() const {
  const std::size_t runs = outline_.runs;
  const std::size_t factors = outline_.factors();
  BigInt total = 0;
  BigInt squares = 0;
  std::uint32_t unit = 0;
  for (std::size_t j = 0; j < factors; ++j) {
    const std::uint32_t s = outline_.levels[j];
    total += imbalances_[j] + runs * runs - runs * s;
    squares += imbalances_[j] * (s - 2) + BigInt(runs * runs) * (s - 1);
    unit = std::gcd(unit, s);
  }
  const std::size_t pairs = runs * (runs - 1);
  const BigInt low = total / unit / pairs * unit - factors;
  const BigInt high_pairs = total / unit % pairs;
  const BigInt own = outline_.parameters() - 1;
  return (own * own * runs + low * low * (pairs - high_pairs) +
          (low + unit) * (low + unit) * high_pairs - squares) /
         2;
}

// A set's words change with its number of combinations times its sum of squared
// counts, whose parity is fixed. So an order's words move in steps.
BigInt Proof::step_of(const Aim& aim) const {
  if (outline_.blocked && aim.words != Aim::Words::kOfFactors) return 1;
  const Levels levels = outline_.factor_levels();
  BigInt step = 2;
  for (std::uint32_t power = 2; power <= kMaxLevels; ++power) {
    const auto others = static_cast<std::size_t>(
        std::count_if(levels.begin(), levels.end(),
                      [&](std::uint32_t s) { return s % power != 0; }));
    for (std::size_t k = others; k < aim.order && prime_of(power) != 0; ++k) {
      step *= prime_of(power);
    }
  }
  return step;
}

void Proof::accept(const BigInt& words, Context& context) {
  const Aim aim = aims_[proved_++];
  if (is_determined_) return;
  if (aim.words == Aim::Words::kWithBlock) {
    with_block_.push_back(words);
  } else if (aim.words == Aim::Words::kOfFactors || !outline_.blocked) {
    of_factors_.push_back(words);
  } else {
    const BigInt of_block = aim.order == 1 ? 0 : block_bound(2, context);
    of_factors_.push_back(words - of_block);
    with_block_.push_back(of_block);
  }
  is_determined_ = aim.order == 2 && !outline_.blocked &&
                   outline_.distinct_levels().size() == 1 &&
                   words == coincidence_bound();
  if (!is_determined_) program_.fix(words);
}

}  // namespace aberration
