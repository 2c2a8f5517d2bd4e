// The sets of a parent's runs that could be one level of a new factor: those
// with an equal share of each cell of any strength - 1 factors.
//
// Within one level of the first factor, that is the same problem for the other
// factors with a strength less. The solutions for its levels are then joined in
// the middle, on a hash that is linear in the runs and stands for all
// conditions without that factor. The hash may let a wrong set through, so all
// are checked.

#pragma once

#include <utility>
#include <vector>

#include "core/enumerate/parent.h"

namespace aberration {

template <typename Set>
class LevelSets {
 public:
  LevelSets(const Parent<Set>& parent, std::uint32_t levels,
            std::size_t strength, const Meter& meter)
      : parent_(parent),
        levels_(levels),
        strength_(strength),
        meter_(meter),
        hashes_(parent.runs()) {}

  std::vector<Set> find() {
    std::vector<Set> sets = within(0, parent_.points().size(), 0);
    if (sets.empty()) return sets;
    const Margins<Set> margins = parent_.margins(strength_ - 1, meter_);
    const auto is_wrong = [&](const Set& set) {
      bool has_wrong_share = false;
      for (const auto& margin : margins.margins) {
        // The last cell has what the others leave.
        for (std::size_t i = 0; i + 1 < margin.cell_count; ++i) {
          const Set& cell = margins.cells[margin.first_cell + i];
          has_wrong_share |= (set & cell).count() * levels_ != margin.cell_size;
        }
      }
      meter_.tick(margins.cells.size());
      return has_wrong_share;
    };
    sets.erase(std::remove_if(sets.begin(), sets.end(), is_wrong), sets.end());
    return sets;
  }

 private:
  struct Hashed {
    std::uint64_t hash;
    Set set;
  };

  // The points from `first` to `last` agree in the factors before `factor`.
  std::vector<Set> within(std::size_t first, std::size_t last,
                          std::size_t factor) {
    if (factor + 1 == strength_) return shares(first, last);
    const std::uint32_t count = parent_.points().levels[factor];
    std::vector<std::vector<Set>> parts;
    for (std::size_t begin = first, end = first; begin < last; begin = end) {
      while (end < last &&
             parent_.points().point(end)[factor] == parts.size()) {
        ++end;
      }
      parts.push_back(within(begin, end, factor + 1));
      if (parts.back().empty()) return {};
    }
    const std::uint64_t total = hash_runs(first, last, factor);
    return join(products(parts, 0, count / 2),
                products(parts, count / 2, count), total);
  }

  // All ways to take one level's share of these points' runs.
  std::vector<Set> shares(std::size_t first, std::size_t last) const {
    const std::size_t end = parent_.start(last);
    const std::size_t runs = end - parent_.start(first);
    if (runs % levels_ != 0) return {};
    const std::size_t share = runs / levels_;
    // By size, the sets of the points so far that can still reach the share.
    std::vector<std::vector<Set>> by_size(share + 1);
    by_size[0].emplace_back();
    for (std::size_t p = first; p < last; ++p) {
      const std::size_t later = end - parent_.start(p + 1);
      const std::size_t least =
          std::max<std::size_t>(share - std::min(share, later), 1);
      for (std::size_t size = share; size >= least; --size) {
        std::vector<Set>& sets = by_size[size];
        Set taken;
        for (std::size_t count = 1;
             count <= std::min<std::size_t>(size, parent_.points().weights[p]);
             ++count) {
          taken.add(parent_.start(p) + count - 1);
          const std::vector<Set>& smaller = by_size[size - count];
          check_list_size(static_cast<double>(sets.size() + smaller.size()),
                          4 * sizeof(Set), meter_);
          for (const Set& set : smaller) sets.push_back(set | taken);
        }
      }
    }
    return std::move(by_size[share]);
  }

  // A run's hash is a sum over its cells in the margins after `factor`, which
  // makes it a symmetric polynomial in random numbers for its levels. Returns
  // the sum of the hashes.
  std::uint64_t hash_runs(std::size_t first, std::size_t last,
                          std::size_t factor) {
    const std::size_t degree = strength_ - 1 - factor;
    std::vector<std::uint64_t> sums(degree + 1);
    std::uint64_t total = 0;
    for (std::size_t p = first; p < last; ++p) {
      std::fill(sums.begin(), sums.end(), 0);
      sums[0] = 1;
      for (std::size_t j = factor + 1; j < parent_.factors(); ++j) {
        const std::uint64_t level =
            scramble(256 * j + parent_.points().point(p)[j]);
        for (std::size_t d = degree; d > 0; --d) sums[d] += sums[d - 1] * level;
      }
      for (std::size_t run = parent_.start(p); run < parent_.start(p + 1);
           ++run) {
        hashes_[run] = sums[degree] * levels_;
        total += sums[degree];
      }
    }
    return total;
  }

  // All unions of one set from each of these parts.
  std::vector<Hashed> products(const std::vector<std::vector<Set>>& parts,
                               std::size_t first, std::size_t last) const {
    double count = 1;
    for (std::size_t i = first; i < last; ++i) count *= parts[i].size();
    check_list_size(count, sizeof(Hashed), meter_);
    std::vector<Hashed> unions;
    unions.reserve(static_cast<std::size_t>(count));
    unions.push_back({0, Set()});
    for (std::size_t i = first; i < last; ++i) {
      const std::size_t known = unions.size();
      unions.resize(known * parts[i].size());
      // Backwards, so that the known unions are overwritten last.
      for (std::size_t k = parts[i].size(); k-- > 0;) {
        const Set set = parts[i][k];
        std::uint64_t hash = 0;
        set.for_each([&](std::size_t run) { hash += hashes_[run]; });
        for (std::size_t u = 0; u < known; ++u) {
          unions[k * known + u] = {unions[u].hash + hash, unions[u].set | set};
        }
      }
    }
    return unions;
  }

  std::vector<Set> join(const std::vector<Hashed>& left,
                        const std::vector<Hashed>& right,
                        std::uint64_t total) const {
    // Chains of positions from 1. The low bits of a hash are its weakest.
    std::vector<std::uint32_t> heads(power_of_two_from(4 * left.size()));
    std::vector<std::uint32_t> links(left.size() + 1);
    const std::size_t shift = 64 - lowest_bit(heads.size());
    for (std::uint32_t i = 0; i < left.size(); ++i) {
      links[i + 1] = std::exchange(heads[left[i].hash >> shift], i + 1);
    }
    std::vector<Set> sets;
    for (const Hashed& part : right) {
      const std::uint64_t wanted = total - part.hash;
      for (std::uint32_t i = heads[wanted >> shift]; i != 0; i = links[i]) {
        if (left[i - 1].hash != wanted) continue;
        if (sets.size() == sets.capacity()) {
          check_list_size(2.0 * sets.size(), 2 * sizeof(Set), meter_);
          sets.reserve(2 * sets.size());
        }
        sets.push_back(left[i - 1].set | part.set);
      }
    }
    return sets;
  }

  const Parent<Set>& parent_;
  std::uint32_t levels_;
  std::size_t strength_;
  Meter meter_;
  // Each is multiplied by `levels_`, so that a right set has the plain total.
  std::vector<std::uint64_t> hashes_;
};

}  // namespace aberration
