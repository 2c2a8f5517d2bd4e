// A list of the points that runs can take, each with its row of the model.
//
// A design's cells are bytes, which hold neither a measured number nor one of
// 2,000 entries. So a listed design has further columns after its factors, with
// the digits of each run's point. The factors' own cells serve the words alone,
// and may stand in for finer ones.

#pragma once

#include <cstdint>
#include <vector>

#include "core/model/layout.h"

namespace aberration {

constexpr std::size_t kMaxEntries = 2000;
constexpr std::size_t kMaxListedRuns = 6000;
constexpr std::size_t kPointDigits = 3;

struct PointList {
  // By factor.
  Columns cells;
  // The model matrix without its intercept, column by column. Someone else owns
  // it.
  const double* matrix = nullptr;
  // How often the list has each point, which limits its runs unless they
  // `may_repeat`. One that only kept runs have is there 0 times.
  std::vector<std::uint32_t> copies;
  bool may_repeat = false;
  // Each point's level of a factor that has too many for the matrix; mostly
  // none. The model has its main effect.
  Groups entries;

  std::size_t size() const { return copies.size(); }

  bool has_room(std::uint32_t point, std::uint32_t uses) const {
    return copies[point] > (may_repeat ? 0 : uses);
  }

  Columns design_of(const RunList& points) const {
    Columns columns(cells.size() + kPointDigits, Column(points.size()));
    write(points, columns);
    return columns;
  }

  void write(const RunList& points, Columns& columns) const {
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (std::size_t run = 0; run < points.size(); ++run) {
        columns[j][run] = static_cast<std::uint8_t>(
            j < cells.size() ? cells[j][points[run]]
                             : points[run] >> (8 * (j - cells.size())));
      }
    }
  }
};

inline std::uint32_t point_of(const Column& run) {
  std::uint32_t point = 0;
  for (std::size_t j = 1; j <= kPointDigits; ++j)
    point = point << 8U | run[run.size() - j];
  return point;
}

inline RunList points_of(const Columns& columns) {
  RunList points(columns[0].size());
  for (std::size_t j = 1; j <= kPointDigits; ++j) {
    for (std::size_t run = 0; run < points.size(); ++run)
      points[run] = points[run] << 8U | columns[columns.size() - j][run];
  }
  return points;
}

}  // namespace aberration
