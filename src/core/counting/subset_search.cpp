#include "core/counting/subset_search.h"

#include <algorithm>
#include <numeric>

namespace aberration {
namespace {

constexpr std::size_t kBranchDecisions = 10;
constexpr std::uint64_t kCostPerReport = 1 << 16;

}  // namespace

CellSystem::CellSystem(const std::vector<Partition>& partitions)
    : points(partitions.front().cell_of.size()),
      cells_per_point(partitions.size()),
      cells_of_points(points * cells_per_point),
      members(cells_of_points.size()) {
  for (std::size_t p = 0; p < partitions.size(); ++p) {
    const auto offset = static_cast<std::uint32_t>(wanted.size());
    for (std::size_t point = 0; point < points; ++point) {
      cells_of_points[point * cells_per_point + p] =
          offset + partitions[p].cell_of[point];
    }
    wanted.insert(wanted.end(), partitions[p].wanted.begin(),
                  partitions[p].wanted.end());
  }
  first_member.resize(wanted.size() + 1);
  for (const std::uint32_t cell : cells_of_points) ++first_member[cell + 1];
  std::partial_sum(first_member.begin(), first_member.end(),
                   first_member.begin());
  std::vector<std::size_t> next = first_member;
  for (std::size_t link = 0; link < cells_of_points.size(); ++link) {
    members[next[cells_of_points[link]]++] =
        static_cast<std::uint32_t>(link / cells_per_point);
  }
}

SubsetSearch::SubsetSearch(const CellSystem& system, std::uint32_t seed,
                           Context& context)
    : system_(system),
      context_(context),
      random_(seed),
      states_(system.points) {
  for (std::uint32_t cell = 0; cell < system.wanted.size(); ++cell) {
    const auto size = static_cast<std::int32_t>(system.first_member[cell + 1] -
                                                system.first_member[cell]);
    slack_.push_back({system.wanted[cell], size - system.wanted[cell]});
    failed_ |= slack_.back().out < 0;
    if (slack_.back().in == 0 || slack_.back().out == 0) {
      tight_cells_.push_back(cell);
    }
  }
}

void SubsetSearch::require(std::uint32_t point) { decide(point, State::kIn); }

void SubsetSearch::decide(std::uint32_t point, State state) {
  states_[point] = state;
  trail_.push_back(point);
  if (state == State::kIn) chosen_.push_back(point);
  const std::uint32_t* cells =
      &system_.cells_of_points[point * system_.cells_per_point];
  for (std::size_t i = 0; i < system_.cells_per_point; ++i) {
    Slack& slack = slack_[cells[i]];
    const std::int32_t left = state == State::kIn ? --slack.in : --slack.out;
    failed_ |= left < 0;
    if (left == 0 && slack.in + slack.out > 0) tight_cells_.push_back(cells[i]);
  }
}

bool SubsetSearch::propagate() {
  while (!failed_ && !tight_cells_.empty()) {
    const std::uint32_t cell = tight_cells_.back();
    tight_cells_.pop_back();
    const Slack& slack = slack_[cell];
    const State state = slack.in == 0 ? State::kOut : State::kIn;
    for (std::size_t i = system_.first_member[cell];
         !failed_ && slack.in + slack.out > 0; ++i) {
      const std::uint32_t point = system_.members[i];
      if (states_[point] == State::kOpen) decide(point, state);
    }
  }
  tight_cells_.clear();
  return !failed_;
}

// An open point of the cell with the fewest ways to be filled, roughly.
bool SubsetSearch::pick_point(std::uint32_t& point) {
  std::size_t best = slack_.size();
  std::int64_t fewest = INT64_MAX;
  for (std::size_t cell = 0; cell < slack_.size() && fewest > 1; ++cell) {
    const std::int64_t ways = std::int64_t{slack_[cell].in} * slack_[cell].out;
    if (ways > 0 && ways < fewest) {
      fewest = ways;
      best = cell;
    }
  }
  if (best == slack_.size()) return false;
  const std::size_t first = system_.first_member[best];
  const std::size_t size = system_.first_member[best + 1] - first;
  std::size_t i = 0;
  if (random_ != 0) {
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;
    i = static_cast<std::size_t>(random_ >> 33) % size;
  }
  while (states_[system_.members[first + i]] != State::kOpen) {
    i = i + 1 == size ? 0 : i + 1;
  }
  point = system_.members[first + i];
  return true;
}

// Moves to the next branch, if there is one.
bool SubsetSearch::backtrack() {
  while (!decisions_.empty() && decisions_.back().is_second_branch) {
    decisions_.pop_back();
  }
  if (decisions_.empty()) return false;
  Decision& last = decisions_.back();
  for (; trail_.size() > last.trail_size; trail_.pop_back()) {
    const std::uint32_t point = trail_.back();
    const bool was_in = states_[point] == State::kIn;
    if (was_in) chosen_.pop_back();
    const std::uint32_t* cells =
        &system_.cells_of_points[point * system_.cells_per_point];
    for (std::size_t i = 0; i < system_.cells_per_point; ++i) {
      ++(was_in ? slack_[cells[i]].in : slack_[cells[i]].out);
    }
    states_[point] = State::kOpen;
  }
  failed_ = false;
  last.is_second_branch = true;
  decide(last.point, State::kOut);
  return true;
}

double SubsetSearch::share_done() const {
  double share = 0;
  double weight = 0.5;
  for (std::size_t i = 0; i < decisions_.size() && i < 40; ++i, weight /= 2) {
    if (decisions_[i].is_second_branch) share += weight;
  }
  return share;
}

bool SubsetSearch::run(const Hooks& hooks) {
  const std::uint64_t node_cost =
      slack_.size() + 10 * system_.cells_per_point + system_.points / 8;
  for (std::uint64_t cost = 0;; cost += node_cost) {
    context_.tick(node_cost);
    if (cost > kCostPerReport) {
      cost = 0;
      if (!hooks.proceed(share_done())) return false;
    }
    std::uint32_t point = 0;
    const bool is_alive = propagate();
    const bool is_solution = is_alive && !pick_point(point);
    // A solution above the depth of the branches is a branch of its own.
    const bool is_branch =
        decisions_.size() == kBranchDecisions ||
        (is_solution && decisions_.size() < kBranchDecisions);
    if (is_alive &&
        (!is_branch || !hooks.claims_branch || hooks.claims_branch())) {
      if (!is_solution) {
        decisions_.push_back({trail_.size(), point, false});
        decide(point, State::kIn);
        continue;
      }
      if (!hooks.found(chosen_)) return false;
    }
    if (!backtrack()) return true;
  }
}

}  // namespace aberration
