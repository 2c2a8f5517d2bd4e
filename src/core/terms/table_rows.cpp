#include "core/terms/table_rows.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/error.h"
#include "core/terms/measures.h"

namespace aberration {
namespace {

bool same_value(const TableRow& a, const TableRow& b, Context& context) {
  if (!a.witness || !b.witness) {
    return !a.witness && !b.witness && a.value == b.value &&
           compare(a.exact, b.exact) == 0;
  }
  context.tick(50 * a.witness->cells.size() * b.witness->cells.size());
  return same_aberration(counts_of_power(*a.witness, a.power),
                         counts_of_power(*b.witness, b.power));
}

}  // namespace

TableRow rational_row(Fraction value, std::uint64_t count) {
  const double rounded = to_double(value);
  return {rounded, count, std::move(value), nullptr, 1};
}

LevelCounts counts_of_power(const LevelCounts& counts, std::uint64_t power) {
  LevelCounts result = counts;
  for (Cell& cell : result.cells)
    cell.level = cell.level * power % counts.levels;
  std::sort(result.cells.begin(), result.cells.end());
  return result;
}

std::vector<std::size_t> rank_values(const std::vector<TableRow>& rows,
                                     Context& context) {
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    context.tick(20);
    return rows[a].value != rows[b].value ? rows[a].value < rows[b].value
                                          : rows[a].exact < rows[b].exact;
  });
  // Doubles only say which rows could be equal; integers decide.
  std::vector<std::size_t> ranks(rows.size());
  std::vector<const TableRow*> distinct;
  for (const std::size_t index : order) {
    const TableRow& row = rows[index];
    ranks[index] = distinct.size();
    for (std::size_t rank = distinct.size(); rank-- > 0;) {
      if (row.value - distinct[rank]->value > 2 * kAberrationError) break;
      if (same_value(row, *distinct[rank], context)) {
        ranks[index] = rank;
        break;
      }
    }
    if (ranks[index] == distinct.size()) distinct.push_back(&row);
  }
  return ranks;
}

Table merge_rows(std::vector<TableRow> rows, Context& context) {
  if (rows.empty()) return rows;
  const std::vector<std::size_t> ranks = rank_values(rows, context);
  Table table(*std::max_element(ranks.begin(), ranks.end()) + 1);
  check_table_size(table.size(), context);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    TableRow& merged = table[ranks[i]];
    const std::uint64_t count = merged.count + rows[i].count;
    // The smallest rounding stands for all, whichever thread met it.
    if (merged.count == 0 || rows[i].value < merged.value) {
      merged = std::move(rows[i]);
    }
    merged.count = count;
  }
  return table;
}

void check_table_size(std::size_t rows, const Context& context) {
  if (static_cast<double>(rows) > context.limits().max_rows) {
    refuse("The table has too many distinct values", context.limits().max_rows,
           "max_rows", "Ask for a lower order or another measure.");
  }
}

int compare_tables(const Table& a, const Table& b) {
  auto row_a = a.rbegin();
  auto row_b = b.rbegin();
  for (; row_a != a.rend() && row_b != b.rend(); ++row_a, ++row_b) {
    const int order = compare(row_a->exact, row_b->exact);
    if (order != 0) return order;
    if (row_a->count != row_b->count)
      return row_a->count < row_b->count ? -1 : 1;
  }
  return (row_a != a.rend()) - (row_b != b.rend());
}

}  // namespace aberration
