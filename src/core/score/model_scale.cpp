#include "core/score/model_scale.h"

#include <algorithm>
#include <cmath>

#include "core/score/efficiency_bound.h"

namespace aberration {

ModelScale::ModelScale(const Request& request, Work& work)
    : request_(request),
      grid_(grid_of(request.layout, request.runs)),
      second_order_(request) {
  const Layout& layout = request.layout;
  Symmetric weights;
  if (request.criterion->weights != nullptr) {
    weights =
        request.criterion->weights({*request.model, request.exclusions,
                                    request.runs, layout.has_fixed_part()},
                                   work);
  }
  double log_d = kSingularMerit;
  for (std::size_t stage = 0; stage < layout.stages(); ++stage) {
    stages_.emplace_back(*request.model, layout, stage + 1, request.runs,
                         weights, work);
    log_d = log_d_bound(request, stage, log_d > -kEqualMerit, work.context());
    bounds_.push_back(stages_.back().merit_bound(log_d));
  }
  free_bound_ = stages() == 1
                    ? bounds_[0]
                    : stages_.back().merit_bound(log_d_bound(
                          request, stages() - 1, false, work.context()));
}

bool ModelScale::weighs_blocks() const {
  return !request_.layout.blockings.empty() && request_.factors() > 1 &&
         request_.model->entries() == 0;
}

Score ModelScale::score(const Columns& columns, Work& work) const {
  Score score;
  const bool is_all_kept = request_.kept_runs() == request_.runs;
  if (request_.demands_clear)
    score.clarity = second_order_.clarity(columns, work);
  for (std::size_t i = 0; i < stages(); ++i) {
    score.merits.push_back(stages_[i].merit(columns, work));
    if (score.stages_at_bound == i &&
        (is_all_kept || (score.clarity == Clarity::kOrthogonal &&
                         score.merits[i] > bounds_[i] - kEqualMerit))) {
      ++score.stages_at_bound;
    }
  }
  score.is_singular = score.merits.back() < kSingularMerit;
  return score;
}

Rating ModelScale::rating(const Score& score) const {
  const double sign = request_.criterion->is_variance ? -1 : 1;
  const double merit = score.merits.back();
  const double bound =
      score.stages_at_bound + 1 >= stages() ? bounds_.back() : free_bound_;
  return {std::exp(sign * merit), std::exp(sign * bound),
          score.is_at_bound() || merit > bound - kEqualMerit};
}

void ModelScale::add_words(const Columns& columns, Score& score,
                           Work& work) const {
  if (!score.words.empty()) return;
  work.spend(scoring_cost(request_));
  score.words = words_by_aim(request_, columns, work.context());
  score.aliasing = second_order_.aliasing(columns, work);
  if (!weighs_blocks()) return;
  for (const Blocking& own : request_.layout.blockings) {
    const WordCounts words = words_within(own.blocks, columns, work);
    score.block_words.insert(score.block_words.end(), words.begin(),
                             words.end());
  }
}

// Given the GWLP, the words with equal blocks rise with these sums.
WordCounts ModelScale::words_within(const Groups& blocks,
                                    const Columns& columns, Work& work) const {
  WordCounts sums(std::min(scored_order(request_), kMaxBlockOrder));
  for (const RunList& block : members_of(blocks)) {
    Columns part(columns.size());
    for (std::size_t j = 0; j < columns.size(); ++j) {
      for (const std::uint32_t run : block) part[j].push_back(columns[j][run]);
    }
    const WordCounts words = gwlp(design_of(part, request_.levels), sums.size(),
                                  GwlpMethod::kAuto, work.context());
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += words[k];
    work.spend(5000 + 500 * columns.size() + 2 * block.size() * block.size());
  }
  return sums;
}

}  // namespace aberration
