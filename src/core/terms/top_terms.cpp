#include "core/terms/top_terms.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/terms/measures.h"
#include "core/terms/walk.h"

namespace aberration {
namespace {

struct Candidate {
  MeanKey key;
  Term term;
};

// The best candidates so far, in a heap with the worst of them on top.
class Leaders {
 public:
  Leaders(std::size_t capacity, std::uint64_t runs)
      : capacity_(capacity), is_better_{runs} {}

  bool could_take(MeanKey key) const {
    return heap_.size() < capacity_ ||
           compare_means(key, heap_.front().key, is_better_.runs) >= 0;
  }

  bool offer(const Candidate& candidate) {
    if (heap_.size() == capacity_) {
      if (!is_better_(candidate, heap_.front())) return false;
      std::pop_heap(heap_.begin(), heap_.end(), is_better_);
      heap_.pop_back();
    }
    heap_.push_back(candidate);
    std::push_heap(heap_.begin(), heap_.end(), is_better_);
    return true;
  }

  std::vector<Candidate> take_sorted() {
    std::sort_heap(heap_.begin(), heap_.end(), is_better_);
    return std::move(heap_);
  }

 private:
  struct IsBetter {
    std::uint64_t runs;
    bool operator()(const Candidate& a, const Candidate& b) const {
      const int order = compare_means(a.key, b.key, runs);
      return order != 0 ? order > 0 : comes_before(a.term, b.term);
    }
  };

  std::size_t capacity_;
  IsBetter is_better_;
  std::vector<Candidate> heap_;
};

class TopOrbits : public Consumer {
 public:
  TopOrbits(Leaders leaders, bool nonzero)
      : leaders_(std::move(leaders)), nonzero_(nonzero) {}

  void consume(const Batch& batch, Context& context) override {
    std::array<std::uint64_t, kBatch> sums;
    batch.square_sums(sums.data());
    for (std::size_t i = 0; i < batch.size; ++i) {
      candidate_.key = {batch.levels(), sums[i]};
      if (!leaders_.could_take(candidate_.key)) continue;
      if (nonzero_ && is_balanced(candidate_.key, batch.runs)) continue;
      batch.term(i, candidate_.term);
      leaders_.offer(candidate_);
      context.tick(100);
    }
  }

  Leaders& leaders() { return leaders_; }

 private:
  Leaders leaders_;
  bool nonzero_;
  Candidate candidate_{};
};

// Offers the terms of an orbit in the order of results, until one is turned
// down. A multiplier is a unit modulo each step's levels; units that agree
// wherever those level numbers share a divisor come from one multiplier.
class OrbitMembers {
 public:
  OrbitMembers(const Candidate& first, const Levels& levels, Leaders& leaders)
      : first_(first.term),
        member_(first),
        levels_(levels),
        leaders_(leaders) {}

  bool offer_from(std::size_t position) {
    if (position == first_.size()) return leaders_.offer(member_);
    const std::uint32_t own = step_levels(first_[position], levels_);
    const std::uint32_t divisor = levels_[first_[position].factor] / own;
    for (std::uint32_t unit = 1; unit < own; ++unit) {
      if (std::gcd(unit, own) != 1) continue;
      member_.term[position].exponent = unit * divisor;
      if (agrees_with_earlier(position) && !offer_from(position + 1)) {
        return false;
      }
    }
    return true;
  }

 private:
  std::uint32_t unit_of(Step step) const {
    return step.exponent / std::gcd(step.exponent, levels_[step.factor]);
  }

  bool agrees_with_earlier(std::size_t position) const {
    const std::uint32_t own = step_levels(first_[position], levels_);
    for (std::size_t i = 0; i < position; ++i) {
      const std::uint32_t shared =
          std::gcd(own, step_levels(first_[i], levels_));
      if (unit_of(member_.term[position]) * unit_of(first_[i]) % shared !=
          unit_of(member_.term[i]) * unit_of(first_[position]) % shared) {
        return false;
      }
    }
    return true;
  }

  const Term& first_;
  Candidate member_;
  const Levels& levels_;
  Leaders& leaders_;
};

}  // namespace

bool is_balanced(MeanKey key, std::uint64_t runs) {
  return key.levels > 1 && key.levels <= runs &&
         key.square_sum == runs / key.levels * runs && runs % key.levels == 0;
}

int compare_means(MeanKey a, MeanKey b, std::uint64_t runs) {
  if (a.levels == b.levels) {
    return (a.square_sum > b.square_sum) - (a.square_sum < b.square_sum);
  }
  // Cross-multiplied in 64 bits where that is safe, which is nearly always.
  if ((a.levels | b.levels) >> 10 == 0 && runs >> 21 == 0 && a.levels > 1 &&
      b.levels > 1) {
    const std::uint64_t left =
        (a.levels * a.square_sum - runs * runs) * (b.levels - 1);
    const std::uint64_t right =
        (b.levels * b.square_sum - runs * runs) * (a.levels - 1);
    return (left > right) - (left < right);
  }
  return compare(mean_aberration(a.levels, a.square_sum, runs),
                 mean_aberration(b.levels, b.square_sum, runs));
}

std::vector<Term> top_terms(const Design& design,
                            const std::vector<std::size_t>& orders,
                            std::size_t top, bool nonzero, Context& context) {
  // The walk visits the first term of each orbit, so the best `top` terms lie
  // in the best `top` orbits.
  Leaders leaders(top, design.runs());
  const TopOrbits prototype(leaders, nonzero);
  for (const std::size_t order : orders) {
    for (TopOrbits& found :
         walk_terms(design, order, Visit::kOnePerOrbit, prototype, context)) {
      for (const Candidate& orbit : found.leaders().take_sorted()) {
        OrbitMembers(orbit, design.levels(), leaders).offer_from(0);
        context.tick(1000);
      }
    }
  }
  std::vector<Term> terms;
  for (Candidate& candidate : leaders.take_sorted()) {
    terms.push_back(std::move(candidate.term));
  }
  return terms;
}

}  // namespace aberration
