#include "core/search/request.h"

#include <algorithm>

namespace aberration {

const Exclusion* Request::exclusion_of(std::size_t column) const {
  for (const Exclusion& exclusion : exclusions) {
    const FactorSet& own = exclusion.factors;
    if (std::count(own.begin(), own.end(), column) > 0) return &exclusion;
  }
  return nullptr;
}

FactorSet Request::factors_with(std::uint32_t s) const {
  FactorSet found;
  for (std::uint32_t factor = 0; factor < factors(); ++factor) {
    if (levels[factor] == s) found.push_back(factor);
  }
  return found;
}

Levels Request::distinct_levels() const {
  Levels found;
  for (std::uint32_t s = 2; s <= kMaxLevels; ++s) {
    if (!factors_with(s).empty()) found.push_back(s);
  }
  return found;
}

std::vector<Aim> aims_of(const Request& request, std::size_t max_order) {
  const std::size_t factors = request.factors();
  const std::size_t last = max_order >= factors ? request.columns() : max_order;
  std::vector<Aim> aims;
  for (std::size_t order = 1; order <= last; ++order) {
    if (!request.blocked || order <= 2) {
      aims.push_back({order, Aim::Words::kAll});
      continue;
    }
    if (order <= factors) aims.push_back({order, Aim::Words::kOfFactors});
    aims.push_back({order, Aim::Words::kWithBlock});
  }
  return aims;
}

Column filled_evenly(Column column, std::size_t size, std::uint32_t levels,
                     Random& random) {
  std::vector<std::size_t> counts(levels);
  for (const std::uint8_t level : column) ++counts[level];
  const std::vector<std::uint32_t> turns = random.order(levels);
  Column added;
  for (std::size_t height = 0; column.size() + added.size() < size; ++height) {
    for (const std::uint32_t level : turns) {
      if (counts[level] <= height && column.size() + added.size() < size) {
        added.push_back(static_cast<std::uint8_t>(level));
      }
    }
  }
  random.shuffle(added);
  column.insert(column.end(), added.begin(), added.end());
  return column;
}

Request for_words_alone(Request request) {
  request.model.reset();
  request.layout = {};
  request.given = {};
  return request;
}

Request for_main_effects(Request request) {
  if (request.blocked) {
    Random any(0);
    const std::size_t kept = request.kept_runs();
    Groups blocks = labels_of(filled_evenly(request.kept.back(), request.runs,
                                            request.levels.back(), any));
    std::sort(blocks.begin() + static_cast<std::ptrdiff_t>(kept), blocks.end());
    request.layout.blockings = {{blocks}};
    request.levels.pop_back();
    request.kept.pop_back();
    request.blocked = false;
  }
  request.model = Model::of_main_effects(request.levels);
  return request;
}

Column levels_in_use(const Request& request, std::uint32_t factor) {
  const Settings& settings = request.model->settings(factor);
  if (request.model->degree(factor) == 1 && request.kept_runs() == 0 &&
      request.exclusion_of(factor) == nullptr) {
    const auto [low, high] =
        std::minmax_element(settings.begin(), settings.end());
    return {static_cast<std::uint8_t>(low - settings.begin()),
            static_cast<std::uint8_t>(high - settings.begin())};
  }
  const FactorSet all = first_set(request.levels[factor]);
  return {all.begin(), all.end()};
}

bool has_plain_blocks(const Request& request) {
  const Layout& layout = request.layout;
  if (layout.blockings.size() != 1 || layout.variance_ratio) return false;
  const Grid grid = grid_of(layout, request.runs);
  return !grid.radices.empty() && grid.radices[1] > 1 &&
         grid.radices[1] <= kMaxLevels;
}

Columns half_of(const Columns& columns, std::size_t branch) {
  Columns half;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (j == branch) continue;
    Column& cells = half.emplace_back();
    for (std::size_t run = 0; run < columns[j].size(); ++run) {
      if (columns[branch][run] == 0) cells.push_back(columns[j][run]);
    }
  }
  return half;
}

std::size_t forbidden_runs(const Request& request, const Columns& columns,
                           std::size_t step) {
  std::size_t count = 0;
  for (const Exclusion& exclusion : request.exclusions) {
    for (std::size_t run = 0; run < request.runs; run += step) {
      count += exclusion.allows(columns, run) ? 0 : 1;
    }
  }
  return count;
}

}  // namespace aberration
