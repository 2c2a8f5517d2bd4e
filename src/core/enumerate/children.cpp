#include "core/enumerate/children.h"

#include <string>
#include <unordered_set>

#include "core/enumerate/factor_scores.h"
#include "core/enumerate/level_sets.h"

namespace aberration {
namespace {

// Candidates wait for their canonical forms in blocks, which threads can share.
constexpr std::size_t kCandidatesPerBlock = 2048;

// What is known of a child whose new factor has the top score.
struct Child {
  bool is_tied;
  bool may_recur;
  bool is_accepted;
  // Its canonical form, if it may recur.
  std::string key;
};

template <typename Set>
class Brood {
 public:
  Brood(const Parent<Set>& parent, const NewFactor& factor,
        Canonizer& canonizer, const Meter& meter)
      : parent_(parent), factor_(factor), canonizer_(canonizer), meter_(meter) {
    for (std::uint32_t j = 0; j < parent.factors(); ++j) {
      if (parent.points().levels[j] == factor.levels) rivals_.push_back(j);
    }
  }

  std::vector<std::uint8_t> columns() {
    const std::vector<Set> sets =
        LevelSets<Set>(parent_, factor_.levels, factor_.strength, meter_)
            .find();
    if (sets.empty()) return {};
    Partitions<Set> partitions(parent_, sets, factor_.levels, meter_);
    FactorScores<Set> scores(parent_, partitions.sets(), factor_.strength,
                             meter_);
    partitions.for_each(canonizer_, [&](const SetList& partition,
                                        bool may_recur) {
      const Colours& own = scores.of_child(partition);
      std::uint64_t best_rival = 0;
      for (const std::uint32_t j : rivals_)
        best_rival = std::max(best_rival, own[j]);
      if (best_rival > own.back()) return;
      candidates_.push_back({best_rival == own.back(), may_recur, true, {}});
      scores_.insert(scores_.end(), own.begin(), own.end());
      add_column(partitions.sets(), partition);
      if (candidates_.size() == kCandidatesPerBlock) settle();
    });
    settle();
    return std::move(accepted_);
  }

 private:
  struct Scratch {
    Points child;
    Colours scores;
    FactorSet tied;
  };

  // Over the sorted runs. Equal runs get their levels in ascending order.
  void add_column(const std::vector<Set>& sets, const SetList& partition) {
    pending_.resize(pending_.size() + parent_.runs());
    std::uint8_t* column = &pending_[pending_.size() - parent_.runs()];
    Set rest = parent_.all();
    // Each set takes the last of the equal runs that are left.
    for (std::size_t level = partition.size() - 1; level > 0; --level) {
      const Set left = parent_.minus(rest, sets[partition[level]]);
      rest.without(left).for_each([&](std::size_t run) {
        column[run] = static_cast<std::uint8_t>(level);
      });
      rest = left;
    }
  }

  void make_child(const std::uint8_t* column, Points& child) const {
    const Points& points = parent_.points();
    const std::size_t factors = points.factors();
    child.levels = points.levels;
    child.levels.push_back(factor_.levels);
    child.weights.clear();
    child.cells.resize(parent_.runs() * (factors + 1));
    std::uint8_t* cell = child.cells.data();
    for (std::size_t p = 0; p < points.size(); ++p) {
      for (std::size_t run = parent_.start(p); run < parent_.start(p + 1);
           ++run) {
        if (run == parent_.start(p) || column[run] != column[run - 1]) {
          cell = std::copy_n(points.point(p), factors, cell);
          *cell++ = column[run];
          child.weights.push_back(0);
        }
        ++child.weights.back();
      }
    }
    child.cells.resize(child.size() * (factors + 1));
  }

  void judge(std::size_t index, Canonizer& canonizer, Scratch& scratch,
             const Meter& meter) {
    Child& candidate = candidates_[index];
    if (!candidate.is_tied && !candidate.may_recur) return;
    const auto added = static_cast<std::uint32_t>(parent_.factors());
    const std::uint64_t* scores = &scores_[index * (added + 1)];
    scratch.scores.assign(scores, scores + added + 1);
    make_child(&pending_[index * parent_.runs()], scratch.child);
    const Colours& colours =
        canonizer.start(scratch.child, scratch.scores, meter);
    FactorSet& tied = scratch.tied;
    tied.assign(1, added);
    for (const std::uint32_t j : rivals_) {
      if (scores[j] != scores[added]) continue;
      if (colours[j] > colours[added]) candidate.is_accepted = false;
      if (colours[j] == colours[added]) tied.push_back(j);
    }
    if (!candidate.is_accepted || (tied.size() == 1 && !candidate.may_recur))
      return;
    const Labelling& form = canonizer.search(meter);
    const std::uint32_t first = *std::find_first_of(
        form.factors.begin(), form.factors.end(), tied.begin(), tied.end());
    candidate.is_accepted = canonizer.are_equivalent(first, added);
    if (candidate.may_recur)
      candidate.key.assign(form.key.begin(), form.key.end());
  }

  void judge_all() {
    const auto open = std::count_if(
        candidates_.begin(), candidates_.end(),
        [](const Child& own) { return own.is_tied || own.may_recur; });
    std::atomic<std::size_t> next{0};
    meter_.context.run(
        meter_.context.workers_for(5000 * static_cast<double>(open)), 0,
        [&](Context& worker) {
          Canonizer own;
          Scratch scratch;
          for (std::size_t i = next++; i < candidates_.size(); i = next++) {
            judge(i, worker.worker() == 0 ? canonizer_ : own, scratch,
                  {worker, meter_.budget});
          }
        });
  }

  void settle() {
    judge_all();
    const std::size_t runs = parent_.runs();
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      Child& candidate = candidates_[i];
      if (!candidate.is_accepted ||
          (candidate.may_recur &&
           !seen_.insert(std::move(candidate.key)).second)) {
        continue;
      }
      accepted_.resize(accepted_.size() + runs);
      std::uint8_t* column = &accepted_[accepted_.size() - runs];
      for (std::size_t run = 0; run < runs; ++run) {
        column[parent_.design_run(run)] = pending_[i * runs + run];
      }
    }
    candidates_.clear();
    scores_.clear();
    pending_.clear();
  }

  const Parent<Set>& parent_;
  NewFactor factor_;
  Canonizer& canonizer_;
  Meter meter_;
  FactorSet rivals_;
  // With their scores and their columns.
  std::vector<Child> candidates_;
  Colours scores_;
  std::vector<std::uint8_t> pending_;
  std::unordered_set<std::string> seen_;
  std::vector<std::uint8_t> accepted_;
};

template <std::size_t kWords>
std::vector<std::uint8_t> columns_with(const DesignView& design,
                                       const NewFactor& factor,
                                       Canonizer& canonizer,
                                       const Meter& meter) {
  const Parent<RunSet<kWords>> parent(design);
  return Brood<RunSet<kWords>>(parent, factor, canonizer, meter).columns();
}

}  // namespace

std::vector<std::uint8_t> new_columns(const DesignView& parent,
                                      const NewFactor& factor,
                                      Canonizer& canonizer,
                                      const Meter& meter) {
  meter.tick(2000 + 10 * parent.runs * parent.levels->size());
  const auto extend = parent.runs <= 64 ? columns_with<1>
                      : parent.runs <= 256
                          ? columns_with<4>
                          : columns_with<kMaxEnumeratedRuns / 64>;
  return extend(parent, factor, canonizer, meter);
}

}  // namespace aberration
