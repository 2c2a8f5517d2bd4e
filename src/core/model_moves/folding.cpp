#include "core/model_moves/folding.h"

#include <algorithm>
#include <cmath>

namespace aberration {
namespace {

constexpr std::uint8_t kNoImage = 255;

}  // namespace

Folding::Folding(const Request& request)
    : request_(request),
      values_(request.factors()),
      images_(request.factors()),
      levels_(request.factors()),
      frame_(request.kept) {
  for (std::uint32_t j = 0; j < request.factors(); ++j) add_factor(j);
  std::size_t next = request.kept_runs();
  is_possible_ = !factors_.empty() && request.given.empty() &&
                 !request.layout.variance_ratio && mirror_kept_runs(next);
  for (RunList& runs : members_of(request.layout.cells_before(
           request.layout.stages(), request.runs))) {
    runs.erase(runs.begin(), std::lower_bound(runs.begin(), runs.end(), next));
    is_possible_ = is_possible_ && add_rows(runs);
  }
  if (!is_possible_) rows_.clear();
}

void Folding::add_factor(std::uint32_t factor) {
  frame_[factor].resize(request_.runs);
  Settings& values = values_[factor] = request_.model->settings(factor);
  if (values.empty() && request_.levels[factor] > 2) {
    crossed_.push_back(factor);
    return;
  }
  factors_.push_back(factor);
  if (values.empty()) values = {-1, 1};
  Column& images = images_[factor] = Column(values.size(), kNoImage);
  double innermost = 1;
  for (std::size_t a = 0; a < values.size(); ++a) {
    for (std::size_t b = 0; b < values.size(); ++b) {
      if (std::abs(values[a] + values[b]) > 1e-11) continue;
      images[a] = static_cast<std::uint8_t>(b);
      innermost = std::min(innermost, std::abs(values[a]));
    }
  }
  // Other settings would hardly ever be orthogonal.
  const bool takes_all = request_.model->degree(factor) > 2 ||
                         request_.exclusion_of(factor) != nullptr;
  for (std::size_t a = 0; a < values.size(); ++a) {
    const double far = std::abs(values[a]);
    if (images[a] != kNoImage &&
        (takes_all || far == 1 || far < innermost + 1e-11)) {
      levels_[factor].push_back(static_cast<std::uint8_t>(a));
    }
  }
}

// The images that the kept runs lack take the places from `next` on.
bool Folding::mirror_kept_runs(std::size_t& next) {
  std::vector<Column> lacking;
  Column run;
  for (std::size_t i = 0; i < request_.kept_runs(); ++i) {
    read_run(frame_, i, run);
    const auto partner = std::find(lacking.begin(), lacking.end(), run);
    if (partner != lacking.end()) {
      lacking.erase(partner);
      continue;
    }
    Column image = run;
    for (const std::uint32_t j : factors_) image[j] = images_[j][run[j]];
    if (image != run) lacking.push_back(image);
  }
  for (const Column& image : lacking) {
    if (next == request_.runs ||
        std::count(image.begin(), image.end(), kNoImage) > 0) {
      return false;
    }
    for (std::size_t j = 0; j < image.size(); ++j) frame_[j][next] = image[j];
    ++next;
  }
  return true;
}

bool Folding::add_rows(const RunList& runs) {
  if (runs.empty()) return true;
  std::size_t copies = 1;
  for (const std::uint32_t j : crossed_) {
    if (runs.size() % (copies * request_.levels[j]) != 0) return false;
    for (std::size_t i = 0; i < runs.size(); ++i)
      frame_[j][runs[i]] = i / copies % request_.levels[j];
    copies *= request_.levels[j];
  }
  std::size_t first = 0;
  for (; first + 2 * copies <= runs.size(); first += 2 * copies) {
    Pairs& pairs = rows_.emplace_back();
    for (std::size_t i = first; i < first + copies; ++i)
      pairs.emplace_back(runs[i], runs[i + copies]);
  }
  for (; first < runs.size(); ++first) {
    for (const std::uint32_t j : factors_) {
      const auto middle =
          std::find_if(levels_[j].begin(), levels_[j].end(),
                       [&](std::uint8_t a) { return images_[j][a] == a; });
      if (middle == levels_[j].end()) return false;
      frame_[j][runs[first]] = *middle;
    }
  }
  return true;
}

void Folding::set(Columns& columns, std::size_t row, std::uint32_t factor,
                  std::uint8_t level) const {
  for (const auto& [run, image] : rows_[row]) {
    columns[factor][run] = level;
    columns[factor][image] = images_[factor][level];
  }
}

bool Folding::allows(const Columns& columns, std::size_t row) const {
  for (const Exclusion& exclusion : request_.exclusions) {
    for (const auto& [run, image] : rows_[row]) {
      if (!exclusion.allows(columns, run) || !exclusion.allows(columns, image))
        return false;
    }
  }
  return true;
}

bool Folding::holds(const Columns& columns) const {
  Columns own = frame_;
  for (std::size_t row = 0; row < rows(); ++row) {
    for (const std::uint32_t j : factors_)
      set(own, row, j, get(columns, row, j));
  }
  return rows() > 0 && own == columns;
}

}  // namespace aberration
