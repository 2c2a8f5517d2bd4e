#include <algorithm>
#include <utility>

#include "core/formats/oa_file.h"
#include "glue.h"

namespace {

// Arrays of one size on their way to R. They are handed over many at a time,
// since each call into R has a cost.
class ArrayChunk {
 public:
  std::size_t size() const { return is_raw_.size(); }

  // Cells from 0 to 255 take a byte each; others stay integers.
  void add(const ab::FileArray& array) {
    runs_ = static_cast<int>(array.runs);
    factors_ = static_cast<int>(array.factors);
    const std::size_t start = bytes_.size();
    bytes_.resize(start + array.cells.size());
    std::uint8_t* byte = &bytes_[start];
    std::uint32_t all_bits = 0;
    for (const std::int32_t cell : array.cells) {
      all_bits |= static_cast<std::uint32_t>(cell);
      *byte++ = static_cast<std::uint8_t>(cell);
    }
    is_raw_.push_back(all_bits <= UINT8_MAX);
    if (is_raw_.back()) return;
    bytes_.resize(start);
    integers_.insert(integers_.end(), array.cells.begin(), array.cells.end());
  }

  Rcpp::List to_matrices() const {
    const Rcpp::IntegerVector dim = {runs_, factors_};
    const R_xlen_t cells = R_xlen_t{runs_} * factors_;
    Rcpp::List matrices(size());
    Rcpp::unwindProtect([&]() -> SEXP {
      const std::uint8_t* bytes = bytes_.data();
      const std::int32_t* integers = integers_.data();
      for (R_xlen_t i = 0; i < matrices.size(); ++i) {
        SEXP matrix = SET_VECTOR_ELT(
            matrices, i, Rf_allocVector(is_raw_[i] ? RAWSXP : INTSXP, cells));
        Rf_setAttrib(matrix, R_DimSymbol, dim);
        if (is_raw_[i]) {
          std::copy_n(bytes, cells, RAW(matrix));
          bytes += cells;
        } else {
          std::copy_n(integers, cells, INTEGER(matrix));
          integers += cells;
        }
      }
      return R_NilValue;
    });
    return matrices;
  }

 private:
  int runs_ = 0;
  int factors_ = 0;
  std::vector<bool> is_raw_;
  std::vector<std::uint8_t> bytes_;
  std::vector<std::int32_t> integers_;
};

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
    ArrayChunk chunk;
    const auto flush = [&] {
      const Rcpp::List matrices = std::exchange(chunk, {}).to_matrices();
      deliver(matrices);
    };
    const ab::ArraySink sink = [&](const ab::FileArray& array) {
      chunk.add(array);
      if (chunk.size() == static_cast<std::size_t>(chunk_size)) flush();
      context.tick(10 * array.cells.size());
    };
    (binary ? ab::read_oa_binary : ab::read_oa_text)(source, sink);
    if (chunk.size() > 0) flush();
  });
}
