// Holds x'Ay for all treatments and all cells of the layout, so a swap is
// priced by a few lookups whatever the model.

#pragma once

#include <utility>

#include "core/model_moves/placement.h"

namespace aberration {

class TableKernel {
 public:
  TableKernel(const Information& /*information*/, Placement& placement,
              Work& work)
      : treatments_(placement.treatments),
        cells_(placement.cells),
        rows_(placement.rows),
        work_(work),
        diagonal_(rows_.size()),
        with_cell_(treatments_.size()) {}

  const Inverse& inverse() const { return table_; }
  void clear() { table_ = {}; }

  void start(Inverse inverse) {
    table_ = std::move(inverse);
    table_.matrix = table_of(table_.matrix, plain_);
    if (table_.is_weighted())
      table_.weighted = table_of(table_.weighted, weighted_);
    read_cells();
  }

  // The run whose swaps are priced next.
  struct Aim {
    std::uint32_t run;
    const double* of_treatment;
    const double* of_cell;
  };
  Aim aim(std::uint32_t run) const {
    return {run, table_.matrix[treatments_[run]], table_.matrix[cells_[run]]};
  }

  std::uint64_t pair_cost() const { return table_.is_weighted() ? 7 : 2; }

  // What the swap multiplies the criterion by.
  double ratio(const Aim& aim, std::uint32_t other) const {
    const std::uint32_t treatment = treatments_[other];
    const std::uint32_t cell = cells_[other];
    const RankTwo change = {
        diagonal_[treatments_[aim.run]] + diagonal_[treatment] -
            2 * aim.of_treatment[treatment],
        aim.of_treatment[cell] + aim.of_cell[treatment] - with_cell_[aim.run] -
            with_cell_[other],
        2 * aim.of_cell[cell] - diagonal_[cells_[aim.run]] - diagonal_[cell]};
    return table_.is_weighted()
               ? table_.gain(change, forms_in(table_.weighted, aim.run, other))
               : change.ratio();
  }

  // False, and no change, if it is not safe.
  bool trade(std::uint32_t run, std::uint32_t other) {
    const std::size_t size = rows_.size();
    const auto read = [&](const Symmetric& table, Images& own) {
      own.forms = forms_in(table, run, other);
      for (std::size_t j = 0; j < size; ++j) {
        own.a[j] = table[treatments_[other]][j] - table[treatments_[run]][j];
        own.b[j] = table[cells_[run]][j] - table[cells_[other]][j];
      }
    };
    read(table_.matrix, plain_);
    if (table_.is_weighted()) read(table_.weighted, weighted_);
    if (!table_.update(plain_, weighted_)) return false;
    std::swap(treatments_[run], treatments_[other]);
    read_cells();
    return true;
  }

  std::uint64_t trade_cost() const {
    const std::size_t size = rows_.size();
    return 50 + treatments_.size() +
           (table_.is_weighted() ? 3 : 1) * size * (12 + size) / 4;
  }

 private:
  Symmetric table_of(const Symmetric& matrix, Images& room) {
    Symmetric table(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const Entries& row = rows_[i];
      matrix.multiply(row, room.a);
      for (std::size_t j = 0; j <= i; ++j) {
        table[i][j] = table[j][i] = dot(rows_[j], room.a.data());
      }
      work_.spend(row.size() * room.a.size() / 4 +
                  i * (2 + rows_[0].size() / 2));
    }
    room.a = room.b = Vector(table.pitch());
    return table;
  }

  void read_cells() {
    for (std::size_t j = 0; j < rows_.size(); ++j)
      diagonal_[j] = table_.matrix[j][j];
    for (std::size_t run = 0; run < treatments_.size(); ++run) {
      with_cell_[run] = table_.matrix[treatments_[run]][cells_[run]];
    }
  }

  RankTwo forms_in(const Symmetric& table, std::uint32_t run,
                   std::uint32_t other) const {
    const auto form = [&](const Groups& x, const Groups& y) {
      return table[x[run]][y[run]] - table[x[run]][y[other]] -
             table[y[run]][x[other]] + table[x[other]][y[other]];
    };
    return {form(treatments_, treatments_), -form(treatments_, cells_),
            -form(cells_, cells_)};
  }

  Groups& treatments_;
  const Groups& cells_;
  const std::vector<Entries>& rows_;
  Work& work_;
  Inverse table_;
  Vector diagonal_;
  Vector with_cell_;
  Images plain_;
  Images weighted_;
};

}  // namespace aberration
