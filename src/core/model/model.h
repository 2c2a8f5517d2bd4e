// The columns of a model, as a sparse row for each run.

#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/model/point_list.h"

namespace aberration {

constexpr std::size_t kMaxModelParameters = 500;

// A power of a quantitative factor or, for exponent 0, the contrasts of a
// qualitative one.
struct Power {
  std::uint32_t factor;
  std::uint32_t exponent;
};

// A term of a model: the product of these, by ascending factor.
using Effect = std::vector<Power>;

// Each level's value: from -1 to 1 if the model has an intercept. Empty for a
// qualitative factor.
using Settings = std::vector<double>;

struct Entry {
  std::uint32_t column;
  double value;
};
using Entries = std::vector<Entry>;

// A column is the product of a function of each of these, by ascending factor.
struct ColumnFactor {
  Power power;
  // By level.
  std::vector<double> values;
};
using ColumnFactors = std::vector<ColumnFactor>;

// Where the lower terms allow it, indicators stand in for contrasts. That makes
// rows sparse, and changes the determinant by a known factor only.
class Model {
 public:
  Model(const Levels& levels, std::vector<Settings> settings,
        std::vector<Effect> effects, bool has_intercept = true,
        std::shared_ptr<const PointList> points = nullptr);

  static Model of_main_effects(const Levels& levels);

  bool has_intercept() const { return has_intercept_; }

  // Null unless its rows are listed. Those have contrasts throughout.
  const PointList* points() const { return points_.get(); }

  // The levels of the factor that the points have beside the effects, or 0.
  std::size_t entries() const { return entries_; }

  const std::vector<Effect>& effects() const { return effects_; }
  const Settings& settings(std::size_t factor) const {
    return settings_[factor];
  }

  bool uses(std::size_t factor) const {
    return !products_of_factor_[factor].empty();
  }

  // The highest exponent of a factor: 0 unless it is quantitative and used.
  std::uint32_t degree(std::size_t factor) const { return degrees_[factor]; }

  // Without the intercept and any entries.
  std::size_t columns() const { return columns_; }

  // Of the intercept, and then of each column.
  const std::vector<ColumnFactors>& basis() const { return basis_; }

  // What log det(X'X) would gain with contrasts in place of indicators.
  double log_scale() const { return log_scale_; }

  // The work of one row.
  std::uint64_t row_cost() const {
    return 4 * (points_ ? columns_ : parts_.size());
  }

  // The order of a column's squares, which without an intercept are unscaled.
  double peak(std::size_t column) const;

  // Appends the entries of a run with these `levels`, one for each factor. The
  // columns count from `first`, and ascend.
  void add_row(const Column& levels, std::uint32_t first, Entries& row) const;
  void add_point(std::uint32_t point, std::uint32_t first, Entries& row) const;

  // Appends what that row gains as the run goes `from` one point `to` another.
  // They differ in the `changed` factors.
  void add_change(const Column& from, const Column& to,
                  const FactorSet& changed, std::uint32_t first,
                  Entries& change) const;

 private:
  // One factor of a product. At level l, it multiplies the value by that of
  // steps_[first_step + l], and moves on by its column.
  struct Part {
    std::uint32_t factor;
    std::uint32_t first_step;
  };

  // Columns of which a run has at most one that is not zero.
  struct Product {
    std::uint32_t column;
    std::uint32_t first_part;
    std::uint32_t end_part;
  };

  void add_effect(const Effect& effect, const Levels& levels,
                  const std::vector<bool>& has_indicators);
  void add_to_basis(const Effect& effect, const Levels& levels,
                    const std::vector<bool>& has_indicators,
                    std::uint32_t offset);
  Entry entry_of(const Product& product, const Column& levels) const;

  std::vector<Settings> settings_;
  std::vector<Effect> effects_;
  bool has_intercept_;
  std::shared_ptr<const PointList> points_;
  std::size_t entries_ = 0;
  std::vector<std::uint32_t> degrees_;
  std::uint32_t columns_ = 0;
  double log_scale_ = 0;
  std::vector<ColumnFactors> basis_ = {{}};
  Entries steps_;
  std::vector<Part> parts_;
  std::vector<Product> products_;
  std::vector<std::vector<std::uint32_t>> products_of_factor_;
};

// Contrast k, from 1, of a factor with s levels. These are Helmert's, with a
// mean square of 1.
double contrast(std::uint32_t k, std::uint32_t level, std::uint32_t s);

double power_of(double setting, std::uint32_t exponent);

// The levels of one run.
void read_run(const Columns& columns, std::size_t run, Column& levels);

}  // namespace aberration
