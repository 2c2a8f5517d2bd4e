#include "core/proof/distance_program.h"

#include <algorithm>
#include <utility>

#include "core/score/pair_costs.h"

namespace aberration {
namespace {

// At [agreements][k]: the k-th elementary symmetric function of the z_j.
std::vector<std::vector<BigInt>> krawtchouk_table(const ColumnKind& kind) {
  std::vector<std::vector<BigInt>> table;
  for (std::size_t agreements = 0; agreements <= kind.count; ++agreements) {
    std::vector<BigInt>& values = table.emplace_back(kind.count + 1);
    values[0] = 1;
    for (std::size_t j = 0; j < kind.count; ++j) {
      const BigInt z = j < agreements ? BigInt(kind.levels - 1) : BigInt(-1);
      for (std::size_t k = j + 1; k > 0; --k)
        values[k].add_product(z, values[k - 1]);
    }
  }
  return table;
}

}  // namespace

// A type of words, like a profile, is a number of columns of each kind. The
// search starts where all runs are equal, whose pairs are the slack.
DistanceProgram::DistanceProgram(const Outline& outline,
                                 const std::vector<Aim>& aims) {
  const std::vector<ColumnKind> kinds = kinds_of(outline);
  if (profile_count(kinds) > kMaxProgramProfiles) return;
  const auto profiles = static_cast<std::size_t>(profile_count(kinds));
  std::vector<Row> words(profiles, Row(profiles, 1));
  std::vector<std::size_t> orders(profiles);
  std::size_t stride = 1;
  for (const ColumnKind& kind : kinds) {
    const std::vector<Row> table = krawtchouk_table(kind);
    for (std::size_t type = 0; type < profiles; ++type) {
      const std::size_t k = type / stride % table.size();
      orders[type] += k;
      for (std::size_t p = 0; p < profiles; ++p) {
        words[type][p] *= table[p / stride % table.size()][k];
      }
    }
    stride *= table.size();
  }
  limits_.emplace_back(profiles, 1).front() = outline.runs * (outline.runs - 1);
  aims_.assign(aims.size(), Row(profiles));
  for (std::size_t type = 1; type < profiles; ++type) {
    const BigInt& of_equal_runs = words[type].back();
    Row row = {of_equal_runs * (outline.runs * outline.runs)};
    for (std::size_t p = 0; p + 1 < profiles; ++p) {
      row.push_back(of_equal_runs - words[type][p]);
    }
    const Aim::Words own = outline.blocked && 2 * type >= profiles
                               ? Aim::Words::kWithBlock
                               : Aim::Words::kOfFactors;
    for (std::size_t i = 0; i < aims.size(); ++i) {
      if (aims[i].order != orders[type] ||
          (aims[i].words != own && aims[i].words != Aim::Words::kAll)) {
        continue;
      }
      for (std::size_t j = 0; j < profiles; ++j)
        aims_[aims.size() - 1 - i][j] += row[j];
    }
    limits_.push_back(std::move(row));
  }
}

std::optional<BigInt> DistanceProgram::minimum(Context& context) {
  for (const BigInt& value : std::exchange(waiting_, {}))
    hold_at(value, context);
  if (!optimise(1, context)) return std::nullopt;
  return (aims_.back()[0] + divisor_ - 1) / divisor_;
}

// Climbs from the minimum to the value, and drops the unknowns that would lead
// away from it.
void DistanceProgram::hold_at(const BigInt& value, Context& context) {
  if (!optimise(1, context)) return;
  if (aims_.back()[0] != value * divisor_) {
    Row& ceiling = limits_.emplace_back();
    for (const BigInt& entry : aims_.back()) ceiling.push_back(-entry);
    ceiling[0] += value * divisor_;
    if (!optimise(-1, context)) return;
  }
  const Row aim = std::move(aims_.back());
  aims_.pop_back();
  for (std::vector<Row>* rows : {&limits_, &aims_}) {
    for (Row& row : *rows) {
      Row rest = {row[0]};
      for (std::size_t j = 1; j < row.size(); ++j) {
        if (aim[j] == 0) rest.push_back(std::move(row[j]));
      }
      row = std::move(rest);
    }
  }
}

// Minimises the current aim for a sign of 1, and maximises it for -1.
bool DistanceProgram::optimise(int sign, Context& context) {
  while (!aims_.empty() && updates_ < kMaxUpdates) {
    const Row& aim = aims_.back();
    std::size_t column = 0;
    for (std::size_t j = 1; j < aim.size(); ++j) {
      if (aim[j].compare(column > 0 ? aim[column] : 0) == sign) column = j;
    }
    if (column == 0) return true;
    const Row* tightest = nullptr;
    for (const Row& row : limits_) {
      if (row[column] > 0 &&
          (tightest == nullptr ||
           row[0] * (*tightest)[column] < (*tightest)[0] * row[column])) {
        tightest = &row;
      }
    }
    pivot(tightest - limits_.data(), column);
    const std::size_t updates = (limits_.size() + aims_.size()) * aim.size();
    updates_ += updates;
    context.tick(300 * updates);
  }
  return false;
}

// Bareiss's rule keeps all entries whole.
void DistanceProgram::pivot(std::size_t row, std::size_t column) {
  Row& chosen = limits_[row];
  for (std::vector<Row>* rows : {&limits_, &aims_}) {
    for (Row& other : *rows) {
      if (&other == &chosen) continue;
      other[column] = -other[column];
      for (std::size_t j = 0; j < other.size(); ++j) {
        if (j == column) continue;
        other[j] *= chosen[column];
        other[j].add_product(other[column], chosen[j]);
        other[j] /= divisor_;
      }
    }
  }
  std::swap(divisor_, chosen[column]);
}

}  // namespace aberration
