// Proves word counts least, aim by aim, by lower bounds that a design attains.
// The bounds ignore exclusions, and beyond A_1 the kept runs, so they hold for
// every request but reach further for free ones.

#pragma once

#include <optional>
#include <vector>

#include "core/pattern/gwlp.h"
#include "core/proof/distance_program.h"

namespace aberration {

class Proof {
 public:
  // The outline must outlast this.
  explicit Proof(const Outline& outline);

  // How many of a design's leading words, one per aim, are proved least. If
  // they determine the later ones, all aims are.
  std::size_t extend(const WordCounts& words, Context& context);

  // For a design that has the least words before it. The aim is at most one
  // beyond what extend() has proved.
  const BigInt& bound(std::size_t aim) const { return bounds_[aim]; }

 private:
  BigInt next_bound(Context& context);
  BigInt factor_bound(std::size_t order, Context& context) const;
  BigInt block_bound(std::size_t order, Context& context) const;
  BigInt coincidence_bound() const;
  BigInt step_of(const Aim& aim) const;
  void accept(const BigInt& words, Context& context);

  const Outline& outline_;
  std::vector<Aim> aims_;
  DistanceProgram program_;
  // The least n^2 A_1 of each factor.
  WordCounts imbalances_;
  // The least words of the proved aims, then perhaps a bound for the next.
  WordCounts bounds_;
  std::size_t proved_ = 0;
  // The proved words by order, from 0: among factors, and with the block.
  WordCounts of_factors_ = {0};
  WordCounts with_block_ = {0};
  // Whether the proved words leave one distribution of distances, and so one
  // GWLP.
  bool is_determined_;
};

}  // namespace aberration
