// Shares the work among the search for words, the tie-break and going through
// all arrays. Their turns do not depend on the effort, which only decides where
// they end.

#pragma once

#include <utility>

#include "core/plan/tie_break.h"
#include "core/plan/word_search.h"

namespace aberration {

class WordPlanner {
 public:
  // The first three must outlast this.
  WordPlanner(const Request& request, const SearchOptions& options,
              const Deadline& deadline, WordSearch::Listener listener);
  WordPlanner(const WordPlanner&) = delete;
  WordPlanner& operator=(const WordPlanner&) = delete;

  // The whole search. Like its steps below, it throws OutOfTime.
  void search(Context& context);

  // With `may_exhaust`, a round can take a second or two longer.
  void run_round(bool may_exhaust, Context& context);
  void search_ties(Context& context);

  // After a round. It goes through all arrays, if the effort allows.
  void finish_by_exhaustion(Context& context);

  double spent() const { return spent_; }
  bool is_finished() const { return spent_ > 0 && words_.is_finished(); }

  // After a round.
  const Finding& leader() const;
  FoundDesign result(Context& context);

 private:
  bool has_best_tables(Context& context) const;
  bool may_tie(Context& context) const;
  void search_blocks(Context& context);
  void try_exhaustion(std::uint64_t work, Context& context);

  const Request& request_;
  const SearchOptions& options_;
  const Deadline& deadline_;
  TieBreak ties_;
  WordSearch words_;
  double spent_ = 0;
  // The highest strength for which enumeration has been tried, and its work.
  std::pair<std::size_t, std::uint64_t> exhausted_;
};

}  // namespace aberration
