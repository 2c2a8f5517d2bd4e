// What the walk hands to its consumers.

#pragma once

#include <cstdint>

#include "core/terms/counts.h"
#include "core/terms/tails.h"

namespace aberration {

// Up to kBatch terms that share a prefix and a number of levels, with their
// counts: what the walk hands to a consumer.
struct Batch {
  const Term* prefix;
  const Tails* tails;
  std::size_t first;
  std::size_t size;
  std::uint64_t runs;
  // The counts as the kernels leave them or, for a term with more than
  // kMaxLaneLevels levels, which comes alone, null and `sparse`.
  const std::uint32_t* dense;
  const LevelCounts* sparse;

  std::uint64_t levels() const { return tails->levels; }

  // How many terms each of these stands for.
  std::uint64_t weight() const { return tails->orbit_size; }

  void term(std::size_t i, Term& term) const;
  void counts(std::size_t i, LevelCounts& counts) const;

  // For each term, the sum of its squared counts.
  void square_sums(std::uint64_t* sums) const;

  // For each term, orbit_sum(). Dense batches only, where it fits 64 bits.
  void orbit_sums(std::uint64_t* sums) const;
};

class Consumer {
 public:
  virtual ~Consumer() = default;
  virtual void consume(const Batch& batch, Context& context) = 0;
};

}  // namespace aberration
