// `space` is a list of `levels`, `names`, `runs` and `strength`.

#include "core/counting/admissible.h"

#include <algorithm>

#include "glue.h"

namespace {

ab::DesignSpace to_space(const Rcpp::List& space) {
  return {glue::to_levels(space["levels"]),
          static_cast<std::size_t>(Rcpp::as<int>(space["runs"])),
          static_cast<std::size_t>(Rcpp::as<int>(space["strength"]))};
}

std::vector<ab::TermCounts> to_given(const Rcpp::List& counts,
                                     const Rcpp::List& space) {
  std::vector<ab::TermCounts> given;
  if (counts.size() == 0) return given;
  for (ab::Term& term : glue::to_terms(counts.names(), space)) {
    const Rcpp::IntegerVector own = counts[static_cast<R_xlen_t>(given.size())];
    given.push_back({std::move(term), {own.begin(), own.end()}});
  }
  return given;
}

}  // namespace

// Either the `spectrum`, with NaN where it is open, or a conflict: `given` and
// `other` (0 for the strength) disagree on `power`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_imply_spectrum(const Rcpp::List& space,
                              const Rcpp::List& counts) {
  return glue::run([&](ab::Context& context) {
    const ab::DesignSpace own = to_space(space);
    ab::Spectrum spectrum;
    const std::optional<ab::Conflict> conflict =
        ab::imply_spectrum(to_given(counts, space), own.levels, own.runs,
                           own.strength, spectrum, context);
    if (!conflict)
      return Rcpp::List::create(Rcpp::Named("spectrum") = spectrum);
    return Rcpp::List::create(
        Rcpp::Named("given") = static_cast<int>(conflict->given) + 1,
        Rcpp::Named("other") =
            conflict->other ? static_cast<int>(*conflict->other) + 1 : 0,
        Rcpp::Named("power") = glue::to_strings({conflict->power}, space));
  });
}

// The design's points, from 1; none if there is no design.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_find_subset(const Rcpp::List& space,
                                 const Rcpp::List& counts, double seconds) {
  return glue::run([&](ab::Context& context) {
    const auto found = ab::find_subset(to_space(space), to_given(counts, space),
                                       ab::Deadline(seconds), context);
    std::vector<int> points;
    if (!found) return points;
    for (const std::uint32_t point : *found) {
      points.push_back(static_cast<int>(point) + 1);
    }
    return points;
  });
}

// `counts`, one vector after another, and the number of `designs` for each.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_admissible_counts(const Rcpp::List& space, SEXP term,
                                 double seconds) {
  return glue::run([&](ab::Context& context) {
    std::vector<int> counts;
    std::vector<double> designs;
    for (const auto& [own, number] : ab::admissible_counts(
             to_space(space), glue::to_terms(term, space).front(),
             ab::Deadline(seconds), context)) {
      counts.insert(counts.end(), own.begin(), own.end());
      designs.push_back(ab::to_double({number, 1}));
    }
    return Rcpp::List::create(Rcpp::Named("counts") = counts,
                              Rcpp::Named("designs") = designs);
  });
}
