#include "core/base/catalogue.h"

#include <algorithm>
#include <mutex>

namespace aberration {

const DesignView* EntryDecoder::view(const CatalogueEntry& entry) {
  view_ = {entry.cells, entry.runs, &levels_};
  if (entry.levels != nullptr) {
    levels_.assign(entry.levels, entry.levels + entry.factors);
    return &view_;
  }
  if (entry.runs == 0 || entry.factors == 0) return nullptr;
  cells_.assign(entry.cells, entry.cells + entry.runs * entry.factors);
  levels_.resize(entry.factors);
  for (std::size_t j = 0; j < entry.factors; ++j) {
    const std::size_t s = code_bytes(&cells_[j * entry.runs], entry.runs).count;
    if (s < 2 || s > kMaxLevels) return nullptr;
    levels_[j] = static_cast<std::uint32_t>(s);
  }
  view_.cells = cells_.data();
  return &view_;
}

Design EntryDecoder::design(const Catalogue& catalogue, std::size_t index) {
  const DesignView* decoded = view(catalogue[index]);
  if (decoded == nullptr) throw UnusableEntry{index};
  return Design(*decoded);
}

std::size_t workers_across(std::size_t designs, double cost_each,
                           const Context& context) {
  constexpr std::size_t kFewDesigns = 8;
  return designs < kFewDesigns
             ? 1
             : context.workers_for(static_cast<double>(designs) * cost_each);
}

void for_each_entry(
    std::size_t designs, std::size_t workers, Context& context,
    const std::function<void(std::size_t, EntryDecoder&, Context&)>& task) {
  const std::size_t block = std::clamp<std::size_t>(designs / 256, 1, 256);
  // The first unusable design is reported, whichever thread meets one first.
  std::atomic<std::size_t> unusable{designs};
  std::mutex mutex;
  context.for_each((designs + block - 1) / block, workers,
                   [&](std::size_t number, Context& worker) {
                     EntryDecoder decoder;
                     const std::size_t end =
                         std::min(unusable.load(), (number + 1) * block);
                     try {
                       for (std::size_t i = number * block; i < end; ++i) {
                         task(i, decoder, worker);
                         worker.tick(1000);
                       }
                     } catch (const UnusableEntry& entry) {
                       const std::lock_guard<std::mutex> lock(mutex);
                       unusable = std::min(unusable.load(), entry.index);
                     }
                   });
  if (unusable < designs) throw UnusableEntry{unusable};
}

}  // namespace aberration
