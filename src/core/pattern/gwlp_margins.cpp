// The GWLP from the contingency tables of sets of factors. A table's squared
// counts, times its number of cells, add up to the words of all subsets of its
// set. So the cost does not grow with the numbers of levels.

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "core/pattern/gwlp.h"

namespace aberration {
namespace {

// The runs that agree in some factors, group by group. A run that is alone
// agrees with no other in a larger set either, and is left out.
struct RunGroups {
  std::vector<std::uint32_t> runs;
  std::vector<std::uint32_t> ends;
};

// One thread's sums of cells * squared counts, by the size of the set.
class MarginSums {
 public:
  MarginSums(const Design& design, std::size_t max_order)
      : design_(design), groups_(max_order), sums_(max_order) {
    groups_[0].runs.resize(design.runs());
    std::iota(groups_[0].runs.begin(), groups_[0].runs.end(), 0);
    groups_[0].ends = {static_cast<std::uint32_t>(design.runs())};
  }

  const WordCounts& sums() const { return sums_; }

  // Adds the sets that go on with `factor` from a set of `size` factors, whose
  // table has `cells` cells.
  void extend(std::size_t size, std::size_t factor, BigInt cells,
              Context& context) {
    const bool is_last =
        size + 1 == sums_.size() || factor + 1 == design_.factors();
    cells *= design_.levels()[factor];
    const std::uint64_t pairs =
        split(groups_[size], factor, is_last ? nullptr : &groups_[size + 1]);
    sums_[size].add_product(cells, design_.runs() + 2 * pairs);
    context.tick(50 + 3 * groups_[size].runs.size());
    for (std::size_t next = factor + 1; !is_last && next < design_.factors();
         ++next) {
      extend(size + 1, next, cells, context);
    }
  }

 private:
  // Counts the pairs of a group that agree in `factor` too. Their groups go to
  // `finer`, if there is one.
  std::uint64_t split(const RunGroups& groups, std::size_t factor,
                      RunGroups* finer) {
    const std::uint8_t* column = design_.column(factor);
    const std::uint32_t levels = design_.levels()[factor];
    if (finer != nullptr) {
      finer->runs.clear();
      finer->ends.clear();
    }
    std::uint64_t pairs = 0;
    const std::uint32_t* first = groups.runs.data();
    for (const std::uint32_t end : groups.ends) {
      const std::uint32_t* last = groups.runs.data() + end;
      for (const std::uint32_t* run = first; run < last; ++run) {
        pairs += counts_[column[*run]]++;
      }
      if (finer != nullptr) append(first, last, column, *finer);
      if (last - first > levels / 4) {
        std::fill_n(counts_.begin(), levels, 0);
      } else {
        for (; first < last; ++first) counts_[column[*first]] = 0;
      }
      first = last;
    }
    return pairs;
  }

  // A level gets its place at its first run, and its count then goes to 0.
  void append(const std::uint32_t* first, const std::uint32_t* last,
              const std::uint8_t* column, RunGroups& finer) {
    for (; first < last; ++first) {
      const std::uint8_t level = column[*first];
      if (counts_[level] == 1) continue;
      if (counts_[level] > 1) {
        places_[level] = static_cast<std::uint32_t>(finer.runs.size());
        finer.ends.push_back(places_[level] + std::exchange(counts_[level], 0));
        finer.runs.resize(finer.ends.back());
      }
      finer.runs[places_[level]++] = *first;
    }
  }

  const Design& design_;
  std::vector<RunGroups> groups_;
  WordCounts sums_;
  std::array<std::uint32_t, kMaxLevels> counts_{};
  std::array<std::uint32_t, kMaxLevels> places_{};
};

}  // namespace

double margins_cost(const Design& design, std::size_t max_order) {
  double sets = 0;
  double of_size = 1;
  for (std::size_t size = 1; size <= max_order && sets < 1e18; ++size) {
    of_size *= static_cast<double>(design.factors() + 1 - size) /
               static_cast<double>(size);
    sets += of_size;
  }
  return 1000 + sets * (40 + 1.5 * static_cast<double>(design.runs()));
}

WordCounts gwlp_by_margins(const Design& design, std::size_t max_order,
                           Context& context) {
  const std::size_t factors = design.factors();
  std::vector<MarginSums> parts(
      context.workers_for(margins_cost(design, max_order)),
      MarginSums(design, max_order));
  context.for_each(factors, parts.size(),
                   [&](std::size_t factor, Context& worker) {
                     parts[worker.worker()].extend(0, factor, 1, worker);
                   });
  WordCounts words(max_order + 1);
  words[0] = BigInt(design.runs()) * design.runs();
  for (const MarginSums& part : parts) {
    for (std::size_t k = 1; k <= max_order; ++k) words[k] += part.sums()[k - 1];
  }
  // A set of j factors lies in C(factors - j, k - j) sets of k.
  for (std::size_t j = 0; j < max_order; ++j) {
    BigInt supersets = 1;
    for (std::size_t k = j + 1; k <= max_order; ++k) {
      supersets = supersets * (factors - k + 1) / (k - j);
      words[k] -= supersets * words[j];
    }
  }
  words.erase(words.begin());
  return words;
}

}  // namespace aberration
