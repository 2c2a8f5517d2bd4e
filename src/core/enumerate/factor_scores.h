// A quick number for each factor of a child that no relabelling changes: a hash
// of the tables of all strength + 1 factors that include it.

#pragma once

#include <vector>

#include "core/enumerate/partitions.h"

namespace aberration {

template <typename Set>
class FactorScores {
 public:
  FactorScores(const Parent<Set>& parent, const std::vector<Set>& sets,
               std::size_t strength, const Meter& meter)
      : sets_(sets),
        strength_(strength),
        meter_(meter),
        margins_(parent.margins(strength, meter)),
        tables_(margins_.margins.size()),
        of_parent_(parent.factors() + 1),
        known_(sets.size()) {
    for (std::size_t count = 0; count <= parent.runs(); ++count) {
      count_hashes_.push_back(scramble(count));
    }
    for (std::size_t j = strength; j < parent.factors(); ++j) {
      for (std::size_t m = 0; m < tables_.size(); ++m) {
        if (margins_.factors[(m + 1) * strength - 1] >= j) continue;
        const Set* levels = parent.level_runs(j);
        const std::uint32_t count = parent.points().levels[j];
        std::uint64_t table = count == 2 ? halves_hash(m, levels[0]) : 0;
        for (std::size_t i = 0; i < count && count > 2; ++i) {
          table += level_hash(m, levels[i]);
        }
        credit(m, j, table, of_parent_);
      }
      meter.tick(margins_.cells.size());
    }
  }

  // The new factor's comes last.
  const Colours& of_child(const SetList& partition) {
    scores_ = of_parent_;
    const std::size_t count = tables_.size();
    if (partition.size() == 2) {
      const Set& set = sets_[partition[0]];
      for (std::size_t m = 0; m < count; ++m) tables_[m] = halves_hash(m, set);
    } else {
      std::fill(tables_.begin(), tables_.end(), 0);
      for (const std::uint32_t index : partition) {
        const std::uint64_t* hashes = level_hashes(index);
        for (std::size_t m = 0; m < count; ++m) tables_[m] += hashes[m];
      }
    }
    for (std::size_t m = 0; m < count; ++m) {
      credit(m, scores_.size() - 1, tables_[m], scores_);
    }
    meter_.tick(8 * count);
    return scores_;
  }

 private:
  void credit(std::size_t margin, std::size_t factor, std::uint64_t table,
              Colours& scores) const {
    const std::uint64_t hash = scramble(table);
    scores[factor] += hash;
    const std::uint32_t* others = &margins_.factors[margin * strength_];
    for (std::size_t i = 0; i < strength_; ++i) scores[others[i]] += hash;
  }

  // A table's hash is the sum of those of its counts.
  std::uint64_t level_hash(std::size_t index, const Set& set) const {
    const auto& margin = margins_.margins[index];
    const Set* cells = &margins_.cells[margin.first_cell];
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < margin.cell_count; ++i) {
      sum += count_hashes_[(set & cells[i]).count()];
    }
    return sum;
  }

  // The same for a set and the runs outside it. If all factors have two levels,
  // the strength lets one count stand for all.
  std::uint64_t halves_hash(std::size_t index, const Set& set) const {
    const auto& margin = margins_.margins[index];
    const Set* cells = &margins_.cells[margin.first_cell];
    const auto of_cell = [&](const Set& cell) {
      const std::uint32_t count = (set & cell).count();
      return count_hashes_[count] + count_hashes_[margin.cell_size - count];
    };
    if (margin.cell_count == std::size_t{1} << strength_) {
      return margin.cell_count * of_cell(cells[0]);
    }
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < margin.cell_count; ++i)
      sum += of_cell(cells[i]);
    return sum;
  }

  // One per margin. A set is in many partitions, so they are kept.
  const std::uint64_t* level_hashes(std::uint32_t index) {
    const std::size_t count = tables_.size();
    if (known_[index] == 0) {
      if (kept_.size() > kMaxKept) {
        kept_.clear();
        std::fill(known_.begin(), known_.end(), 0);
      }
      known_[index] = static_cast<std::uint32_t>(kept_.size() + 1);
      for (std::size_t m = 0; m < count; ++m) {
        kept_.push_back(level_hash(m, sets_[index]));
      }
      meter_.tick(2 * margins_.cells.size());
    }
    return kept_.data() + (known_[index] - 1);
  }

  static constexpr std::size_t kMaxKept = 10000000;

  const std::vector<Set>& sets_;
  std::size_t strength_;
  Meter meter_;
  Margins<Set> margins_;
  Colours count_hashes_;
  Colours tables_;
  Colours of_parent_;
  Colours scores_;
  Colours kept_;
  // Where each set's hashes begin in `kept_`, from 1.
  std::vector<std::uint32_t> known_;
};

}  // namespace aberration
