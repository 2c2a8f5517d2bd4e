// The comparison of finished designs: by any demand and criterion, then by the
// aliasing of quantities, by their words, and by those of their blocks.

#pragma once

#include "core/model/information.h"
#include "core/pattern/gwlp.h"
#include "core/request/outline.h"
#include "core/score/second_order.h"
#include "core/terms/table_rows.h"

namespace aberration {

struct Score {
  // One per aim. With a model, both are empty until a tie needs them.
  WordCounts words{};
  WordCounts block_words{};
  // The runs would allow the model, or all main effects, but this design does
  // not.
  bool is_singular = false;
  // With a model: one per stage of the layout, and how many of the first meet
  // their bounds.
  Vector merits{};
  std::size_t stages_at_bound = 0;
  // With the worst term first: one for each of the first orders.
  std::vector<Table> tables{};
  // As SecondOrder has them: the first only if it is demanded, and the second
  // with the words.
  Clarity clarity = Clarity::kOrthogonal;
  Vector aliasing{};

  bool is_at_bound() const { return stages_at_bound == merits.size(); }
};

// Each is negative if `a` is better, and positive if `b` is. Plans compare by
// their merits or tables, and then by their words. A search goes stage by stage
// instead, which leads it to complete replicates.
int compare(const Score& a, const Score& b);
int compare_merits(const Score& a, const Score& b);
int compare_words(const Score& a, const Score& b);
int compare_stages(const Score& a, const Score& b);

// The same, as far as both have tables.
int compare_tables(const std::vector<Table>& a, const std::vector<Table>& b);

// The highest order that is quick to compute for every candidate.
std::size_t scored_order(const Outline& outline);

WordCounts words_by_aim(const Outline& outline, const Columns& columns,
                        Context& context);
std::uint64_t scoring_cost(const Outline& outline);

// Whether a design whose missing columns are empty already has more words than
// the rival. No further column takes any away.
bool is_behind(const Outline& outline, const Columns& columns,
               const WordCounts& rival, Context& context);

// As in Score.
bool is_singular(const Outline& outline, const Columns& columns,
                 const WordCounts& words, Work& work);

// The orders from 1 in which a design has no words, the block's included.
std::size_t strength_of(const Outline& outline, const WordCounts& words);

}  // namespace aberration
