// Many designs in memory that R owns, and a way to share them among threads.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "core/base/context.h"
#include "core/base/design.h"

namespace aberration {

// A design of a catalogue, in memory that someone else owns.
struct CatalogueEntry {
  const std::uint8_t* cells;
  std::size_t runs;
  std::size_t factors;
  // Null if the cells are still a file's values, to be coded in ascending
  // order.
  const std::int32_t* levels;
};

using Catalogue = std::vector<CatalogueEntry>;

// A design of a catalogue that cannot be used. The caller knows its name.
struct UnusableEntry {
  std::size_t index;
};

// Makes Designs of entries, with buffers that one thread reuses.
class EntryDecoder {
 public:
  // Null if a factor has too few or too many levels. The view lasts until the
  // next call.
  const DesignView* view(const CatalogueEntry& entry);

  // Throws UnusableEntry where view() gives null.
  Design design(const Catalogue& catalogue, std::size_t index);

 private:
  std::vector<std::uint8_t> cells_;
  Levels levels_;
  DesignView view_{};
};

// Long catalogues are shared among threads in blocks of designs. A short one
// gets one worker, which leaves the threads to each design's own computation.
std::size_t workers_across(std::size_t designs, double cost_each,
                           const Context& context);

// Calls task(index, decoder, worker) for each index below `designs`.
void for_each_entry(
    std::size_t designs, std::size_t workers, Context& context,
    const std::function<void(std::size_t, EntryDecoder&, Context&)>& task);

}  // namespace aberration
