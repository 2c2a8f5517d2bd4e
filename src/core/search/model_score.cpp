#include "core/search/model_score.h"

#include <algorithm>
#include <utility>

#include "core/search/score.h"

namespace aberration {
namespace {

// Blocks that hide only interactions of more factors are as good as any.
constexpr std::size_t kMaxBlockOrder = 8;

}  // namespace

int compare_d(const Vector& a, const Vector& b) {
  // A design that can be analysed beats one with better replicates.
  if ((a.back() < kSingularLogD) != (b.back() < kSingularLogD)) {
    return a.back() > b.back() ? -1 : 1;
  }
  for (std::size_t stage = 0; stage < a.size(); ++stage) {
    if (a[stage] > b[stage] + kEqualLogD) return -1;
    if (b[stage] > a[stage] + kEqualLogD) return 1;
  }
  return 0;
}

int compare(const ModelScore& a, const ModelScore& b) {
  const int order = compare_d(a.log_d, b.log_d);
  if (order != 0 || a.words.empty() || b.words.empty()) return order;
  if (a.words != b.words) return a.words < b.words ? -1 : 1;
  if (a.block_words == b.block_words) return 0;
  return a.block_words < b.block_words ? -1 : 1;
}

ModelScale::ModelScale(const Request& request, Vector goals, Work& work)
    : request_(request),
      grid_(grid_of(request.layout, request.runs)),
      goals_(std::move(goals)) {
  for (std::size_t stage = 1; stage <= request.layout.stages(); ++stage) {
    criteria_.emplace_back(*request.model, request.layout, stage, request.runs,
                           work);
  }
}

bool ModelScale::weighs_blocks() const {
  return !request_.layout.blockings.empty() && request_.factors() > 1;
}

ModelScore ModelScale::score(const Columns& columns, Work& work) const {
  ModelScore score;
  for (const Criterion& own : criteria_) {
    score.log_d.push_back(own.log_d(columns, work));
  }
  return score;
}

void ModelScale::add_words(const Columns& columns, ModelScore& score,
                           Work& work) const {
  if (!score.words.empty()) return;
  work.spend(scoring_cost(request_));
  score.words = words_by_aim(request_, columns, work.context());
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
