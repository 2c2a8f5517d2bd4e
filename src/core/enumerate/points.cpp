#include "core/enumerate/points.h"

#include <algorithm>
#include <cstring>

namespace aberration {

SortedRuns sort_runs(const DesignView& design, const FactorSet& factors) {
  const std::size_t width = factors.size();
  SortedRuns sorted;
  Points& points = sorted.points;
  std::vector<std::uint8_t> rows(design.runs * width);
  for (std::size_t j = 0; j < width; ++j) {
    points.levels.push_back((*design.levels)[factors[j]]);
    const std::uint8_t* column = design.cells + factors[j] * design.runs;
    for (std::size_t r = 0; r < design.runs; ++r)
      rows[r * width + j] = column[r];
  }
  const auto compare = [&](std::uint32_t a, std::uint32_t b) {
    return std::memcmp(&rows[a * width], &rows[b * width], width);
  };
  sorted.runs = first_set(design.runs);
  std::sort(sorted.runs.begin(), sorted.runs.end(),
            [&](std::uint32_t a, std::uint32_t b) {
              const int order = compare(a, b);
              return order != 0 ? order < 0 : a < b;
            });
  points.cells.reserve(rows.size());
  for (std::uint32_t i = 0; i < design.runs; ++i) {
    if (i == 0 || compare(sorted.runs[i - 1], sorted.runs[i]) != 0) {
      const std::uint8_t* row = &rows[sorted.runs[i] * width];
      points.cells.insert(points.cells.end(), row, row + width);
      points.weights.push_back(0);
      sorted.starts.push_back(i);
    }
    ++points.weights.back();
  }
  sorted.starts.push_back(static_cast<std::uint32_t>(design.runs));
  return sorted;
}

}  // namespace aberration
