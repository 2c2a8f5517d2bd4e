// Counters of integer keys for inner loops.

#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/base/bits.h"

namespace aberration {

// Counts 64-bit keys. It sits in inner loops, where std::unordered_map's
// division and pointer chase would cost more than computing the key.
class Tally {
 public:
  void add(std::uint64_t key) {
    Slot& slot = find(key);
    if (slot.count++ > 0) return;
    slot.key = key;
    if (++size_ * kSlotsPerKey > slots_.size()) grow();
  }

  std::size_t size() const { return size_; }

  // Calls visit(key, count), in no particular order.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (const Slot& slot : slots_) {
      if (slot.count > 0) visit(slot.key, slot.count);
    }
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::uint64_t count = 0;
  };

  // Sparse, because a collision is a mispredicted branch.
  static constexpr std::size_t kSlotsPerKey = 4;
  static constexpr unsigned kFirstBits = 6;

  Slot& find(std::uint64_t key) {
    auto index = static_cast<std::size_t>((key * kGoldenStep) >> shift_);
    while (slots_[index].key != key && slots_[index].count > 0) {
      index = (index + 1) & (slots_.size() - 1);
    }
    return slots_[index];
  }

  void grow() {
    std::vector<Slot> old(slots_.size() * 2);
    old.swap(slots_);
    --shift_;
    for (const Slot& slot : old) {
      if (slot.count > 0) find(slot.key) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << kFirstBits);
  std::size_t size_ = 0;
  unsigned shift_ = 64 - kFirstBits;
};

// Counts small keys. Neighbouring keys go to different copies of a bin, so
// that a run of equal keys does not wait on one counter.
class Histogram {
 public:
  explicit Histogram(std::size_t bins) : counts_(bins * kCopies) {}

  template <typename Key>
  void add(const Key* keys, std::size_t size) {
    std::uint64_t* counts = counts_.data();
    std::size_t i = 0;
    for (; i + kCopies <= size; i += kCopies) {
      ++counts[keys[i] * kCopies];
      ++counts[keys[i + 1] * kCopies + 1];
      ++counts[keys[i + 2] * kCopies + 2];
      ++counts[keys[i + 3] * kCopies + 3];
    }
    for (; i < size; ++i) ++counts[keys[i] * kCopies];
  }

  // Calls visit(key, count) for the keys that occur, in ascending order.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (std::size_t key = 0; key < counts_.size() / kCopies; ++key) {
      const std::uint64_t* bin = &counts_[key * kCopies];
      const std::uint64_t count = bin[0] + bin[1] + bin[2] + bin[3];
      if (count > 0) visit(key, count);
    }
  }

 private:
  static constexpr std::size_t kCopies = 4;
  std::vector<std::uint64_t> counts_;
};

}  // namespace aberration
