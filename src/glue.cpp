#include "glue.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include "core/enumerate/children.h"
#include "core/kernels/kernels.h"
#include "core/request/request.h"

namespace glue {
namespace {

constexpr double kSecondsBeforeProgress = 2;
constexpr double kMaxThreads = 256;

Rcpp::Function package_function(const char* name) {
  return Rcpp::Environment::namespace_env("aberration")[name];
}

// Options are read here because getOption() costs as much as a small GWLP.
double number_option(const char* name, double fallback) {
  SEXP value = Rf_GetOption1(Rf_install(name));
  if (Rf_isNull(value)) return fallback;
  const bool is_number =
      (Rf_isReal(value) || Rf_isInteger(value)) && Rf_xlength(value) == 1;
  const double number = is_number ? Rf_asReal(value) : 0;
  if (!(number >= 1) || number != std::floor(number)) {
    throw ab::Error("argument", "The option `" + std::string(name) +
                                    "` must be one whole number, 1 or more.");
  }
  return number;
}

std::size_t thread_option() {
  static const double fallback =
      std::thread::hardware_concurrency() > 1 ? 2 : 1;
  return static_cast<std::size_t>(
      std::min(number_option("aberration.threads", fallback), kMaxThreads));
}

const ab::Kernels* kernel_option() {
  const std::vector<ab::Kernels>& available = ab::available_kernels();
  SEXP value = Rf_GetOption1(Rf_install("aberration.instructions"));
  if (Rf_isNull(value)) return &available.back();
  const std::string wanted = Rf_isString(value) && Rf_xlength(value) == 1
                                 ? CHAR(STRING_ELT(value, 0))
                                 : "";
  std::string names;
  for (const ab::Kernels& kernels : available) {
    if (wanted == kernels.name) return &kernels;
    names += (names.empty() ? "\"" : ", \"") + std::string(kernels.name) + "\"";
  }
  throw ab::Error("argument",
                  "On this machine, the option `aberration.instructions` must "
                  "be one of " +
                      names + ".");
}

ab::Limits limit_options() {
  const ab::Limits standard;
  return {
      number_option("aberration.max_rows", standard.max_rows),
      number_option("aberration.max_terms", standard.max_terms),
      number_option("aberration.invariant_budget", standard.invariant_budget)};
}

// R's jumps become C++ exceptions here, so threads are joined and memory freed.
ab::Context::Poll new_poll(SEXP own_report) {
  return [own_report, start = std::chrono::steady_clock::now(),
          report = Rcpp::RObject()](double done,
                                    const std::string& status) mutable {
    Rcpp::unwindProtect([]() -> SEXP {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
    if (!Rf_isNull(own_report)) {
      const Rcpp::Function update(own_report);
      update();
      return;
    }
    const std::chrono::duration<double> spent =
        std::chrono::steady_clock::now() - start;
    if (spent.count() < kSecondsBeforeProgress) return;
    if (report.isNULL()) report = package_function("start_progress")();
    const Rcpp::Function update(report);
    update(done, spent.count(), status);
  };
}

}  // namespace

Session::Session(SEXP report)
    : shared_{kernel_option(), limit_options(), new_poll(report)},
      context_(shared_, thread_option()) {
  shared_.last_poll = std::chrono::steady_clock::now();
}

void raise(const char* kind, const std::string& message) {
  package_function("abort_from_core")(kind, to_strings({message}));
  Rcpp::stop(message);
}

ab::Levels to_levels(const Rcpp::IntegerVector& levels) {
  return {levels.begin(), levels.end()};
}

ab::Design to_design(const Rcpp::List& packed) {
  const Rcpp::RawVector cells = packed["cells"];
  const ab::Levels levels = to_levels(packed["levels"]);
  const std::size_t runs = levels.empty() ? 0 : cells.size() / levels.size();
  return ab::Design({cells.begin(), runs, &levels});
}

ab::TermLabels to_labels(const Rcpp::List& packed) {
  return {Rcpp::as<std::vector<std::string>>(packed["names"]),
          to_levels(packed["levels"])};
}

ab::Catalogue to_catalogue(const Rcpp::List& designs) {
  ab::Catalogue catalogue;
  catalogue.reserve(designs.size());
  for (SEXP design : designs) {
    if (TYPEOF(design) == RAWSXP) {
      const auto runs = static_cast<std::size_t>(Rf_nrows(design));
      catalogue.push_back(
          {RAW(design), runs, runs > 0 ? XLENGTH(design) / runs : 0, nullptr});
      continue;
    }
    const Rcpp::List packed(design);
    SEXP cells = packed["cells"];
    SEXP levels = packed["levels"];
    const auto factors = static_cast<std::size_t>(Rf_xlength(levels));
    catalogue.push_back(
        {RAW(cells), Rf_xlength(cells) / factors, factors, INTEGER(levels)});
  }
  return catalogue;
}

Rcpp::List unusable(const ab::UnusableEntry& entry) {
  return Rcpp::List::create(Rcpp::Named("unusable") =
                                static_cast<int>(entry.index) + 1);
}

std::vector<ab::Term> to_terms(SEXP terms, const Rcpp::List& packed) {
  std::vector<ab::Term> result;
  if (Rf_isString(terms)) {
    const ab::TermLabels labels = to_labels(packed);
    for (R_xlen_t i = 0; i < Rf_xlength(terms); ++i) {
      result.push_back(labels.parse(CHAR(STRING_ELT(terms, i))));
    }
    return result;
  }
  const Rcpp::IntegerMatrix exponents(terms);
  result.resize(exponents.nrow());
  for (int j = 0; j < exponents.ncol(); ++j) {
    for (int i = 0; i < exponents.nrow(); ++i) {
      if (exponents(i, j) == 0) continue;
      result[i].push_back({static_cast<std::uint32_t>(j),
                           static_cast<std::uint32_t>(exponents(i, j))});
    }
  }
  return result;
}

std::vector<ab::Effect> to_effects(const Rcpp::IntegerMatrix& powers,
                                   const std::vector<ab::Settings>& settings) {
  std::vector<ab::Effect> effects(powers.ncol());
  const int* power = powers.begin();
  for (ab::Effect& effect : effects) {
    for (std::uint32_t factor = 0; factor < settings.size();
         ++factor, ++power) {
      if (*power == 0) continue;
      effect.push_back({factor, settings[factor].empty() ? 0U : *power});
    }
  }
  return effects;
}

std::vector<ab::Settings> to_settings(const Rcpp::List& settings) {
  std::vector<ab::Settings> all;
  for (SEXP own : settings) all.push_back(Rcpp::as<ab::Settings>(own));
  return all;
}

std::vector<std::size_t> to_orders(const Rcpp::IntegerVector& orders,
                                   const ab::Design& design,
                                   ab::Context& context) {
  if (orders.size() == 0) return {ab::lowest_aliased_order(design, context)};
  return {orders.begin(), orders.end()};
}

Rcpp::NumericVector to_pattern(const ab::WordCounts& words,
                               std::uint64_t runs) {
  const std::vector<double> values = ab::word_lengths(words, runs);
  Rcpp::NumericVector pattern(values.begin(), values.end());
  std::vector<std::string> names;
  for (std::size_t k = 1; k <= words.size(); ++k) {
    names.push_back("A" + std::to_string(k));
  }
  pattern.names() = names;
  return pattern;
}

Rcpp::CharacterVector to_strings(const std::vector<std::string>& texts) {
  Rcpp::CharacterVector strings(texts.size());
  Rcpp::unwindProtect([&]() -> SEXP {
    for (R_xlen_t i = 0; i < strings.size(); ++i) {
      SET_STRING_ELT(strings, i, Rf_mkCharCE(texts[i].c_str(), CE_UTF8));
    }
    return R_NilValue;
  });
  return strings;
}

Rcpp::CharacterVector to_strings(const std::vector<ab::Term>& terms,
                                 const Rcpp::List& packed) {
  const ab::TermLabels labels = to_labels(packed);
  std::vector<std::string> texts;
  texts.reserve(terms.size());
  for (const ab::Term& term : terms) texts.push_back(labels.format(term));
  return to_strings(texts);
}

}  // namespace glue

// [[Rcpp::export(rng = false)]]
std::vector<std::string> cpp_instruction_sets() {
  std::vector<std::string> names;
  for (const ab::Kernels& kernels : ab::available_kernels()) {
    names.emplace_back(kernels.name);
  }
  return names;
}

// The limits in force, for the checks that are made in R.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_limits() {
  return glue::run([](ab::Context& context) {
    return Rcpp::List::create(
        Rcpp::Named("runs") = static_cast<double>(ab::kMaxRuns),
        Rcpp::Named("factors") = static_cast<double>(ab::kMaxFactors),
        Rcpp::Named("levels") = static_cast<double>(ab::kMaxLevels),
        Rcpp::Named("planned_runs") = static_cast<double>(ab::kMaxPlannedRuns),
        Rcpp::Named("planned_factors") =
            static_cast<double>(ab::kMaxPlannedFactors),
        Rcpp::Named("planned_parameters") =
            static_cast<double>(ab::kMaxModelParameters),
        Rcpp::Named("entries") = static_cast<double>(ab::kMaxEntries),
        Rcpp::Named("listed_runs") = static_cast<double>(ab::kMaxListedRuns),
        Rcpp::Named("enumerated_runs") =
            static_cast<double>(ab::kMaxEnumeratedRuns),
        Rcpp::Named("rows") = context.limits().max_rows,
        Rcpp::Named("terms") = context.limits().max_terms);
  });
}
