// The search among the designs that have the best words so far. It has its own
// random numbers, so it never changes the course of the search for words.

#pragma once

#include <optional>
#include <vector>

#include "core/plan/sources.h"
#include "core/search/tie_score.h"

namespace aberration {

class TieBreak {
 public:
  // The request and the deadline must outlast this.
  TieBreak(const Request& request, std::uint64_t seed,
           const Deadline& deadline);

  // At the default effort.
  std::uint64_t default_budget() const;
  double spent() const { return spent_; }

  // Its words may be better than all that were offered.
  const std::optional<Finding>& best() const { return best_; }

  // Better words replace the best, and equal ones wait for the next round.
  void offer(const Finding& finding);

  // For one that is known to be better.
  void replace_best(Finding finding);

  // Ends the search with a design that no round could beat, and perhaps no
  // other design either.
  void settle(Finding finding, bool is_proved);
  bool is_proved() const { return is_proved_; }

  // Whether a round could find a better design.
  bool is_open() const;

  // New drafts come from the `sources`, if there are any. Throws OutOfTime.
  void run_round(const std::vector<Source>& sources, Context& context);

 private:
  enum class Start : std::uint8_t { kWaiting, kBest, kRebuilt, kRedrawn };

  struct Job {
    Start start;
    std::uint64_t seed;
    Finding finding;
    const Source* source = nullptr;
    // Empty unless it has the best's words, and is not worse.
    std::optional<TieScore> tie{};
    std::uint64_t spent = 0;
  };

  std::vector<Job> plan_round(const std::vector<Source>& sources);
  const Source* draw_source(const std::vector<Source>& sources);
  Draft new_draft(const Job& job, Task& task) const;
  void walk(Finding& finding, Work& work) const;
  void run(Job& job, Context& context) const;

  const Request& request_;
  const Deadline& deadline_;
  Random random_;
  double spent_ = 0;
  std::optional<Finding> best_;
  bool is_settled_ = false;
  bool is_proved_ = false;
  std::optional<TieScale> scale_;
  // How many tables the findings are compared by.
  std::size_t tables_ = 0;
  // That of the best, once a round has needed it.
  std::optional<TieScore> tie_;
  std::vector<Finding> waiting_;
};

}  // namespace aberration
