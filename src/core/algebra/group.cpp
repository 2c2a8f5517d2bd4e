#include "core/algebra/group.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace aberration {
namespace {

// Continues `group` by cycles of at least `shortest` to `rest` times its size.
void extend_group(Group& group, std::size_t rest, std::uint32_t shortest,
                  const Levels& levels, std::vector<Group>& found) {
  if (rest == 1) found.push_back(group);
  for (std::uint32_t cycle = shortest; cycle <= rest; ++cycle) {
    if (rest % cycle != 0 || prime_of(cycle) == 0 ||
        std::none_of(levels.begin(), levels.end(),
                     [&](std::uint32_t s) { return s % cycle == 0; })) {
      continue;
    }
    group.cycles.push_back(cycle);
    extend_group(group, rest / cycle, cycle, levels, found);
    group.cycles.pop_back();
  }
}

}  // namespace

std::size_t Group::size() const {
  std::size_t product = 1;
  for (const std::uint32_t cycle : cycles) product *= cycle;
  return product;
}

std::size_t Group::subtract(std::size_t a, std::size_t b) const {
  std::size_t difference = 0;
  std::size_t place = 1;
  for (const std::uint32_t cycle : cycles) {
    difference += (a % cycle + cycle - b % cycle) % cycle * place;
    a /= cycle;
    b /= cycle;
    place *= cycle;
  }
  return difference;
}

std::uint32_t prime_of(std::size_t number) {
  if (number < 2) return 0;
  std::uint32_t prime = 2;
  while (number % prime != 0) ++prime;
  while (number % prime == 0) number /= prime;
  return number == 1 ? prime : 0;
}

std::vector<std::uint32_t> prime_factors(std::size_t number) {
  std::vector<std::uint32_t> primes;
  for (std::uint32_t prime = 2; number > 1; ++prime) {
    for (; number % prime == 0; number /= prime) primes.push_back(prime);
  }
  return primes;
}

Group elementary_group(std::size_t size) {
  Group group;
  while (group.size() < size) group.cycles.push_back(prime_of(size));
  return group;
}

std::vector<Group> groups_of_size(std::size_t size, const Levels& levels) {
  std::vector<Group> found;
  Group group;
  extend_group(group, size, 2, levels, found);
  return found;
}

Column random_character(const Group& group, std::uint32_t modulus,
                        Random& random) {
  Column values(group.size());
  std::size_t known = 1;
  for (const std::uint32_t cycle : group.cycles) {
    const std::uint32_t order = std::gcd(cycle, modulus);
    const std::uint32_t step = random.below(order) * (modulus / order);
    for (std::size_t g = known; g < known * cycle; ++g) {
      const std::uint32_t sum = values[g - known] + step;
      values[g] =
          static_cast<std::uint8_t>(sum < modulus ? sum : sum - modulus);
    }
    known *= cycle;
  }
  return values;
}

// Every subgroup is where some characters all vanish.
Column random_cosets(const Group& group, std::uint32_t index, Random& random) {
  Column cosets(group.size());
  for (std::uint32_t reached = 1; reached < index;) {
    const std::uint32_t modulus =
        std::gcd(random.pick(group.cycles), index / reached);
    if (modulus == 1) continue;
    const std::uint32_t used = random.one_in(2) ? modulus : prime_of(modulus);
    const Column values = random_character(group, used, random);
    for (std::size_t g = 0; g < cosets.size(); ++g) {
      cosets[g] = static_cast<std::uint8_t>(cosets[g] * used + values[g]);
    }
    const std::uint32_t before = reached;
    reached = number_by_appearance(cosets);
    // What is left may take a longer cycle than the index has room for.
    if (reached == before && random.one_in(8)) {
      std::fill(cosets.begin(), cosets.end(), 0);
      reached = 1;
    }
  }
  return cosets;
}

std::uint32_t number_by_appearance(Column& cells) {
  std::array<std::uint8_t, 256> numbers_from_one{};
  std::uint32_t count = 0;
  for (std::uint8_t& cell : cells) {
    std::uint8_t& number = numbers_from_one[cell];
    if (number == 0) number = static_cast<std::uint8_t>(++count);
    cell = number - 1;
  }
  return count;
}

Action::Action(const Group& group, Column cosets) : cosets_(std::move(cosets)) {
  std::vector<std::size_t> members;
  for (std::size_t g = 0; g < cosets_.size(); ++g) {
    if (cosets_[g] == members.size()) members.push_back(g);
  }
  span_ = static_cast<std::uint32_t>(members.size());
  for (const std::size_t a : members) {
    for (const std::size_t b : members) {
      differences_.push_back(cosets_[group.subtract(a, b)]);
    }
  }
}

void Action::write_orbit(std::uint32_t level, std::uint8_t* cells) const {
  const std::uint32_t h = level % span_;
  for (std::size_t g = 0; g < cosets_.size(); ++g) {
    cells[g] =
        static_cast<std::uint8_t>(level - h + minus(h, minus(0, cosets_[g])));
  }
}

Action adopt_action(const Group& group, Column& column) {
  const std::size_t size = group.size();
  Column cosets(column.data(), column.data() + size);
  // An orbit of levels first appears whole, and in the order of the cosets.
  if (number_by_appearance(cosets) > 1) number_by_appearance(column);
  return {group, std::move(cosets)};
}

void drop_cycle(Group& group, std::size_t cycle, Columns& columns) {
  const std::size_t size = group.size();
  const std::size_t length = group.cycles[cycle];
  std::size_t place = 1;
  for (std::size_t i = 0; i < cycle; ++i) place *= group.cycles[i];
  for (Column& column : columns) {
    const Column before = column;
    for (std::size_t run = 0; run < column.size(); ++run) {
      const std::size_t g = run % size;
      const std::size_t rest = g % place + g / (place * length) * place;
      column[run - g + g / place % length * (size / length) + rest] =
          before[run];
    }
  }
  group.cycles.erase(group.cycles.begin() + static_cast<std::ptrdiff_t>(cycle));
}

}  // namespace aberration
