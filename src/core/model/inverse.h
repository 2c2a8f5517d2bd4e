// Follows a criterion through changes of rank two, by the inverse A of the
// information matrix N. A criterion with weights W also needs B = A W A.

#pragma once

#include <algorithm>
#include <cmath>

#include "core/model/symmetric.h"

namespace aberration {

// A change that leaves less of the determinant spoils the updates.
constexpr double kLeastRatio = 1e-3;

// For A the inverse of N, the change of N to N + d u' + u d' + w d d'.
struct RankTwo {
  double dd;     // d'Ad
  double du;     // d'Au
  double slack;  // w - u'Au

  // What it multiplies the determinant by.
  double ratio() const { return (1 + du) * (1 + du) + dd * slack; }

  // With p(x) = (x'Ad, x'Au), the form x'Ay loses p(x) . loss(p(y)).
  struct Loss {
    Twin of_d;
    Twin of_u;
    Twin operator()(Twin p) const { return of_d * p[0] + of_u * p[1]; }
  };
  Loss loss() const {
    return {Twin{slack, 1 + du} / ratio(), Twin{1 + du, -dd} / ratio()};
  }
};

inline double dot(Twin a, Twin b) { return a[0] * b[0] + a[1] * b[1]; }

// A change as A sees it, with a = Ad and b = Au; or as B does, with w = 0.
struct Images {
  RankTwo forms{};
  Vector a;
  Vector b;

  Twin operator[](std::size_t i) const { return Twin{a[i], b[i]}; }
};

// With p(x) as above and q(x) its like for B, the form x'By loses
// loss(p(x)) . q(y) + weighted_loss(p(x), q(x)) . p(y).
inline Twin weighted_loss(const RankTwo::Loss& loss, const RankTwo& weighted,
                          Twin p, Twin q) {
  const Twin lost = loss(p);
  return loss(q - Twin{weighted.dd, weighted.du} * lost[0] -
              Twin{weighted.du, -weighted.slack} * lost[1]);
}

struct Inverse {
  Symmetric matrix;
  // Whether N is singular, so that a small ridge was added to it. Only the
  // determinant is then followed.
  bool has_ridge = false;
  // Greater is better: the logarithm of det(N), or of 1 / trace(AW).
  double level = 0;
  Symmetric weighted{};
  double trace = 0;
  // What the rounding errors have grown by: the updates, and the largest trace.
  std::size_t updates = 0;
  double peak = 0;

  bool is_weighted() const { return weighted.size() > 0; }
  bool is_stale() const {
    return is_weighted() ? updates >= 512 || peak > 30 * trace
                         : updates >= 4096;
  }

  // What a change divides the trace by, or 0 if it is not safe.
  double gain(const RankTwo& plain, const RankTwo& own) const {
    const double ratio = plain.ratio();
    const double rest =
        trace * ratio - (plain.slack * own.dd + 2 * (1 + plain.du) * own.du +
                         plain.dd * own.slack);
    return ratio > kLeastRatio && rest > 0 ? trace * ratio / rest : 0;
  }

  // Only weights need the second. False, and no change, if it is not safe.
  bool update(const Images& plain, const Images& own) {
    const double ratio =
        is_weighted() ? gain(plain.forms, own.forms) : plain.forms.ratio();
    if (!(ratio > kLeastRatio / 2)) return false;
    const RankTwo::Loss loss = plain.forms.loss();
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      subtract_two(matrix[i], loss(plain[i]), plain.a, plain.b);
    }
    for (std::size_t i = 0; i < weighted.size(); ++i) {
      subtract_two(weighted[i], loss(plain[i]), own.a, own.b);
      subtract_two(weighted[i],
                   weighted_loss(loss, own.forms, plain[i], own[i]), plain.a,
                   plain.b);
    }
    level += std::log(ratio);
    peak = std::max(peak, trace);
    trace /= ratio;
    ++updates;
    return true;
  }
};

}  // namespace aberration
