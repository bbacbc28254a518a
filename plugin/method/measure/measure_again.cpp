#include "method/measure/measure_again.hpp"

#include "method/measure/error_estimate.hpp"

namespace densesi {

void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome) {
  Pairs& pairs = outcome.pairs;
  const std::vector<PairError> errors = ErrorEstimator(pencil, pencil.sizes()).measure(pairs.values, pairs.vectors);
  for (Index j = 0; j < length(errors); ++j) {
    PairError& error = pairs.errors[j];
    error.backward = errors[j].backward;
    if (backward_only) continue;
    error.excused = std::max(error.excused, outcome.left_out);
    error.balanced = balanced_after_lift(error, errors[j].balanced);
    if (pairs.signs.empty() || pairs.signs[j] != 0) error.value = std::max(error.value, errors[j].value);
  }
}

}  // namespace densesi
