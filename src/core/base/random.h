// Random numbers that are the same on every platform, which those of the
// standard library's distributions are not.

#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "core/base/bits.h"

namespace aberration {

// SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    return scramble(std::exchange(state_, state_ + kGoldenStep));
  }

  // From 0 to count - 1, for a count below 2^32.
  std::uint32_t below(std::size_t count) {
    return static_cast<std::uint32_t>(((next() >> 32) * count) >> 32);
  }

  bool one_in(std::size_t count) { return below(count) == 0; }

  // Between 0 and 1, and neither of them.
  double share() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }

  template <typename Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t size = items.size(); size > 1; --size) {
      std::swap(items[size - 1], items[below(size)]);
    }
  }

  // The numbers from 0 to count - 1, shuffled.
  std::vector<std::uint32_t> order(std::size_t count) {
    std::vector<std::uint32_t> numbers(count);
    for (std::uint32_t i = 0; i < count; ++i) numbers[i] = i;
    shuffle(numbers);
    return numbers;
  }

 private:
  std::uint64_t state_;
};

}  // namespace aberration
