#include "core/terms/walk.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/base/arithmetic.h"
#include "core/base/error.h"

namespace aberration {
namespace {

// The walk recurses once per factor of a term, on small thread stacks too.
constexpr std::size_t kMaxOrder = 1000;

// Threads share out the prefixes of this length.
constexpr std::size_t kBranchDepth = 2;

constexpr std::size_t kMaxCachedBytes = 4 << 20;

// Two-step tails pay only while they stay in the processor's cache.
constexpr double kMaxDoubleTailWords = 1 << 16;

// Keeps one batch, and so the wait after Ctrl-C, short for any number of runs.
constexpr std::size_t kMaxRunsPerBatch = 1 << 25;

// The level number that all factors share, or 0.
std::uint32_t shared_levels(const Levels& levels) {
  const bool same =
      std::all_of(levels.begin(), levels.end(),
                  [&](std::uint32_t s) { return s == levels[0]; });
  return same ? levels[0] : 0;
}

bool double_tails_pay(const Design& design, std::size_t order) {
  const std::uint32_t s = shared_levels(design.levels());
  if ((s != 2 && s != 3) || order < 4) return false;
  const double tails = binomial(design.factors(), 2) * (s - 1) * (s - 1);
  return tails * (s - 1) * static_cast<double>(plane_words(design)) <=
         kMaxDoubleTailWords;
}

// For a term with t levels.
double counting_cost(const Design& design, std::uint64_t t) {
  const auto runs = static_cast<double>(design.padded_runs());
  if (t <= 3) {
    return static_cast<double>(t - 1) *
           (0.5 + 0.2 * static_cast<double>(plane_words(design)));
  }
  if (t > kMaxLaneLevels) return 200 + 10 * runs;
  return 8 + runs * std::min(0.01 * static_cast<double>(t), 0.5);
}

// Numbers of orbits by their number of levels, of which kWide stands for all
// that are past the lanes.
using OrbitsByLevels = std::map<std::uint64_t, double>;
constexpr std::uint64_t kWide = kMaxLaneLevels + 1;

void add_extended(const OrbitsByLevels& orbits, std::uint32_t s,
                  OrbitsByLevels& longer) {
  for (std::uint32_t d = 2; d <= s; ++d) {
    if (s % d != 0) continue;
    for (const auto& [t, count] : orbits) {
      const std::uint64_t shared = t == kWide ? 1 : std::gcd(t, d);
      longer[std::min(t / shared * d, kWide)] +=
          count * static_cast<double>(totient(shared));
    }
  }
}

}  // namespace

double walk_cost(const Design& design, double terms, Visit visit) {
  const Levels& levels = design.levels();
  std::uint64_t t = 1;
  for (const std::uint32_t own : levels) {
    if (t <= kMaxLaneLevels) t = common_levels(t, own);
  }
  const auto orbit_size = static_cast<double>(
      visit == Visit::kOnePerOrbit
          ? totient(*std::min_element(levels.begin(), levels.end()))
          : 1);
  return terms / orbit_size * counting_cost(design, t);
}

double cost_of_walks_up_to(const Design& design, std::size_t max_order) {
  // Each kind of term has its own list of tails to prepare.
  constexpr double kCostPerKind = 6000;
  std::vector<OrbitsByLevels> orbits(max_order + 1);
  orbits[0][1] = 1;
  for (const std::uint32_t s : design.levels()) {
    for (std::size_t order = max_order; order > 0; --order) {
      add_extended(orbits[order - 1], s, orbits[order]);
    }
  }
  double cost = 0;
  for (std::size_t order = 1; order <= max_order; ++order) {
    for (const auto& [t, count] : orbits[order]) {
      cost += kCostPerKind + count * counting_cost(design, t);
    }
  }
  return cost;
}

Walk::Walk(const Design& design, Visit visit, Context& context)
    : design_(design),
      visit_(visit),
      context_(context),
      words_(plane_words(design)),
      batch_size_(std::clamp(kMaxRunsPerBatch / design.runs() / kGroup * kGroup,
                             kGroup, kBatch)) {}

void Walk::over_order(std::size_t order,
                      std::atomic<std::uint64_t>& next_branch,
                      Consumer& consumer) {
  ranges_.resize(order);
  for (std::size_t i = 0; i < order; ++i) {
    ranges_[i] = {i, design_.factors() - (order - 1 - i)};
  }
  double_tails_.reset();
  if (double_tails_pay(design_, order)) {
    double_tails_ =
        double_tails(tails_after(design_.levels()[0])->front(), words_);
  }
  claims_.emplace(next_branch);
  start(consumer);
}

void Walk::over_ranges(const std::vector<FactorRange>& ranges,
                       Consumer& consumer) {
  ranges_ = ranges;
  double_tails_.reset();
  claims_.reset();
  start(consumer);
}

void Walk::start(Consumer& consumer) {
  if (ranges_.size() > kMaxOrder) {
    throw Error("too_large", "Terms can be listed up to order " +
                                 format_count(kMaxOrder) +
                                 ".\n`gwlp()` has no such limit.");
  }
  consumer_ = &consumer;
  last_depth_ = ranges_.size() - (double_tails_ ? 2 : 1);
  prefixes_.resize(last_depth_ + 1);
  steps_.resize(last_depth_);
  descend(0, 0);
}

void Walk::descend(std::size_t depth, std::size_t first_factor) {
  context_.tick(20);
  if (claims_ && depth == std::min(kBranchDepth, last_depth_) &&
      !claims_->claims_next()) {
    return;
  }
  first_factor = std::max(first_factor, ranges_[depth].first);
  if (depth == last_depth_ && double_tails_) {
    emit(depth, *double_tails_, double_tails_->from[first_factor]);
    return;
  }
  Prefix& prefix = prefixes_[depth];
  if (prefix.next_for != prefix.levels) {
    prefix.next = tails_after(prefix.levels);
    prefix.next_for = prefix.levels;
  }
  for (const Tails& tails : *prefix.next) {
    const std::size_t count = tails.from[first_factor];
    if (depth == last_depth_) {
      if (count > 0) emit(depth, tails, count);
      continue;
    }
    // Early factors have the largest branches, and those should start first.
    for (std::size_t i = count; i-- > tails.from[ranges_[depth].end];) {
      Prefix& child = prefixes_[depth + 1];
      child.tails = &tails;
      child.tail = i;
      child.levels = tails.levels;
      child.has_planes = child.has_lanes = child.has_wide = false;
      steps_[depth] = tails.steps[i];
      descend(depth + 1, tails.steps[i].factor + 1);
    }
  }
}

void Walk::emit(std::size_t depth, const Tails& tails, std::size_t count) {
  const std::uint64_t t = tails.levels;
  if (t > kMaxLaneLevels) {
    emit_wide(depth, tails, count);
    return;
  }
  if (counts_.size() < t * kBatch) counts_.resize(t * kBatch);
  const Kernels& kernels = context_.kernels();
  for (std::size_t first = 0; first < count; first += batch_size_) {
    const std::size_t size = std::min(batch_size_, count - first);
    if (t <= 3) {
      (t == 2 ? kernels.count_bits : kernels.count_trits)(
          planes_of(depth), &tails.planes[first * (t - 1) * words_], words_,
          size, counts_.data());
    } else {
      kernels.count_lanes(lanes_after(depth, tails, first), size,
                          counts_.data());
    }
    consumer_->consume(
        {&steps_, &tails, first, size, design_.runs(), counts_.data(), nullptr},
        context_);
    context_.tick(size * t * words_, size * tails.orbit_size);
  }
}

void Walk::emit_wide(std::size_t depth, const Tails& tails, std::size_t count) {
  wide_levels_.resize(design_.runs());
  for (std::size_t i = 0; i < count; ++i) {
    add_step(design_, tails.steps[i], wide_of(depth), prefixes_[depth].levels,
             tails.levels, wide_levels_.data());
    const LevelCounts counts = count_levels(wide_levels_, tails.levels);
    consumer_->consume(
        {&steps_, &tails, i, 1, design_.runs(), nullptr, &counts}, context_);
    context_.tick(1000 + 50 * design_.runs(), tails.orbit_size);
  }
}

Walk::TailLists Walk::tails_after(std::uint64_t prefix_levels) {
  const auto cached = cache_.find(prefix_levels);
  if (cached != cache_.end()) return cached->second;
  auto lists = std::make_shared<const std::vector<Tails>>(
      single_tails(design_, prefix_levels, visit_, context_));
  // Many level numbers make many kinds of prefix; the first ones recur most.
  if (cached_bytes_ < kMaxCachedBytes) {
    cache_.emplace(prefix_levels, lists);
    for (const Tails& tails : *lists) {
      cached_bytes_ += sizeof(Tails) + tails.maps.size() +
                       tails.steps.size() * sizeof(Step) +
                       tails.from.size() * sizeof(std::uint32_t);
    }
  }
  return lists;
}

const Word* Walk::planes_of(std::size_t depth) {
  Prefix& prefix = prefixes_[depth];
  if (!prefix.has_planes) {
    prefix.planes.resize(2 * words_);
    if (depth > 0) {
      add_packed(planes_of(depth - 1), *prefix.tails, prefix.tail, words_,
                 prefix.planes.data());
    }
    prefix.has_planes = true;
  }
  return prefix.planes.data();
}

const std::uint8_t* Walk::lanes_of(std::size_t depth) {
  Prefix& prefix = prefixes_[depth];
  if (!prefix.has_lanes) {
    prefix.lanes.resize(design_.padded_runs());
    if (depth > 0) {
      context_.kernels().add_lanes(
          lanes_after(depth - 1, *prefix.tails, prefix.tail),
          prefix.lanes.data());
    }
    prefix.has_lanes = true;
  }
  return prefix.lanes.data();
}

const std::uint64_t* Walk::wide_of(std::size_t depth) {
  Prefix& prefix = prefixes_[depth];
  if (!prefix.has_wide) {
    prefix.wide.resize(design_.runs());
    if (depth > 0) {
      add_step(design_, steps_[depth - 1], wide_of(depth - 1),
               prefixes_[depth - 1].levels, prefix.levels, prefix.wide.data());
    }
    prefix.has_wide = true;
  }
  return prefix.wide.data();
}

Lanes Walk::lanes_after(std::size_t depth, const Tails& tails,
                        std::size_t first) {
  const auto t = static_cast<std::uint32_t>(tails.levels);
  return {lanes_of(depth),
          &tails.columns[first],
          &tails.maps[first * tails.map_width],
          tails.map_width,
          design_.padded_runs(),
          t / static_cast<std::uint32_t>(prefixes_[depth].levels),
          t};
}

}  // namespace aberration
