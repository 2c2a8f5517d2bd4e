// Singles out points until refinement tells all apart, in every way that is not
// known to repeat another. Each such order of the points labels the design, and
// the greatest summaries, then the greatest key, win. Two leaves with one key
// show a symmetry.

#include "core/enumerate/canonical_form.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <tuple>

namespace aberration {

void Orbits::reset(std::size_t size) {
  parents_.resize(size);
  std::iota(parents_.begin(), parents_.end(), 0);
}

std::uint32_t Orbits::least(std::uint32_t member) {
  while (parents_[member] != member) {
    member = parents_[member] = parents_[parents_[member]];
  }
  return member;
}

void Orbits::join(std::uint32_t a, std::uint32_t b) {
  a = least(a);
  b = least(b);
  parents_[std::max(a, b)] = std::min(a, b);
}

const Colours& Canonizer::start(const Points& points, const Colours& seeds,
                                const Meter& meter) {
  points_ = &points;
  if (nodes_.empty()) nodes_.emplace_back();
  refinement_.load(points, seeds);
  refinement_.start(nodes_[0].colours, meter);
  return refinement_.factor_colours();
}

const Labelling& Canonizer::search(const Meter& meter) {
  has_leaf_ = false;
  current_.path.clear();
  current_.summaries.clear();
  symmetries_.generators.clear();
  symmetries_.order = 1;
  factor_orbits_.reset(points_->factors());
  refinement_.finish_root(nodes_[0].colours, meter);
  explore(meter);
  return best_.labelling;
}

std::size_t Canonizer::explore(const Meter& meter) {
  if (refinement_.is_discrete()) return reach_leaf(meter);
  const std::size_t depth = current_.path.size();
  const bool is_on_first_path = !has_leaf_;
  const std::uint64_t target = refinement_.target();
  if (nodes_.size() == depth + 1) nodes_.emplace_back();
  Node& node = nodes_[depth];
  Colours& child = nodes_[depth + 1].colours;
  meter.tick(symmetries_.generators.size() * node.colours.size());
  node.generators_seen = 0;
  node.orbits.reset(node.colours.size());
  for (std::uint32_t p = 0; p < node.colours.size(); ++p) {
    if (node.colours[p] != target || is_redundant(p, node)) continue;
    meter.tick(8 * node.colours.size());
    child = node.colours;
    refinement_.single_out(p, child, meter);
    current_.path.push_back(p);
    current_.summaries.push_back(refinement_.summary());
    const std::size_t next_depth = is_hopeless() ? depth : explore(meter);
    current_.path.pop_back();
    current_.summaries.pop_back();
    if (next_depth < depth) return next_depth;
  }
  if (is_on_first_path) {
    is_redundant(0, node);
    std::size_t orbit = 0;
    for (std::uint32_t p = 0; p < node.colours.size(); ++p) {
      orbit += node.orbits.least(p) == first_.path[depth] ? 1 : 0;
    }
    symmetries_.order *= static_cast<double>(orbit);
  }
  return depth;
}

// Does a symmetry that fixes the path lead from an earlier point to this one?
bool Canonizer::is_redundant(std::uint32_t point, Node& node) {
  for (; node.generators_seen < symmetries_.generators.size();
       ++node.generators_seen) {
    const Permutation& image = symmetries_.generators[node.generators_seen];
    if (std::any_of(current_.path.begin(), current_.path.end(),
                    [&](std::uint32_t p) { return image[p] != p; })) {
      continue;
    }
    for (std::uint32_t p = 0; p < image.size(); ++p) {
      node.orbits.join(p, image[p]);
    }
  }
  return node.orbits.least(point) != point;
}

// Copies of the first leaf are sought too, since they give the whole group.
bool Canonizer::is_hopeless() const {
  if (!has_leaf_) return false;
  const Colours& own = current_.summaries;
  const auto difference = [&](const Colours& other) {
    return std::mismatch(own.begin(), own.end(), other.begin(), other.end());
  };
  const auto [ours, best] = difference(best_.summaries);
  return ours != own.end() && best != best_.summaries.end() && *ours < *best &&
         difference(first_.summaries).first != own.end();
}

std::size_t Canonizer::reach_leaf(const Meter& meter) {
  const std::size_t depth = current_.path.size();
  label(nodes_[depth].colours);
  meter.tick(4 * columns_.size() + 20 * points_->size());
  const auto rank = [](const Leaf& leaf) {
    return std::tie(leaf.summaries, leaf.labelling.key);
  };
  if (!has_leaf_) {
    first_ = best_ = current_;
    has_leaf_ = true;
  } else if (rank(current_) == rank(first_)) {
    return add_symmetry(first_);
  } else if (rank(current_) == rank(best_)) {
    return add_symmetry(best_);
  } else if (rank(current_) > rank(best_)) {
    best_ = current_;
  }
  return depth;
}

// The rest of this branch mirrors the other leaf's, which is done.
std::size_t Canonizer::add_symmetry(const Leaf& other) {
  const Labelling& own = current_.labelling;
  Permutation& image = symmetries_.generators.emplace_back(own.points.size());
  for (std::size_t i = 0; i < image.size(); ++i) {
    image[own.points[i]] = other.labelling.points[i];
  }
  for (std::size_t j = 0; j < own.factors.size(); ++j) {
    factor_orbits_.join(own.factors[j], other.labelling.factors[j]);
  }
  const std::vector<std::uint32_t>& path = current_.path;
  std::size_t shared = 0;
  while (path[shared] == other.path[shared]) ++shared;
  // Only colliding colours could map one leaf to the other, but not its path.
  const auto is_mapped = [&](std::uint32_t from, std::uint32_t to) {
    return image[from] == to;
  };
  return std::equal(path.begin(), path.end(), other.path.begin(), is_mapped)
             ? shared
             : path.size();
}

// Points go by colour, levels by their first point, and factors by their cells.
void Canonizer::label(const Colours& colours) {
  const std::size_t size = points_->size();
  const std::size_t factors = points_->factors();
  Labelling& own = current_.labelling;
  own.points.resize(size);
  std::iota(own.points.begin(), own.points.end(), 0);
  std::sort(own.points.begin(), own.points.end(),
            [&](std::uint32_t a, std::uint32_t b) {
              return colours[a] < colours[b];
            });

  const std::size_t stride = size + 1;
  columns_.resize(factors * stride);
  const std::uint32_t* order = own.points.data();
  std::array<std::uint8_t, kMaxLevels> names{};
  for (std::size_t j = 0; j < factors; ++j) {
    const std::uint8_t* cells = &points_->cells[j];
    std::uint8_t* column = &columns_[j * stride];
    *column++ = static_cast<std::uint8_t>(points_->levels[j]);
    std::fill_n(names.begin(), points_->levels[j], 0);
    std::uint8_t named = 0;
    for (std::size_t i = 0; i < size; ++i) {
      std::uint8_t& name = names[cells[order[i] * factors]];
      if (name == 0) name = ++named;
      column[i] = name;
    }
  }
  const auto compare = [&](std::uint32_t a, std::uint32_t b) {
    return std::memcmp(&columns_[a * stride], &columns_[b * stride], stride);
  };
  own.factors.resize(factors);
  std::iota(own.factors.begin(), own.factors.end(), 0);
  std::sort(own.factors.begin(), own.factors.end(),
            [&](std::uint32_t a, std::uint32_t b) {
              const int sign = compare(a, b);
              return sign != 0 ? sign < 0 : a < b;
            });

  own.key.resize(4 * size + columns_.size());
  std::uint8_t* key = own.key.data();
  for (std::size_t i = 0; i < size; ++i) {
    const std::uint32_t weight = points_->weights[order[i]];
    for (int shift = 0; shift < 32; shift += 8) {
      *key++ = static_cast<std::uint8_t>(weight >> shift);
    }
  }
  for (std::size_t j = 0; j < factors; ++j) {
    key = std::copy_n(&columns_[own.factors[j] * stride], stride, key);
    // Swapping equal factors moves no point.
    if (j > 0 && compare(own.factors[j - 1], own.factors[j]) == 0) {
      factor_orbits_.join(own.factors[j - 1], own.factors[j]);
    }
  }
}

}  // namespace aberration
