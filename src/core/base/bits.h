// Counting, visiting and scrambling the bits of a word.

#pragma once

#include <cstddef>
#include <cstdint>

namespace aberration {

// Without the instruction, which a portable build cannot assume, the builtin is
// a call into a library.
constexpr std::uint32_t count_ones(std::uint64_t word) {
  word -= (word >> 1) & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + ((word >> 2) & 0x3333333333333333U);
  word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fU;
  return static_cast<std::uint32_t>((word * 0x0101010101010101U) >> 56);
}

// The word must not be 0.
inline std::size_t lowest_bit(std::uint64_t word) {
  return static_cast<std::size_t>(__builtin_ctzll(word));
}

// Calls visit(offset + position) for each bit that is set, ascending.
template <typename Visit>
void for_each_bit(std::uint64_t word, std::size_t offset, const Visit& visit) {
  for (; word != 0; word &= word - 1) visit(offset + lowest_bit(word));
}

// The least power of two that is `size` or more, and at least 2.
constexpr std::size_t power_of_two_from(std::size_t size) {
  std::size_t power = 2;
  while (power < size) power *= 2;
  return power;
}

constexpr std::uint64_t kGoldenStep = 0x9e3779b97f4a7c15U;

// One step of SplitMix64.
constexpr std::uint64_t scramble(std::uint64_t value) {
  value += kGoldenStep;
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31);
}

}  // namespace aberration
