// A key that small designs with the same distances share.

#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/base/design.h"

namespace aberration {

// Counts the pairs of runs of a small design by their distance profile. Designs
// with equal counts have one GWLP, and a catalogue has few different ones, so
// this is a key that spares most designs the setting up of gwlp().
class DistanceKey {
 public:
  // For designs with these level numbers, in any order.
  explicit DistanceKey(const Levels& levels);

  // Null if the design is not small. The key lasts until the next call.
  const std::vector<std::uint32_t>* of(const DesignView& design);

 private:
  // A profile is a byte in mixed radix, with a digit per number of levels.
  std::array<std::uint8_t, kMaxLevels + 1> weights_{};
  std::size_t profiles_ = 1;
  std::vector<std::uint8_t> columns_;
  std::vector<std::uint32_t> key_;
};

}  // namespace aberration
