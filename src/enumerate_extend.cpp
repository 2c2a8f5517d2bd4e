#include <algorithm>

#include "core/enumerate/extension.h"
#include "glue.h"

namespace {

// Children on their way to R, as raw matrices.
class ChildChunk {
 public:
  // Column j of a child is its `order[j]`-th, from 1.
  ChildChunk(const Rcpp::IntegerVector& order, const Rcpp::Function& deliver)
      : order_(order.begin(), order.end()), deliver_(deliver) {}

  void add(const ab::DesignView& parent,
           const std::vector<std::uint8_t>& columns) {
    const std::size_t runs = parent.runs;
    if (dim_.size() == 0) {
      dim_ = {static_cast<int>(runs), static_cast<int>(order_.size())};
      capacity_ =
          std::max<R_xlen_t>(kCellsPerChunk / (runs * order_.size()), 1);
    }
    for (std::size_t start = 0; start < columns.size();) {
      if (size_ == 0) children_ = Rcpp::List(capacity_);
      Rcpp::unwindProtect([&]() -> SEXP {
        for (; start < columns.size() && size_ < capacity_; start += runs) {
          fill(SET_VECTOR_ELT(children_, size_++,
                              Rf_allocVector(RAWSXP, runs * order_.size())),
               parent, &columns[start]);
        }
        return R_NilValue;
      });
      if (size_ == capacity_) flush();
    }
    ++parents_;
  }

  void flush() {
    const Rcpp::List children(Rf_xlengthgets(children_, size_));
    size_ = 0;
    deliver_(children, std::exchange(parents_, 0));
  }

 private:
  static constexpr std::size_t kCellsPerChunk = 500000;

  void fill(SEXP child, const ab::DesignView& parent,
            const std::uint8_t* added) const {
    Rf_setAttrib(child, R_DimSymbol, dim_);
    Rbyte* cells = RAW(child);
    for (const std::size_t j : order_) {
      cells = std::copy_n(
          j == order_.size() ? added : parent.cells + (j - 1) * parent.runs,
          parent.runs, cells);
    }
  }

  std::vector<std::size_t> order_;
  const Rcpp::Function& deliver_;
  Rcpp::IntegerVector dim_;
  Rcpp::List children_;
  R_xlen_t capacity_ = 0;
  R_xlen_t size_ = 0;
  int parents_ = 0;
};

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_first_column(int runs, int levels) {
  return Rcpp::wrap(ab::first_column(runs, levels));
}

// Adds a factor to parents that cpp_first_unfit() has passed. `deliver()` gets
// lists of children, and how many more parents are done. `report()` is called
// a few times a second.
// [[Rcpp::export(rng = false)]]
void cpp_extend_arrays(const Rcpp::List& parents, int levels, int strength,
                       const Rcpp::IntegerVector& order,
                       const Rcpp::Function& deliver,
                       const Rcpp::Function& report) {
  glue::run(
      [&](ab::Context& context) {
        ChildChunk chunk(order, deliver);
        ab::extend_catalogue(
            glue::to_catalogue(parents), levels, strength,
            [&](const ab::DesignView& parent,
                const std::vector<std::uint8_t>& columns) {
              chunk.add(parent, columns);
            },
            context);
        chunk.flush();
      },
      report);
}

// The position of the first design without these runs, levels and strength, or
// 0.
// [[Rcpp::export(rng = false)]]
int cpp_first_unfit(const Rcpp::List& designs, int runs,
                    const Rcpp::IntegerVector& levels, int strength) {
  return glue::run([&](ab::Context& context) {
    const ab::Catalogue catalogue = glue::to_catalogue(designs);
    const ab::Levels wanted = glue::to_levels(levels);
    const auto check = [&](std::size_t i, ab::EntryDecoder& decoder,
                           ab::Context& worker) {
      const ab::Design design = decoder.design(catalogue, i);
      if (design.runs() != static_cast<std::size_t>(runs) ||
          design.levels() != wanted) {
        throw ab::UnusableEntry{i};
      }
      for (const ab::BigInt& words :
           ab::gwlp(design, strength, ab::GwlpMethod::kAuto, worker)) {
        if (words != 0) throw ab::UnusableEntry{i};
      }
    };
    try {
      ab::for_each_entry(catalogue.size(),
                         ab::workers_across(catalogue.size(), 3e3, context),
                         context, check);
    } catch (const ab::UnusableEntry& entry) {
      return static_cast<int>(entry.index) + 1;
    }
    return 0;
  });
}
