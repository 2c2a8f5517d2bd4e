// Which columns an orthogonal array can have, if the columns of its parents are
// replaced by smaller arrays, and theirs in turn.

#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/constructions/parent_arrays.h"

namespace aberration {

class Replacements {
 public:
  Replacements(const Levels& levels, std::uint32_t runs, Context& context);

  // The most degrees of freedom of the `levels` that one array has.
  std::size_t most_degrees() const { return most_degrees_; }

  struct Array {
    // By their numbers of levels. There may be more than were asked for.
    std::map<std::uint32_t, Columns> columns;
    bool has_stored_part = false;
  };

  // One of those with that many, at random.
  Array draw(Work& work) const;

 private:
  // A number of columns for each of `kinds_`, up to what is wanted.
  using Counts = std::vector<std::uint8_t>;
  // None has as many of each kind as another.
  using Frontier = std::vector<Counts>;

  struct Recipe {
    ParentArray parent;
    // The slot that has the spare column, if one is needed.
    std::optional<std::size_t> holder;
    // What the first slots can hold, from none to all.
    std::vector<Frontier> reach;
  };

  struct Room {
    std::vector<Recipe> recipes;
    Frontier frontier;
  };

  std::size_t degrees(const Counts& counts) const;
  Frontier pruned(Frontier all) const;
  Frontier sums(const Frontier& first, const Frontier& second) const;
  std::optional<Counts> as_one_column(const ArraySlot& slot) const;
  void add_recipe(Recipe recipe, Room& room, Context& context);
  const Room& explore(const ArraySlot& slot, Context& context);
  std::vector<Counts> share_out(const Recipe& recipe, Counts needed,
                                Work& work) const;
  Array fill(const ArraySlot& slot, const Counts& needed, Work& work) const;

  Levels kinds_;
  Counts wanted_;
  std::uint32_t runs_;
  ParentArrays parents_;
  std::map<ArraySlot, Room> rooms_;
  std::size_t most_degrees_ = 0;
};

}  // namespace aberration
