// A conference matrix, its mirror image and a centre run make a definitive
// screening design (Jones and Nachtsheim, 2011). A
// weighing matrix has more zeros, which estimate the squares better. Other
// sizes stack several matrices, or add centre runs.

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "core/algebra/hadamard.h"
#include "core/constructions/model_drafts.h"
#include "core/model_moves/folding.h"

namespace aberration {
namespace {

bool has_orthogonal_rows(std::size_t order) {
  return has_conference_matrix(order) || has_hadamard_matrix(order);
}

// Appends a matrix of that order, with `width` of its columns. Returns whether
// it is a conference matrix.
bool add_matrix(std::size_t order, std::size_t width, bool prefers_zeros,
                std::vector<Vector>& rows, Work& work) {
  const bool has_zeros = has_conference_matrix(order) &&
                         (prefers_zeros || !has_hadamard_matrix(order));
  const Columns matrix =
      has_zeros ? conference_matrix(order) : hadamard_matrix(order, work);
  const std::vector<std::uint32_t> chosen = work.random.order(order);
  for (std::size_t i = 0; i < order; ++i) {
    Vector& row = rows.emplace_back(width);
    for (std::size_t j = 0; j < width; ++j) {
      if (!has_zeros || chosen[j] != i) row[j] = 1 - 2 * matrix[chosen[j]][i];
    }
  }
  work.spend(500 + 20 * order * order);
  return has_zeros;
}

// As in a conference matrix, no two products of columns differ only in sign.
bool has_distinct_interactions(const std::vector<Vector>& rows, Work& work) {
  std::set<Vector> seen;
  for (std::size_t a = 0; a < rows[0].size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      Vector product;
      double sign = 0;
      for (const Vector& row : rows) {
        if (sign == 0) sign = row[a] * row[b];
        product.push_back(sign * row[a] * row[b]);
      }
      work.spend(300 + 10 * rows.size());
      if (!seen.insert(std::move(product)).second) return false;
    }
  }
  return true;
}

// [A B; -B' A'] has orthogonal columns if the autocorrelations of the first
// rows of its circulants cancel. Appends it as above, unless the search fails.
bool add_weighing_matrix(std::size_t order, std::size_t width,
                         std::vector<Vector>& rows, Work& work) {
  Random& random = work.random;
  const std::size_t half = order / 2;
  // A row that is shifted round may change its sign.
  const double turn = random.one_in(2) ? 1 : -1;
  Vector first(order);
  for (std::size_t i = 2 + random.below(half - 2); i < order; ++i)
    first[i] = random.one_in(2) ? 1 : -1;
  random.shuffle(first);
  const auto cell = [&](std::size_t block, std::size_t i, std::size_t j) {
    return j >= i ? first[block * half + j - i]
                  : turn * first[block * half + half + j - i];
  };
  double cost = HUGE_VAL;
  for (std::size_t step = 0; cost > 0; ++step) {
    if (step == kWeighingSteps * order * order) return false;
    const Vector before = first;
    double& own = first[random.below(order)];
    std::swap(own = -own, first[random.below(order)]);
    double next = 0;
    for (std::size_t shift = 1; 2 * shift <= half; ++shift) {
      double sum = 0;
      for (std::size_t j = 0; j < order; ++j)
        sum += first[j] * cell(j / half, shift, j % half);
      next += sum * sum;
    }
    work.spend(60 + order * order);
    if (next <= cost + (random.one_in(4) ? 4 : 0)) {
      cost = next;
    } else {
      first = before;
    }
  }
  const std::vector<std::uint32_t> chosen = random.order(order);
  std::vector<Vector> own(order);
  for (std::size_t i = 0; i < order; ++i) {
    Vector& row = own[i];
    for (std::size_t a = 0; a < width; ++a) {
      const std::size_t j = chosen[a];
      row.push_back(i < half ? cell(j / half, i, j % half)
                             : (j < half ? -1 : 1) *
                                   cell(1 - j / half, j % half, i - half));
    }
  }
  if (!has_distinct_interactions(own, work)) return false;
  rows.insert(rows.end(), own.begin(), own.end());
  return true;
}

// The values of the folding's rows, and where they come from.
std::vector<Vector> drawn_rows(const Folding& folding, bool prefers_zeros,
                               std::string& origin, Work& work) {
  Random& random = work.random;
  const std::size_t width = folding.factors().size();
  std::vector<Vector> rows;
  const auto add = [&](std::size_t order) {
    const bool has_zeros =
        add_matrix(order, width, prefers_zeros != random.one_in(4), rows, work);
    origin = !origin.empty() ? "stacked orthogonal matrices"
             : has_zeros     ? "a conference matrix"
                             : "a Hadamard matrix";
  };
  const std::size_t even = folding.rows() / 2 * 2;
  const std::uint64_t end = work.spent() + work.budget() / 2;
  bool seeks_weights = prefers_zeros &&
                       even >= std::max<std::size_t>(width, 6) &&
                       even <= kMaxWeighingOrder && !random.one_in(3);
  while (seeks_weights && !add_weighing_matrix(even, width, rows, work))
    seeks_weights = work.spent() < end;
  if (!rows.empty()) origin = "a weighing matrix";
  for (std::size_t order = folding.rows() - rows.size(); order >= width;
       order = std::min(order - 1, folding.rows() - rows.size())) {
    if (has_orthogonal_rows(order) && !random.one_in(4)) add(order++);
  }
  // Too few rows are left for one more, which may still be cut down to them.
  const bool is_padded = !rows.empty() && !random.one_in(3);
  if (rows.empty() && !random.one_in(4)) {
    std::size_t order = std::max(width, folding.rows());
    while (!has_orthogonal_rows(order)) ++order;
    add(order);
    if (order > folding.rows()) origin = "part of " + origin;
  }
  while (rows.size() < folding.rows()) {
    for (double& value : rows.emplace_back(width))
      value = is_padded ? 0 : random.below(3) - 1.0;
  }
  random.shuffle(rows);
  if (origin.empty()) origin = "random runs";
  return rows;
}

Draft folded_draft(const ModelScale& scale, const Folding& folding,
                   Task& task) {
  const Request& request = scale.request();
  if (!folding.is_possible()) return {};
  const FactorSet& factors = folding.factors();
  std::string origin;
  const std::vector<Vector> rows = drawn_rows(
      folding,
      std::any_of(
          factors.begin(), factors.end(),
          [&](std::uint32_t j) { return request.model->degree(j) > 1; }),
      origin, task);
  Columns columns = folding.frame();
  for (std::size_t row = 0; row < folding.rows(); ++row) {
    for (std::size_t attempt = 0; attempt < kFillingAttempts; ++attempt) {
      for (std::size_t a = 0; a < factors.size(); ++a) {
        Column levels = folding.levels(factors[a]);
        task.random.shuffle(levels);
        const auto far = [&](std::uint8_t level) {
          return std::abs(folding.value(factors[a], level) - rows[row][a]);
        };
        const bool is_drawn =
            attempt > 0 && request.exclusion_of(factors[a]) != nullptr;
        folding.set(
            columns, row, factors[a],
            is_drawn ? levels[0]
                     : *std::min_element(levels.begin(), levels.end(),
                                         [&](std::uint8_t x, std::uint8_t y) {
                                           return far(x) < far(y);
                                         }));
      }
      task.spend(100 * factors.size());
      if (folding.allows(columns, row)) break;
    }
  }
  if (forbidden_runs(request, columns, 1) > 0) return {};
  if (folding.rows() == 0) origin = "the kept runs";
  Draft draft = {columns, {}, origin + ", folded over"};
  // The exchange that follows would break the pairs at its first gain.
  if (!request.demands_clear) improve_fold_over(scale, columns, task);
  draft.improve(std::move(columns));
  return draft;
}

// A fold-over estimates the terms of even degree from half of its runs.
bool suits_model(const Request& request, const Folding& folding) {
  std::size_t even = 0;
  bool has_squares = false;
  for (const Effect& effect : request.model->effects()) {
    std::uint32_t degree = 0;
    for (const Power& power : effect) {
      degree += std::max(power.exponent, 1U);
      has_squares = has_squares || power.exponent > 1;
    }
    even += 1 - degree % 2;
  }
  return has_squares && request.kept_runs() == 0 &&
         folding.rows() >= std::max(even, folding.factors().size());
}

}  // namespace

void offer_screening_designs(const ModelScale& scale, Sources& offers) {
  const Request& request = scale.request();
  Folding folding(request);
  if (!request.demands_clear && !suits_model(request, folding)) return;
  offers.push_back(
      {"folded matrices", [&scale, folding = std::move(folding)](Task& task) {
         return folded_draft(scale, folding, task);
       }});
}

}  // namespace aberration
