#include <algorithm>
#include <utility>

#include "core/constructions/model_drafts.h"
#include "core/plan/searches.h"

namespace aberration {
namespace {

double matrix_size(const Request& request) {
  std::size_t size = request.model->columns() + 1;
  for (const Blocking& own : request.layout.blockings)
    size += group_count(own.blocks);
  return static_cast<double>(size);
}

}  // namespace

double model_budget(const Request& request) {
  const auto open = static_cast<double>(request.runs - request.kept_runs());
  if (request.model->entries() > 0) return entry_budget(request.runs);
  const double cells = open * matrix_size(request);
  if (!request.has_candidates()) return kModelBudget(request.runs, cells);
  return candidate_budget(request.runs, cells,
                          static_cast<double>(request.model->points()->size()));
}

ModelSearch::ModelSearch(Leader& leader, const ModelScale& scale,
                         const std::vector<Draft>& starts, std::uint64_t seed,
                         Context& context)
    : Search(leader, seed), scale_(scale) {
  const Request& request = scale.request();
  if (request.model->points() != nullptr)
    parameters_ = request.model->entries() > 0 ? kSlightEntryGainSize
                                               : request.model->columns();
  add_source({"arrays",
              [&scale](Task& task) {
                return task.offer != nullptr
                           ? assigned_array(scale, task.offer->draft, task)
                           : Draft();
              },
              0});
  for (Source& source : model_constructions_for(scale))
    add_source(std::move(source));
  Work work(context, random_.next());
  const auto take = [&](Draft draft) {
    Job job;
    job.result = std::make_shared<Finding>(Finding{std::move(draft)});
    ModelSearch::score(job, work);
    leader.take(job.result, work);
  };
  take({random_runs(request, work),
        {},
        request.kept_runs() == request.runs ? "the kept runs" : "random runs"});
  for (Draft draft : starts) {
    if (request.has_candidates()) {
      take(std::move(draft));
      continue;
    }
    draft.columns.resize(request.factors());
    offer(std::make_shared<Finding>(Finding{draft}));
    if (fill_plots(scale, draft.columns) &&
        forbidden_runs(request, draft.columns, 1) == 0)
      take(std::move(draft));
  }
  insist(1);
}

void ModelSearch::prepare(Job& job) {
  const Request& request = scale_.request();
  if (job.source == 0 && !job.resumes && !job.offer) job.offer = array_;
  // The first jobs are short, so that a small effort is quick.
  const double size = matrix_size(request);
  const double first =
      first_model_job(request.runs, size) *
      (job.offer && leader_.score().is_at_bound() ? kArrayJobLength : 1);
  const double length =
      drawn_length() * (request.model->entries() > 0 ? kEntryJobLength : 1);
  job.budget = static_cast<std::uint64_t>(
      std::min(kModelJobShare * length * model_budget(request),
               first + kModelJobGrowth * spent()));
  redraw(job, job.tuning.tenure, 8U << random_.below(3));
  redraw(job, job.tuning.patience, 1U << random_.below(5));
  redraw(job, job.tuning.heat, 0.4 + 0.6 * random_.share());
}

void ModelSearch::improve(const Job& job, Task& task) const {
  Draft& draft = job.result->draft = new_draft(job, task);
  if (draft.columns.empty()) return;
  const Columns start = draft.columns;
  raise_merit(scale_, draft.columns, task);
  if (draft.columns != start)
    draft.search = std::max(draft.search, Draft::Search::kImproved);
  // A gain in merit would else leave the spare cells to chance.
  if (has_spare_cells(scale_.request()) &&
      compare_merits(scale_.score(draft.columns, task), job.leader->score) <
          0) {
    draft = with_spare_cells_set(scale_, draft, task);
  }
}

void ModelSearch::score(const Job& job, Work& work) const {
  Finding& own = *job.result;
  own.score = scale_.score(own.draft.columns, work);
  if (!job.leader || compare_merits(own.score, job.leader->score) <= 0) {
    scale_.add_words(own.draft.columns, own.score, work);
  }
}

}  // namespace aberration
