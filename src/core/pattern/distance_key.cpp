#include "core/pattern/distance_key.h"

#include <algorithm>
#include <map>

namespace aberration {
namespace {

constexpr std::size_t kMaxKeyRuns = 64;
constexpr std::size_t kMaxProfiles = 256;

// A fixed inner length lets compilers vectorise at -O2.
constexpr std::size_t kLanes = 16;

}  // namespace

DistanceKey::DistanceKey(const Levels& levels) {
  std::map<std::uint32_t, std::size_t> sizes;
  for (const std::uint32_t s : levels) ++sizes[s];
  for (const auto& [s, size] : sizes) {
    if (profiles_ > kMaxProfiles) return;
    weights_.at(s) = static_cast<std::uint8_t>(profiles_);
    profiles_ *= size + 1;
  }
}

const std::vector<std::uint32_t>* DistanceKey::of(const DesignView& design) {
  const std::size_t runs = design.runs;
  if (runs > kMaxKeyRuns || profiles_ > kMaxProfiles) return nullptr;
  const Levels& levels = *design.levels;
  // Lanes past the last run read cells that are then not counted.
  columns_.resize(runs * levels.size() + kLanes);
  std::copy_n(design.cells, runs * levels.size(), columns_.begin());
  key_.assign(profiles_, 0);
  std::uint32_t* counts = key_.data();
  for (std::size_t run = 1; run < runs; ++run) {
    for (std::size_t first = 0; first < run; first += kLanes) {
      std::array<std::uint8_t, kLanes> profiles{};
      const std::uint8_t* column = columns_.data();
      for (const std::uint32_t s : levels) {
        const std::uint8_t own = column[run];
        const std::uint8_t weight = weights_[s];
        for (std::size_t i = 0; i < kLanes; ++i) {
          profiles[i] += weight & -static_cast<int>(column[first + i] != own);
        }
        column += runs;
      }
      const std::size_t size = std::min(kLanes, run - first);
      for (std::size_t i = 0; i < size; ++i) ++counts[profiles[i]];
    }
  }
  return &key_;
}

}  // namespace aberration
