// Catalogues in each format that the core writes, to the disk and back.

#include <cstdio>
#include <fstream>
#include <memory>
#include <numeric>
#include <stdexcept>

#include "core/formats/oa_file.h"
#include "driver.h"

namespace ab = aberration;

namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr std::uint32_t kFactors = 4;
const std::string kCatalogue = kForeignName + ".oa";

// The package writes headers in R. `bits` is 0 for text.
Bytes header(std::uint32_t runs, std::uint32_t arrays, int bits) {
  if (bits == 0) {
    const std::string line = std::to_string(kFactors) + " " +
                             std::to_string(runs) + " " +
                             std::to_string(arrays) + "\n";
    return {line.begin(), line.end()};
  }
  Bytes bytes;
  for (const std::uint32_t field : {65U, static_cast<std::uint32_t>(bits), runs,
                                    kFactors, arrays, 1001U, 0U, 0U}) {
    for (int shift = 0; shift < 32; shift += 8) bytes.push_back(field >> shift);
  }
  return bytes;
}

void put(std::ofstream& file, const Bytes& bytes) {
  file.write(reinterpret_cast<const char*>(bytes.data()),
             static_cast<std::streamsize>(bytes.size()));
}

// As the glue reads a file. The file is then removed.
void read_back(int bits, std::size_t block_size, const ab::ArraySink& sink) {
  const auto close = [](std::FILE* file) {
    std::fclose(file);
    std::remove(kCatalogue.c_str());
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      std::fopen(kCatalogue.c_str(), "rb"), close);
  if (!file || !file_exists(kCatalogue)) {
    throw std::runtime_error("The catalogue does not have its name.");
  }
  (bits == 0 ? ab::read_oa_text : ab::read_oa_binary)(
      [&] {
        Bytes block(block_size);
        block.resize(std::fread(block.data(), 1, block_size, file.get()));
        return block;
      },
      sink);
}

Bytes with_crlf(const Bytes& text) {
  Bytes changed;
  for (const std::uint8_t byte : text) {
    if (byte == '\n') changed.push_back('\r');
    changed.push_back(byte);
  }
  return changed;
}

// The cells include 10, 13 and 26, which text mode on Windows would take for
// the end of a line or of the file.
bool comes_back(int bits, bool has_crlf, std::size_t block_size) {
  constexpr std::uint32_t kRuns = 32;
  Bytes cells(kRuns * kFactors);
  std::iota(cells.begin(), cells.end(), 0);
  const std::vector<Bytes> arrays = {cells, {cells.rbegin(), cells.rend()}};
  Bytes bytes = header(kRuns, 2, bits);
  for (std::uint32_t i = 0; i < 2; ++i) {
    ab::append_oa_record(arrays[i].data(), kRuns, kFactors, i + 1, bits, bytes);
  }
  if (bits == 0) bytes.insert(bytes.end(), {'-', '1', '\n'});
  std::ofstream file(kCatalogue, std::ios::binary);
  put(file, has_crlf ? with_crlf(bytes) : bytes);
  file.close();
  std::vector<Bytes> found;
  read_back(bits, block_size,
            [&](const ab::FileArray& array) { found.push_back(array.bytes); });
  return found == arrays;
}

// A hole in a file reads as arrays of zeros. The last array starts where a
// `long` of Windows cannot count.
bool comes_back_from_afar() {
  constexpr std::uint32_t kRuns = 1 << 14;
  constexpr std::uint32_t kZeros = 1 << 15;
  constexpr std::int64_t kHole = std::int64_t{kZeros} * (4 + kRuns * kFactors);
  static_assert(kHole > INT32_MAX);
  const Bytes cells(kRuns * kFactors, 1);
  Bytes record;
  ab::append_oa_record(cells.data(), kRuns, kFactors, kZeros + 1, 8, record);
  std::ofstream file(kCatalogue, std::ios::binary);
  put(file, header(kRuns, kZeros + 1, 8));
  file.seekp(kHole, std::ios::cur);
  put(file, record);
  file.close();
  std::uint32_t count = 0;
  bool is_found = false;
  read_back(8, 1 << 18, [&](const ab::FileArray& array) {
    is_found = ++count == kZeros + 1 && array.bytes == cells;
  });
  return is_found;
}

}  // namespace

void check_catalogues() {
  // Blocks of one byte part each CR from its LF.
  for (const std::size_t size : {1, 4096}) {
    const std::string in = " comes back in blocks of " + std::to_string(size);
    check("text" + in, [&] { return comes_back(0, false, size); });
    check("text with CRLF" + in, [&] { return comes_back(0, true, size); });
    check("a file of 8 bits" + in, [&] { return comes_back(8, false, size); });
    check("a file of 32 bits" + in,
          [&] { return comes_back(32, false, size); });
  }
  check("an array comes back from beyond 2 GB", comes_back_from_afar);
}
