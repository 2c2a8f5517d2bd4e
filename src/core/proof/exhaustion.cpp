#include "core/proof/exhaustion.h"

#include <algorithm>
#include <utility>

#include "core/base/memo.h"
#include "core/enumerate/extension.h"
#include "core/pattern/distance_key.h"
#include "core/pattern/lower_bound.h"
#include "core/search/tie_score.h"

namespace aberration {
namespace {

// The work on the tables of tied arrays, as a multiple of that for listing.
constexpr double kTableWorkPerListing = 8;

// Tells the arrays that cannot grow into one with as few words of the lowest
// aliased order as the known design has. Each set of columns has at least the
// words of an even spread, and the excess of a part is also that of the whole.
class Sieve {
 public:
  Sieve(const Request& request, const Levels& levels, const WordCounts& words,
        const Meter& meter)
      : order_(strength_of(request, words) + 1), meter_(meter) {
    // From order 3 on, more words with the block may come with fewer without.
    if (request.blocked && order_ > 2) return;
    const auto spread = [&](const Levels& own) {
      return spread_words(request.runs, own, order_, meter.context);
    };
    const BigInt excess = words[order_ - 1] - spread(levels);
    Levels part;
    for (const std::uint32_t s : levels) {
      part.push_back(s);
      stages_.push_back({DistanceKey(part), {}, spread(part) + excess});
    }
  }

  bool passes(const DesignView& array) {
    const std::size_t columns = array.levels->size();
    if (stages_.empty() || columns < order_) return true;
    Stage& stage = stages_[columns - 1];
    const auto has_few_words = [&] {
      return gwlp(Design(array), order_, GwlpMethod::kAuto, meter_.context)
                 .back() <= stage.most_words;
    };
    const std::vector<std::uint32_t>* key = stage.key.of(array);
    meter_.tick(key != nullptr ? array.runs * array.runs : 10000);
    return key != nullptr ? stage.known.get(*key, has_few_words)
                          : has_few_words();
  }

 private:
  struct Stage {
    DistanceKey key;
    Memo<bool> known;
    BigInt most_words;
  };

  std::size_t order_;
  Meter meter_;
  // By the number of columns, from 1.
  std::vector<Stage> stages_;
};

// The designs among the arrays that have the `least` words, which may fall. The
// arrays have the request's columns in that `order`.
std::vector<Columns> least_among(const Request& request,
                                 const std::vector<std::uint8_t>& arrays,
                                 const FactorSet& order, WordCounts& least,
                                 const Meter& meter) {
  const std::size_t last = request.columns() - 1;
  std::vector<Columns> tied;
  Columns columns(request.columns());
  for (auto cell = arrays.begin(); cell != arrays.end();) {
    for (const std::uint32_t j : order) {
      columns[j].assign(cell, cell + request.runs);
      cell += request.runs;
    }
    // Any column with enough levels may be the block.
    for (std::size_t j = request.blocked ? 0 : last; j <= last; ++j) {
      if (request.levels[j] != request.levels[last]) continue;
      std::swap(columns[j], columns[last]);
      WordCounts words = words_by_aim(request, columns, meter.context);
      if (words < least) {
        least = words;
        tied.clear();
      }
      if (words == least) tied.push_back(columns);
    }
  }
  return tied;
}

// Keeps the designs with the best score, in their order.
template <typename Score>
void keep_best(std::vector<Columns>& designs, const Deadline& deadline,
               Context& context, const Score& score) {
  std::vector<TieScore> scores(designs.size());
  context.for_each(
      designs.size(),
      context.workers_for(5e4 * static_cast<double>(designs.size())),
      [&](std::size_t i, Context& worker) {
        Work work(0, 0, deadline, worker);
        scores[i] = score(designs[i], work);
      });
  const TieScore best = *std::min_element(
      scores.begin(), scores.end(),
      [](const TieScore& a, const TieScore& b) { return compare(a, b) < 0; });
  std::vector<Columns> kept;
  for (std::size_t i = 0; i < designs.size(); ++i) {
    if (compare(scores[i], best) <= 0) kept.push_back(std::move(designs[i]));
  }
  designs = std::move(kept);
}

// `tied` has all designs with these words. If `known` is not null, it is one of
// them once more, and wins where it is as good.
BestArray break_ties(const Request& request, std::vector<Columns> tied,
                     const WordCounts& words, const Columns* known, double work,
                     const Deadline& deadline, Context& context) {
  if (known != nullptr) tied.insert(tied.begin(), *known);
  const auto has_known = [&] { return known != nullptr && tied[0] == *known; };
  const auto is_tied = [&] { return tied.size() > (has_known() ? 2 : 1); };
  const TieScale scale(request, {words});
  if (is_tied()) {
    keep_best(tied, deadline, context, [&](const Columns& own, Work& meter) {
      return TieScore{scale.information(own, meter), {}};
    });
  }
  std::size_t done = 0;
  for (; is_tied() && done < scale.possible_tables(); ++done) {
    work -= static_cast<double>(tied.size()) *
            (scale.cost(done + 1) - scale.cost(done));
    if (work < 0) break;
    keep_best(tied, deadline, context, [&](const Columns& own, Work& meter) {
      return TieScore{0, {scale.table(own, done, meter)}};
    });
  }
  BestArray best = {std::nullopt, !is_tied() || done == scale.all_tables()};
  if (!has_known()) best.draft = {tied[0], {}, "a complete enumeration"};
  return best;
}

}  // namespace

std::optional<BestArray> best_of_all(
    const Request& request, const Columns& known, const WordCounts& words,
    std::uint64_t work, const Deadline& deadline, Context& context) {
  // A better design has at least this strength.
  const std::size_t strength = strength_of(request, words);
  if (strength == 0 ||
      strength >= aims_of(request, request.max_order).back().order ||
      request.kept_runs() > 0 || !request.exclusions.empty() ||
      scored_order(request) < request.max_order) {
    return std::nullopt;
  }
  FactorSet order = first_set(request.columns());
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) {
                     return request.levels[a] > request.levels[b];
                   });
  Levels levels;
  for (const std::uint32_t j : order) levels.push_back(request.levels[j]);
  Budget budget{work, &deadline};
  const Meter meter = {context, &budget};
  WordCounts least = words;
  std::vector<Columns> tied;
  try {
    Sieve sieve(request, levels, words, meter);
    const std::vector<std::uint8_t> arrays = all_arrays(
        request.runs, levels, strength,
        [&](const DesignView& array) { return sieve.passes(array); }, context,
        budget);
    const std::size_t count = arrays.size() / request.runs / levels.size();
    meter.tick(count * (request.blocked ? levels.size() : 1) *
               scoring_cost(request) / 4);
    tied = least_among(request, arrays, order, least, meter);
  } catch (const OverBudget&) {
    return std::nullopt;
  }
  return break_ties(
      request, std::move(tied), least, least == words ? &known : nullptr,
      kTableWorkPerListing * static_cast<double>(work), deadline, context);
}

}  // namespace aberration
