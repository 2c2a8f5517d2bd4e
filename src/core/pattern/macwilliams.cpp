#include "core/pattern/macwilliams.h"

#include <algorithm>
#include <numeric>
#include <type_traits>

#include "core/terms/terms.h"

namespace aberration {
namespace {

// Profiles that agree in their first groups share those groups' factor of the
// product, so the sum is a recursion over the sorted profiles.
template <typename Integer>
class Transform {
 public:
  using Polynomial = std::vector<Integer>;

  Transform(const std::vector<FactorGroup>& groups, const Profiles& profiles,
            std::size_t max_order, Context& context)
      : groups_(groups),
        profiles_(profiles),
        max_order_(max_order),
        context_(context),
        order_(profiles.pairs.size()),
        known_(groups.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    const std::size_t width = groups.size();
    std::sort(order_.begin(), order_.end(), [&](std::size_t a, std::size_t b) {
      const std::uint32_t* first = &profiles.distances[a * width];
      const std::uint32_t* second = &profiles.distances[b * width];
      return std::lexicographical_compare(first, first + width, second,
                                          second + width);
    });
  }

  void add_to(WordCounts& words) {
    const Polynomial total = sum(0, 0, order_.size());
    for (std::size_t k = 1; k < total.size(); ++k) words[k - 1] += total[k];
  }

 private:
  static constexpr std::uint64_t kProductCost =
      std::is_same_v<Integer, BigInt> ? 200 : 1;

  std::uint32_t distance(std::size_t position, std::size_t group) const {
    return profiles_.distances[order_[position] * groups_.size() + group];
  }

  // The Krawtchouk polynomials at d, by their three-term recurrence.
  const Polynomial& factor(std::size_t group, std::uint32_t d) {
    const std::size_t size = groups_[group].factors.size();
    known_[group].resize(size + 1);
    Polynomial& values = known_[group][d];
    if (!values.empty()) return values;
    const std::int64_t s = groups_[group].levels;
    const auto m = static_cast<std::int64_t>(size);
    values.resize(std::min(size, max_order_) + 1);
    values[0] = 1;
    for (std::size_t i = 0; i + 1 < values.size(); ++i) {
      const auto k = static_cast<std::int64_t>(i);
      Integer next = values[i] * ((m - k) * (s - 1) + k - s * d);
      if (k > 0) add_product(next, values[i - 1], (1 - s) * (m - k + 1));
      values[i + 1] = std::move(next) / (k + 1);
    }
    return values;
  }

  // total += weight * z^shift * polynomial, up to max_order.
  void add_multiple(const Polynomial& polynomial, const Integer& weight,
                    std::size_t shift, Polynomial& total) {
    const std::size_t size =
        std::min(polynomial.size(), max_order_ + 1 - shift);
    if (total.size() < shift + size) total.resize(shift + size);
    for (std::size_t k = 0; k < size; ++k) {
      add_product(total[shift + k], weight, polynomial[k]);
    }
    context_.tick(kProductCost * size);
  }

  Polynomial sum(std::size_t group, std::size_t begin, std::size_t end) {
    Polynomial total;
    while (begin < end) {
      const std::uint32_t d = distance(begin, group);
      std::size_t next = begin + 1;
      if (group + 1 == groups_.size()) {
        add_multiple(factor(group, d),
                     static_cast<Integer>(profiles_.pairs[order_[begin]]), 0,
                     total);
      } else {
        while (next < end && distance(next, group) == d) ++next;
        const Polynomial rest = sum(group + 1, begin, next);
        const Polynomial& own = factor(group, d);
        for (std::size_t k = 0; k < own.size(); ++k) {
          add_multiple(rest, own[k], k, total);
        }
      }
      begin = next;
    }
    return total;
  }

  const std::vector<FactorGroup>& groups_;
  const Profiles& profiles_;
  std::size_t max_order_;
  Context& context_;
  std::vector<std::size_t> order_;
  std::vector<std::vector<Polynomial>> known_;
};

// No coefficient exceeds n^2 times the number of terms of its order, and the
// recurrence multiplies one by less than 2 * m * s.
bool fits_64_bits(const Design& design, std::size_t max_order) {
  const auto runs = static_cast<double>(design.runs());
  const double margin = std::max(
      runs * runs, 2.0 * kMaxLevels * static_cast<double>(design.factors()));
  const std::vector<double> terms = terms_by_order(design.levels(), max_order);
  return margin * *std::max_element(terms.begin(), terms.end()) < 9e18;
}

}  // namespace

std::vector<FactorGroup> group_factors(const Levels& levels) {
  std::vector<FactorGroup> groups;
  for (std::uint32_t j = 0; j < levels.size(); ++j) {
    auto group = std::find_if(
        groups.begin(), groups.end(),
        [&](const FactorGroup& known) { return known.levels == levels[j]; });
    if (group == groups.end()) {
      group = groups.insert(group, {levels[j], {}});
      group->factors.reserve(levels.size() - j);
    }
    group->factors.push_back(j);
  }
  std::sort(groups.begin(), groups.end(),
            [](const FactorGroup& a, const FactorGroup& b) {
              return a.factors.size() < b.factors.size();
            });
  return groups;
}

void add_macwilliams(const Design& design,
                     const std::vector<FactorGroup>& groups,
                     const Profiles& profiles, WordCounts& words,
                     Context& context) {
  if (fits_64_bits(design, words.size())) {
    Transform<std::int64_t>(groups, profiles, words.size(), context)
        .add_to(words);
  } else {
    Transform<BigInt>(groups, profiles, words.size(), context).add_to(words);
  }
}

}  // namespace aberration
