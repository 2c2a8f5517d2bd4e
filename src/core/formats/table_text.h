// Splits the text of a table into cells.

#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace aberration {

// Each different cell is kept once, since a design repeats a few labels.
struct TableCells {
  // Label 0 is the empty cell. They point into the text, or into `unquoted`.
  std::vector<std::string_view> labels;
  std::deque<std::string> unquoted;
  // The cells' labels, row by row.
  std::vector<std::int32_t> codes;
  // For each row that is not blank, its last line and its number of cells.
  std::vector<std::int32_t> lines;
  std::vector<std::int32_t> widths;
};

// Lines end in '\n', and the separator ' ' stands for any spaces and tabs. A
// quotation mark within a cell is text, such as for inches, unless the table
// also quotes cells: then it is an Error that names the line. `tick` is told
// the cost of each row.
TableCells split_table(std::string_view text, char separator,
                       const std::function<void(std::uint64_t)>& tick);

}  // namespace aberration
