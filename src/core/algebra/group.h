// Finite abelian groups, and how they move the runs and levels of a design.
//
// A design has the symmetry of a group G if its runs come in orbits of |G|, run
// r * |G| + g being base run r moved by g, and g permutes each column's levels.
// Regular fractions (one orbit), fold-overs and developed difference schemes
// all have this form. Only the base runs are then left to choose.

#pragma once

#include <cstdint>
#include <vector>

#include "core/base/design.h"
#include "core/base/random.h"

namespace aberration {

// A product of cyclic groups of prime-power order. An element is a number with
// a digit for each, the first varying fastest.
struct Group {
  std::vector<std::uint32_t> cycles;

  std::size_t size() const;
  std::size_t subtract(std::size_t a, std::size_t b) const;
};

// The prime of which `number` is a power, or 0.
std::uint32_t prime_of(std::size_t number);

// Ascending, each as often as it divides the number.
std::vector<std::uint32_t> prime_factors(std::size_t number);

// The group with the most cycles, for a prime-power size.
Group elementary_group(std::size_t size);

// All groups of that size whose cycles each divide one of the `levels`. A
// longer cycle would only repeat runs.
std::vector<Group> groups_of_size(std::size_t size, const Levels& levels);

// The values, on all elements, of a random homomorphism to the cyclic group of
// order `modulus`.
Column random_character(const Group& group, std::uint32_t modulus,
                        Random& random);

// The coset of each element, for a random subgroup with that `index`, which
// divides the group's size. Cosets are numbered as they first appear.
Column random_cosets(const Group& group, std::uint32_t index, Random& random);

// Renumbers the cells as they first appear, and returns how many differ.
std::uint32_t number_by_appearance(Column& cells);

// How a group moves one column's levels. They fall into orbits of `span`
// levels: level t * span + h is coset h of orbit t, and g adds its coset to h.
class Action {
 public:
  // `cosets` is as from random_cosets().
  Action(const Group& group, Column cosets);

  std::uint32_t span() const { return span_; }
  const Column& cosets() const { return cosets_; }

  std::uint32_t minus(std::uint32_t a, std::uint32_t b) const {
    return differences_[a * span_ + b];
  }

  // a minus each coset in turn.
  const std::uint8_t* differences(std::uint32_t a) const {
    return &differences_[a * span_];
  }

  // Writes the levels of the orbit of a run that has `level`.
  void write_orbit(std::uint32_t level, std::uint8_t* cells) const;

 private:
  Column cosets_;
  std::uint32_t span_ = 0;
  Column differences_;
};

// The action in a column that has the group's symmetry. Its levels are
// renumbered to fit, unless the group leaves them alone.
Action adopt_action(const Group& group, Column& column);

// Drops one cycle from the group, and reorders the runs to match.
void drop_cycle(Group& group, std::size_t cycle, Columns& columns);

}  // namespace aberration
