// Each instruction set that the build offers, on designs with known words.

#include <cstdio>

#include "core/kernels/kernels.h"
#include "core/pattern/gwlp.h"
#include "driver.h"

namespace ab = aberration;

namespace {

// The regular design with all the factors that `runs` can hold. `s` is prime,
// and `runs` is a power of it.
ab::Design saturated(std::uint32_t s, std::uint32_t runs) {
  ab::Columns columns;
  // A factor for each number whose leading digit in base s is 1.
  for (std::uint32_t lead = 1; lead < runs; lead *= s) {
    for (std::uint32_t factor = lead; factor < 2 * lead; ++factor) {
      ab::Column& column = columns.emplace_back(runs);
      for (std::uint32_t run = 0; run < runs; ++run) {
        std::uint32_t sum = 0;
        for (std::uint32_t place = 1; place < runs; place *= s) {
          sum += (factor / place) * (run / place);
        }
        column[run] = sum % s;
      }
    }
  }
  return ab::design_of(columns, ab::Levels(columns.size(), s));
}

// Any two of the m factors determine s - 1 others, and each such triple has
// s - 1 words. So A3 is m (m - 1) (s - 1)^2 / 6.
bool finds_words(const ab::Kernels& kernels, std::uint32_t s,
                 std::uint32_t runs, ab::GwlpMethod method) {
  ab::Context::Shared shared = {&kernels, {}, {}};
  ab::Context context(shared, 3);
  const double m = (runs - 1.0) / (s - 1);
  const ab::WordCounts words = ab::gwlp(saturated(s, runs), 3, method, context);
  return ab::word_lengths(words, runs) ==
         std::vector<double>{0, 0, m * (m - 1) * (s - 1) * (s - 1) / 6};
}

// Six runs, in which the two-level term is 0 0 0 0 1 1 and the three-level term
// is 0 0 0 1 2 2. Their pairs of levels occur 3, 1 and 2 times.
bool sums_squares(const ab::Kernels& kernels) {
  const ab::Word bits = 0b110000;
  const ab::Trits trits = {0b001000, 0b110000};
  std::uint32_t sum = 0;
  kernels.square_sums({{&bits, 1, 1}, {&trits, 1, 1}, 1, 6, 6}, &sum);
  return sum == 9 + 1 + 4;
}

}  // namespace

void check_instructions() {
  for (const ab::Kernels& kernels : ab::available_kernels()) {
    const std::string name = kernels.name;
    std::printf("Instruction set: %s\n", kernels.name);
    for (const auto method :
         {ab::GwlpMethod::kPairs, ab::GwlpMethod::kCounts}) {
      const std::string finds =
          name +
          (method == ab::GwlpMethod::kPairs ? " by pairs" : " by counts") +
          " finds the words of ";
      check(finds + "2 levels",
            [&] { return finds_words(kernels, 2, 256, method); });
      check(finds + "3 levels",
            [&] { return finds_words(kernels, 3, 243, method); });
      check(finds + "5 levels",
            [&] { return finds_words(kernels, 5, 125, method); });
    }
    check(name + " sums squared counts", [&] { return sums_squares(kernels); });
  }
}
