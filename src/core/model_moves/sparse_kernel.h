// For D, where treatments far outnumber the columns of N: it keeps only the
// inverse A, and prices a swap by the entries of two rows.
//
// Where Information has absorbed a factor's entries, a treatment's row y is its
// own less the mean row of its entry. With g the difference of two cells, and
// r the runs of each entry, a swap then adds y g' + g y' - (1/r + 1/r') g g'.

#pragma once

#include <utility>

#include "core/model_moves/placement.h"

namespace aberration {

class SparseKernel {
 public:
  SparseKernel(const Information& information, Placement& placement, Work& work)
      : placement_(placement),
        treatments_(placement.treatments),
        cells_(placement.cells),
        work_(work),
        rows_(placement.rows),
        entries_(placement.levels.size()),
        own_(rows_.size()),
        seen_(rows_.size()),
        with_cell_(treatments_.size()),
        sum_(information.size()) {
    const Model& model = information.model();
    for (std::size_t i = 0; i < entries_.size() && model.entries() > 0; ++i)
      entries_[i] = model.points()->entries[point_of(placement.levels[i])];
    treatments_with_ = members_of(entries_);
    runs_with_ = members_of(entry_of_runs());
    // The first entry has no column.
    for (const std::uint32_t entry : entries_) {
      shares_.push_back(
          entry > 0 ? 1 / static_cast<double>(runs_with_[entry].size()) : 0);
    }
  }

  const Inverse& inverse() const { return inverse_; }
  void clear() { inverse_ = {}; }

  void start(Inverse inverse) {
    inverse_ = std::move(inverse);
    for (std::uint32_t entry = 0; entry < runs_with_.size(); ++entry)
      read_entry(entry);
    std::size_t of_treatments = 0;
    std::size_t of_cells = 0;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (i >= entries_.size()) own_[i] = form(i, i);
      (i < entries_.size() ? of_treatments : of_cells) += rows_[i].size();
    }
    image_cost_ = of_treatments + of_cells + 2 * rows_.size();
    pair_cost_ = 5 + image_cost_ / treatments_.size();
    images_.resize(inverse_.matrix.pitch());
  }

  using Aim = std::uint32_t;
  Aim aim(std::uint32_t run) {
    const Entries& row = rows_[treatments_[run]];
    inverse_.matrix.multiply(row, plain_.a);
    inverse_.matrix.multiply(rows_[cells_[run]], plain_.b);
    read_images();
    work_.spend(30 + (4 + row.size() + rows_[cells_[run]].size()) *
                         images_.size() / 3);
    return run;
  }

  std::uint64_t pair_cost() const { return pair_cost_; }

  double ratio(Aim run, std::uint32_t other) {
    const std::uint32_t own = treatments_[run];
    const std::uint32_t treatment = treatments_[other];
    const Twin of_treatment = image(treatment);
    const Twin of_cell = image(cells_[other]);
    return RankTwo{
        own_[own] + own_[treatment] - 2 * of_treatment[0] +
            share(own, treatment),
        of_cell[0] + of_treatment[1] - with_cell_[run] - with_cell_[other],
        2 * of_cell[1] - own_[cells_[run]] - own_[cells_[other]]}
        .ratio();
  }

  // False, and no change, if it is not safe.
  bool trade(std::uint32_t run, std::uint32_t other) {
    const std::uint32_t from = treatments_[run];
    const std::uint32_t to = treatments_[other];
    const Entries g = difference(cells_[run], cells_[other]);
    const Entries y = difference(to, from);
    inverse_.matrix.multiply(g, plain_.a);
    inverse_.matrix.multiply(y, plain_.b);
    plain_.forms = {dot(g, plain_.a.data()), dot(y, plain_.a.data()),
                    -share(from, to) - dot(y, plain_.b.data())};
    if (!inverse_.update(plain_, {})) return false;
    read_images();
    const RankTwo::Loss loss = plain_.forms.loss();
    for (std::uint32_t i = 0; i < rows_.size(); ++i)
      own_[i] -= dot(image(i), loss(image(i)));
    for (std::size_t i = 0; i < treatments_.size(); ++i) {
      with_cell_[i] -=
          dot(seen_[treatments_[i]].image, loss(seen_[cells_[i]].image));
    }
    std::swap(treatments_[run], treatments_[other]);
    if (entries_[from] != entries_[to]) {
      move_run(entries_[from], run, other);
      move_run(entries_[to], other, run);
    }
    for (const std::uint32_t i : {run, other})
      with_cell_[i] = form(treatments_[i], cells_[i]);
    return true;
  }

  std::uint64_t trade_cost() const {
    return 300 + images_.size() * (12 + images_.size()) / 4 + 2 * image_cost_ +
           2 * treatments_.size();
  }

 private:
  struct Seen {
    Twin image;
    std::uint64_t turn;
  };

  Groups entry_of_runs() const {
    Groups entries;
    for (const std::uint32_t own : treatments_)
      entries.push_back(entries_[own]);
    return entries;
  }

  double share(std::uint32_t a, std::uint32_t b) const {
    return entries_[a] == entries_[b] ? 0 : shares_[a] + shares_[b];
  }

  void read_images() {
    for (std::size_t j = 0; j < images_.size(); ++j) images_[j] = plain_[j];
    ++turn_;
  }

  Twin image(std::uint32_t row) {
    Seen& seen = seen_[row];
    if (seen.turn != turn_) {
      const Entry* first = rows_[row].data();
      seen = {image_of(first, first + rows_[row].size(), images_.data()),
              turn_};
    }
    return seen.image;
  }

  double form(std::size_t x, std::size_t y) const {
    return inverse_.matrix.form(rows_[x], rows_[y]);
  }

  Entries difference(std::uint32_t x, std::uint32_t y) {
    sum_.add(rows_[x], 1);
    sum_.add(rows_[y], -1);
    return sum_.take();
  }

  void move_run(std::uint32_t entry, std::uint32_t from, std::uint32_t to) {
    RunList& runs = runs_with_[entry];
    *std::find(runs.begin(), runs.end(), from) = to;
    if (entry > 0) read_entry(entry);
  }

  void read_entry(std::uint32_t entry) {
    const RunList& runs = runs_with_[entry];
    const double share = shares_[treatments_with_[entry][0]];
    for (std::size_t i = 0; i < runs.size() && entry > 0; ++i) {
      sum_.add(placement_.rows[treatments_[runs[i]]], share);
      sum_.add(placement_.rows[cells_[runs[i]]], share);
    }
    const Entries mean = sum_.take();
    std::uint64_t cost = 100;
    for (const std::uint32_t treatment : treatments_with_[entry]) {
      sum_.add(placement_.rows[treatment], 1);
      sum_.add(mean, -1);
      rows_[treatment] = sum_.take();
      own_[treatment] = form(treatment, treatment);
      cost += rows_[treatment].size() * (20 + rows_[treatment].size());
    }
    for (const std::uint32_t run : runs) {
      with_cell_[run] = form(treatments_[run], cells_[run]);
      cost += 2 * rows_[treatments_[run]].size() * rows_[cells_[run]].size();
    }
    work_.spend(cost);
  }

  const Placement& placement_;
  Groups& treatments_;
  const Groups& cells_;
  Work& work_;
  // As in the placement, but less the entries' means.
  std::vector<Entries> rows_;
  // For each treatment, its entry and 1/r; and what each entry has.
  Groups entries_;
  Vector shares_;
  std::vector<RunList> treatments_with_;
  std::vector<RunList> runs_with_;

  Inverse inverse_;
  // x'Ax for each row, its products with the last two images, and y'Az by run.
  Vector own_;
  std::vector<Seen> seen_;
  Vector with_cell_;
  Images plain_;
  std::vector<Twin> images_;
  std::uint64_t turn_ = 0;
  RowSum sum_;
  std::uint64_t image_cost_ = 0;
  std::uint64_t pair_cost_ = 0;
};

}  // namespace aberration
