// The GWLP from the distances between all pairs of runs.

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <map>
#include <optional>

#include "core/base/tally.h"
#include "core/kernels/kernels.h"
#include "core/pattern/gwlp.h"
#include "core/pattern/power_sums.h"

namespace aberration {
namespace {

// Pairs go in tiles that stay in the processor's first cache.
constexpr std::size_t kTileRows = 32;
constexpr std::size_t kTileColumns = 1024;

constexpr std::uint64_t kMaxHistogramBins = 1 << 14;

// The transform is linear, so profiles can be handed to it in portions.
constexpr std::size_t kMaxHeldProfiles = 1 << 17;

std::size_t planes_for(std::uint32_t levels) {
  std::size_t planes = 1;
  while ((levels - 1) >> planes != 0) ++planes;
  return planes;
}

// The runs as bit planes. A profile is numbered in mixed radix, with a digit
// per group, over as many 32-bit keys as that takes.
class PackedRuns {
 public:
  PackedRuns(const Design& design, const std::vector<FactorGroup>& groups,
             Context& context)
      : groups_(groups), pitch_((design.runs() + 7) / 8 * 8) {
    for (const FactorGroup& group : groups) {
      const std::size_t size = group.factors.size();
      if ((grid_ * (size + 1)) >> 32 != 0) {
        grid_ = 1;
        ++keys_;
      }
      const Digit digit = {keys_ - 1, static_cast<std::uint32_t>(grid_)};
      digits_.push_back(digit);
      for (std::size_t first = 0; first < size; first += 64) {
        const std::size_t planes = planes_for(group.levels);
        segments_.push_back({digit, grid_ > 1 || first > 0, planes,
                             std::vector<Word>(planes * pitch_)});
        pack(design, &group.factors[first],
             std::min<std::size_t>(64, size - first), segments_.back());
        context.tick(64 * pitch_);
      }
      grid_ *= size + 1;
    }
  }

  std::size_t keys() const { return keys_; }
  std::size_t segments() const { return segments_.size(); }

  // The number of values of the last key.
  std::uint64_t grid() const { return grid_; }

  // Key k of the pair (run, first + i) goes to keys[k * kTileColumns + i].
  void profiles(const Kernels& kernels, std::size_t run, std::size_t first,
                std::size_t size, std::uint64_t* keys) const {
    for (const Segment& segment : segments_) {
      kernels.distances({segment.words.data(), pitch_, segment.planes}, run,
                        first, size, segment.digit.weight, segment.adds,
                        keys + segment.digit.key * kTileColumns);
    }
  }

  // The profile's keys are `pitch` apart.
  void append(const std::uint64_t* keys, std::uint64_t pairs,
              Profiles& profiles, std::size_t pitch = 1) const {
    for (std::size_t g = 0; g < digits_.size(); ++g) {
      profiles.distances.push_back(
          static_cast<std::uint32_t>(keys[digits_[g].key * pitch]) /
          digits_[g].weight %
          static_cast<std::uint32_t>(groups_[g].factors.size() + 1));
    }
    profiles.pairs.push_back(pairs);
  }

 private:
  struct Digit {
    std::size_t key;
    std::uint32_t weight;
  };

  struct Segment {
    Digit digit;
    bool adds;
    std::size_t planes;
    std::vector<Word> words;
  };

  // Eight factors of eight runs at a time: a byte for each run.
  void pack(const Design& design, const std::uint32_t* factors,
            std::size_t count, Segment& segment) const {
    for (std::size_t first = 0; first < count; first += 8) {
      const std::size_t size = std::min<std::size_t>(8, count - first);
      for (std::size_t p = 0; p < segment.planes; ++p) {
        Word* plane = &segment.words[p * pitch_];
        for (std::size_t run = 0; run < design.runs(); run += 8) {
          Word gathered = 0;
          for (std::size_t j = 0; j < size; ++j) {
            Word cells = 0;
            std::memcpy(&cells, design.column(factors[first + j]) + run, 8);
            gathered |= ((cells >> p) & 0x0101010101010101U) << j;
          }
          std::array<std::uint8_t, 8> bytes{};
          std::memcpy(bytes.data(), &gathered, 8);
          for (std::size_t i = 0; i < 8; ++i) {
            plane[run + i] |= Word{bytes[i]} << first;
          }
        }
      }
    }
  }

  const std::vector<FactorGroup>& groups_;
  std::size_t pitch_;
  std::size_t keys_ = 1;
  std::uint64_t grid_ = 1;
  std::vector<Digit> digits_;
  std::vector<Segment> segments_;
};

// Counts profiles: on their grid while that is small, else those that occur.
class ProfileCounter {
 public:
  ProfileCounter(const PackedRuns& packed, double pairs)
      : packed_(packed),
        on_grid_(packed.keys() == 1 && packed.grid() <= kMaxHistogramBins &&
                 static_cast<double>(packed.grid()) <= 4 * pairs),
        histogram_(on_grid_ ? packed.grid() : 0) {
    if (!on_grid_) one_key_.emplace();
  }

  void add(const std::uint64_t* keys, std::size_t size) {
    if (on_grid_) {
      histogram_.add(keys, size);
    } else if (packed_.keys() == 1) {
      for (std::size_t i = 0; i < size; ++i) one_key_->add(keys[i]);
    } else {
      std::vector<std::uint64_t> key(packed_.keys());
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t k = 0; k < key.size(); ++k) {
          key[k] = keys[k * kTileColumns + i];
        }
        ++many_keys_[key];
      }
    }
  }

  bool is_full() const {
    return !on_grid_ && one_key_->size() + many_keys_.size() > kMaxHeldProfiles;
  }

  // Each pair was met once and counts in both orders. The grid is read only at
  // the end, so it needs no clearing.
  void move_to(Profiles& profiles) {
    const auto append = [&](std::uint64_t key, std::uint64_t pairs) {
      packed_.append(&key, 2 * pairs, profiles);
    };
    if (on_grid_) {
      histogram_.for_each(append);
      return;
    }
    one_key_->for_each(append);
    for (const auto& [key, pairs] : many_keys_) {
      packed_.append(key.data(), 2 * pairs, profiles);
    }
    one_key_.emplace();
    many_keys_.clear();
  }

 private:
  const PackedRuns& packed_;
  bool on_grid_;
  Histogram histogram_;
  std::optional<Tally> one_key_;
  std::map<std::vector<std::uint64_t>, std::uint64_t> many_keys_;
};

}  // namespace

double pairs_cost(const Design& design) {
  std::array<std::uint16_t, kMaxLevels + 1> sizes{};
  double per_pair = 0.3;
  double grid = 1;
  double setup = 5000;
  for (const std::uint32_t s : design.levels()) {
    if (sizes[s] == 0) setup += 6000;
    if (sizes[s] % 64 == 0) {
      per_pair += 0.1 * static_cast<double>(1 + planes_for(s));
    }
    grid *= (sizes[s] + 2.0) / (sizes[s] + 1.0);
    ++sizes[s];
  }
  if (grid > kMaxHistogramBins) per_pair += grid < 4e9 ? 5 : 500;
  return setup + per_pair * binomial(design.runs(), 2);
}

WordCounts gwlp_by_pairs(const Design& design, std::size_t max_order,
                         Context& context) {
  const std::size_t runs = design.runs();
  const double pairs = binomial(runs, 2);
  const std::vector<FactorGroup> groups = group_factors(design.levels());
  const PackedRuns packed(design, groups, context);
  const std::size_t bands = (runs + kTileRows - 1) / kTileRows;
  const std::size_t workers = context.workers_for(pairs_cost(design));
  const bool lists_pairs = suits_power_sums(design, groups, max_order);
  std::vector<WordCounts> parts(workers, WordCounts(max_order));
  std::atomic<std::size_t> next_band{0};

  context.run(workers, pairs, [&](Context& worker) {
    ProfileCounter counter(packed, pairs);
    Profiles profiles;
    if (worker.worker() == 0) {  // Each run paired with itself.
      profiles = {std::vector<std::uint32_t>(groups.size()), {runs}};
    }
    const auto transform = [&] {
      WordCounts& words = parts[worker.worker()];
      counter.move_to(profiles);
      lists_pairs ? add_power_sums(groups, profiles, words, worker)
                  : add_macwilliams(design, groups, profiles, words, worker);
      profiles = {};
    };
    std::vector<std::uint64_t> keys((packed.keys() - 1) * kTileColumns +
                                    std::min(kTileColumns, runs + kGroup));
    // The last rows have the most pairs, so they go first.
    for (std::size_t band = next_band++; band < bands; band = next_band++) {
      const std::size_t top = (bands - 1 - band) * kTileRows;
      const std::size_t bottom = std::min(runs, top + kTileRows);
      for (std::size_t first = 0; first + 1 < bottom; first += kTileColumns) {
        for (std::size_t run = std::max(top, first + 1); run < bottom; ++run) {
          const std::size_t size = std::min(kTileColumns, run - first);
          packed.profiles(worker.kernels(), run, first, size, keys.data());
          for (std::size_t i = 0; lists_pairs && i < size; ++i)
            packed.append(&keys[i], 2, profiles, kTileColumns);
          if (!lists_pairs) counter.add(keys.data(), size);
          worker.tick(size * packed.segments(), size);
        }
        if (lists_pairs || counter.is_full()) transform();
      }
    }
    transform();
  });

  for (std::size_t part = 1; part < workers; ++part) {
    for (std::size_t k = 0; k < max_order; ++k) parts[0][k] += parts[part][k];
  }
  return std::move(parts[0]);
}

}  // namespace aberration
