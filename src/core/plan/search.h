// A search shares its jobs between new drafts and a pool of its best findings.
// The sources with the best new drafts get most jobs, and so do the best
// findings that have not been tried in vain. Searches differ in how they
// improve and score a draft.

#pragma once

#include <deque>

#include "core/plan/leader.h"
#include "core/plan/stopping_rule.h"

namespace aberration {

class Search;

// All that it depends on is fixed when it is planned, so any thread can run it.
struct Job {
  Search* search = nullptr;
  std::size_t source = 0;
  bool resumes = false;
  // The new draft that it descends from, by its number.
  std::size_t lineage = 0;
  // What it resumes, or else the best of its source; what a result must be no
  // worse than to be of use; any that it was offered; and the best of all.
  SharedFinding rival;
  SharedFinding cutoff;
  SharedFinding offer;
  SharedFinding leader;
  // Whether only ties are left to break.
  bool has_least_words = false;
  Tuning tuning;
  std::uint64_t seed = 0;
  std::uint64_t budget = 0;
  double expected = 0;

  // It counts only if its draft has columns.
  std::shared_ptr<Finding> result;
  double spent = 0;
  // How the result compared with the leader's score, and with its source's
  // best.
  int order = 1;
  bool leads_source = false;
};

class Search {
 public:
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  virtual ~Search() = default;

  Leader& leader() const { return leader_; }
  void note_gain() { rule_.note_gain(); }
  double spent() const { return spent_; }

  enum class Mode : std::uint8_t { kClosed, kOffersOnly, kUsual, kPatient };
  void set_mode(Mode mode, double budget);

  // At any effort, it gets a few more jobs, within that much work.
  void insist(double work);

  // A design from another search, for the first source. Few can wait.
  void offer(SharedFinding finding);
  void drop_offers() { offers_.clear(); }

  // The least effort at which it would go on: now, or after its planned jobs.
  // Infinite if it has nothing to do.
  double progress(bool with_planned) const;

  // The best of each source, best first.
  std::vector<SharedFinding> best_drafts() const;

  // Whether its next job should wait for the results of earlier ones.
  virtual bool is_busy() const { return false; }

  Job plan();

  // On any thread. If it throws OutOfTime, any draft that is left in the job's
  // result is whole, and can be scored.
  virtual void improve(const Job& job, Task& task) const = 0;
  virtual void score(const Job& job, Work& work) const = 0;

  virtual void absorb(Job& job, Work& work);

 protected:
  // The leader must outlast this.
  Search(Leader& leader, std::uint64_t seed)
      : leader_(leader),
        random_(seed),
        parameters_(leader.outline().parameters()) {}

  // Sets the budget, the tuning, and any work that the job needs at least.
  virtual void prepare(Job& job) = 0;

  // Whether a source's results say little of what it may still find.
  virtual bool is_blind() const = 0;

  virtual bool may_resume() const = 0;

  // A power of two. Short jobs try many starts, and long ones dig deep.
  double drawn_length();

  void add_source(Source source);
  void charge(const Job& job);
  Draft new_draft(const Job& job, Task& task) const;

  // Keeps about two thirds of a tuning that has done well.
  template <typename Setting, typename Value>
  void redraw(const Job& job, Setting& setting, Value value) {
    if (!job.rival || random_.one_in(3)) setting = value;
  }

  Leader& leader_;
  Random random_;
  // They say how much a slight gain costs.
  std::size_t parameters_;
  // What it must have earned to begin, unless it insists.
  double delay_ = 0;
  double least_work_ = 0;
  std::size_t least_jobs_ = 0;
  std::size_t running_ = 0;

 private:
  struct Entry {
    Source source;
    SharedFinding best{};
    // By how much its last new draft overran its budget.
    double overrun = 0;
  };

  // The best of a lineage with one symmetry, and its jobs since it last gained.
  struct Member {
    SharedFinding best;
    std::size_t lineage;
    double tries = 0;
  };

  void choose_source(Job& job);
  void choose_member(Job& job);
  void add_to_pool(const Job& job);

  std::vector<Entry> sources_;
  // Each source as often as it has turns; and those with a finding, best first.
  std::vector<std::size_t> turns_;
  std::vector<std::size_t> ranking_;
  std::size_t started_ = 0;
  // Best first.
  std::vector<Member> pool_;
  std::size_t jobs_ = 0;
  std::deque<SharedFinding> offers_;
  Mode mode_ = Mode::kClosed;
  StoppingRule rule_;
  double spent_ = 0;
  double planned_ = 0;
};

}  // namespace aberration
