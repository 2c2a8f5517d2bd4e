// The search for the least words.
//
// The work goes in rounds of tasks. A task takes a new draft from one
// construction, or goes on from the best that it has given; those with the best
// results get most tasks. A round is planned from earlier rounds alone, so
// threads change nothing.

#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/plan/find_design.h"
#include "core/plan/sources.h"
#include "core/proof/proof.h"

namespace aberration {

class WordSearch {
 public:
  // Hears of each design that is the best of its source so far.
  using Listener = std::function<void(const Finding&)>;

  // The request and the deadline must outlast this.
  WordSearch(const Request& request, const SearchOptions& options,
             const Deadline& deadline, Listener listener);

  // Gives it a first design, so that there is one whenever time runs out.
  void start(Context& context);

  // Returns the work that it took. Throws OutOfTime.
  double run_round(Context& context);

  const Finding& best() const { return *best_; }
  const std::vector<Source>& sources() const { return sources_; }
  bool has_least_imbalance() const { return proved_ > 0; }

  // Whether no design can have a better score.
  bool is_finished() const;

  // Scores a design from elsewhere. Nothing if it is worse than the best.
  std::optional<Finding> judge(const Draft& draft, Context& context);
  void keep_if_best(const Finding& finding, Context& context);

  // The best has been shown elsewhere to have the least words.
  void accept_proof() { proved_ = aims_.size(); }

  // The best, and how far it is proved.
  FoundDesign result() const;

 private:
  struct Job {
    std::size_t source;
    // Whether to go on from the source's best draft.
    bool resumes;
    Tuning tuning;
    std::uint64_t seed;
    std::optional<Finding> result;
    std::uint64_t spent = 0;
  };

  Draft filled_in(Draft draft);
  std::string status() const;
  Tuning next_tuning(const std::optional<Finding>& model);
  std::size_t other_source();
  std::size_t favourite_source();
  std::uint64_t cost_of(const Job& job) const;
  std::vector<Job> plan_round();
  Draft draft_for(const Job& job, Task& task) const;
  bool run_jobs(std::vector<Job>& jobs, std::uint64_t budget,
                Context& context) const;
  bool beats(Finding& finding, const std::optional<Finding>& rival,
             Context& context);
  void offer(const Draft& draft, Context& context);
  void take(Finding finding, Source& source, Context& context);

  const Request& request_;
  const Deadline& deadline_;
  Listener listener_;
  std::vector<Aim> aims_;
  Random random_;
  Proof proof_;
  std::vector<Draft> starts_;
  std::vector<Source> sources_;
  std::size_t rounds_ = 0;
  std::size_t started_ = 0;
  // The sources that have a finding, best first.
  std::vector<std::size_t> ranking_;
  std::optional<Finding> best_;
  // Whether the best is still the random design, which any equal one replaces.
  bool is_makeshift_ = false;
  std::size_t proved_ = 0;
  bool has_met_singular_ = false;
};

}  // namespace aberration
