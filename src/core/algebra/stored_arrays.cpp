#include "core/algebra/stored_arrays.h"

#include <algorithm>
#include <cstring>

#include "core/algebra/group.h"

namespace aberration {
namespace {

// The array has these columns, and all that the permutations of the runs make
// of them. Each word has a number for each run, in one or two hexadecimal
// digits, and a space ends it.
struct StoredArray {
  std::size_t runs;
  const char* permutations;
  const char* columns;
};

constexpr StoredArray kStoredArrays[] = {
#include "core/algebra/stored_arrays.inc"
};

Columns read_words(const char* text, std::size_t runs) {
  Columns words;
  for (; *text != '\0'; ++text) {
    const std::size_t digits = std::strcspn(text, " ") / runs;
    Column& word = words.emplace_back(runs);
    for (std::size_t i = 0; i < runs * digits; ++i, ++text) {
      std::uint8_t& number = word[i / digits];
      number = 16 * number + (*text <= '9' ? *text - '0' : *text - 'a' + 10);
    }
  }
  return words;
}

Columns with_images(const StoredArray& stored) {
  const Columns permutations = read_words(stored.permutations, stored.runs);
  Columns array = read_words(stored.columns, stored.runs);
  for (Column& column : array) number_by_appearance(column);
  for (std::size_t j = 0; j < array.size(); ++j) {
    for (Column image : permutations) {
      for (std::uint8_t& run : image) run = array[j][run];
      number_by_appearance(image);
      if (std::count(array.begin(), array.end(), image) == 0) {
        array.push_back(image);
      }
    }
  }
  return array;
}

}  // namespace

std::vector<Columns> stored_arrays(std::size_t runs) {
  std::vector<Columns> arrays;
  for (const StoredArray& stored : kStoredArrays) {
    if (stored.runs == runs) arrays.push_back(with_images(stored));
  }
  return arrays;
}

}  // namespace aberration
