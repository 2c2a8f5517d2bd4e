#include "core/pattern/factor_aliasing.h"

#include <map>

#include "core/base/memo.h"
#include "core/pattern/gwlp.h"
#include "core/pattern/projections.h"

namespace aberration {

void for_each_factor_aliasing(
    const Design& design, std::size_t order, const CanonicalSolver& solver,
    Context& context,
    const std::function<void(std::uint32_t, const FactorAliasing&)>& visit) {
  projection_workers(design, order, context);
  // Up to the resolution, a set's words are the sum of each factor's squared
  // canonical correlations, and most sets need no table.
  const bool words_tell = order <= strength(design, context) + 1;
  const std::uint64_t runs = design.runs();
  CrossTable table;
  FactorAliasing from_words;
  std::map<std::uint32_t, Memo<FactorAliasing>> memos;
  const auto solve = [&] {
    context.tick(20000 + 100 * table.counts().size());
    return FactorAliasing{table.average_r2(),
                          solver ? solver(table) : std::vector<double>()};
  };
  for_each_projection(
      design, order, 1, context,
      [&](const FactorSet& set, const BigInt& words, Context& worker) {
        for (std::size_t position = 0; position < order; ++position) {
          const std::uint32_t s = design.levels()[set[position]];
          if (words_tell && (!solver || s == 2 || words == 0 || order == 1)) {
            from_words.average_r2 = {words, runs * runs * (s - 1)};
            from_words.canonical.assign(s - 1,
                                        to_double(from_words.average_r2));
            visit(set[position], from_words);
            continue;
          }
          table.fill(design, set, position);
          visit(set[position], memos[s].get(table.counts(), solve));
          worker.tick(4 * runs * order);
        }
      });
}

}  // namespace aberration
