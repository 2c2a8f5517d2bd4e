// Where the runs suffice, whole full factorials, which add no words.

#include "core/constructions/constructions.h"

namespace aberration {

void offer_full_factorial(const Request& request, Constructions& offers) {
  const double points = full_factorial_size(request.factor_levels());
  if (points > static_cast<double>(request.runs)) return;
  const std::size_t whole =
      request.runs - request.runs % static_cast<std::size_t>(points);
  offers.emplace_back([&request, whole](Task& task) {
    Draft draft = {Columns(request.columns()), {}, "the full factorial"};
    if (whole < request.runs) draft.origin += " with further runs";
    for (std::size_t j = 0, stride = 1; j < request.factors(); ++j) {
      Column cells(whole);
      for (std::size_t run = 0; run < whole; ++run) {
        cells[run] =
            static_cast<std::uint8_t>(run / stride % request.levels[j]);
      }
      draft.columns[j] =
          filled_evenly(cells, request.runs, request.levels[j], task.random);
      stride *= request.levels[j];
    }
    return draft;
  });
}

}  // namespace aberration
