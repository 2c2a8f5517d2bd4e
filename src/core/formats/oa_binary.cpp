// OApackage's binary format: eight little-endian int32, then a record per
// array.

#include <string>

#include "core/base/error.h"
#include "core/formats/oa_file.h"

namespace aberration {
namespace {

constexpr std::int32_t kMagic = 65;

// What a record holds: all columns, or the last ones as they are, or the last
// ones XOR those of the array before.
enum Mode : std::int32_t {
  kOldWhole = 0,
  kWhole = 1001,
  kLastColumns = 1002,
  kChangedBits = 1003
};

class Records {
 public:
  explicit Records(const ByteSource& source) : source_(source) {}

  std::int64_t started() const { return started_; }
  void start() { ++started_; }

  [[noreturn]] void fail(const std::string& problem) const {
    throw Error("file", (started_ == 0 ? "The header"
                                       : "Array " + std::to_string(started_)) +
                            " " + problem);
  }

  bool at_end() {
    if (next_ == buffer_.size()) {
      buffer_ = source_();
      next_ = 0;
    }
    return buffer_.empty();
  }

  std::uint8_t byte() {
    if (at_end()) fail("is cut short by the end of the file.");
    return buffer_[next_++];
  }

  std::int32_t integer(int bits) {
    std::int64_t value = 0;
    for (int shift = 0; shift < bits; shift += 8) {
      value |= std::int64_t{byte()} << shift;
    }
    const std::int64_t sign = std::int64_t{1} << (bits - 1);
    return static_cast<std::int32_t>((value ^ sign) - sign);
  }

 private:
  const ByteSource& source_;
  std::vector<std::uint8_t> buffer_;
  std::size_t next_ = 0;
  std::int64_t started_ = 0;
};

void read_last_columns(Records& records, int bits, std::size_t columns,
                       bool as_changes, FileArray& array) {
  const std::uint64_t count = std::uint64_t{columns} * array.runs;
  std::size_t index = (array.factors - columns) * array.runs;
  std::uint8_t packed = 0;
  for (std::uint64_t i = 0; i < count; ++i, ++index) {
    if (bits == 1 && i % 8 == 0) packed = records.byte();
    const std::int32_t cell =
        bits == 1 ? (packed >> (i % 8)) & 1 : records.integer(bits);
    if (index == array.cells.size()) array.cells.push_back(0);
    array.cells[index] = as_changes ? array.cells[index] ^ cell : cell;
  }
  if (bits != 1) return;
  for (std::uint64_t read = (count + 7) / 8; read % 8 != 0; ++read) {
    records.byte();
  }
}

// How many of the last columns a record holds.
std::size_t read_record_start(Records& records, std::int32_t mode,
                              const FileArray& array) {
  if (mode != kChangedBits) records.integer(32);  // The array's index.
  if (mode != kLastColumns && mode != kChangedBits) return array.factors;
  const std::int32_t columns = records.integer(mode == kChangedBits ? 16 : 32);
  const auto factors = static_cast<std::int32_t>(array.factors);
  // The first array has no earlier one to take its other columns from.
  if (columns > factors || columns < (array.cells.empty() ? factors : 0)) {
    records.fail("claims to hold " + std::to_string(columns) + " of its " +
                 std::to_string(factors) + " columns.");
  }
  return static_cast<std::size_t>(columns);
}

}  // namespace

void read_oa_binary(const ByteSource& source, const ArraySink& sink) {
  Records records(source);
  const std::int32_t magic = records.integer(32);
  const std::int32_t bits = records.integer(32);
  const std::int32_t runs = records.integer(32);
  const std::int32_t factors = records.integer(32);
  const std::int32_t claimed = records.integer(32);
  const std::int32_t mode = records.integer(32);
  for (int reserved = 0; reserved < 2; ++reserved) records.integer(32);
  if (magic != kMagic || (bits != 1 && bits != 8 && bits != 32) ||
      (mode != kOldWhole && (mode < kWhole || mode > kChangedBits))) {
    records.fail("has " + std::to_string(bits) + " bits per cell and mode " +
                 std::to_string(mode) + ", which OApackage does not write.");
  }
  FileArray array = array_of_header(runs, factors, claimed);
  while (!records.at_end()) {
    const bool is_extra = records.started() == claimed;
    records.start();
    if (is_extra) {
      records.fail("is beyond the " + std::to_string(claimed) +
                   " that the header claims.");
    }
    read_last_columns(records, bits, read_record_start(records, mode, array),
                      mode == kChangedBits, array);
    sink(array);
  }
  check_array_count(claimed, records.started());
}

}  // namespace aberration
