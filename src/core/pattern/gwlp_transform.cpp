// The GWLP from the counting function. Word counts are the same in every
// orthogonal basis, so Helmert contrasts, which are integers, replace the roots
// of unity.

#include <algorithm>
#include <type_traits>

#include "core/pattern/gwlp.h"

namespace aberration {
namespace {

// Along one factor, cell 0 becomes the sum and cell k the contrast
// x_0 + ... + x_(k-1) - k x_k. No value exceeds runs * points, or 2^52.
void apply_contrasts(std::vector<std::int64_t>& cells, std::size_t stride,
                     std::size_t levels, Context& context) {
  for (std::size_t block = 0; block < cells.size(); block += stride * levels) {
    std::int64_t* sums = &cells[block];
    for (std::size_t k = 1; k < levels; ++k) {
      std::int64_t* contrasts = sums + k * stride;
      for (std::size_t i = 0; i < stride; ++i) {
        const std::int64_t cell = contrasts[i];
        contrasts[i] = sums[i] - static_cast<std::int64_t>(k) * cell;
        sums[i] += cell;
      }
      context.tick(stride);
    }
  }
}

// Contrast k has the weight s / (k (k + 1)). This is their common denominator.
BigInt weight_denominator(std::uint32_t s) {
  BigInt multiple = 1;
  for (std::uint32_t k = 2; k <= s; ++k) {
    multiple = common_multiple(multiple, k);
  }
  return multiple / s;
}

// Sums weight * cell^2 by order, with weights scaled to integers.
template <typename Integer>
class SquareSums {
 public:
  SquareSums(const Levels& levels, std::size_t max_order, Context& context)
      : sums_(max_order + 1), context_(context) {
    std::size_t stride = 1;
    for (const std::uint32_t s : levels) {
      const BigInt denominator = weight_denominator(s);
      std::vector<Integer> weights = {narrowed(denominator)};
      for (std::uint32_t k = 1; k < s; ++k) {
        weights.push_back(narrowed(denominator * s / (k * (k + 1))));
      }
      axes_.push_back({stride, std::move(weights)});
      stride *= s;
    }
  }

  WordCounts of(const std::vector<std::int64_t>& cells, const BigInt& scale) {
    add(cells.data(), axes_.size(), 0, 1);
    WordCounts words;
    for (std::size_t k = 1; k < sums_.size(); ++k) {
      words.push_back(BigInt(sums_[k]) / scale);
    }
    return words;
  }

 private:
  struct Axis {
    std::size_t stride;
    std::vector<Integer> weights;
  };

  static Integer narrowed(const BigInt& value) {
    if constexpr (std::is_same_v<Integer, BigInt>) {
      return value;
    } else {
      return value.to<Integer>();
    }
  }

  void add(const std::int64_t* cells, std::size_t axes, std::size_t order,
           const Integer& weight) {
    const Axis& axis = axes_[axes - 1];
    const std::size_t count =
        order + 1 < sums_.size() ? axis.weights.size() : 1;
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t next_order = order + (k > 0 ? 1 : 0);
      if (axes > 1) {
        add(cells + k * axis.stride, axes - 1, next_order,
            weight * axis.weights[k]);
      } else if (cells[k] != 0) {
        add_product(sums_[next_order], weight * axis.weights[k] * cells[k],
                    cells[k]);
      }
    }
    context_.tick(count * (std::is_same_v<Integer, BigInt> ? 100 : 2));
  }

  std::vector<Axis> axes_;
  std::vector<Integer> sums_;
  Context& context_;
};

}  // namespace

double transform_cost(const Design& design) {
  const auto factors = static_cast<double>(design.factors());
  const double points = full_factorial_size(design.levels());
  // The weights' denominator grows about as e^s. Past 64 bits, sums are slow.
  double bits = 0;
  for (const std::uint32_t s : design.levels()) {
    bits += std::max(0.0, 1.3 * s - 4);
  }
  const bool is_cached = points <= 4e6;
  return factors * (1000 + 0.6 * static_cast<double>(design.runs())) +
         points * ((is_cached ? 0.45 * factors : 12 + 1.1 * factors) +
                   (bits > 50 ? 130 : 1));
}

WordCounts gwlp_by_transform(const Design& design, std::size_t max_order,
                             Context& context) {
  const Levels& levels = design.levels();
  std::vector<std::int64_t> cells(
      static_cast<std::size_t>(full_factorial_size(levels)));
  std::int64_t square_sum = 0;
  for (const std::uint32_t point :
       point_indices(design, first_set(design.factors()))) {
    square_sum += 2 * cells[point]++ + 1;
    context.tick(10);
  }
  BigInt scale = 1;
  std::size_t stride = 1;
  for (const std::uint32_t s : levels) {
    apply_contrasts(cells, stride, s, context);
    stride *= s;
    scale *= weight_denominator(s);
  }
  // By Parseval's identity this bounds every sum and every weight.
  if (scale * cells.size() * square_sum < std::uint64_t{1} << 63) {
    return SquareSums<std::int64_t>(levels, max_order, context)
        .of(cells, scale);
  }
  return SquareSums<BigInt>(levels, max_order, context).of(cells, scale);
}

}  // namespace aberration
