// Word-at-a-time loops. They are forced inline so that each caller compiles
// them with its own instruction set.

#pragma once

#include <array>

#include "core/base/bits.h"
#include "core/kernels/kernels.h"

#if defined(__GNUC__)
#define ABERRATION_INLINE inline __attribute__((always_inline))
#else
#define ABERRATION_INLINE inline
#endif

namespace aberration::scalar {

template <bool kHardware>
ABERRATION_INLINE std::uint32_t popcount(Word word) {
#if defined(__GNUC__)
  if constexpr (kHardware) {
    return static_cast<std::uint32_t>(__builtin_popcountll(word));
  }
#endif
  return count_ones(word);
}

template <bool kHardware>
ABERRATION_INLINE void count_bits(const Word* prefix, const Word* tails,
                                  std::size_t words, std::size_t size,
                                  std::uint32_t* counts) {
  static_assert(kGroup == 4);
  for (std::size_t i = 0; i < size; i += kGroup) {
    std::array<std::uint32_t, kGroup> ones{};
    for (std::size_t w = 0; w < words; ++w, tails += kGroup) {
      ones[0] += popcount<kHardware>(prefix[w] ^ tails[0]);
      ones[1] += popcount<kHardware>(prefix[w] ^ tails[1]);
      ones[2] += popcount<kHardware>(prefix[w] ^ tails[2]);
      ones[3] += popcount<kHardware>(prefix[w] ^ tails[3]);
    }
    for (std::size_t k = 0; k < kGroup; ++k) counts[kBatch + i + k] = ones[k];
  }
}

template <bool kHardware>
ABERRATION_INLINE void count_trits(const Word* prefix, const Word* tails,
                                   std::size_t words, std::size_t size,
                                   std::uint32_t* counts) {
  for (std::size_t i = 0; i < size; ++i) {
    const Word* tail = tails + (i - i % kGroup) * 2 * words + i % kGroup;
    std::uint32_t ones = 0;
    std::uint32_t twos = 0;
    for (std::size_t w = 0; w < 2 * words; w += 2) {
      const Trits sum = add_trits({prefix[w], prefix[w + 1]},
                                  {tail[w * kGroup], tail[(w + 1) * kGroup]});
      ones += popcount<kHardware>(sum.one);
      twos += popcount<kHardware>(sum.two);
    }
    counts[kBatch + i] = ones;
    counts[2 * kBatch + i] = twos;
  }
}

template <bool kHardware>
ABERRATION_INLINE void distances(const RunPlanes& planes, std::size_t run,
                                 std::size_t first, std::size_t size,
                                 std::uint32_t weight, bool add,
                                 std::uint64_t* profiles) {
  const RunPlanes local = planes;
  for (std::size_t i = 0; i < size; ++i) {
    Word differ = local.words[run] ^ local.words[first + i];
    for (std::size_t p = 1; p < local.planes; ++p) {
      const Word* plane = local.words + p * local.pitch;
      differ |= plane[run] ^ plane[first + i];
    }
    const std::uint64_t distance = popcount<kHardware>(differ);
    profiles[i] = (add ? profiles[i] : 0) + weight * distance;
  }
}

void count_lanes(const Lanes& lanes, std::size_t size, std::uint32_t* counts);
void add_lanes(const Lanes& lanes, std::uint8_t* sum);

}  // namespace aberration::scalar
