// Orbits of columns, and the annealing that makes them orthogonal. The cost is
// 2 n^2 A_2: the squared inner products of all pairs of runs, less their least
// sum.

#pragma once

#include <cmath>

#include "column_orbit.h"

namespace find_arrays {

class SymmetricArray {
 public:
  // The symmetry must outlast this.
  explicit SymmetricArray(const Symmetry& symmetry)
      : symmetry_(&symmetry),
        sums_(symmetry.pair_orbit_sizes),
        partners_(symmetry.runs) {
    for (const int size : sums_) shares_.push_back(1.0 / size);
  }

  const std::vector<ColumnOrbit>& columns() const { return columns_; }
  double cost() const { return cost_; }
  bool is_orthogonal() const { return cost_ < 0.5; }

  void add(ColumnOrbit column) {
    count(column, 1);
    columns_.push_back(std::move(column));
  }

  ColumnOrbit remove(std::size_t index) {
    ColumnOrbit column = std::move(columns_[index]);
    columns_.erase(columns_.begin() + static_cast<std::ptrdiff_t>(index));
    count(column, -1);
    return column;
  }

  // Moves the columns from `first` on until they are orthogonal, or each orbit
  // of runs has had `sweeps` tries. About one rise in `rarity` is accepted.
  // Returns the moves that it tried.
  std::int64_t anneal(std::size_t first, int sweeps, int rarity,
                      Random& random) {
    std::vector<std::pair<int, int>> places;
    for (std::size_t j = first; j < columns_.size(); ++j) {
      for (std::size_t i = 0; i < columns_[j].shape->orbits.size(); ++i) {
        places.emplace_back(j, i);
      }
    }
    double temperature = cost_ / static_cast<double>(4 * places.size());
    const double warming = 1 + 0.1 / rarity;
    std::int64_t moves = 0;
    for (const std::int64_t end = sweeps * places.size();
         moves < end && !is_orthogonal(); ++moves) {
      const auto [j, i] = random.pick(places);
      const double before = cost_;
      if (!try_move(columns_[j], i, -temperature * std::log(random.share()),
                    random)) {
        temperature *= warming;
      } else if (cost_ > before + 0.5) {
        temperature /= 1.1;
      }
    }
    return moves;
  }

 private:
  void count(const ColumnOrbit& column, int sign) {
    const int runs = symmetry_->runs;
    const int levels = column.shape->levels;
    for (const RunOrbit& orbit : column.shape->orbits) {
      const int run = orbit.runs[0];
      const int weight = sign * column.shape->images * orbit.runs.size();
      for (int j = 0; j < runs; ++j) {
        sums_[symmetry_->pair_orbit[run * runs + j]] +=
            weight * (column.cells[j] == column.cells[run] ? levels - 1 : -1);
      }
    }
    parameters_ += sign * column.degrees();
    cost_ = -1.0 * runs * runs * parameters_;
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      cost_ += shares_[i] * sums_[i] * sums_[i];
    }
  }

  // Counts the orbit's agreements in or out.
  void count_agreements(const ColumnOrbit& column, const RunOrbit& orbit,
                        int sign) {
    const int runs = symmetry_->runs;
    const int run = orbit.runs[0];
    const std::uint8_t* cells = column.cells.data();
    const int* pairs = &symmetry_->pair_orbit[run * runs];
    const int step =
        sign * column.shape->levels * column.shape->images * orbit.runs.size();
    int* end = partners_.data();
    for (int j = 0; j < runs; ++j) {
      *end = pairs[j];
      end += cells[j] == cells[run] ? 1 : 0;
    }
    double change = 0;
    const auto raise = [&](int pair, int rise) {
      change += shares_[pair] * (rise * (2.0 * sums_[pair] + rise));
      sums_[pair] += rise;
    };
    for (const int* pair = partners_.data(); pair < end; ++pair) {
      raise(*pair, 2 * step);
    }
    // A pair within the orbit was met from both its ends.
    for (const int j : orbit.runs) {
      if (cells[j] == cells[run]) raise(pairs[j], -step);
    }
    cost_ += change;
  }

  void set(ColumnOrbit& column, const RunOrbit& orbit, int level) {
    count_agreements(column, orbit, -1);
    column.write(orbit, level);
    count_agreements(column, orbit, 1);
  }

  // An orbit of runs takes another level in its orbit of levels, or two of one
  // size trade theirs. False if that cost more than `allowance`.
  bool try_move(ColumnOrbit& column, int index, double allowance,
                Random& random) {
    const ColumnShape& shape = *column.shape;
    const RunOrbit& a = shape.orbits[index];
    const RunOrbit& b = random.pick(shape.orbits);
    const int from_a = column.cells[a.runs[0]];
    const int from_b = column.cells[b.runs[0]];
    const int own = shape.on_levels.orbit_of[from_a];
    const int other = shape.on_levels.orbit_of[from_b];
    const bool trades = own != other && a.runs.size() == b.runs.size() &&
                        !a.allowed[other].empty() && !b.allowed[own].empty();
    const int to_a = random.pick(a.allowed[trades ? other : own]);
    if (to_a == from_a) return true;
    const double before = cost_;
    saved_sums_ = sums_;
    set(column, a, to_a);
    if (trades) set(column, b, random.pick(b.allowed[own]));
    if (cost_ <= before + allowance + 0.25) return true;
    column.write(a, from_a);
    if (trades) column.write(b, from_b);
    sums_.swap(saved_sums_);
    cost_ = before;
    return false;
  }

  const Symmetry* symmetry_;
  std::vector<ColumnOrbit> columns_;
  // For each orbit of pairs: their inner products' sum, and one over its size.
  Numbers sums_;
  std::vector<double> shares_;
  int parameters_ = 1;
  double cost_ = 0;
  Numbers saved_sums_;
  Numbers partners_;
};

}  // namespace find_arrays
