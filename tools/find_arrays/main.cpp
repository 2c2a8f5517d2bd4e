// Searches for one orthogonal array, and prints the nearest that it finds in
// the form of src/core/constructions/stored_arrays.inc. From the root of the
// sources:
//
//   g++ -std=c++17 -O3 -march=native -Isrc tools/find_arrays/main.cpp -o find
//   ./find SECONDS SEED RUNS LEVELS...        as in ./find 60 1 36 3^7 6^3
//
// Words such as Z3 or Z2^3 among the levels ask for a difference scheme over
// the product of those cycles, or its quotients. Its rows make one more column:
// ./find 60 1 45 3^9 Z3 gives 3^9 15.
//
// It draws groups that permute the runs, the columns and their levels, and adds
// one orbit of columns after another. Groups that come far get more work.

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "two_level_cliques.h"

namespace find_arrays {
namespace {

// The number of columns for each number of levels, descending.
using Counts = std::map<int, int, std::greater<>>;

Counts missing_from(const SymmetricArray& array, Counts wanted) {
  for (const ColumnOrbit& column : array.columns()) {
    wanted[column.shape->levels] -= column.shape->images;
  }
  return wanted;
}

// Columns with more levels are harder to add later.
int shortfall(const SymmetricArray& array, const Counts& wanted) {
  int sum = 0;
  for (const auto& [levels, count] : missing_from(array, wanted)) {
    sum += std::max(count, 0) * levels * (levels - 1) / 2;
  }
  return sum;
}

class Packing {
 public:
  Packing(int runs, const Counts& wanted, const GroupKind& kind, Random& random)
      : symmetry_(runs, kind, random),
        wanted_(wanted),
        random_(random),
        array_(symmetry_),
        best_(symmetry_) {}

  int least_shortfall() const { return shortfall(best_, wanted_); }
  std::int64_t spent() const { return spent_; }

  void work(std::int64_t moves) {
    for (const std::int64_t end = spent_ + moves;
         spent_ < end && least_shortfall() > 0;) {
      if (lacks_only_twos()) {
        complete_by_cliques();
      } else if (grow()) {
        if (shortfall(array_, wanted_) <= least_shortfall()) best_ = array_;
      } else if (random_.one_in(40)) {
        array_ = random_.one_in(2) ? best_ : SymmetricArray(symmetry_);
      } else if (!array_.columns().empty() && random_.one_in(3)) {
        array_.remove(random_.below(array_.columns().size()));
      }
    }
  }

  // The generators, if any column has images, then a column of each orbit.
  void print() const {
    std::printf("{%d, \"", symmetry_.runs);
    const std::vector<ColumnOrbit>& columns = best_.columns();
    if (std::any_of(columns.begin(), columns.end(),
                    [](const auto& own) { return own.shape->images > 1; })) {
      for (const int g : symmetry_.group.generators) {
        print_numbers(symmetry_.on_runs.images[g], 2);
      }
    }
    std::printf("\", \"");
    for (const ColumnOrbit& column : columns) {
      print_numbers({column.cells.begin(), column.cells.end()},
                    column.shape->levels > 16 ? 2 : 1);
    }
    // The core's orbits make one more column, unless one refines them.
    const int rows = symmetry_.runs / symmetry_.group.core.count();
    const bool has_rows =
        rows < symmetry_.runs && wanted_.begin()->first <= rows;
    if (has_rows) {
      print_numbers(orbits_under(symmetry_, symmetry_.group.core),
                    rows > 16 ? 2 : 1);
    }
    std::printf("\"},  // %d:", symmetry_.runs);
    if (has_rows) std::printf(" %d^1", rows);
    for (const auto& [levels, count] : missing_from(best_, wanted_)) {
      if (wanted_.at(levels) > count) {
        std::printf(" %d^%d", levels, wanted_.at(levels) - count);
      }
    }
    std::printf("\n");
    std::fprintf(stderr, "order %d, %zu orbits of runs, %zu of columns\n",
                 symmetry_.group.order(), symmetry_.on_runs.orbit_sizes.size(),
                 columns.size());
  }

 private:
  static void print_numbers(const Numbers& numbers, int digits) {
    for (const int number : numbers) std::printf("%0*x", digits, number);
    std::printf(" ");
  }

  bool lacks_only_twos() const {
    const Counts missing = missing_from(array_, wanted_);
    return symmetry_.runs <= 64 && wanted_.size() > 1 && wanted_.count(2) > 0 &&
           std::all_of(missing.begin(), missing.end(), [](const auto& kind) {
             return kind.first == 2 || kind.second <= 0;
           });
  }

  // Then drops some two-level columns, and often all with one of the others.
  void complete_by_cliques() {
    if (!cliques_) cliques_.emplace(symmetry_, random_);
    spent_ += 100 + cliques_->complete(array_);
    if (shortfall(array_, wanted_) <= least_shortfall()) best_ = array_;
    const int twos = wanted_.at(2) - missing_from(array_, wanted_).at(2);
    const bool restarts = 2 * twos <= wanted_.at(2) || random_.one_in(8);
    for (std::size_t j = array_.columns().size(); j-- > 0;) {
      const bool is_two = array_.columns()[j].shape->levels == 2;
      if (is_two ? restarts || !random_.one_in(3)
                 : restarts && random_.one_in(2)) {
        array_.remove(j);
      }
    }
  }

  // The kind with most levels is the likeliest, and is begun before the next.
  std::pair<int, int> next_kind() {
    std::vector<std::pair<int, int>> kinds;
    for (const auto& kind : missing_from(array_, wanted_)) {
      if (kind.second > 0) kinds.emplace_back(kind);
      if (kind.second == wanted_.at(kind.first)) break;
    }
    std::size_t index = 0;
    while (random_.one_in(6)) ++index;
    return kinds[index % kinds.size()];
  }

  // Fits a few new orbits to the others. If none is orthogonal, all columns may
  // move to make room for the nearest.
  bool grow() {
    const auto [levels, count] = next_kind();
    const int rarity = 16 << random_.below(6);
    std::optional<ColumnOrbit> nearest;
    double least = 0;
    for (int draw = 1 + random_.below(8); draw > 0; --draw) {
      spent_ += 100;
      std::optional<ColumnOrbit> column = random_column(
          symmetry_, levels, count + (levels == 2 ? 2 : 0), random_);
      if (!column) continue;
      const std::size_t place = array_.columns().size();
      array_.add(*column);
      spent_ += array_.anneal(place, 10 << random_.below(4), rarity, random_);
      if (array_.is_orthogonal()) return true;
      const double cost = array_.cost() / column->degrees();
      column = array_.remove(place);
      if (!nearest || cost < least) nearest = column;
      if (nearest->shape == column->shape) least = cost;
    }
    if (!nearest || array_.columns().empty() || !random_.one_in(3)) {
      return false;
    }
    SymmetricArray trial = array_;
    trial.add(*nearest);
    int sweeps = 20;
    while (sweeps * 1000 < spent_ && !random_.one_in(3)) sweeps *= 2;
    spent_ += trial.anneal(0, sweeps, rarity, random_);
    if (trial.is_orthogonal()) array_ = trial;
    return trial.is_orthogonal();
  }

  Symmetry symmetry_;
  const Counts& wanted_;
  Random& random_;
  SymmetricArray array_;
  SymmetricArray best_;
  std::optional<TwoLevelCliques> cliques_;
  std::int64_t spent_ = 0;
};

// Mostly the primes of the runs and the levels.
Numbers cycle_lengths(int runs, const Counts& wanted) {
  Numbers lengths = {2, 2, 3, 3, 4, 5, 7, 9, 11, 13};
  for (const int prime : {2, 3, 5, 7, 11, 13, 17, 19}) {
    if (runs % prime == 0) lengths.insert(lengths.end(), 2, prime);
    for (const auto& [levels, count] : wanted) {
      if (levels % prime == 0) lengths.insert(lengths.end(), 2, prime);
    }
  }
  return lengths;
}

// A group stays while it is among the best few, less a handicap for its work.
void search(double seconds, int runs, const Counts& wanted, const Numbers& core,
            Random& random) {
  constexpr std::size_t kKept = 24;
  constexpr std::int64_t kMovesPerTurn = 15000;
  const auto end =
      std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  const GroupKind kind = {core, cycle_lengths(runs, wanted)};
  std::vector<std::shared_ptr<Packing>> kept;
  std::shared_ptr<Packing> best;
  const auto rank = [](const std::shared_ptr<Packing>& own) {
    return (own->least_shortfall() + 2) * std::pow(own->spent(), 0.15);
  };
  do {
    std::shared_ptr<Packing> next;
    if (kept.size() < kKept || !random.one_in(8)) {
      next = kept.emplace_back(
          std::make_shared<Packing>(runs, wanted, kind, random));
      next->work(kMovesPerTurn);
    } else {
      next = kept[std::min(random.below(kKept), random.below(kKept))];
      next->work(10 * kMovesPerTurn);
    }
    if (!best || next->least_shortfall() < best->least_shortfall()) best = next;
    std::sort(kept.begin(), kept.end(),
              [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    kept.resize(std::min(kept.size(), kKept));
  } while (best->least_shortfall() > 0 &&
           std::chrono::steady_clock::now() < end);
  best->print();
}

}  // namespace
}  // namespace find_arrays

int main(int count, char** arguments) {
  find_arrays::Counts wanted;
  find_arrays::Numbers core;
  const int runs = count > 4 ? std::atoi(arguments[3]) : 0;
  bool is_valid = runs > 3 && runs < 256;
  for (int i = 4; i < count && is_valid; ++i) {
    int levels = 0;
    int columns = 1;
    const bool is_cycle = arguments[i][0] == 'Z';
    std::sscanf(arguments[i] + (is_cycle ? 1 : 0), "%d^%d", &levels, &columns);
    is_valid = levels > 1 && runs % levels == 0 && columns > 0;
    if (is_valid && is_cycle) core.insert(core.end(), columns, levels);
    if (!is_cycle) wanted[levels] += columns;
  }
  if (!is_valid || runs % find_arrays::product_of(core) != 0) {
    std::fprintf(stderr, "Usage: find SECONDS SEED RUNS LEVELS...\n");
    return 1;
  }
  aberration::Random random(std::atoi(arguments[2]));
  find_arrays::search(std::atof(arguments[1]), runs, wanted, core, random);
}
