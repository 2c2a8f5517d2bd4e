#include "core/terms/table.h"

#include <array>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include "core/base/arithmetic.h"
#include "core/base/error.h"
#include "core/base/tally.h"
#include "core/terms/walk.h"

namespace aberration {
namespace {

// Counts orbits by their number of levels and the integer behind their value:
// the sum of squared counts for the mean aberration, else the orbit sum.
class OrbitTally : public Consumer {
 public:
  OrbitTally(std::size_t runs, Measure measure)
      : runs_(runs),
        is_mean_(measure == Measure::kMean),
        two_level_(runs <= kMaxHistogramRuns ? runs + 1 : 0) {}

  void consume(const Batch& batch, Context& /*context*/) override {
    const std::uint64_t t = batch.levels();
    if (batch.sparse != nullptr) {
      ++sparse_[{t, is_mean_ ? BigInt(square_sum(*batch.sparse))
                             : orbit_sum(*batch.sparse)}];
    } else if (t == 2 && runs_ <= kMaxHistogramRuns) {
      two_level_.add(batch.dense + kBatch, batch.size);
    } else {
      std::array<std::uint64_t, kBatch> keys;
      is_mean_ ? batch.square_sums(keys.data()) : batch.orbit_sums(keys.data());
      if (dense_.size() <= t) dense_.resize(t + 1);
      if (!dense_[t]) dense_[t].emplace();
      Tally& tally = *dense_[t];
      for (std::size_t i = 0; i < batch.size; ++i) tally.add(keys[i]);
    }
  }

  // Calls visit(levels, integer, number of orbits).
  template <typename Visitor>
  void for_each(const Visitor& visit) const {
    two_level_.for_each([&](std::uint64_t ones, std::uint64_t orbits) {
      const std::uint64_t squares =
          ones * ones + (runs_ - ones) * (runs_ - ones);
      visit(2, BigInt(is_mean_ ? squares : 2 * squares - runs_ * runs_),
            orbits);
    });
    for (std::uint64_t t = 0; t < dense_.size(); ++t) {
      if (!dense_[t]) continue;
      dense_[t]->for_each([&](std::uint64_t key, std::uint64_t orbits) {
        visit(t, BigInt(key), orbits);
      });
    }
    for (const auto& [key, orbits] : sparse_)
      visit(key.first, key.second, orbits);
  }

  void append_rows(std::vector<TableRow>& rows) const {
    for_each([&](std::uint64_t t, const BigInt& key, std::uint64_t orbits) {
      rows.push_back(rational_row(
          is_mean_ ? mean_aberration(t, key.to<std::uint64_t>(), runs_)
                   : orbit_aberration(t, key, runs_),
          orbits * totient(t)));
    });
  }

 private:
  static constexpr std::size_t kMaxHistogramRuns = 1 << 13;

  std::uint64_t runs_;
  bool is_mean_;
  Histogram two_level_;
  std::vector<std::optional<Tally>> dense_;
  std::map<std::pair<std::uint64_t, BigInt>, std::uint64_t> sparse_;
};

// Tabulates plain aberrations. Equal counts are collected first, because
// proving two irrational values equal is slow.
class PlainTally : public Consumer {
 public:
  explicit PlainTally(std::size_t runs) : rational_(runs, Measure::kOrbit) {}

  void consume(const Batch& batch, Context& context) override {
    // An orbit of one or two terms is a term and its conjugate.
    if (batch.weight() <= 2) {
      rational_.consume(batch, context);
      return;
    }
    for (std::size_t i = 0; i < batch.size; ++i) {
      batch.counts(i, scratch_);
      if (pending_[scratch_]++ == 0) pending_cells_ += scratch_.cells.size();
    }
    context.tick(200 * batch.size);
    if (pending_cells_ > kMaxPendingCells) flush(context);
  }

  void append_rows(std::vector<TableRow>& rows, Context& context) {
    flush(context);
    rational_.append_rows(rows);
    std::move(rows_.begin(), rows_.end(), std::back_inserter(rows));
  }

 private:
  static constexpr std::size_t kMaxPendingCells = 1 << 17;

  void flush(Context& context) {
    for (const auto& [counts, orbits] : pending_) add(counts, orbits, context);
    pending_.clear();
    pending_cells_ = 0;
  }

  void add(const LevelCounts& counts, std::uint64_t orbits, Context& context) {
    const std::uint64_t t = counts.levels;
    const BigInt sum = orbit_sum(counts);
    if (has_rational_aberration(counts, sum)) {
      push(rational_row(orbit_aberration(t, sum, total_count(counts)),
                        orbits * totient(t)),
           context);
      return;
    }
    if (t >> 32 != 0) {
      throw Error("too_large",
                  "Plain aberrations are tabulated for terms with up to 2^32 "
                  "levels.\nUse `measure = \"orbit\"` or a lower order.");
    }
    const auto witness = std::make_shared<const LevelCounts>(counts);
    // The powers h and t - h are conjugates, with one value.
    for (std::uint64_t power = 1; 2 * power < t; ++power) {
      if (std::gcd(power, t) != 1) continue;
      push({approximate_aberration(counts_of_power(counts, power)), 2 * orbits,
            Fraction(), witness, power},
           context);
      context.tick(100 * counts.cells.size());
    }
  }

  void push(TableRow row, Context& context) {
    rows_.push_back(std::move(row));
    if (rows_.size() < merge_at_) return;
    rows_ = merge_rows(std::move(rows_), context);
    merge_at_ = 2 * rows_.size() + kFirstMerge;
  }

  static constexpr std::size_t kFirstMerge = 1 << 13;

  OrbitTally rational_;
  LevelCounts scratch_;
  std::map<LevelCounts, std::uint64_t> pending_;
  std::size_t pending_cells_ = 0;
  std::vector<TableRow> rows_;
  std::size_t merge_at_ = kFirstMerge;
};

}  // namespace

Table aberration_table(const Design& design, std::size_t order, Measure measure,
                       Context& context) {
  std::vector<TableRow> rows;
  if (measure == Measure::kAberration) {
    for (PlainTally& tally : walk_terms(design, order, Visit::kOnePerOrbit,
                                        PlainTally(design.runs()), context)) {
      tally.append_rows(rows, context);
    }
  } else {
    for (const OrbitTally& tally :
         walk_terms(design, order, Visit::kOnePerOrbit,
                    OrbitTally(design.runs(), measure), context)) {
      tally.append_rows(rows);
    }
  }
  return merge_rows(std::move(rows), context);
}

BigInt sum_of_terms(const Design& design, std::size_t order, Context& context) {
  BigInt sum = 0;
  for (const OrbitTally& tally :
       walk_terms(design, order, Visit::kOnePerOrbit,
                  OrbitTally(design.runs(), Measure::kOrbit), context)) {
    tally.for_each([&](std::uint64_t /*levels*/, const BigInt& orbit_sum,
                       std::uint64_t orbits) { sum += orbit_sum * orbits; });
  }
  return sum;
}

}  // namespace aberration
