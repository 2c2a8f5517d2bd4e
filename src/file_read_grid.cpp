#include <algorithm>
#include <array>

#include "core/formats/table_text.h"
#include "glue.h"

namespace {

// Does "%.15g" give this very text back?
bool is_plain_number(std::string_view text) {
  if (!text.empty() && text.front() == '-') text.remove_prefix(1);
  const std::size_t point = std::min(text.find('.'), text.size());
  const auto digits = static_cast<std::size_t>(std::count_if(
      text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; }));
  const bool has_point = point < text.size();
  if (point == 0 || digits > 15 || digits + has_point != text.size() ||
      (has_point && (text.back() == '0' || text.back() == '.'))) {
    return false;
  }
  return text.front() != '0' ||
         (point == 1 && has_point && text.find_first_not_of('0', 2) < 6);
}

// A million strings slow R down more than in proportion. So after the first
// labels, a plain number is NA here, and its value goes to `numbers`.
Rcpp::CharacterVector cell_labels(const std::vector<std::string_view>& texts,
                                  Rcpp::NumericVector& numbers) {
  constexpr R_xlen_t kAlwaysText = 4096;
  const Rcpp::CharacterVector labels(texts.size());
  Rcpp::unwindProtect([&]() -> SEXP {
    for (R_xlen_t i = 0; i < labels.size(); ++i) {
      const std::string_view text = texts[i];
      if (i >= kAlwaysText && is_plain_number(text)) {
        std::array<char, 24> ended{};
        text.copy(ended.data(), text.size());
        numbers[i] = R_atof(ended.data());
        SET_STRING_ELT(labels, i, NA_STRING);
      } else {
        const auto size = static_cast<int>(text.size());
        SET_STRING_ELT(labels, i, Rf_mkCharLenCE(text.data(), size, CE_UTF8));
      }
    }
    return R_NilValue;
  });
  return labels;
}

// Short rows end in empty cells. NULL if those would be most of a large matrix.
Rcpp::RObject cell_codes(const ab::TableCells& table) {
  const std::size_t rows = table.widths.size();
  const std::int32_t columns =
      rows > 0 ? *std::max_element(table.widths.begin(), table.widths.end())
               : 0;
  if (rows * columns > 4 * table.codes.size() + 100000) return R_NilValue;
  Rcpp::IntegerMatrix codes(Rcpp::no_init(static_cast<int>(rows), columns));
  int* cells = codes.begin();
  const std::int32_t* code = table.codes.data();
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::int32_t j = 0; j < columns; ++j) {
      cells[j * rows + row] = j < table.widths[row] ? *code++ + 1 : 1;
    }
  }
  return codes;
}

}  // namespace

// The cells of UTF-8 text, as positions in `labels`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_table(const Rcpp::CharacterVector& text, char separator) {
  return glue::run([&](ab::Context& context) {
    const ab::TableCells table =
        ab::split_table(CHAR(STRING_ELT(text, 0)), separator,
                        [&](std::uint64_t cost) { context.tick(cost); });
    Rcpp::NumericVector numbers(table.labels.size(), NA_REAL);
    const Rcpp::CharacterVector labels = cell_labels(table.labels, numbers);
    return Rcpp::List::create(
        Rcpp::Named("labels") = labels, Rcpp::Named("numbers") = numbers,
        Rcpp::Named("codes") = cell_codes(table),
        Rcpp::Named("line") = table.lines, Rcpp::Named("width") = table.widths);
  });
}
