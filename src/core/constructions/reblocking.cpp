// Other blocks for the runs of the best design: by confounding interactions of
// its factors, or by a search for the least words with the block.

#include <algorithm>
#include <memory>

#include "core/constructions/model_drafts.h"

namespace aberration {
namespace {

// A random sum, modulo the prime, of the digits that the levels have for it.
Column random_interaction(const Request& request, const Columns& columns,
                          std::uint32_t prime, Random& random) {
  Column sums(request.runs);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    std::uint32_t place = 1;
    for (const std::uint32_t own : prime_factors(request.levels[j])) {
      const std::uint32_t weight = own == prime ? random.below(prime) : 0;
      for (std::size_t run = 0; run < request.runs && weight > 0; ++run) {
        sums[run] = static_cast<std::uint8_t>(
            (sums[run] + weight * (columns[j][run] / place)) % prime);
      }
      place *= own;
    }
  }
  return sums;
}

// Each prime of the number of blocks has an interaction, and the runs are
// sorted by them. Where one is constant, the runs' copies take its place.
Draft confounded_blocks(const ModelScale& scale, Task& task) {
  const Request& request = scale.request();
  const Columns& runs = task.leader->draft.columns;
  const std::vector<std::uint32_t>& radices = scale.grid().radices;
  Levels primes;
  for (std::size_t digit = radices.size(); digit-- > 1;) {
    for (const std::uint32_t prime : prime_factors(radices[digit])) {
      primes.push_back(prime);
    }
  }
  Groups copies(request.runs);
  for (const RunList& same : members_of(treatments_of(runs))) {
    for (std::uint32_t i = 0; i < same.size(); ++i) copies[same[i]] = i;
  }
  const auto draw = [&](std::size_t digit) {
    task.spend(request.runs * (20 + 4 * runs.size()));
    if (primes[digit] <= kMaxLevels &&
        (group_count(copies) == 1 || !task.random.one_in(4))) {
      return labels_of(
          random_interaction(request, runs, primes[digit], task.random));
    }
    return copies;
  };
  const auto laid_out = [&](const std::vector<Groups>& keys) {
    task.spend(100 * request.runs);
    return moved_runs(runs, sorted_by_keys(keys, request.runs),
                      scale.grid().order);
  };
  std::vector<Groups> keys;
  for (std::size_t digit = 0; digit < primes.size(); ++digit) {
    keys.push_back(draw(digit));
  }
  Draft draft = task.leader->draft;
  draft.columns = laid_out(keys);
  std::vector<Groups> offered = keys;
  Columns last;
  const Proposal propose = [&](Columns& next) {
    // The walk has taken the last offer if it goes on from there.
    if (next == last) keys = offered;
    offered = keys;
    const std::size_t digit = task.random.below(keys.size());
    offered[digit] = draw(digit);
    next = last = laid_out(offered);
    return true;
  };
  walk_designs(scale, propose, task.budget() / 2, draft.columns, task);
  return draft;
}

}  // namespace

void offer_reblocking(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  const std::vector<std::uint32_t>& radices = scale.grid().radices;
  if (radices.size() < 2 || radices[0] == request.runs ||
      request.layout.variance_ratio) {
    return;
  }
  offers.push_back({"confounded blocks", [&scale](Task& task) {
                      return confounded_blocks(scale, task);
                    }});
  if (!has_plain_blocks(request)) return;
  const auto blocked = std::make_shared<Outline>(with_block_column(request));
  blocked->exclusions.clear();
  offers.push_back(
      {"blocks by words", [&scale, blocked](Task& task) {
         Draft draft = task.leader->draft;
         draft.columns.emplace_back();
         const Column blocks =
             completed_by_words(*blocked, draft, task).columns.back();
         draft.columns =
             moved_runs(task.leader->draft.columns,
                        sorted_by(labels_of(blocks)), scale.grid().order);
         return draft;
       }});
}

}  // namespace aberration
