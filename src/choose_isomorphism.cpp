#include "core/choose/fingerprint.h"
#include "core/enumerate/canonical_form.h"
#include "glue.h"

namespace {

Rcpp::List to_form(const ab::Labelling& form, const ab::SortedRuns& sorted) {
  std::vector<int> runs(sorted.runs.size());
  for (std::size_t place = 0; place < form.points.size(); ++place) {
    const std::uint32_t point = form.points[place];
    for (auto i = sorted.starts[point]; i < sorted.starts[point + 1]; ++i) {
      runs[sorted.runs[i]] = static_cast<int>(place);
    }
  }
  std::vector<int> factors(form.factors.size());
  for (std::size_t place = 0; place < factors.size(); ++place) {
    factors[form.factors[place]] = static_cast<int>(place);
  }
  return Rcpp::List::create(
      Rcpp::Named("key") = Rcpp::RawVector(form.key.begin(), form.key.end()),
      Rcpp::Named("runs") = runs, Rcpp::Named("factors") = factors);
}

}  // namespace

// A list with `fingerprints`, cut to what a double holds, or with `unusable`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fingerprints(const Rcpp::List& designs) {
  return glue::run([&](ab::Context& context) {
    const ab::Catalogue catalogue = glue::to_catalogue(designs);
    std::vector<double> values(catalogue.size());
    try {
      ab::for_each_entry(
          values.size(), ab::workers_across(values.size(), 1e4, context),
          context,
          [&](std::size_t i, ab::EntryDecoder& decoder, ab::Context& worker) {
            values[i] = static_cast<double>(
                ab::fingerprint(decoder.design(catalogue, i), worker) >> 11);
          });
    } catch (const ab::UnusableEntry& entry) {
      return glue::unusable(entry);
    }
    return Rcpp::List::create(Rcpp::Named("fingerprints") = values);
  });
}

// The `key` of a design, and the place in it of each run's point (`runs`) and
// of each of its `factors`. NULL if the search takes more than `work`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_canonical_form(const Rcpp::List& design, double work) {
  return glue::run([&](ab::Context& context) -> Rcpp::RObject {
    ab::EntryDecoder decoder;
    const ab::DesignView& view =
        *decoder.view(glue::to_catalogue(Rcpp::List::create(design))[0]);
    const ab::SortedRuns sorted =
        ab::sort_runs(view, ab::first_set(view.levels->size()));
    ab::Budget budget{static_cast<std::uint64_t>(work)};
    ab::Canonizer canonizer;
    try {
      canonizer.start(sorted.points, {}, {context, &budget});
      return to_form(canonizer.search({context, &budget}), sorted);
    } catch (const ab::OverBudget&) {
      return R_NilValue;
    }
  });
}
