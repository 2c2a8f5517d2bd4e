#include "core/terms/term_rows.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <iterator>
#include <utility>

#include "core/base/error.h"
#include "core/terms/top_terms.h"
#include "core/terms/walk.h"

namespace aberration {
namespace {

// A row of term_counts() may hold this many counts on average.
constexpr double kCountsPerRow = 50;

[[noreturn]] void refuse_rows(const std::string& rows, const Context& context) {
  refuse("The result would have " + rows + " rows", context.limits().max_rows,
         "max_rows",
         "Use `aberration_table()` for the distribution of the values, or "
         "`top` in `term_aberrations()` for the most aliased terms.");
}

void check_listed_counts(double counts, const Context& context) {
  const double limit = kCountsPerRow * context.limits().max_rows;
  if (counts > limit) {
    refuse(
        "These terms have " + format_count(counts) + " or more counts in all",
        limit, "max_rows", "Ask for fewer terms, or use `term_aberrations()`.");
  }
}

// A term has at least the levels of any of its steps.
double least_mean_levels(const Levels& levels) {
  double least = kMaxLevels;
  for (std::uint32_t factor = 0; factor < levels.size(); ++factor) {
    double sum = 0;
    for (std::uint32_t exponent = 1; exponent < levels[factor]; ++exponent) {
      sum += step_levels({factor, exponent}, levels);
    }
    least = std::min(least, sum / (levels[factor] - 1));
  }
  return least;
}

// Makes rows on any thread, within the limits on the whole result.
class RowMaker {
 public:
  RowMaker(const RowRequest& request, std::uint64_t runs)
      : request_(request), runs_(runs) {}

  bool wants(std::uint64_t levels, std::uint64_t square_sum) const {
    return !request_.nonzero || !is_balanced({levels, square_sum}, runs_);
  }

  TermRow make(Term term, const LevelCounts& counts, Context& context) {
    const double max_rows = context.limits().max_rows;
    if (static_cast<double>(++rows_) > max_rows)
      refuse_rows("too many", context);
    TermRow row = {std::move(term), counts.levels, square_sum(counts), {}, {}};
    context.tick(500 + 100 * counts.cells.size());
    if (!request_.counts) {
      row.values = aberrations_of(counts);
      return row;
    }
    check_listed_counts(static_cast<double>(cells_ += counts.levels), context);
    row.counts.resize(counts.levels);
    for (const Cell& cell : counts.cells) {
      row.counts[cell.level] = static_cast<std::int32_t>(cell.count);
    }
    return row;
  }

 private:
  RowRequest request_;
  std::uint64_t runs_;
  std::atomic<std::uint64_t> rows_{0};
  std::atomic<std::uint64_t> cells_{0};
};

class RowCollector : public Consumer {
 public:
  explicit RowCollector(RowMaker& maker) : maker_(&maker) {}

  void consume(const Batch& batch, Context& context) override {
    std::array<std::uint64_t, kBatch> sums;
    batch.square_sums(sums.data());
    for (std::size_t i = 0; i < batch.size; ++i) {
      if (!maker_->wants(batch.levels(), sums[i])) continue;
      batch.term(i, term_);
      batch.counts(i, counts_);
      rows_.push_back(maker_->make(term_, counts_, context));
    }
  }

  std::vector<TermRow>& rows() { return rows_; }

 private:
  RowMaker* maker_;
  Term term_;
  LevelCounts counts_;
  std::vector<TermRow> rows_;
};

}  // namespace

std::vector<TermRow> rows_of_orders(const Design& design,
                                    const std::vector<std::size_t>& orders,
                                    const RowRequest& request,
                                    Context& context) {
  const double terms = terms_of_orders(design.levels(), orders);
  const double most_rows =
      request.top > 0 ? std::min(terms, static_cast<double>(request.top))
                      : terms;
  if (most_rows > context.limits().max_rows &&
      (request.top > 0 || !request.nonzero)) {
    refuse_rows(format_count(most_rows), context);
  }
  check_term_count(terms, context);
  if (request.counts)
    check_listed_counts(terms * least_mean_levels(design.levels()), context);
  if (request.top > 0) {
    return rows_of_terms(
        design,
        top_terms(design, orders, request.top, request.nonzero, context),
        request, context);
  }

  RowMaker maker(request, design.runs());
  std::vector<TermRow> rows;
  for (const std::size_t order : orders) {
    for (RowCollector& collector : walk_terms(design, order, Visit::kEveryTerm,
                                              RowCollector(maker), context)) {
      std::move(collector.rows().begin(), collector.rows().end(),
                std::back_inserter(rows));
    }
  }
  std::sort(rows.begin(), rows.end(), [&](const TermRow& a, const TermRow& b) {
    context.tick(20);
    return comes_before(a.term, b.term);
  });
  return rows;
}

std::vector<TermRow> rows_of_terms(const Design& design,
                                   const std::vector<Term>& terms,
                                   const RowRequest& request,
                                   Context& context) {
  RowMaker maker(request, design.runs());
  std::vector<TermRow> rows(terms.size());
  const double cost = static_cast<double>(terms.size()) *
                      (1000 + 4 * static_cast<double>(design.runs()));
  context.for_each(terms.size(), context.workers_for(cost),
                   [&](std::size_t i, Context& worker) {
                     rows[i] = maker.make(terms[i],
                                          count_term(design, terms[i]), worker);
                     worker.tick(design.runs() * (terms[i].size() + 1));
                   });
  rows.erase(std::remove_if(rows.begin(), rows.end(),
                            [&](const TermRow& row) {
                              return !maker.wants(row.levels, row.square_sum);
                            }),
             rows.end());
  if (request.top > 0) {
    std::stable_sort(
        rows.begin(), rows.end(), [&](const TermRow& a, const TermRow& b) {
          return compare_means({a.levels, a.square_sum},
                               {b.levels, b.square_sum}, design.runs()) > 0;
        });
    rows.resize(std::min(rows.size(), request.top));
  }
  return rows;
}

}  // namespace aberration
