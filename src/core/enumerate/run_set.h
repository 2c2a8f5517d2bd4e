// A set of runs as bits, in a fixed number of words.

#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/base/bits.h"

namespace aberration {

template <std::size_t kWords>
struct RunSet {
  std::array<std::uint64_t, kWords> words{};

  static RunSet range(std::size_t first, std::size_t count) {
    RunSet set;
    for (std::size_t run = first; run < first + count; ++run) set.add(run);
    return set;
  }

  void add(std::size_t run) { words[run / 64] |= std::uint64_t{1} << run % 64; }

  std::uint32_t count() const {
    std::uint32_t ones = 0;
    for (const std::uint64_t word : words) ones += count_ones(word);
    return ones;
  }

  // The set must not be empty.
  std::size_t lowest() const {
    std::size_t w = 0;
    while (w + 1 < kWords && words[w] == 0) ++w;
    return 64 * w + lowest_bit(words[w]);
  }

  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t w = 0; w < kWords; ++w)
      for_each_bit(words[w], 64 * w, visit);
  }

  bool is_within(const RunSet& other) const {
    std::uint64_t outside = 0;
    for (std::size_t w = 0; w < kWords; ++w)
      outside |= words[w] & ~other.words[w];
    return outside == 0;
  }

  std::uint64_t hash() const {
    std::uint64_t value = 0;
    for (const std::uint64_t word : words) value = scramble(value + word);
    return value;
  }

  RunSet without(const RunSet& other) const {
    RunSet set = *this;
    for (std::size_t w = 0; w < kWords; ++w) set.words[w] &= ~other.words[w];
    return set;
  }

  friend RunSet operator&(RunSet a, const RunSet& b) {
    for (std::size_t w = 0; w < kWords; ++w) a.words[w] &= b.words[w];
    return a;
  }

  friend RunSet operator|(RunSet a, const RunSet& b) {
    for (std::size_t w = 0; w < kWords; ++w) a.words[w] |= b.words[w];
    return a;
  }

  friend bool operator==(const RunSet& a, const RunSet& b) {
    return a.is_within(b) && b.is_within(a);
  }
};

// A permutation of runs, applied to sets four runs at a time.
template <typename Set>
class SetMap {
 public:
  explicit SetMap(const std::vector<std::uint32_t>& image)
      : images_((image.size() + 3) / 4) {
    for (std::size_t run = 0; run < image.size(); ++run) {
      std::array<Set, 16>& own = images_[run / 4];
      const std::size_t bit = std::size_t{1} << run % 4;
      for (std::size_t lower = 0; lower < bit; ++lower) {
        (own[bit + lower] = own[lower]).add(image[run]);
      }
    }
  }

  Set operator()(const Set& set) const {
    Set moved;
    for (std::size_t i = 0; i < images_.size(); ++i) {
      moved = moved | images_[i][set.words[i / 16] >> 4 * (i % 16) & 15];
    }
    return moved;
  }

 private:
  std::vector<std::array<Set, 16>> images_;
};

}  // namespace aberration
