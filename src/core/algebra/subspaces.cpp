// A subspace that shares a point keeps one of its hyperplanes, and takes the
// cheapest coset instead of the rest. Points that stay shared become dearer.

#include "core/algebra/subspaces.h"

#include <algorithm>
#include <limits>

#include "core/algebra/group.h"

namespace aberration {
namespace {

// Vectors are numbers with a digit per coordinate.
using Vectors = std::vector<std::uint32_t>;

class SubspacePacking {
 public:
  SubspacePacking(std::size_t size, Work& work)
      : prime_(prime_of(size)),
        group_(elementary_group(size)),
        work_(work),
        covers_(size),
        weights_(size, 1),
        prices_(size),
        seen_(size) {}

  // Its basis is random, and of vectors that are free if there are any.
  void add(std::uint32_t size) {
    Vectors span = {0};
    Vectors vectors = work_.random.order(covers_.size());
    std::stable_partition(vectors.begin(), vectors.end(),
                          [&](std::uint32_t v) { return covers_[v] == 0; });
    for (std::size_t i = 0; span.size() < size; ++i) {
      if (std::count(span.begin(), span.end(), vectors[i]) == 0) {
        extend(span, vectors[i]);
      }
    }
    count(span, 1);
    spans_.push_back(std::move(span));
  }

  bool is_disjoint() const { return shared_ == 0; }

  void step() {
    Vectors& span = spans_[work_.random.below(spans_.size())];
    work_.spend(10 + span.size());
    if (std::none_of(span.begin() + 1, span.end(),
                     [&](std::uint32_t v) { return covers_[v] > 1; })) {
      return;
    }
    count(span, -1);
    span = cheapest_neighbour(span);
    count(span, 1);
    weigh();
  }

  // A run's level has a digit for its product with each vector of the basis.
  Column column(std::size_t index) const {
    const Vectors& span = spans_[index];
    Column cells(covers_.size());
    for (std::size_t place = 1; place < span.size(); place *= prime_) {
      for (std::uint32_t run = 0; run < cells.size(); ++run) {
        cells[run] += product(run, span[place]) * place;
      }
    }
    return cells;
  }

 private:
  static constexpr std::size_t kWeighingsPerDecay = 64;

  // Differences span what sums do.
  std::uint32_t minus(std::uint32_t a, std::uint32_t b) const {
    return prime_ == 2 ? a ^ b
                       : static_cast<std::uint32_t>(group_.subtract(a, b));
  }

  std::uint32_t product(std::uint32_t a, std::uint32_t b) const {
    std::uint32_t total = 0;
    for (; a > 0; a /= prime_, b /= prime_) total += a % prime_ * (b % prime_);
    return total % prime_;
  }

  // The basis of a span is at the powers of the prime.
  void extend(Vectors& span, std::uint32_t next) const {
    for (std::size_t i = 0, end = span.size() * (prime_ - 1); i < end; ++i) {
      span.push_back(minus(span[i], next));
    }
  }

  void count(const Vectors& span, int sign) {
    for (std::size_t i = 1; i < span.size(); ++i) {
      const std::uint32_t v = span[i];
      shared_ -= std::max(covers_[v] - 1, 0);
      covers_[v] += sign;
      shared_ += std::max(covers_[v] - 1, 0);
      prices_[v] = covers_[v] * weights_[v];
    }
  }

  void weigh() {
    const bool decays = work_.random.one_in(kWeighingsPerDecay);
    for (std::size_t v = 1; v < covers_.size(); ++v) {
      weights_[v] += (covers_[v] > 1) - (decays && weights_[v] > 1);
      prices_[v] = covers_[v] * weights_[v];
    }
    work_.spend(covers_.size());
  }

  Vectors cheapest_neighbour(const Vectors& span) {
    Vectors best;
    std::int64_t least = std::numeric_limits<std::int64_t>::max();
    for (std::size_t tries = span.size() / 2; tries > 0; --tries) {
      Vectors plane = {0};
      while (plane.size() * prime_ < span.size()) {
        const std::uint32_t next = work_.random.pick(span);
        if (std::count(plane.begin(), plane.end(), next) == 0) {
          extend(plane, next);
        }
      }
      std::int64_t kept = 0;
      for (const std::uint32_t v : plane) kept += prices_[v];
      ++stamp_;
      for (const std::uint32_t v : span) seen_[v] = stamp_;
      std::uint32_t chosen = 0;
      const auto size = static_cast<std::uint32_t>(covers_.size());
      const std::uint32_t first = work_.random.below(size);
      for (std::uint32_t i = first; i < first + size; ++i) {
        const std::uint32_t next = i < size ? i : i - size;
        if (seen_[next] == stamp_) continue;
        std::int64_t price = 0;
        for (const std::uint32_t v : plane) {
          const std::uint32_t member = minus(v, next);
          seen_[member] = stamp_;
          price += prices_[member];
        }
        price = kept + price * (prime_ - 1);
        chosen = price < least ? next : chosen;
        least = std::min(least, price);
      }
      work_.spend(100 + covers_.size() * (prime_ == 2 ? 3 : 40));
      if (chosen == 0) continue;
      best = std::move(plane);
      extend(best, chosen);
    }
    return best;
  }

  std::uint32_t prime_;
  Group group_;
  Work& work_;
  std::vector<Vectors> spans_;
  // For each vector: how many spans have it, and the cost of one more.
  std::vector<int> covers_;
  std::vector<int> weights_;
  std::vector<int> prices_;
  int shared_ = 0;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
};

}  // namespace

Columns subspace_columns(const Levels& levels, std::size_t runs, Work& work) {
  SubspacePacking packing(runs, work);
  // Points fit into any gap, so they come last.
  std::vector<std::size_t> indices(levels.size());
  std::size_t added = 0;
  for (const bool are_points : {false, true}) {
    for (std::size_t j = 0; j < levels.size(); ++j) {
      if ((prime_of(levels[j]) == levels[j]) != are_points) continue;
      packing.add(levels[j]);
      indices[j] = added++;
    }
    while (!are_points && !packing.is_disjoint() && !work.is_spent()) {
      packing.step();
    }
  }
  Columns columns;
  for (const std::size_t index : indices) {
    columns.push_back(packing.column(index));
    work.spend(100 * runs);
  }
  return columns;
}

}  // namespace aberration
