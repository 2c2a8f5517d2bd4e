#include "core/plan/search.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace aberration {

void Search::set_mode(Mode mode, double budget) {
  mode_ = mode;
  if (mode != Mode::kClosed) rule_.set_budget(budget, mode != Mode::kUsual);
}

void Search::offer(SharedFinding finding) {
  if (offers_.size() == kMaxOffers) offers_.pop_back();
  offers_.push_front(std::move(finding));
}

double Search::progress(bool with_planned) const {
  const bool is_idle = offers_.empty() && (with_planned || running_ == 0);
  if (mode_ == Mode::kClosed || (mode_ == Mode::kOffersOnly && is_idle))
    return HUGE_VAL;
  const double more = with_planned ? planned_ : 0;
  const std::size_t jobs = jobs_ - (with_planned ? 0 : running_);
  return jobs < least_jobs_ && spent_ + more < least_work_
             ? 0
             : rule_.progress(more + delay_);
}

std::vector<SharedFinding> Search::best_drafts() const {
  std::vector<SharedFinding> found(ranking_.size());
  std::transform(ranking_.begin(), ranking_.end(), found.begin(),
                 [this](std::size_t source) { return sources_[source].best; });
  return found;
}

void Search::insist(double work) {
  least_jobs_ = jobs_ + kLeastJobs;
  least_work_ = spent_ + work;
  delay_ = 0;
}

void Search::add_source(Source source) {
  turns_.insert(turns_.end(), source.turns, sources_.size());
  sources_.push_back({std::move(source)});
}

void Search::choose_source(Job& job) {
  const double share =
      leader_.has_least_words() && leader_.score().merits.empty()
          ? kLateOfferShare
          : kOfferShare;
  if (!offers_.empty() &&
      (mode_ == Mode::kOffersOnly || random_.share() < share)) {
    job.offer = std::move(offers_.front());
    offers_.pop_front();
    return;
  }
  while (started_ < sources_.size() && sources_[started_].source.turns == 0)
    ++started_;
  // Each source has a first turn, but not all at once if only ties are left.
  if (started_ < sources_.size() &&
      (started_ < kLeastJobs || !leader_.has_least_words() ||
       random_.one_in(4))) {
    job.source = started_++;
  } else if (!pool_.empty() && may_resume() &&
             random_.share() < kResumingShare) {
    choose_member(job);
  } else if (ranking_.empty() || random_.share() < kExploringShare) {
    // The better of two, unless results say little.
    const std::uint32_t first = random_.below(ranking_.size());
    const std::size_t rank = std::min(first, random_.below(ranking_.size()));
    job.source =
        ranking_.empty() || is_blind() ? random_.pick(turns_) : ranking_[rank];
  } else {
    // The best source most often, the next one less, and so on.
    std::size_t rank = 0;
    while (random_.share() > kFavouriteShare) ++rank;
    job.source = ranking_[rank % ranking_.size()];
  }
}

// In the long run, the r-th best gets r^-1.5 times as many tries as the best.
void Search::choose_member(Job& job) {
  const auto load = [&](std::size_t rank) {
    return (rank + 1.0) * std::sqrt(rank + 1.0) * (pool_[rank].tries + 1);
  };
  std::size_t chosen = 0;
  for (std::size_t rank = 1; rank < pool_.size(); ++rank) {
    if (load(rank) < load(chosen)) chosen = rank;
  }
  ++pool_[chosen].tries;
  job.resumes = true;
  job.rival = pool_[chosen].best;
  job.lineage = pool_[chosen].lineage;
}

// An equal finding replaces a member, so that the search moves on.
void Search::add_to_pool(const Job& job) {
  Member member = {job.result, job.lineage};
  const Score& score = job.result->score;
  const auto is_kin = [&](const Member& other) {
    return other.best->draft.group.size() == job.result->draft.group.size() &&
           (other.lineage == job.lineage ||
            compare(score, other.best->score) == 0);
  };
  if (const auto kin = std::find_if(pool_.begin(), pool_.end(), is_kin);
      kin != pool_.end()) {
    const int order = compare(score, kin->best->score);
    if (order > 0) return;
    if (order == 0) member = {job.result, kin->lineage, kin->tries};
    pool_.erase(kin);
  } else if (job.resumes && compare(score, job.rival->score) >= 0) {
    return;
  }
  pool_.insert(std::find_if(pool_.begin(), pool_.end(),
                            [&](const Member& other) {
                              return compare(score, other.best->score) < 0;
                            }),
               member);
  if (pool_.size() > kPoolSize) pool_.pop_back();
}

double Search::drawn_length() {
  double length = kShortestJob;
  while (length < kLongestJob && random_.share() < kDoublingChance) length *= 2;
  return length;
}

Job Search::plan() {
  Job job;
  job.search = this;
  choose_source(job);
  const Entry& entry = sources_[job.source];
  ++jobs_;
  if (!job.resumes) {
    job.rival = entry.best;
    job.lineage = jobs_;
  }
  if (job.rival && pool_.size() >= kPoolSize) {
    job.cutoff = compare(job.rival->score, pool_.back().best->score) > 0
                     ? job.rival
                     : pool_.back().best;
  }
  job.leader = leader_.best();
  job.has_least_words = leader_.has_least_words();
  if (job.rival) job.tuning = job.rival->tuning;
  job.seed = random_.next();
  prepare(job);
  const auto budget = static_cast<double>(job.budget);
  job.expected =
      std::max({job.expected, budget + (job.resumes ? 0 : entry.overrun),
                kLeastJobShare * budget});
  ++running_;
  planned_ += job.expected;
  return job;
}

Draft Search::new_draft(const Job& job, Task& task) const {
  const Source& source = sources_[job.source].source;
  const Finding* start = job.resumes ? job.rival.get() : job.offer.get();
  if (start != nullptr) task.used = start->methods;
  if (job.resumes) return start->draft;
  return task.uses(source.name) ? source.construct(task) : Draft();
}

void Search::charge(const Job& job) {
  --running_;
  planned_ -= job.expected;
  const auto budget = static_cast<double>(job.budget);
  const double charged = std::max(job.spent, kLeastJobShare * budget);
  spent_ += charged;
  rule_.spend(charged);
  if (!job.resumes) sources_[job.source].overrun = job.spent - budget;
}

void Search::absorb(Job& job, Work& work) {
  charge(job);
  Entry& entry = sources_[job.source];
  if (job.result->draft.columns.empty()) return;
  const Vector& merits = job.result->score.merits;
  const double margin =
      merits.empty() ? 0
                     : std::abs(merits.back() - leader_.score().merits.back());
  job.order = leader_.take(job.result, work);
  if (margin > kEqualMerit && margin < kSlightGain) {
    const double size = static_cast<double>(parameters_) / kSlightGainSize;
    rule_.note_repeats(size * size);
  } else if (job.order == 0 && !job.resumes) {
    rule_.note_repeats(leader_.may_gain_strength() ? kRepeatsBelowStrength : 1);
  } else if (job.order < 0) {
    rule_.note_gain();
  }
  add_to_pool(job);
  if (job.resumes) return;
  job.leads_source = !entry.best || compare(*job.result, *entry.best) <= 0;
  if (!job.leads_source) return;
  entry.best = job.result;
  ranking_.erase(std::remove(ranking_.begin(), ranking_.end(), job.source),
                 ranking_.end());
  ranking_.insert(std::find_if(ranking_.begin(), ranking_.end(),
                               [&](std::size_t other) {
                                 return compare(*job.result,
                                                *sources_[other].best) < 0;
                               }),
                  job.source);
}

}  // namespace aberration
