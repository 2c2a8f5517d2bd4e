// Where the runs suffice, whole full factorials, which add no words.

#include "core/constructions/constructions.h"

namespace aberration {

void offer_full_factorial(const Outline& outline, Sources& offers) {
  const double points = full_factorial_size(outline.factor_levels());
  if (points > static_cast<double>(outline.runs)) return;
  const std::size_t whole =
      outline.runs - outline.runs % static_cast<std::size_t>(points);
  offers.push_back(
      {"full factorials", [&outline, whole](Task& task) {
         Draft draft = {Columns(outline.columns()), {}, "the full factorial"};
         if (whole < outline.runs) draft.origin += " with further runs";
         for (std::size_t j = 0, stride = 1; j < outline.factors(); ++j) {
           Column cells(whole);
           for (std::size_t run = 0; run < whole; ++run) {
             cells[run] =
                 static_cast<std::uint8_t>(run / stride % outline.levels[j]);
           }
           draft.columns[j] = filled_evenly(cells, outline.runs,
                                            outline.levels[j], task.random);
           stride *= outline.levels[j];
         }
         return draft;
       }});
}

}  // namespace aberration
