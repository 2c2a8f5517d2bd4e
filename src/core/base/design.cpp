#include "core/base/design.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/error.h"

namespace aberration {
namespace {

// A fixed inner length lets compilers vectorise this at -O2.
std::uint8_t largest_cell(const std::uint8_t* column, std::size_t padded_runs) {
  std::uint8_t largest = 0;
  for (std::size_t block = 0; block < padded_runs; block += kRunBlock) {
    const std::uint8_t* cells = column + block;
    for (std::size_t i = 0; i < kRunBlock; ++i) {
      largest = cells[i] > largest ? cells[i] : largest;
    }
  }
  return largest;
}

}  // namespace

Design::Design(std::size_t runs, Levels levels)
    : runs_(runs),
      padded_runs_((runs + kRunBlock - 1) / kRunBlock * kRunBlock),
      levels_(std::move(levels)) {
  if (runs == 0 || runs > kMaxRuns || levels_.empty() ||
      levels_.size() > kMaxFactors) {
    throw Error("design", "A design has 1 to " + format_count(kMaxRuns) +
                              " runs and 1 to " + format_count(kMaxFactors) +
                              " factors.");
  }
  cells_.resize(padded_runs_ * levels_.size());
}

Design::Design(const DesignView& view) : Design(view.runs, *view.levels) {
  for (std::size_t j = 0; j < factors(); ++j) {
    std::copy_n(view.cells + j * runs_, runs_, &cells_[j * padded_runs_]);
    if (levels_[j] < 2 || levels_[j] > kMaxLevels ||
        largest_cell(column(j), padded_runs_) >= levels_[j]) {
      throw Error("design", "The design is damaged: the cells of factor " +
                                std::to_string(j + 1) +
                                " do not match its levels.");
    }
  }
}

Design Design::select(const FactorSet& factors) const {
  Levels levels(factors.size());
  for (std::size_t j = 0; j < factors.size(); ++j) {
    levels[j] = levels_.at(factors[j]);
  }
  Design selected(runs_, std::move(levels));
  for (std::size_t j = 0; j < factors.size(); ++j) {
    std::copy_n(column(factors[j]), runs_, &selected.cells_[j * padded_runs_]);
  }
  return selected;
}

Design design_of(const Columns& columns, const Levels& levels) {
  Column cells;
  for (std::size_t j = 0; j < levels.size(); ++j) {
    cells.insert(cells.end(), columns[j].begin(), columns[j].end());
  }
  return Design({cells.data(), columns[0].size(), &levels});
}

ByteLevels code_bytes(std::uint8_t* cells, std::size_t runs) {
  std::array<std::uint8_t, 256> code{};
  std::size_t any_bits = 0;
  for (std::size_t i = 0; i < runs; ++i) {
    code[cells[i]] = 1;
    any_bits |= cells[i];
  }
  ByteLevels levels;
  levels.count = 0;
  for (std::size_t value = 0; value <= any_bits; ++value) {
    if (code[value] == 0) continue;
    code[value] = static_cast<std::uint8_t>(levels.count);
    levels.values[levels.count++] = static_cast<std::uint8_t>(value);
  }
  if (runs > 0 && levels.values[levels.count - 1] >= levels.count) {
    for (std::size_t i = 0; i < runs; ++i) cells[i] = code[cells[i]];
  }
  return levels;
}

double full_factorial_size(const Levels& levels) {
  double size = 1;
  for (const std::uint32_t s : levels) size *= s;
  return size;
}

std::vector<std::uint32_t> point_indices(const Design& design,
                                         const FactorSet& factors) {
  std::vector<std::uint32_t> points(design.runs());
  std::uint32_t stride = 1;
  for (const std::uint32_t factor : factors) {
    const std::uint8_t* column = design.column(factor);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] += stride * column[i];
    }
    stride *= design.levels()[factor];
  }
  return points;
}

FactorSet first_set(std::size_t size) {
  FactorSet set(size);
  std::iota(set.begin(), set.end(), 0U);
  return set;
}

bool next_set(FactorSet& set, std::size_t factors) {
  std::size_t position = set.size();
  while (position > 0 &&
         set[position - 1] == factors - set.size() + position - 1) {
    --position;
  }
  if (position == 0) return false;
  ++set[position - 1];
  for (; position < set.size(); ++position) {
    set[position] = set[position - 1] + 1;
  }
  return true;
}

double binomial(std::size_t total, std::size_t chosen) {
  if (chosen > total) return 0;
  chosen = std::min(chosen, total - chosen);
  double result = 1;
  for (std::size_t i = 1; i <= chosen; ++i) {
    result = std::round(result * static_cast<double>(total - chosen + i) /
                        static_cast<double>(i));
  }
  return result;
}

}  // namespace aberration
