#include <algorithm>

#include "core/oa_file.h"
#include "glue.h"

namespace {

// Cells from 0 to 255 take a byte each; others stay integers.
SEXP to_matrix(const ab::FileArray& array) {
  std::uint32_t all_bits = 0;
  for (const std::int32_t cell : array.cells) {
    all_bits |= static_cast<std::uint32_t>(cell);
  }
  const bool is_raw = all_bits <= UINT8_MAX;
  return Rcpp::unwindProtect([&]() -> SEXP {
    SEXP matrix =
        Rf_allocMatrix(is_raw ? RAWSXP : INTSXP, static_cast<int>(array.runs),
                       static_cast<int>(array.factors));
    if (is_raw) {
      std::copy(array.cells.begin(), array.cells.end(), RAW(matrix));
    } else {
      std::copy(array.cells.begin(), array.cells.end(), INTEGER(matrix));
    }
    return matrix;
  });
}

}  // namespace

// Parses the bytes that `next_bytes()` returns, and hands the arrays to
// `deliver()` as lists of up to `chunk_size` matrices.
// [[Rcpp::export(rng = false)]]
void cpp_read_catalogue(const Rcpp::Function& next_bytes, bool binary,
                        int chunk_size, const Rcpp::Function& deliver) {
  glue::run([&](ab::Context& context) {
    const ab::ByteSource source = [&] {
      const Rcpp::RawVector bytes = next_bytes();
      return std::vector<std::uint8_t>(bytes.begin(), bytes.end());
    };
    Rcpp::List chunk(0);
    R_xlen_t size = 0;
    const auto flush = [&] {
      deliver(Rcpp::List(Rf_xlengthgets(chunk, size)));
      chunk = Rcpp::List(0);
      size = 0;
    };
    const ab::ArraySink sink = [&](const ab::FileArray& array) {
      if (size == chunk.size()) chunk = Rf_xlengthgets(chunk, 2 * size + 64);
      SET_VECTOR_ELT(chunk, size++, to_matrix(array));
      if (size == chunk_size) flush();
      context.tick(10 * array.cells.size());
    };
    (binary ? ab::read_oa_binary : ab::read_oa_text)(source, sink);
    if (size > 0) flush();
  });
}
