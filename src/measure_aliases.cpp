// Shares: trace(P_E P_F) / rank(P_E), for the projectors on centred effects.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "contrasts.h"
#include "glue.h"

namespace {

// Rounding leaves about 1e-30 where the trace is 0.
constexpr double kZeroShare = 1e-20;
constexpr double kWholeShare = 1 - 1e-10;

double share_of(double trace, std::size_t rank) {
  const double share = trace / static_cast<double>(rank);
  return share < kZeroShare ? 0 : share > kWholeShare ? 1 : share;
}

ab::Term term_of(const ab::FactorSet& set) {
  ab::Term term;
  for (const std::uint32_t factor : set) term.push_back({factor, 1});
  return term;
}

ab::FactorSet factors_of(const ab::Effect& effect) {
  ab::FactorSet set;
  for (const ab::Power& power : effect) set.push_back(power.factor);
  return set;
}

// Adds the products of up to `order` factors that the `terms` lack, and returns
// them. A quantitative factor counts by its slope.
std::vector<ab::Term> add_sets(const std::vector<ab::Settings>& settings,
                               int order, std::vector<ab::Effect>& terms) {
  std::set<ab::FactorSet> known;
  for (const ab::Effect& term : terms) {
    const auto is_plain = [](const ab::Power& own) { return own.exponent < 2; };
    if (std::all_of(term.begin(), term.end(), is_plain)) {
      known.insert(factors_of(term));
    }
  }
  std::vector<ab::Term> added;
  for (int size = 1; size <= order; ++size) {
    ab::FactorSet set = ab::first_set(size);
    do {
      if (known.count(set) > 0) continue;
      ab::Effect& term = terms.emplace_back();
      for (const std::uint32_t factor : set) {
        term.push_back({factor, settings[factor].empty() ? 0U : 1U});
      }
      added.push_back(term_of(set));
    } while (ab::next_set(set, settings.size()));
  }
  return added;
}

// The bases of all effects side by side, with a row per run.
class EffectSpaces {
 public:
  EffectSpaces(std::size_t runs, std::size_t most_columns)
      : columns_(runs, most_columns, arma::fill::none) {}

  std::size_t size() const { return starts_.size() - 1; }
  std::size_t rank(std::size_t effect) const {
    return starts_[effect + 1] - starts_[effect];
  }

  void add(const glue::EffectBasis& basis) {
    for (arma::uword k = 0; k < basis.values.n_rows; ++k) {
      double* column = columns_.colptr(starts_.back() + k);
      for (const std::uint32_t cell : basis.cells.of_run) {
        *column++ = basis.values.at(k, cell);
      }
    }
    starts_.push_back(starts_.back() + basis.values.n_rows);
  }

  // The traces of one effect with each later one.
  std::vector<double> later_traces(std::size_t effect, ab::Context& context) {
    const std::size_t first = starts_[effect + 1];
    const std::size_t count = starts_.back() - first;
    arma::vec squares(count, arma::fill::zeros);
    for (std::size_t k = starts_[effect]; k < first && count > 0; ++k) {
      const arma::mat later(columns_.colptr(first), columns_.n_rows, count,
                            false, true);
      squares += arma::square(later.t() * columns_.col(k));
      context.tick(later.n_elem);
    }
    std::vector<double> traces;
    for (std::size_t other = effect + 1; other < size(); ++other) {
      const double* own = squares.begin() + (starts_[other] - first);
      traces.push_back(std::accumulate(own, own + rank(other), 0.0));
    }
    return traces;
  }

 private:
  arma::mat columns_;
  std::vector<std::size_t> starts_ = {0};
};

constexpr const char* kFewerEffects =
    "Ask for a lower `order` or fewer `factors`; `projections()` with `top` "
    "finds the worst sets of any design.";

// Refuses what would take more than a minute or a gigabyte.
void check_alias_size(double runs, double columns, double leading,
                      const ab::Context& context) {
  const std::string need = "The effects have " + ab::format_count(columns) +
                           " degrees of freedom in " + ab::format_count(runs) +
                           " runs";
  if (runs * columns > 1.25e8 || columns > 1e6) {
    throw ab::Error("too_large",
                    need + ", too many to compare.\n" + kFewerEffects);
  }
  const double work = 10 * (runs + 10) * columns * std::min(columns, leading);
  if (work > context.limits().max_terms) {
    ab::refuse(need + ", as much work as " + ab::format_count(work) + " terms",
               context.limits().max_terms, "max_terms", kFewerEffects);
  }
}

void check_decomposition(double cost) {
  if (cost > glue::kMaxDecompositionCost) {
    throw ab::Error("too_large", std::string("An effect has too many degrees "
                                             "of freedom to decompose.\n") +
                                     kFewerEffects);
  }
}

// The trace of an effect's projector with that on the groups.
double trace_with_groups(const glue::EffectBasis& basis,
                         const glue::RunCells& groups) {
  arma::mat sums(basis.values.n_rows, groups.sizes.size(), arma::fill::zeros);
  for (std::size_t run = 0; run < groups.of_run.size(); ++run) {
    for (arma::uword k = 0; k < sums.n_rows; ++k) {
      sums.at(k, groups.of_run[run]) +=
          basis.values.at(k, basis.cells.of_run[run]);
    }
  }
  return arma::accu(arma::sum(arma::square(sums), 0) /
                    arma::rowvec(groups.sizes));
}

}  // namespace

// The effects are the `blocks`, the `model`'s first terms, the other sets of up
// to `order` factors, and its last terms. The sets' `labels` and all `ranks`
// are returned. The rows (`effect`, `alias`, `share`) are the pairs with a
// share of at least `least` and a member among the `leading` effects.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_effect_aliases(const Rcpp::List& packed,
                              const Rcpp::List& blocks, int order,
                              double leading, double least,
                              const Rcpp::List& model) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const auto settings = glue::to_settings(model["settings"]);
    const std::vector<ab::Effect> last =
        glue::to_effects(model["last"], settings);
    std::vector<ab::Effect> terms = glue::to_effects(model["first"], settings);
    ab::Levels levels = design.levels();
    for (std::size_t j = 0; j < levels.size(); ++j) {
      if (!settings[j].empty()) levels[j] = 2;
    }
    const std::vector<double> by_order = ab::terms_by_order(levels, order);
    double columns = std::accumulate(by_order.begin() + 1, by_order.end(),
                                     static_cast<double>(last.size()));
    for (const ab::Effect& term : terms) {
      columns += glue::degrees_of_freedom(levels, factors_of(term));
    }
    std::vector<glue::RunCells> groups;
    for (R_xlen_t i = 0; i < blocks.size(); ++i) {
      groups.push_back(glue::to_cells(blocks[i]));
      const auto count = static_cast<double>(groups.back().sizes.size());
      check_decomposition(glue::decomposition_cost(count, count));
      columns += count;
    }
    check_alias_size(static_cast<double>(design.runs()), columns, leading,
                     context);
    const std::vector<ab::Term> labels = add_sets(settings, order, terms);
    terms.insert(terms.end(), last.begin(), last.end());
    const auto cost_of = [&](const ab::Effect& term) {
      return glue::basis_cost(levels, design.runs(), factors_of(term));
    };
    for (const ab::Effect& term : terms) check_decomposition(cost_of(term));

    EffectSpaces spaces(design.runs(), static_cast<std::size_t>(columns));
    for (glue::RunCells& own : groups)
      spaces.add(glue::basis_of(std::move(own)));
    for (const ab::Effect& term : terms) {
      spaces.add(glue::basis_of(design, term, settings));
      context.tick(static_cast<std::uint64_t>(cost_of(term)));
    }

    std::vector<int> effects;
    std::vector<int> aliases;
    std::vector<double> shares;
    std::vector<int> ranks;
    const auto add_row = [&](std::size_t effect, std::size_t alias,
                             double trace) {
      if (spaces.rank(effect) == 0) return;
      const double share = share_of(trace, spaces.rank(effect));
      if (share == 0 || share < least) return;
      effects.push_back(static_cast<int>(effect) + 1);
      aliases.push_back(static_cast<int>(alias) + 1);
      shares.push_back(share);
    };
    for (std::size_t effect = 0; effect < spaces.size(); ++effect) {
      ranks.push_back(static_cast<int>(spaces.rank(effect)));
      if (static_cast<double>(effect) >= leading) continue;
      std::size_t other = effect;
      for (const double trace : spaces.later_traces(effect, context)) {
        add_row(effect, ++other, trace);
        add_row(other, effect, trace);
      }
      if (least == 0 &&
          static_cast<double>(shares.size()) > context.limits().max_rows) {
        ab::refuse("The result would have at least " +
                       ab::format_count(static_cast<double>(shares.size())) +
                       " rows",
                   context.limits().max_rows, "max_rows", kFewerEffects);
      }
    }
    return Rcpp::List::create(
        Rcpp::Named("labels") = glue::to_strings(labels, packed),
        Rcpp::Named("ranks") = ranks, Rcpp::Named("effect") = effects,
        Rcpp::Named("alias") = aliases, Rcpp::Named("share") = shares);
  });
}

// Each `effect` of which the blocks explain a `share`, lowest orders first. It
// stops before an order that would pass the `budget`; `order` is the last done.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_block_shares(const Rcpp::List& packed,
                            const Rcpp::IntegerVector& block, int max_order,
                            double budget) {
  return glue::run([&](ab::Context& context) {
    const ab::Design design = glue::to_design(packed);
    const glue::RunCells groups = glue::to_cells(block);
    const auto cost_of = [&](const ab::FactorSet& set) {
      return glue::basis_cost(design.levels(), design.runs(), set) +
             2 * static_cast<double>(design.runs()) *
                 glue::degrees_of_freedom(design.levels(), set);
    };
    std::vector<ab::Term> effects;
    std::vector<double> shares;
    int order = 0;
    for (; order < max_order; ++order) {
      ab::FactorSet set = ab::first_set(order + 1);
      do {
        budget -= cost_of(set);
      } while (budget >= 0 && ab::next_set(set, design.factors()));
      if (budget < 0) break;
      set = ab::first_set(order + 1);
      do {
        const glue::EffectBasis basis = glue::basis_of(design, set);
        const std::size_t rank = basis.values.n_rows;
        const double share =
            rank > 0 ? share_of(trace_with_groups(basis, groups), rank) : 0;
        if (share > 0) {
          effects.push_back(term_of(set));
          shares.push_back(share);
        }
        context.tick(static_cast<std::uint64_t>(cost_of(set)));
      } while (ab::next_set(set, design.factors()));
    }
    return Rcpp::List::create(
        Rcpp::Named("effect") = glue::to_strings(effects, packed),
        Rcpp::Named("share") = shares, Rcpp::Named("order") = order);
  });
}
