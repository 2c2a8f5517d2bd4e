#include "core/plan/scheduler.h"

#include <algorithm>
#include <cmath>

namespace aberration {

double Scheduler::progress() const {
  double least = HUGE_VAL;
  for (const Search* search : searches_)
    least = std::min(least, search->progress(false));
  return least;
}

// Each job goes to the search that is furthest behind. The lanes open one by
// one, so that the first results are soon built on.
Scheduler::Lanes Scheduler::planned(std::size_t busy) {
  Lanes lanes;
  while (busy + lanes.size() <
         std::min(kLanes, kFirstLanes + kLanesPerJob * absorbed_)) {
    Search* search =
        *std::min_element(searches_.begin(), searches_.end(),
                          [](const Search* a, const Search* b) {
                            return a->progress(true) < b->progress(true);
                          });
    if (std::isinf(search->progress(true)) || search->is_busy()) break;
    const Job job = search->plan();
    lanes.insert({now_ + job.expected, {job, account_.chain}});
  }
  return lanes;
}

Scheduler::State Scheduler::run(Context& context) {
  if (progress() >= options_.effort) return State::kDone;
  if (!deadline_.passed()) lanes_.merge(planned(lanes_.size()));
  state_ = State::kRunning;
  context.run(context.workers_for(kLanes * 1e6), 0,
              [this](Context& worker) { work(worker); });
  if (state_ == State::kOutOfTime) salvage(context);
  return state_;
}

void Scheduler::work(Context& context) {
  std::unique_lock<std::mutex> lock(mutex_);
  while (state_ == State::kRunning) {
    if (context.worker() == 0) context.show_status(status_, share_done_);
    const auto waiting =
        std::find_if(lanes_.begin(), lanes_.end(),
                     [](const auto& own) { return !own.second.is_started; });
    if (deadline_.passed()) {
      state_ = State::kOutOfTime;
    } else if (!is_absorbing_ && lanes_.begin()->second.is_done) {
      absorb_first(lock, context);
    } else if (waiting != lanes_.end()) {
      Lane& lane = waiting->second;
      lane.is_started = true;
      lock.unlock();
      run_job(lane, context);
      lock.lock();
      lane.is_done = true;
    } else {
      has_changed_.wait_for(lock, std::chrono::milliseconds(20));
      lock.unlock();
      context.poll();
      lock.lock();
    }
  }
  has_changed_.notify_all();
}

void Scheduler::run_job(Lane& lane, Context& context) const {
  Job& job = lane.job;
  Context timed = context.until(deadline_);
  Task task(job.tuning, job.seed, job.budget, timed);
  task.leader = job.leader.get();
  task.offer = job.offer.get();
  task.left_out = options_.left_out;
  job.result = std::make_shared<Finding>();
  job.result->tuning = job.tuning;
  try {
    job.search->improve(job, task);
    if (!job.result->draft.columns.empty()) job.search->score(job, task);
    lane.is_scored = true;
  } catch (const OutOfTime&) {
    lane.is_scored = false;
  }
  job.result->methods = std::move(task.used);
  job.spent = static_cast<double>(task.spent());
  context.poll();
}

void Scheduler::absorb_first(std::unique_lock<std::mutex>& lock,
                             Context& context) {
  Lanes::node_type first = lanes_.extract(lanes_.begin());
  const std::size_t busy = lanes_.size();
  std::string status;
  is_absorbing_ = true;
  lock.unlock();
  Job& job = first.mapped().job;
  Work work(context);
  job.search->absorb(job, work);
  const bool pauses = review_(job, status, work);
  now_ = first.key();
  ++absorbed_;
  const auto serial = static_cast<double>(work.spent());
  account_.work += job.spent + serial;
  account_.chain =
      std::max(account_.chain, first.mapped().start + job.spent) + serial;
  account_.tried.insert(job.result->methods.begin(), job.result->methods.end());
  const double share = progress() / options_.effort;
  Lanes more = pauses || share >= 1 ? Lanes() : planned(busy);
  lock.lock();
  is_absorbing_ = false;
  lanes_.merge(more);
  status_ = status;
  share_done_ = std::clamp(share, share_done_, 1.0);
  if (state_ != State::kRunning) return;
  if (share >= 1) {
    state_ = State::kDone;
    deadline_.expire();
  } else if (pauses) {
    state_ = State::kPaused;
  }
  has_changed_.notify_all();
}

// A large design may have had time for no whole job, so the first that was cut
// short is scored as it stands.
void Scheduler::salvage(Context& context) {
  Work work(context);
  bool may_score = absorbed_ < kFirstLanes;
  for (auto& [due, lane] : lanes_) {
    Job& job = lane.job;
    if (!lane.is_done || job.result->draft.columns.empty()) continue;
    if (!lane.is_scored && !std::exchange(may_score, false)) continue;
    if (!lane.is_scored) job.search->score(job, work);
    job.search->absorb(job, work);
    review_(job, status_, work);
  }
}

}  // namespace aberration
