#include "core/constructions/parent_arrays.h"

#include <algorithm>

#include "core/algebra/stored_arrays.h"
#include "core/model/layout.h"

namespace aberration {
namespace {

template <typename Level>
void add_column(WideColumns& columns, std::size_t runs, const Level& level_of) {
  std::vector<std::uint32_t>& cells = columns.emplace_back(runs);
  for (std::uint32_t run = 0; run < runs; ++run) cells[run] = level_of(run);
}

ParentArray product_of(std::uint32_t a, std::uint32_t b) {
  return {{{a}, {b}}, [a, b](Work& /*work*/) {
            WideColumns columns;
            add_column(columns, a * b, [b](auto run) { return run / b; });
            add_column(columns, a * b, [b](auto run) { return run % b; });
            return columns;
          }};
}

ParentArray stored_parent(const Columns& array) {
  ParentArray parent;
  WideColumns columns;
  for (const Column& cells : array) {
    parent.slots.push_back(
        {*std::max_element(cells.begin(), cells.end()) + 1U});
    columns.emplace_back(cells.begin(), cells.end());
  }
  parent.make = [columns](Work& /*work*/) { return columns; };
  parent.is_stored = true;
  return parent;
}

// Any number of rows has one column.
Columns scheme_or_zeros(const DifferenceSchemes& schemes, std::size_t rows,
                        Work& work) {
  return schemes.width(rows) > 0 ? schemes.scheme(rows, work)
                                 : Columns(1, Column(rows));
}

// With the rows sorted by the first `sorting` columns, which are dropped.
Columns sorted_columns(Columns columns, std::size_t sorting) {
  const auto rest = columns.begin() + static_cast<std::ptrdiff_t>(sorting);
  const RunList order =
      sorted_by_keys(Columns(columns.begin(), rest), columns[0].size());
  return moved_runs({rest, columns.end()}, order, first_set(order.size()));
}

void add_developed(WideColumns& columns, const DifferenceSchemes& schemes,
                   const Columns& scheme, Work& work) {
  for (const Column& cells : schemes.developed(scheme)) {
    columns.emplace_back(cells.begin(), cells.end());
    work.spend(30 * cells.size());
  }
}

// The rows fall into `parts`. Of a Kronecker sum, the columns that are constant
// in each part give way to one that joins the part and g.
WideColumns merged_scheme(const DifferenceSchemes& schemes, std::uint32_t rows,
                          std::uint32_t parts, std::uint32_t halves,
                          Work& work) {
  const auto s = static_cast<std::uint32_t>(schemes.field().size());
  WideColumns columns;
  add_column(columns, rows * s, [s](auto run) { return run / s; });
  add_column(columns, rows * s,
             [&](auto run) { return run / s / (rows / parts) * s + run % s; });
  const Columns outer = scheme_or_zeros(schemes, parts / halves, work);
  const Columns inner =
      sorted_columns(schemes.balanced(rows / parts * halves, work), halves - 1);
  add_developed(columns, schemes, schemes.kronecker_sum(outer, inner), work);
  return columns;
}

// With u the quarter of the rows, 0, u and 2u are a scheme over GF(4). Each of
// their three parts of two levels begins a Hadamard matrix of its own.
WideColumns three_fours(const DifferenceSchemes& hadamard, std::uint32_t rows,
                        Work& work) {
  const Field field(4);
  const std::uint32_t quarter = rows / 4;
  WideColumns columns;
  add_column(columns, 4 * rows, [](auto run) { return run / 4; });
  for (std::size_t slope = 0; slope < 3; ++slope) {
    add_column(columns, 4 * rows, [&](auto run) {
      return field.multiply(slope, run / rows) ^ run % 4;
    });
  }
  for (std::size_t mask = 1; mask < 4; ++mask) {
    const auto bit = [mask](std::size_t x) { return count_ones(x & mask) % 2; };
    for (const Column& cells :
         sorted_columns(hadamard.balanced(rows, work), 2)) {
      add_column(columns, 4 * rows, [&](auto run) {
        const std::size_t u = run / rows;
        const std::size_t sorted = 2 * bit(u) + bit(field.multiply(2, u));
        return cells[sorted * quarter + run / 4 % quarter] ^ bit(run % 4);
      });
      work.spend(100 * rows);
    }
  }
  return columns;
}

}  // namespace

const ParentArrays::Schemes& ParentArrays::schemes_over(std::uint32_t s) {
  Schemes& schemes = schemes_[s];
  if (!schemes) {
    schemes = std::make_shared<const DifferenceSchemes>(
        s, s == 2 ? most_runs_ : most_runs_ / s);
  }
  return schemes;
}

ParentArray ParentArrays::with_slots(
    std::vector<ArraySlot> first, std::uint32_t s, std::size_t count,
    std::function<WideColumns(Work&)> make) const {
  first.insert(first.end(), std::min(count, most_slots_), {s});
  return {std::move(first), std::move(make)};
}

void ParentArrays::add_schemes(std::uint32_t runs, std::uint32_t s,
                               std::vector<ParentArray>& parents) {
  const Schemes schemes = schemes_over(s);
  const std::uint32_t rows = runs / s;
  parents.push_back(
      with_slots({{rows}}, s, schemes->width(rows), [=](Work& work) {
        WideColumns columns;
        add_column(columns, runs, [s](auto run) { return run / s; });
        add_developed(columns, *schemes, schemes->scheme(rows, work), work);
        return columns;
      }));
  // Any column of a Hadamard matrix halves the rows once more.
  const std::uint32_t halves = s == 2 ? 2 : 1;
  for (std::uint32_t parts = 2; parts < rows; parts += halves) {
    if (rows % parts != 0) continue;
    const std::size_t inner = schemes->width(rows / parts * halves);
    if (inner <= halves) continue;
    const std::size_t outer =
        std::max<std::size_t>(schemes->width(parts / halves), 1);
    parents.push_back(with_slots({{rows, parts}, {parts * s}}, s,
                                 outer * (inner - halves), [=](Work& work) {
                                   return merged_scheme(*schemes, rows, parts,
                                                        halves, work);
                                 }));
  }
}

const std::vector<ParentArray>& ParentArrays::of_size(std::uint32_t runs) {
  const auto [entry, is_new] = parents_.try_emplace(runs);
  std::vector<ParentArray>& parents = entry->second;
  if (!is_new) return parents;
  for (std::uint32_t s = 2; s * s <= runs; ++s) {
    if (runs % s != 0) continue;
    parents.push_back(product_of(s, runs / s));
    if (prime_of(s) != 0 && runs % (s * s) == 0) add_schemes(runs, s, parents);
  }
  const Schemes hadamard = schemes_over(2);
  if (runs % 4 == 0) {
    parents.push_back(
        with_slots({}, 2, hadamard->width(runs) - 1, [=](Work& work) {
          WideColumns columns;
          for (const Column& cells : hadamard->balanced(runs, work))
            columns.emplace_back(cells.begin(), cells.end());
          return columns;
        }));
  }
  if (runs % 32 == 16 && runs > 48) {
    parents.push_back(with_slots(
        {{runs / 4}, {4}, {4}, {4}}, 2, 3 * (hadamard->width(runs / 4) - 3),
        [=](Work& work) { return three_fours(*hadamard, runs / 4, work); }));
  }
  for (const Columns& array : stored_arrays(runs)) {
    parents.push_back(stored_parent(array));
  }
  return parents;
}

}  // namespace aberration
