// A bound on the terms of a set of factors that holds for every numbering of
// its last factor.
//
// The runs at one level of that factor give the rest of a term some counts. The
// numbering only shifts those before they are added up, so the triangle
// inequality bounds how uneven the sum can be.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/design.h"
#include "core/terms/measures.h"

namespace aberration {

class NumberingBound {
 public:
  // `levels` are those of two or more factors, and `last` the last one's cells.
  // The measure is the mean or the orbit aberration.
  NumberingBound(const Levels& levels, const std::uint8_t* last,
                 std::size_t runs, Measure measure);

  // False only if n^2 times the measure is below `value` for all terms, given
  // these columns for the other factors.
  bool may_reach(const std::vector<const std::uint8_t*>& columns, double value);

 private:
  // What the last factor's exponent can make of a prefix.
  struct Ending {
    // The term's levels, and how many cosets of the prefix's levels they hold.
    std::uint32_t levels;
    std::uint32_t cosets;
    double denominator;
  };

  // Exponents for all factors but the last, one choice from each orbit or more.
  struct Prefix {
    std::uint32_t levels;
    // What a factor's level adds, for each factor and level.
    std::vector<std::vector<std::uint32_t>> steps;
    std::vector<Ending> endings;
  };

  void add_prefix(const Levels& levels, const Levels& exponents,
                  Measure measure);
  void measure_levels(const Prefix& prefix,
                      const std::vector<const std::uint8_t*>& columns);
  double bound(const Prefix& prefix, const Ending& ending);

  const std::uint8_t* last_;
  std::vector<Prefix> prefixes_;
  // For each level of the last factor: its runs, and the length of its counts
  // about their mean.
  std::vector<double> sizes_;
  std::vector<double> lengths_;
  std::vector<double> descending_sizes_;
  // The prefix's level in each run, and its counts for each of those levels.
  std::vector<std::uint32_t> run_levels_;
  std::vector<std::uint32_t> counts_;
};

}  // namespace aberration
