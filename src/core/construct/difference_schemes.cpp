// In a difference scheme over GF(s), any two columns differ by every element
// equally often. Adding each element to each row gives an orthogonal array, and
// leaves room for any further columns that depend on the row alone.

#include <algorithm>
#include <memory>

#include "core/construct/constructions.h"
#include "core/construct/field.h"
#include "core/construct/hadamard.h"
#include "core/construct/selection.h"
#include "core/construct/swap_search.h"

namespace aberration {
namespace {

// The widest known scheme for each number of rows, and how to make it.
class SchemeCatalogue {
 public:
  SchemeCatalogue(std::uint32_t s, std::size_t most_rows)
      : field_(s), recipes_(most_rows + 1) {
    const std::uint32_t prime = prime_of(s);
    for (std::size_t rows = s; rows <= most_rows; rows += s) {
      const auto consider = [&](Method method, std::size_t part,
                                std::size_t width) {
        if (width > recipes_[rows].width)
          recipes_[rows] = {method, part, width};
      };
      if (s == 2 && has_hadamard_matrix(rows))
        consider(Method::kHadamard, 0, rows);
      if (prime_of(rows) == prime) consider(Method::kProducts, 0, rows);
      if (prime > 2 && rows % 2 == 0 && prime_of(rows / 2) == prime) {
        consider(Method::kQuadratics, 0, rows);
      }
      for (std::size_t part = s; part < rows; part += s) {
        if (rows % part == 0) {
          consider(Method::kKronecker, part, width(part) * width(rows / part));
        }
        consider(Method::kStack, part,
                 std::min(width(part), width(rows - part)));
      }
    }
  }

  const Field& field() const { return field_; }
  std::size_t width(std::size_t rows) const { return recipes_[rows].width; }

  // Its columns come in random order.
  Columns scheme(std::size_t rows, Task& task) const {
    Columns columns = make(rows, task);
    task.random.shuffle(columns);
    task.spend(20 * rows * columns.size());
    return columns;
  }

 private:
  enum class Method : std::uint8_t {
    kHadamard,
    kProducts,
    kQuadratics,
    kKronecker,
    kStack
  };

  struct Recipe {
    Method method = Method::kStack;
    std::size_t part = 0;
    std::size_t width = 0;
  };

  Columns make(std::size_t rows, Task& task) const {
    const Recipe& recipe = recipes_[rows];
    if (recipe.method == Method::kHadamard) return hadamard_matrix(rows, task);
    if (recipe.method == Method::kProducts) return products(rows);
    if (recipe.method == Method::kQuadratics) return quadratics(rows / 2);
    Columns first = scheme(recipe.part, task);
    if (recipe.method == Method::kKronecker) {
      return kronecker_sum(first, scheme(rows / recipe.part, task));
    }
    const Columns second = scheme(rows - recipe.part, task);
    first.resize(recipe.width);
    for (std::size_t j = 0; j < first.size(); ++j) {
      const std::size_t shift = task.random.below(field_.size());
      for (const std::uint8_t cell : second[j])
        first[j].push_back(sum(cell, shift));
    }
    return first;
  }

  std::uint8_t sum(std::size_t a, std::size_t b) const {
    return static_cast<std::uint8_t>(field_.add(a, b));
  }

  // The low digits of an element of a larger field are one of this field.
  std::uint8_t reduced(std::size_t element) const {
    return static_cast<std::uint8_t>(element % field_.size());
  }

  Columns products(std::size_t q) const {
    const Field large(q);
    Columns columns(q, Column(q));
    for (std::size_t y = 0; y < q; ++y) {
      for (std::size_t x = 0; x < q; ++x)
        columns[y][x] = reduced(large.multiply(x, y));
    }
    return columns;
  }

  // 2q rows, for odd q. Across the two halves of the columns, differences are a
  // constant plus a square in the upper rows, and plus k times a square in the
  // lower ones, where k is no square.
  Columns quadratics(std::size_t q) const {
    const Field large(q);
    const std::size_t k = large.generator();
    const std::size_t quarter = large.inverse(4 % prime_of(q));
    const std::size_t right = large.multiply(large.subtract(k, 1), quarter);
    const std::size_t left = large.multiply(right, large.inverse(k));
    Columns columns(2 * q, Column(2 * q));
    for (std::size_t y = 0; y < q; ++y) {
      const std::size_t square = large.multiply(y, y);
      for (std::size_t x = 0; x < q; ++x) {
        const std::size_t line = large.multiply(x, y);
        const std::size_t curve = large.multiply(x, large.add(x, y));
        columns[y][x] = reduced(line);
        columns[y][q + x] =
            reduced(large.add(line, large.multiply(left, square)));
        columns[q + y][x] = reduced(curve);
        columns[q + y][q + x] = reduced(
            large.add(large.multiply(k, curve), large.multiply(right, square)));
      }
    }
    return columns;
  }

  Columns kronecker_sum(const Columns& outer, const Columns& inner) const {
    Columns columns;
    for (const Column& a : outer) {
      for (const Column& b : inner) {
        Column& cells = columns.emplace_back();
        for (const std::uint8_t x : a) {
          for (const std::uint8_t y : b) cells.push_back(sum(x, y));
        }
      }
    }
    return columns;
  }

  Field field_;
  std::vector<Recipe> recipes_;
};

Draft developed_scheme(const Request& request, const SchemeCatalogue& catalogue,
                       Task& task) {
  const Field& field = catalogue.field();
  const auto s = static_cast<std::uint32_t>(field.size());
  Draft draft = {Columns(request.columns()), elementary_group(s),
                 s == 2 ? "the fold-over of a Hadamard matrix"
                        : "a developed difference scheme"};
  Columns scheme = catalogue.scheme(request.runs / s, task);
  Shelf shelf = {request.factors_with(s), {}};
  // A factor may do better as a function of the row.
  shelf.columns.resize(std::min(
      scheme.size(), shelf.columns.size() - (task.random.one_in(3) ? 1 : 0)));
  scheme.resize(std::min(scheme.size(),
                         std::max(shelf.columns.size(),
                                  affordable_options(request, draft.group))));
  for (const Column& column : scheme) {
    Column& cells = shelf.options.emplace_back();
    for (const std::uint8_t cell : column) {
      for (std::size_t g = 0; g < s; ++g) {
        cells.push_back(static_cast<std::uint8_t>(field.add(cell, g)));
      }
    }
  }
  task.spend(10 * scheme.size() * request.runs);
  select_columns(request, {shelf}, task.budget() / 2, draft, task);
  return draft;
}

}  // namespace

void offer_difference_schemes(const Request& request, Constructions& offers) {
  for (const std::uint32_t s : request.distinct_levels()) {
    if (prime_of(s) == 0 || request.runs % (std::size_t{s} * s) != 0 ||
        request.factors_with(s).size() < 3 ||
        !suits(request, elementary_group(s))) {
      continue;
    }
    const auto catalogue =
        std::make_shared<const SchemeCatalogue>(s, request.runs / s);
    if (s == 2 && !has_hadamard_matrix(request.runs / 2)) continue;
    offers.emplace_back([&request, catalogue](Task& task) {
      return developed_scheme(request, *catalogue, task);
    });
  }
}

}  // namespace aberration
