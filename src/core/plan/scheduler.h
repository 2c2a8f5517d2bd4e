// Runs the jobs of several searches on any number of threads.
//
// It plans as if for a machine with kLanes cores, on which each job takes the
// work that is expected of it. Results are absorbed in the order in which they
// would be due there, and each makes room for another job. So neither threads
// nor the effort change a job: the effort only decides after which one all end.

#pragma once

#include <condition_variable>
#include <map>
#include <mutex>

#include "core/plan/search.h"

namespace aberration {

class Scheduler {
 public:
  // Hears of each job after its search has absorbed it. It sets the searches'
  // modes and the `status`, and returns true to pause.
  using Review = std::function<bool(const Job&, std::string& status, Work&)>;

  enum class State : std::uint8_t { kRunning, kPaused, kDone, kOutOfTime };

  // The options and the searches must outlast this.
  Scheduler(std::vector<Search*> searches, Review review,
            const SearchOptions& options, double seconds)
      : searches_(std::move(searches)),
        review_(std::move(review)),
        options_(options),
        deadline_(seconds) {}

  // After a pause, another call goes on.
  State run(Context& context);

  Account& account() { return account_; }

 private:
  struct Lane {
    Job job;
    // The longest chain of work that it had to wait for.
    double start;
    bool is_started = false;
    bool is_done = false;
    bool is_scored = false;
  };
  using Lanes = std::multimap<double, Lane>;

  double progress() const;
  Lanes planned(std::size_t busy);
  void work(Context& context);
  void run_job(Lane& lane, Context& context) const;
  void absorb_first(std::unique_lock<std::mutex>& lock, Context& context);
  void salvage(Context& context);

  std::vector<Search*> searches_;
  Review review_;
  const SearchOptions& options_;
  Deadline deadline_;
  // These belong to the thread that is absorbing.
  Account account_;
  double now_ = 0;
  std::size_t absorbed_ = 0;

  // The mutex guards all that follows, apart from a started job.
  std::mutex mutex_;
  std::condition_variable has_changed_;
  // By when they are due.
  Lanes lanes_;
  State state_ = State::kRunning;
  bool is_absorbing_ = false;
  std::string status_;
  double share_done_ = 0;
};

}  // namespace aberration
