// The last steps of terms, laid out for the kernels.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/context.h"
#include "core/base/design.h"
#include "core/kernels/kernels.h"
#include "core/terms/terms.h"

namespace aberration {

// An orbit is the terms h * alpha with h coprime to t. They share their mean
// and orbit aberrations; the one visited comes first in the order of results.
enum class Visit { kEveryTerm, kOnePerOrbit };

// The ways to extend a prefix to a term with `levels` levels, laid out for the
// kernels. Later factors come first, so that the tails which may follow a given
// prefix are always the first few.
struct Tails {
  std::uint64_t levels = 0;
  std::uint64_t orbit_size = 0;
  // Steps per tail, and the steps of all tails in turn.
  std::size_t length = 1;
  std::vector<Step> steps;
  // from[j] tails start at factor j or later.
  std::vector<std::uint32_t> from;
  // For two or three levels: bit planes, in groups of kGroup tails.
  std::vector<Word> planes;
  // Up to kMaxLaneLevels: the arguments of Lanes.
  std::vector<const std::uint8_t*> columns;
  std::vector<std::uint8_t> maps;
  std::size_t map_width = kShuffleWidth;

  std::size_t size() const { return steps.size() / length; }
};

// The 64-bit words in one bit plane of a column.
inline std::size_t plane_words(const Design& design) {
  return (design.runs() + 63) / 64;
}

// The one-step tails of any prefix with `prefix_levels` levels.
std::vector<Tails> single_tails(const Design& design,
                                std::uint64_t prefix_levels, Visit visit,
                                Context& context);

// All two-step tails, from the single ones of a design whose factors all have
// two levels or all three. They make the kernels' loops long.
Tails double_tails(const Tails& single, std::size_t words);

// Writes the planes of prefix + tail, for two or three levels.
void add_packed(const Word* prefix, const Tails& tails, std::size_t tail,
                std::size_t words, Word* sum);

}  // namespace aberration
