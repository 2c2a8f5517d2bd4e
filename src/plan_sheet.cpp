#include "core/base/random.h"
#include "glue.h"

// The numbers from 1 to `count`, shuffled without R's generator.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_random_order(int count, int seed) {
  std::vector<int> numbers;
  for (const std::uint32_t number : ab::Random(seed).order(count)) {
    numbers.push_back(static_cast<int>(number) + 1);
  }
  return numbers;
}
