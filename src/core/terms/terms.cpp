#include "core/terms/terms.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/base/arithmetic.h"
#include "core/base/error.h"

namespace aberration {
namespace {

std::string quoted_if_needed(const std::string& name) {
  if (!name.empty() && name != "1" && name.front() != ' ' &&
      name.back() != ' ' && name.find_first_of(":^`") == std::string::npos) {
    return name;
  }
  std::string quoted = "`";
  for (const char letter : name) {
    if (letter == '`' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '`';
}

// Takes a label apart from the left.
class LabelReader {
 public:
  explicit LabelReader(std::string_view label) : label_(label), rest_(label) {}

  [[noreturn]] void fail(const std::string& problem) const {
    throw Error("term", "The term \"" + std::string(label_) + "\" " + problem);
  }

  bool done() const { return rest_.empty(); }

  bool take(char letter) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (done() || rest_.front() != letter) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string name() {
    if (!take('`')) return bare_text();
    std::string name;
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      if (rest_[i] == '`') {
        rest_.remove_prefix(i + 1);
        return name;
      }
      if (rest_[i] == '\\' && i + 1 < rest_.size()) ++i;
      name += rest_[i];
    }
    fail("has a backtick that is never closed.");
  }

  std::uint32_t exponent() {
    if (!take('^')) return 1;
    const std::string digits = bare_text();
    if (digits.empty() || digits.size() > 9 ||
        digits.find_first_not_of("0123456789") != std::string::npos) {
      fail("needs a whole number after `^`.");
    }
    return static_cast<std::uint32_t>(std::stoul(digits));
  }

 private:
  std::string bare_text() {
    std::string text(rest_.substr(0, rest_.find_first_of(":^")));
    rest_.remove_prefix(text.size());
    text.erase(text.find_last_not_of(' ') + 1);
    text.erase(0, text.find_first_not_of(' '));
    return text;
  }

  std::string_view label_;
  std::string_view rest_;
};

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t kShown = 12;
  std::string list = names.front();
  for (std::size_t j = 1; j < std::min(names.size(), kShown); ++j) {
    list += ", " + names[j];
  }
  return names.size() > kShown ? list + ", ..." : list;
}

}  // namespace

bool comes_before(const Term& a, const Term& b) {
  if (a.size() != b.size()) return a.size() < b.size();
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i].factor != b[i].factor) return a[i].factor < b[i].factor;
  }
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i].exponent != b[i].exponent) return a[i].exponent < b[i].exponent;
  }
  return false;
}

std::uint32_t step_levels(Step step, const Levels& levels) {
  return levels[step.factor] / std::gcd(step.exponent, levels[step.factor]);
}

std::uint64_t term_levels(const Term& term, const Levels& levels) {
  std::uint64_t t = 1;
  for (const Step step : term) t = common_levels(t, step_levels(step, levels));
  return t;
}

std::uint64_t step_unit(Step step, const Levels& levels, std::uint64_t t) {
  return step.exponent * t / levels[step.factor];
}

Term term_at(std::size_t index, const Levels& levels) {
  Term term;
  for (std::uint32_t factor = 0; index > 0; index /= levels[factor++]) {
    const auto exponent = static_cast<std::uint32_t>(index % levels[factor]);
    if (exponent > 0) term.push_back({factor, exponent});
  }
  return term;
}

std::size_t index_of(const Term& term, const Levels& levels) {
  std::size_t index = 0;
  std::size_t stride = 1;
  std::size_t factor = 0;
  for (const Step step : term) {
    while (factor < step.factor) stride *= levels[factor++];
    index += stride * step.exponent;
  }
  return index;
}

Term power_of(const Term& term, std::uint64_t power, const Levels& levels) {
  Term result;
  for (const Step step : term) {
    const auto exponent =
        static_cast<std::uint32_t>(step.exponent * power % levels[step.factor]);
    if (exponent > 0) result.push_back({step.factor, exponent});
  }
  return result;
}

std::vector<double> terms_by_order(const Levels& levels,
                                   std::size_t max_order) {
  std::vector<double> terms(max_order + 1);
  terms[0] = 1;
  for (std::size_t j = 0; j < levels.size(); ++j) {
    for (std::size_t k = std::min(j + 1, max_order); k > 0; --k) {
      terms[k] += terms[k - 1] * (levels[j] - 1);
    }
  }
  return terms;
}

double terms_of_orders(const Levels& levels,
                       const std::vector<std::size_t>& orders) {
  const std::vector<double> by_order = terms_by_order(levels, orders.back());
  double terms = 0;
  for (const std::size_t order : orders) terms += by_order[order];
  return terms;
}

void check_term_count(double terms, const Context& context) {
  const double limit = std::min(context.limits().max_terms,
                                static_cast<double>(kMaxExactDouble));
  if (terms > limit) {
    refuse("This would walk over " + format_count(terms) + " terms", limit,
           "max_terms",
           "Ask for a lower order, or use `gwlp()`, which sums them without "
           "a walk.");
  }
}

TermLabels::TermLabels(const std::vector<std::string>& names, Levels levels)
    : levels_(std::move(levels)) {
  for (std::uint32_t j = 0; j < names.size(); ++j) {
    written_.push_back(quoted_if_needed(names[j]));
    factor_of_[names[j]] = j;
  }
}

std::string TermLabels::format(const Term& term) const {
  if (term.empty()) return "1";
  std::string label;
  for (const Step step : term) {
    if (!label.empty()) label += ':';
    label += written_[step.factor];
    if (step.exponent > 1) label += '^' + std::to_string(step.exponent);
  }
  return label;
}

std::vector<std::string> TermLabels::names_in(std::string_view label) {
  std::vector<std::string> names;
  if (label == "1") return names;
  LabelReader reader(label);
  do {
    names.push_back(reader.name());
    reader.exponent();
  } while (reader.take(':'));
  return names;
}

Term TermLabels::parse(std::string_view label) const {
  Term term;
  if (label == "1") return term;
  LabelReader reader(label);
  do {
    const std::string name = reader.name();
    const auto found = factor_of_.find(name);
    if (found == factor_of_.end()) {
      reader.fail("names the unknown factor \"" + name +
                  "\".\nThe factors are " + some_of(written_) + ".");
    }
    const Step step = {found->second, reader.exponent()};
    if (step.exponent == 0 || step.exponent >= levels_[step.factor]) {
      reader.fail("has the exponent " + std::to_string(step.exponent) +
                  " for a factor with " + std::to_string(levels_[step.factor]) +
                  " levels.\nExponents run from 1 to one below the number of "
                  "levels.");
    }
    term.push_back(step);
  } while (reader.take(':'));
  if (!reader.done()) reader.fail("is not of the form \"A:B^2:C\".");
  std::sort(term.begin(), term.end(),
            [](Step a, Step b) { return a.factor < b.factor; });
  for (std::size_t i = 1; i < term.size(); ++i) {
    if (term[i].factor == term[i - 1].factor) {
      reader.fail("names " + written_[term[i].factor] + " twice.");
    }
  }
  return term;
}

}  // namespace aberration
