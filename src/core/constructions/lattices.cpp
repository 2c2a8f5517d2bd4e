// Square and rectangular lattices. The treatments are points (x, y), and each
// replicate has the parallel lines of one slope as its blocks. With all slopes
// of a field, that is an affine plane.

#include <utility>

#include "core/algebra/field.h"
#include "core/constructions/model_drafts.h"

namespace aberration {
namespace {

// Without a field, only the slopes 0 and 1 keep any two points from meeting
// twice.
Groups lattice(std::uint32_t size, std::uint32_t lines, std::size_t runs) {
  const std::optional<Field> field =
      prime_of(lines) != 0 ? std::optional<Field>(lines) : std::nullopt;
  const std::size_t slopes = field ? lines : 2;
  const std::size_t kinds = slopes + (size == lines ? 1 : 0);
  Groups treatments;
  for (std::size_t place = 0; place < runs; ++place) {
    std::size_t x = place % size;
    std::size_t y = place / size % lines;
    const std::size_t slope = place / size / lines % kinds;
    if (slope == slopes) {
      std::swap(x, y);
    } else {
      y = field ? field->add(y, field->multiply(slope, x))
                : (y + slope * x) % lines;
    }
    treatments.push_back(static_cast<std::uint32_t>(x * lines + y));
  }
  return treatments;
}

}  // namespace

void offer_lattices(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  const PointList* points = request.model->points();
  const std::size_t treatments =
      points != nullptr ? points->size() : request.levels[0];
  // In rows and columns, a block is a row.
  std::uint32_t size = 1;
  for (const std::uint32_t radix : scale.grid().radices) {
    if (size == 1) size = radix;
  }
  if (size == 1 || treatments % size != 0 || size * size > treatments) {
    return;
  }
  const Groups own = lattice(size, treatments / size, request.runs);
  const Columns columns =
      moved_runs(points != nullptr ? points->design_of(own)
                                   : Columns{{own.begin(), own.end()}},
                 first_set(request.runs), scale.grid().order);
  offers.push_back({"lattices", [columns](Task& /*task*/) {
                      return Draft{columns, {}, "a lattice"};
                    }});
}

}  // namespace aberration
