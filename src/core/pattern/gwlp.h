// The generalized word length pattern, by the cheapest of four methods.

#pragma once

#include <vector>

#include "core/base/context.h"
#include "core/base/design.h"
#include "core/base/fraction.h"

namespace aberration {

enum class GwlpMethod { kAuto, kPairs, kTransform, kCounts, kMargins };

// n^2 A_1, ..., n^2 A_max_order.
using WordCounts = std::vector<BigInt>;

WordCounts gwlp(const Design& design, std::size_t max_order, GwlpMethod method,
                Context& context);

// The part of the design's `words` that involves the last of two or more
// factors.
WordCounts words_with_last(const Design& design, WordCounts words,
                           Context& context);

// A_1, A_2, ... as the nearest doubles; an Error if one is out of range.
std::vector<double> word_lengths(const WordCounts& words, std::uint64_t runs);

// The largest k with A_1..A_k all zero.
std::size_t strength(const Design& design, Context& context);

// The lowest order with any aliasing, or the number of factors.
std::size_t lowest_aliased_order(const Design& design, Context& context);

// The highest `max_order` at which gwlp() costs no more than `cost`, or 0.
std::size_t affordable_order(const Design& design, double cost,
                             const Context& context);

// The methods' own entry points and rough costs. The walk's are
// sum_of_terms() and cost_of_walks_up_to().
WordCounts gwlp_by_pairs(const Design& design, std::size_t max_order,
                         Context& context);
double pairs_cost(const Design& design);

constexpr double kMaxTransformPoints = 1 << 26;
WordCounts gwlp_by_transform(const Design& design, std::size_t max_order,
                             Context& context);
double transform_cost(const Design& design);

WordCounts gwlp_by_margins(const Design& design, std::size_t max_order,
                           Context& context);
double margins_cost(const Design& design, std::size_t max_order);

}  // namespace aberration
