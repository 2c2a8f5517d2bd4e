#include <string>

#include "core/formats/oa_file.h"

namespace aberration {

void append_oa_record(const std::uint8_t* cells, std::size_t runs,
                      std::size_t factors, std::uint32_t index, int bits,
                      std::vector<std::uint8_t>& bytes) {
  if (bits == 0) {
    const std::string number = std::to_string(index) + "\n";
    bytes.insert(bytes.end(), number.begin(), number.end());
    for (std::size_t r = 0; r < runs; ++r) {
      for (std::size_t j = 0; j < factors; ++j) {
        const std::uint8_t cell = cells[j * runs + r];
        if (cell >= 100) bytes.push_back('0' + cell / 100);
        if (cell >= 10) bytes.push_back('0' + cell / 10 % 10);
        bytes.push_back('0' + cell % 10);
        bytes.push_back(j + 1 < factors ? ' ' : '\n');
      }
    }
    return;
  }
  for (int shift = 0; shift < 32; shift += 8) {
    bytes.push_back(static_cast<std::uint8_t>(index >> shift));
  }
  if (bits == 8) {
    bytes.insert(bytes.end(), cells, cells + runs * factors);
    return;
  }
  for (std::size_t i = 0; i < runs * factors; ++i) {
    bytes.insert(bytes.end(), {cells[i], 0, 0, 0});
  }
}

}  // namespace aberration
