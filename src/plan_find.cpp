// `request` is a result of core_request(). Designs go to and from R as integer
// matrices of levels from 0.

#include <algorithm>

#include "core/constructions/constructions.h"
#include "core/plan/find_design.h"
#include "core/score/score.h"
#include "glue.h"

namespace {

ab::Columns to_columns(const Rcpp::IntegerMatrix& cells) {
  ab::Columns columns;
  const int* first = cells.begin();
  for (int j = 0; j < cells.ncol(); ++j, first += cells.nrow()) {
    columns.emplace_back(first, first + cells.nrow());
  }
  return columns;
}

// A missing column is all NA.
Rcpp::IntegerMatrix to_matrix(const ab::Columns& columns, std::size_t runs) {
  Rcpp::IntegerMatrix cells(static_cast<int>(runs),
                            static_cast<int>(columns.size()));
  cells.fill(NA_INTEGER);
  for (std::size_t j = 0; j < columns.size(); ++j) {
    std::copy(columns[j].begin(), columns[j].end(), cells.begin() + j * runs);
  }
  return cells;
}

// From R's numbers, which start at 1.
ab::Groups to_groups(SEXP numbers) {
  ab::Groups groups;
  for (const int number : Rcpp::IntegerVector(numbers)) {
    groups.push_back(number - 1);
  }
  return groups;
}

ab::Layout to_layout(const Rcpp::List& given) {
  ab::Layout layout;
  const Rcpp::List blockings(given["blockings"]);
  const Rcpp::IntegerVector stages(given["stages"]);
  for (R_xlen_t i = 0; i < blockings.size(); ++i) {
    layout.blockings.push_back(
        {to_groups(blockings[i]), static_cast<std::size_t>(stages[i])});
  }
  for (SEXP plots : Rcpp::List(given["plots"])) {
    layout.plots.push_back(to_groups(plots));
  }
  if (!Rf_isNull(given["variance_ratio"])) {
    layout.variance_ratio = Rcpp::as<double>(given["variance_ratio"]);
  }
  for (SEXP values : Rcpp::List(given["covariates"])) {
    layout.covariates.push_back(Rcpp::as<ab::Vector>(values));
  }
  return layout;
}

// The matrix stays R's, and must be one of doubles.
std::shared_ptr<const ab::PointList> to_points(SEXP points) {
  if (Rf_isNull(points)) return nullptr;
  const Rcpp::List given(points);
  return std::make_shared<ab::PointList>(ab::PointList{
      to_columns(given["cells"]), REAL(given["matrix"]),
      Rcpp::as<std::vector<std::uint32_t>>(given["copies"]),
      Rcpp::as<bool>(given["may_repeat"]), to_groups(given["entries"])});
}

ab::Request to_request(const Rcpp::List& given) {
  ab::Request request;
  request.levels = glue::to_levels(given["levels"]);
  request.runs = Rcpp::as<int>(given["runs"]);
  request.regular = Rcpp::as<bool>(given["regular"]);
  request.max_order = Rcpp::as<int>(given["max_order"]);
  request.known_strength = Rcpp::as<int>(given["known_strength"]);
  request.kept = to_columns(given["kept"]);
  for (SEXP element : Rcpp::List(given["exclusions"])) {
    const Rcpp::List own(element);
    ab::Exclusion& exclusion = request.exclusions.emplace_back();
    for (const int factor : Rcpp::IntegerVector(own["factors"])) {
      exclusion.factors.push_back(factor - 1);
      exclusion.levels.push_back(request.levels[factor - 1]);
    }
    exclusion.is_interval = Rf_length(own["stated"]) == 0;
    if (own.containsElementNamed("starts"))
      exclusion.starts = Rcpp::as<std::vector<int>>(own["starts"]);
    for (SEXP layer : Rcpp::List(own["layers"])) {
      exclusion.next.push_back(Rcpp::as<std::vector<int>>(layer));
    }
  }
  request.layout = to_layout(given["layout"]);
  request.worst_first = Rcpp::as<bool>(given["worst_first"]);
  if (!given.containsElementNamed("model")) return request;
  const Rcpp::List model(given["model"]);
  const std::vector<ab::Settings> settings =
      glue::to_settings(model["settings"]);
  request.model.emplace(
      request.levels, settings, glue::to_effects(model["powers"], settings),
      Rcpp::as<bool>(model["intercept"]), to_points(given["points"]));
  for (const ab::ModelCriterion& criterion : ab::criteria()) {
    if (criterion.name == Rcpp::as<std::string>(given["criterion"]))
      request.criterion = &criterion;
  }
  request.demands_clear = Rcpp::as<bool>(given["clear"]);
  request.given = to_columns(given["given"]);
  if (const ab::PointList* points = request.model->points()) {
    const Rcpp::List runs(given["points"]);
    request.kept = points->design_of(to_groups(runs["kept"]));
    if (Rf_length(runs["given"]) > 0)
      request.given = points->design_of(to_groups(runs["given"]));
  }
  return request;
}

SEXP to_list(const ab::OpenAim& open) {
  return Rcpp::List::create(
      Rcpp::Named("order") = static_cast<int>(open.aim.order),
      Rcpp::Named("with_block") = open.aim.words == ab::Aim::Words::kWithBlock,
      Rcpp::Named("value") = ab::to_double(open.value),
      Rcpp::Named("bound") = ab::to_double(open.bound));
}

std::vector<std::string> to_names(const ab::Methods& methods) {
  return {methods.begin(), methods.end()};
}

SEXP to_list(const ab::Account& account) {
  return Rcpp::List::create(
      Rcpp::Named("work") = account.work, Rcpp::Named("chain") = account.chain,
      Rcpp::Named("tried") = to_names(account.tried),
      Rcpp::Named("credited") = to_names(account.credited));
}

}  // namespace

// The criteria for a model, by name: each one's `label`, and whether it
// `is_variance`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_criteria() {
  Rcpp::List found;
  for (const ab::ModelCriterion& own : ab::criteria()) {
    found[std::string(own.name)] =
        Rcpp::List::create(Rcpp::Named("label") = std::string(own.label),
                           Rcpp::Named("is_variance") = own.is_variance);
  }
  return found;
}

// The result, like each of `starts`, has `cells`, an `origin`, and the position
// of its `search` in ab::Draft::Search. With a list, it also has its `points`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_design(const Rcpp::List& request, const Rcpp::List& starts,
                           double effort, int seed, double seconds,
                           bool breaks_ties, const std::string& left_out = "") {
  return glue::run([&](ab::Context& context) {
    const ab::Request own = to_request(request);
    ab::SearchOptions options = {
        effort, static_cast<std::uint64_t>(seed), breaks_ties, {}, left_out};
    for (SEXP element : starts) {
      const Rcpp::List start(element);
      options.starts.push_back(
          {own.has_candidates()
               ? own.model->points()->design_of(to_groups(start["points"]))
               : to_columns(start["cells"]),
           {},
           Rcpp::as<std::string>(start["origin"]),
           static_cast<ab::Draft::Search>(Rcpp::as<int>(start["search"]))});
    }
    const ab::FoundDesign found =
        ab::find_design(own, options, ab::Deadline(seconds), context);
    const Rcpp::RObject gap = found.open ? to_list(*found.open) : R_NilValue;
    const bool is_listed = own.model && own.model->points() != nullptr;
    const ab::RunList points =
        is_listed ? ab::points_of(found.draft.columns) : ab::RunList();
    return Rcpp::List::create(
        Rcpp::Named("cells") = to_matrix(found.draft.columns, own.runs),
        Rcpp::Named("points") =
            Rcpp::IntegerVector(points.begin(), points.end()) + 1,
        Rcpp::Named("origin") = found.draft.origin,
        Rcpp::Named("search") = static_cast<int>(found.draft.search),
        Rcpp::Named("proved") = static_cast<int>(found.proved_order),
        Rcpp::Named("optimal") = found.is_optimal,
        Rcpp::Named("tie_proved") = found.is_tie_proved,
        Rcpp::Named("gap") = gap, Rcpp::Named("singular") = found.is_singular,
        Rcpp::Named("D") = found.d.value,
        Rcpp::Named("D_bound") = found.d.bound,
        Rcpp::Named("D_proved") = found.d.is_proved,
        Rcpp::Named("value") = found.rating.value,
        Rcpp::Named("value_bound") = found.rating.bound,
        Rcpp::Named("value_proved") = found.rating.is_proved,
        Rcpp::Named("avoidable") = found.is_avoidable,
        Rcpp::Named("clear") = found.is_clear,
        Rcpp::Named("account") = to_list(found.account),
        Rcpp::Named("timed_out") = found.ran_out_of_time);
  });
}

// A draft of each construction as it is before any swap, named by its origin.
// The tests check the constructions through this.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_drafts(const Rcpp::List& request, int seed) {
  return glue::run([&](ab::Context& context) {
    constexpr std::uint64_t kWork = 20000000;
    const ab::Request own = to_request(request);
    const ab::Sources offers = ab::constructions_for(own, context);
    Rcpp::List drafts(offers.size());
    std::vector<std::string> origins;
    for (const ab::Source& source : offers) {
      ab::Task task({}, seed, kWork, context);
      const ab::Draft draft = source.construct(task);
      drafts[static_cast<R_xlen_t>(origins.size())] =
          to_matrix(draft.columns, own.runs);
      origins.push_back(draft.origin);
    }
    drafts.names() = origins;
    return drafts;
  });
}

// Whether a draft of these columns is given up for a rival with those n^2 A_j.
// The tests check that rule through this.
// [[Rcpp::export(rng = false)]]
bool cpp_is_behind(const Rcpp::List& request, const Rcpp::IntegerMatrix& cells,
                   const std::vector<int>& rival) {
  return glue::run([&](ab::Context& context) {
    const ab::Request own = to_request(request);
    ab::Columns columns = to_columns(cells);
    columns.resize(own.columns());
    return ab::is_behind(own, columns, {rival.begin(), rival.end()}, context);
  });
}

// What the last column adds to each A_k, up to the order after `max_order`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_block_words(const Rcpp::List& packed, int max_order) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const ab::WordCounts words =
        ab::gwlp(design, max_order + 1, ab::GwlpMethod::kAuto, context);
    return glue::to_pattern(ab::words_with_last(design, words, context),
                            design.runs());
  });
}

// Of the model with the mean and all main effects, which must be estimable.
// [[Rcpp::export(rng = false)]]
double cpp_log_efficiency(const Rcpp::IntegerMatrix& cells,
                          const Rcpp::IntegerVector& levels) {
  return glue::run([&](ab::Context& context) {
    return ab::log_efficiency(glue::to_levels(levels), to_columns(cells),
                              context);
  });
}
