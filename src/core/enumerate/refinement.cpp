// An orthogonal array is too regular for the usual refinement through levels
// alone. So points are also told apart by the factors in which they agree with
// each other point, and in Latin squares, where that fails too, by cliques.

#include "core/enumerate/refinement.h"

#include <algorithm>
#include <array>

#include "core/base/bits.h"

namespace aberration {
namespace {

// Loops over this many bytes become vector instructions.
constexpr std::size_t kLanes = 16;

// Comparing pairs is quadratic. Below the root it only pays for fewer points.
constexpr std::size_t kMaxPairedPoints = 4096;
constexpr std::size_t kMaxPairedBelowRoot = 256;
constexpr std::size_t kMaxCliquePoints = 256;
constexpr std::size_t kMaxLevelWeights = 100000000;

constexpr std::array<std::uint64_t, 256> kAgreementColours = [] {
  std::array<std::uint64_t, 256> colours{};
  for (std::size_t i = 0; i < colours.size(); ++i) colours[i] = scramble(i) | 1;
  return colours;
}();

}  // namespace

void Refinement::load(const Points& points, const Colours& seeds) {
  points_ = &points;
  const std::size_t factors = points.factors();
  seeds_.resize(factors);
  first_levels_.assign(factors + 1, 0);
  for (std::size_t j = 0; j < factors; ++j) {
    seeds_[j] = scramble(points.levels[j] + (seeds.empty() ? 0 : seeds[j]));
    first_levels_[j + 1] = first_levels_[j] + points.levels[j];
  }
  level_of_cell_.resize(points.cells.size());
  for (std::size_t cell = 0; cell < points.cells.size(); cell += factors) {
    for (std::size_t j = 0; j < factors; ++j) {
      level_of_cell_[cell + j] = first_levels_[j] + points.cells[cell + j];
    }
  }
  level_colours_.resize(first_levels_.back());
  next_.resize(points.size());
  agreements_.resize((points.size() + kLanes - 1) / kLanes * kLanes);
  table_.resize(power_of_two_from(2 * points.size()));
}

void Refinement::start(Colours& colours, const Meter& meter) {
  const std::size_t size = points_->size();
  colours.resize(size);
  for (std::size_t p = 0; p < size; ++p) {
    colours[p] = scramble(points_->weights[p]);
  }
  factor_colours_ = seeds_;
  if (size <= kMaxPairedPoints) through_pairs(colours, meter);
  colour_levels(colours);
}

void Refinement::finish_root(Colours& colours, const Meter& meter) {
  const std::size_t size = colours.size();
  refine(colours, meter);
  if (size > 16 && size <= kMaxCliquePoints && 4 * largest_cell_ > size &&
      level_colours_.size() * size <= kMaxLevelWeights) {
    through_cliques(colours, meter);
    refine(colours, meter);
  }
}

void Refinement::single_out(std::size_t point, Colours& colours,
                            const Meter& meter) {
  colours[point] = scramble(colours[point] + 1);
  refine(colours, meter);
  if (!is_discrete() && colours.size() <= kMaxPairedBelowRoot) {
    through_pairs(colours, meter);
    refine(colours, meter);
  }
}

void Refinement::refine(Colours& colours, const Meter& meter) {
  count_cells(colours);
  for (std::size_t before = 0; cells_ > before && !is_discrete();) {
    before = cells_;
    through_levels(colours);
    count_cells(colours);
    meter.tick(2 * level_of_cell_.size() + 8 * colours.size());
  }
}

void Refinement::colour_levels(const Colours& colours) {
  const std::size_t factors = seeds_.size();
  std::uint64_t* levels = level_colours_.data();
  std::fill(level_colours_.begin(), level_colours_.end(), 0);
  const std::uint32_t* cell = level_of_cell_.data();
  for (const std::uint64_t colour : colours) {
    for (std::size_t j = 0; j < factors; ++j) levels[*cell++] += colour;
  }
  for (std::size_t j = 0; j < factors; ++j) {
    std::uint64_t* first = levels + first_levels_[j];
    std::uint64_t* last = levels + first_levels_[j + 1];
    std::uint64_t factor = seeds_[j];
    for (const std::uint64_t* level = first; level != last; ++level) {
      factor += scramble(*level);
    }
    for (; first != last; ++first) *first = scramble(*first ^ factor);
    factor_colours_[j] = factor;
  }
}

void Refinement::through_levels(Colours& colours) {
  colour_levels(colours);
  const std::size_t factors = seeds_.size();
  const std::uint64_t* levels = level_colours_.data();
  const std::uint32_t* cell = level_of_cell_.data();
  for (std::uint64_t& colour : colours) {
    std::uint64_t sum = colour;
    for (std::size_t j = 0; j < factors; ++j) sum += levels[*cell++];
    colour = scramble(sum);
  }
}

void Refinement::weigh_levels(bool are_equal) {
  const std::size_t stride = agreements_.size();
  const std::size_t factors = seeds_.size();
  level_weights_.assign(level_colours_.size() * stride, 0);
  std::uint8_t* weights = level_weights_.data();
  for (std::size_t j = 0; j < factors; ++j) {
    const auto weight =
        static_cast<std::uint8_t>(are_equal ? 1 : factor_colours_[j] >> 56 | 1);
    const std::uint32_t* level = &level_of_cell_[j];
    for (std::size_t p = 0, size = next_.size(); p < size; ++p) {
      weights[level[p * factors] * stride + p] = weight;
    }
  }
}

// For each other point, the weights of the factors in which it agrees.
void Refinement::sum_agreements(std::size_t point) {
  const std::size_t stride = agreements_.size();
  const std::size_t factors = seeds_.size();
  const std::uint32_t* levels = &level_of_cell_[point * factors];
  for (std::size_t start = 0; start < stride; start += kLanes) {
    std::array<std::uint8_t, kLanes> sums{};
    for (std::size_t j = 0; j < factors; ++j) {
      const std::uint8_t* weights = &level_weights_[levels[j] * stride + start];
      for (std::size_t lane = 0; lane < kLanes; ++lane)
        sums[lane] += weights[lane];
    }
    std::copy(sums.begin(), sums.end(), &agreements_[start]);
  }
}

void Refinement::through_pairs(Colours& colours, const Meter& meter) {
  const std::size_t size = colours.size();
  if (level_colours_.size() * size > kMaxLevelWeights) return;
  weigh_levels(false);
  for (std::size_t p = 0; p < size; ++p) {
    sum_agreements(p);
    std::uint64_t sum = 0;
    for (std::size_t q = 0; q < size; ++q) {
      sum += kAgreementColours[agreements_[q]] * colours[q];
    }
    next_[p] = scramble(sum + colours[p]);
    meter.context.tick(size);
  }
  colours.swap(next_);
  meter.tick(size * size * (1 + seeds_.size() / kLanes));
}

// Counts the sets of four points that all agree somewhere, if most pairs do
// not.
void Refinement::through_cliques(Colours& colours, const Meter& meter) {
  const std::size_t size = colours.size();
  const std::size_t words = (size + 63) / 64;
  weigh_levels(true);
  neighbours_.assign(size * words, 0);
  std::size_t edges = 0;
  for (std::size_t p = 0; p < size; ++p) {
    sum_agreements(p);
    for (std::size_t q = p + 1; q < size; ++q) {
      if (agreements_[q] == 0) continue;
      neighbours_[p * words + q / 64] |= std::uint64_t{1} << q % 64;
      ++edges;
    }
  }
  if (4 * edges > size * size) return;
  // Only later points are neighbours, so each clique is met once.
  const auto for_each_common = [&](std::size_t a, std::size_t b, std::size_t c,
                                   const auto& visit) {
    for (std::size_t w = 0; w < words; ++w) {
      for_each_bit(neighbours_[a * words + w] & neighbours_[b * words + w] &
                       neighbours_[c * words + w],
                   64 * w, visit);
    }
  };
  for (std::size_t a = 0; a < size; ++a) {
    for_each_common(a, a, a, [&](std::size_t b) {
      for_each_common(a, b, b, [&](std::size_t c) {
        for_each_common(a, b, c, [&](std::size_t d) {
          for (const std::size_t member : {a, b, c, d}) ++colours[member];
        });
      });
    });
  }
  for (std::uint64_t& colour : colours) colour = scramble(colour);
  meter.tick(edges * size);
}

void Refinement::count_cells(const Colours& colours) {
  std::fill(table_.begin(), table_.end(), Cell{0, 0});
  const std::size_t mask = table_.size() - 1;
  std::size_t cells = 0;
  std::uint64_t summary = 0;
  Cell largest = {0, 0};
  for (const std::uint64_t colour : colours) {
    std::size_t slot = colour & mask;
    while (table_[slot].size != 0 && table_[slot].colour != colour) {
      slot = (slot + 1) & mask;
    }
    const Cell cell = table_[slot] = {colour, table_[slot].size + 1};
    cells += cell.size == 1 ? 1 : 0;
    summary += colour;
    if (cell.size > largest.size ||
        (cell.size == largest.size && colour > largest.colour)) {
      largest = cell;
    }
  }
  cells_ = cells;
  summary_ = summary;
  largest_cell_ = largest.size;
  target_ = largest.colour;
}

}  // namespace aberration
