#include "core/request/request.h"

#include <algorithm>

namespace aberration {

Outline with_block_column(const Request& request) {
  Outline outline = static_cast<const Outline&>(request);
  const Groups& blocks = request.layout.blockings[0].blocks;
  outline.levels.push_back(group_count(blocks));
  outline.kept.emplace_back(blocks.data(), blocks.data() + request.kept_runs());
  outline.blocked = true;
  return outline;
}

Request main_effects_in(const Outline& outline, const Groups& blocks) {
  Request request = {outline, {{{blocks}}, {}, {}}};
  request.levels = outline.factor_levels();
  request.kept.resize(outline.factors());
  request.blocked = false;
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

}  // namespace aberration
