// For up to 64 runs: lists the orbits of two-level columns that are orthogonal
// to an array, and looks for many among them that are so to each other.

#pragma once

#include <array>
#include <set>

#include "symmetric_array.h"

namespace find_arrays {

class TwoLevelCliques {
 public:
  // The symmetry must outlast this.
  TwoLevelCliques(const Symmetry& symmetry, Random& random)
      : symmetry_(symmetry), random_(random) {
    std::set<std::vector<Numbers>> known;
    for (std::size_t draw = 4 * symmetry.group.subgroups.size(); draw > 0;
         --draw) {
      const auto column = random_column(symmetry, 2, symmetry.runs, random);
      if (column && known.insert(column->shape->on_levels.images).second) {
        shapes_.push_back(*column);
      }
    }
  }

  // Adds the columns, and returns the work that it took, in moves.
  std::int64_t complete(SymmetricArray& array) {
    steps_ = 0;
    // Too long a list gets shorter with each column that is chosen blindly.
    while (!list_orbits(array) && !listed_.empty()) {
      array.add(column_of(random_.pick(listed_)));
    }
    random_.shuffle(listed_);
    std::vector<const Orbit*> open;
    for (const Orbit& orbit : listed_) open.push_back(&orbit);
    best_.clear();
    most_ = 0;
    end_ = steps_ + kMaxSteps;
    extend_clique(open, 0);
    for (const Orbit* orbit : best_) array.add(column_of(*orbit));
    return steps_ / 16;
  }

 private:
  static constexpr std::int64_t kMaxSteps = 2000000;
  static constexpr std::size_t kMaxListed = 30000;

  // Two bytes for each level of the array: its runs with 0 and with 1, from a
  // start at which too many set the high bit.
  using Counts = std::array<std::uint64_t, 20>;

  struct Orbit {
    const ColumnOrbit* shape;
    std::vector<std::uint64_t> images;
  };

  struct Option {
    std::uint64_t ones;
    Counts counts;
  };

  std::uint64_t runs_at(const ColumnOrbit& column, int g, int level) const {
    std::uint64_t runs = 0;
    for (int run = 0; run < symmetry_.runs; ++run) {
      runs |= std::uint64_t{column.cells[run] == level}
              << symmetry_.on_runs.images[g][run];
    }
    return runs;
  }

  ColumnOrbit column_of(const Orbit& orbit) const {
    ColumnOrbit column = *orbit.shape;
    for (int run = 0; run < symmetry_.runs; ++run) {
      column.cells[run] = orbit.images[0] >> run & 1;
    }
    return column;
  }

  bool are_orthogonal(std::uint64_t a, std::uint64_t b) const {
    return 2 * __builtin_popcountll(a ^ b) == symmetry_.runs;
  }

  // False if there are too many.
  bool list_orbits(const SymmetricArray& array) {
    std::set<std::uint64_t> levels = {~std::uint64_t{0} >>
                                      (64 - symmetry_.runs)};
    for (const ColumnOrbit& column : array.columns()) {
      for (int i = 0; i < symmetry_.group.order() * column.shape->levels; ++i) {
        levels.insert(runs_at(column, i / column.shape->levels,
                              i % column.shape->levels));
      }
    }
    listed_.clear();
    if (levels.size() > 4 * Counts().size()) return true;
    bool is_whole = true;
    for (const ColumnOrbit& shape : shapes_) {
      shape_ = &shape;
      const Counts start = prepare(levels, array.columns()[0]);
      end_ = steps_ + kMaxSteps;
      descend(0, 0, start);
      is_whole = is_whole && steps_ < end_ && listed_.size() < kMaxListed;
    }
    return is_whole;
  }

  // Runs at one level of the `first` column come together, which prunes early.
  Counts prepare(const std::set<std::uint64_t>& levels,
                 const ColumnOrbit& first) {
    const auto counts_of = [&](const auto& count) {
      Counts counts{};
      std::size_t byte = 0;
      for (const std::uint64_t level : levels) {
        for (const int bit : {0, 1}) {
          counts[byte / 8] |= std::uint64_t(count(level, bit)) << byte % 8 * 8;
          ++byte;
        }
      }
      return counts;
    };
    std::vector<RunOrbit> orbits = shape_->shape->orbits;
    random_.shuffle(orbits);
    std::stable_sort(orbits.begin(), orbits.end(), [&](auto& a, auto& b) {
      return first.cells[a.runs[0]] < first.cells[b.runs[0]];
    });
    options_.clear();
    ColumnOrbit column = *shape_;
    for (const RunOrbit& orbit : orbits) {
      std::vector<Option>& options = options_.emplace_back();
      for (const Numbers& allowed : orbit.allowed) {
        for (const int own : allowed) {
          std::fill(column.cells.begin(), column.cells.end(), 2);
          column.write(orbit, own);
          const std::array runs = {runs_at(column, 0, 0),
                                   runs_at(column, 0, 1)};
          options.push_back({runs[1], counts_of([&](auto level, int bit) {
                               return __builtin_popcountll(level & runs[bit]);
                             })});
        }
      }
      random_.shuffle(options);
      steps_ += 100;
    }
    // A column and its opposite are one.
    options_[0].resize(1);
    return counts_of([](auto level, int /*bit*/) {
      return 127 - __builtin_popcountll(level) / 2;
    });
  }

  void descend(std::size_t depth, std::uint64_t ones, const Counts& counts) {
    if (depth == options_.size()) return list_if_orthogonal(ones);
    for (const Option& option : options_[depth]) {
      if (++steps_ >= end_ || listed_.size() >= kMaxListed) return;
      Counts next;
      std::uint64_t all = 0;
      for (std::size_t i = 0; i < next.size(); ++i) {
        all |= next[i] = counts[i] + option.counts[i];
      }
      if ((all & 0x8080808080808080U) == 0) {
        descend(depth + 1, ones | option.ones, next);
      }
    }
  }

  void list_if_orthogonal(std::uint64_t ones) {
    const std::uint64_t all = ~std::uint64_t{0} >> (64 - symmetry_.runs);
    std::vector<std::uint64_t> images = {ones};
    for (std::size_t i = 0; i < images.size(); ++i) {
      for (const int g : symmetry_.group.generators) {
        std::uint64_t image = 0;
        aberration::for_each_bit(images[i], 0, [&](std::size_t run) {
          image |= std::uint64_t{1} << symmetry_.on_runs.images[g][run];
        });
        steps_ += 4;
        if (std::any_of(images.begin(), images.end(), [&](std::uint64_t own) {
              return own == image || (own ^ all) == image;
            })) {
          continue;
        }
        if (!are_orthogonal(image, ones)) return;
        images.push_back(image);
      }
    }
    if (static_cast<int>(images.size()) == shape_->shape->images) {
      listed_.push_back({shape_, std::move(images)});
    }
  }

  // Near the root it tries only a few, so that no one branch takes all work.
  void extend_clique(const std::vector<const Orbit*>& open, std::size_t size) {
    if (size > most_) {
      most_ = size;
      best_ = chosen_;
    }
    std::size_t left = 0;
    for (const Orbit* orbit : open) left += orbit->images.size();
    const std::size_t tries = size > 0 && open.size() > 300 ? 3 : open.size();
    for (std::size_t i = 0; i < tries && size + left > most_ && steps_ < end_;
         left -= open[i++]->images.size()) {
      const std::vector<std::uint64_t>& images = open[i]->images;
      std::vector<const Orbit*> next;
      for (std::size_t j = i + 1; j < open.size(); ++j) {
        if (std::all_of(images.begin(), images.end(), [&](std::uint64_t own) {
              return are_orthogonal(own, open[j]->images[0]);
            })) {
          next.push_back(open[j]);
        }
      }
      steps_ += 5 + (open.size() - i) / 2;
      chosen_.push_back(open[i]);
      extend_clique(next, size + images.size());
      chosen_.pop_back();
    }
  }

  const Symmetry& symmetry_;
  Random& random_;
  std::vector<ColumnOrbit> shapes_;
  const ColumnOrbit* shape_ = nullptr;
  // For each orbit of runs.
  std::vector<std::vector<Option>> options_;
  std::vector<Orbit> listed_;
  std::vector<const Orbit*> chosen_;
  std::vector<const Orbit*> best_;
  std::size_t most_ = 0;
  std::int64_t steps_ = 0;
  std::int64_t end_ = 0;
};

}  // namespace find_arrays
