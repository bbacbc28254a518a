#include "method/measure/answer.hpp"

#include "method/measure/error_estimate.hpp"

namespace densesi {

bool needs_counting(const Report& report, Index order) {
  return report.rank < order || report.finite.value_or(order) < order || report.attempts > 1 || report.discarded > 0 ||
         report.constraints > 0;
}

void measure_again(const Pencil& pencil, bool backward_only, Outcome& outcome) {
  Pairs& pairs = outcome.pairs;
  const std::vector<PairError> errors = ErrorEstimator(pencil, pencil.sizes(), {}).measure(pairs.values, pairs.vectors);
  for (Index j = 0; j < length(errors); ++j) {
    PairError& error = pairs.errors[j];
    error.backward = errors[j].backward;
    if (backward_only) continue;
    error.excused = std::max(error.excused, outcome.report.left_out);
    error.balanced = balanced_after_lift(error, errors[j].balanced);
    if (pairs.signs.empty() || pairs.signs[j] != 0) error.value = std::max(error.value, errors[j].value);
  }
}

Index drop_infinite_values(const Pencil& pencil, Real error_of_b, Outcome& outcome) {
  const Balance& balance = pencil.balance();
  Pairs& pairs = outcome.pairs;
  const Index before = length(pairs.values);
  const auto has_no_mass = [&](Index j) { return kBadLuck * error_of_b * pairs.errors[j].mass >= 1; };
  const Index massless = length(indices_where(before, has_no_mass));
  // The pair is as good as can be, but its vector is all multipliers, and its v^H A v is their noise.
  const Real noise = std::max(pencil.rounding(), kBadLuck * pencil.input_error);
  const auto is_lost_in_rounding = [&](Index j) {
    const PairError& error = pairs.errors[j];
    const Real size = std::abs(pairs.values[j]);
    const bool is_noise = size <= std::max(noise * error.stiffness, kHalfTheDigits * error.value);
    return outcome.may_cancel && error.balanced <= kMostBalancedError && balance.lowest() < size && is_noise &&
           std::sqrt(noise) * error.stiffness > balance.highest() * error.mass;
  };
  pairs.keep(indices_where(before, [&](Index j) { return !has_no_mass(j) && !is_lost_in_rounding(j); }));
  const Index dropped = before - length(pairs.values);
  outcome.report.rank = std::min(outcome.report.rank, pencil.order - massless);
  if (outcome.report.finite) *outcome.report.finite -= dropped;
  return dropped;
}

}  // namespace densesi
