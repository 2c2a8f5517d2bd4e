// The exact comparison of finished designs.

#pragma once

#include "core/pattern/gwlp.h"
#include "core/search/request.h"

namespace aberration {

struct DesignScore {
  // One per aim.
  WordCounts words;
  // The runs would allow all main effects, but this design does not.
  bool is_singular = false;
};

// A design that can be analysed beats one that cannot.
inline bool operator<(const DesignScore& a, const DesignScore& b) {
  return a.is_singular != b.is_singular ? b.is_singular : a.words < b.words;
}

// The highest order that is quick to compute for every candidate.
std::size_t scored_order(const Request& request);

WordCounts words_by_aim(const Request& request, const Columns& columns,
                        Context& context);
std::uint64_t scoring_cost(const Request& request);

// Whether a design whose missing columns are empty already has more words than
// the rival. No further column takes any away.
bool is_behind(const Request& request, const Columns& columns,
               const WordCounts& rival, Context& context);

// As in DesignScore.
bool is_singular(const Request& request, const Columns& columns,
                 const WordCounts& words, Context& context);

// The orders from 1 in which a design has no words, the block's included.
std::size_t strength_of(const Request& request, const WordCounts& words);

}  // namespace aberration
