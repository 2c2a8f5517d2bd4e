// OApackage's text format: "columns rows arrays", then each array's index and
// rows, then "-1".

#include <algorithm>
#include <string>

#include "core/base/design.h"
#include "core/base/error.h"
#include "core/formats/oa_file.h"

namespace aberration {
namespace {

constexpr std::size_t kMaxLineBytes = 1 << 20;

bool is_digit(std::uint8_t byte) { return byte >= '0' && byte <= '9'; }
bool is_line_end(std::uint8_t byte) { return byte == '\n' || byte == '\r'; }

// Reads lines of whole numbers, passing over blank lines and comments.
class NumberLines {
 public:
  explicit NumberLines(const ByteSource& source) : source_(source) {}

  [[noreturn]] void fail(const std::string& problem) const {
    throw Error("file", "Line " + std::to_string(line_) + " " + problem);
  }

  // Appends the next line's numbers and returns how many: 0 at the file's end.
  std::size_t read(std::vector<std::int32_t>& numbers) {
    const std::size_t before = numbers.size();
    while (numbers.size() == before && (next_ < complete_ || refill())) {
      read_line(numbers);
    }
    return numbers.size() - before;
  }

  // Reads the next line if it is just `count` digits between single spaces, as
  // nearly all are.
  bool read_digits(std::size_t count, std::int32_t* numbers) {
    if (complete_ - next_ < 2 * count) return false;
    const std::uint8_t* at = &buffer_[next_];
    for (std::size_t i = 0; i < count; ++i, at += 2) {
      const std::uint8_t next = i + 1 < count ? ' ' : '\n';
      if (!is_digit(at[0]) || at[1] != next) return false;
      numbers[i] = at[0] - '0';
    }
    next_ += 2 * count;
    ++line_;
    return true;
  }

 private:
  void read_line(std::vector<std::int32_t>& numbers) {
    ++line_;
    const std::uint8_t* at = &buffer_[next_];
    while (!is_line_end(*at)) {
      if (*at == ' ' || *at == '\t') {
        ++at;
      } else if (*at == '#') {
        while (!is_line_end(*at)) ++at;
      } else {
        numbers.push_back(read_number(at));
      }
    }
    next_ = static_cast<std::size_t>(at - buffer_.data()) + 1;
    if (*at == '\r' && next_ < complete_ && at[1] == '\n') ++next_;
  }

  std::int32_t read_number(const std::uint8_t*& at) const {
    const bool negative = *at == '-';
    if (negative) ++at;
    if (!is_digit(*at)) fail("has something other than whole numbers.");
    std::int64_t value = *at++ - '0';
    for (; is_digit(*at); ++at) {
      value = 10 * value + (*at - '0');
      if (value > INT32_MAX) fail("has a number that is too large.");
    }
    if (*at == '-') fail("has something other than whole numbers.");
    return static_cast<std::int32_t>(negative ? -value : value);
  }

  // Reads on until the buffer holds a whole line, so that the loops above need
  // no bounds check.
  bool refill() {
    buffer_.erase(buffer_.begin(),
                  buffer_.begin() + static_cast<std::ptrdiff_t>(next_));
    next_ = complete_ = 0;
    while (complete_ == 0) {
      if (buffer_.size() > kMaxLineBytes) {
        ++line_;
        fail("is too long for an array file.");
      }
      const std::vector<std::uint8_t> more = source_();
      if (more.empty()) {
        if (buffer_.empty()) return false;
        buffer_.push_back('\n');
      }
      buffer_.insert(buffer_.end(), more.begin(), more.end());
      // A final carriage return may be half of a line end.
      const auto last = buffer_.rbegin() + (buffer_.back() == '\r' ? 1 : 0);
      complete_ = static_cast<std::size_t>(
          buffer_.rend() - std::find_if(last, buffer_.rend(), is_line_end));
    }
    return true;
  }

  const ByteSource& source_;
  std::vector<std::uint8_t> buffer_;
  std::size_t next_ = 0;
  std::size_t complete_ = 0;
  std::uint64_t line_ = 0;
};

void read_array(NumberLines& lines, std::int64_t number,
                std::vector<std::int32_t>& rows, FileArray& array) {
  std::vector<std::int32_t> numbers;
  for (std::size_t run = 0; run < array.runs; ++run) {
    const std::size_t start = run * array.factors;
    if (rows.size() == start) rows.resize(start + array.factors);
    if (lines.read_digits(array.factors, &rows[start])) continue;
    numbers.clear();
    const std::size_t count = lines.read(numbers);
    if (count == array.factors) {
      std::copy(numbers.begin(), numbers.end(), &rows[start]);
      continue;
    }
    const std::string place = "array " + std::to_string(number);
    if (count == 0) {
      lines.fail("ends the file in " + place + ", after " +
                 std::to_string(run) + " of its " + std::to_string(array.runs) +
                 " runs.");
    }
    lines.fail("has " + std::to_string(count) +
               (count == 1 ? " cell" : " cells") + ", where run " +
               std::to_string(run + 1) + " of " + place + " needs " +
               std::to_string(array.factors) + ".");
  }
  array.cells.resize(rows.size());
  for (std::size_t j = 0; j < array.factors; ++j) {
    for (std::size_t run = 0; run < array.runs; ++run) {
      array.cells[j * array.runs + run] = rows[run * array.factors + j];
    }
  }
}

}  // namespace

void read_oa_text(const ByteSource& source, const ArraySink& sink) {
  NumberLines lines(source);
  std::vector<std::int32_t> numbers;
  if (lines.read(numbers) != 3) {
    lines.fail("is not a header of the form \"columns rows arrays\".");
  }
  const std::int64_t claimed = numbers[2];
  FileArray array = array_of_header(numbers[1], numbers[0], claimed);
  std::vector<std::int32_t> rows;
  std::int64_t found = 0;
  for (;;) {
    numbers.clear();
    const std::size_t count = lines.read(numbers);
    if (count == 0 && claimed == -1) {
      lines.fail(
          "ends the file, which lacks its closing \"-1\".\n"
          "It may have been cut short.");
    }
    if (count > 1) {
      lines.fail("should hold the index of array " + std::to_string(found + 1) +
                 ", or the closing \"-1\".");
    }
    if (count == 0 || numbers[0] == -1) break;
    if (found == claimed) {
      lines.fail("starts array " + std::to_string(found + 1) +
                 ", but the header claims " + std::to_string(claimed) + ".");
    }
    read_array(lines, ++found, rows, array);
    sink(array);
  }
  check_array_count(claimed, found);
  if (lines.read(numbers) > 0) lines.fail("follows the closing \"-1\".");
}

}  // namespace aberration
