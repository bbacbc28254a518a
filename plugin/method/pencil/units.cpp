#include "method/pencil/units.hpp"

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

std::optional<Pin> pin_of(const Pencil& pencil, const Settings& settings) {
  if (!settings.pinned() && settings.refine) return std::nullopt;
  if (!settings.shift) pencil.a.extremes(kThreeDigits), pencil.b.extremes(kThreeDigits);
  const Real shift =
      settings.shift ? pencil.scaled(*settings.shift) : settings.scaled_shift.value_or(kPapersShift) * pencil.ratio();
  if (!(std::abs(shift) < kLargestScale)) {
    fail(fault::kOutOfRange, "The shift is more than 1e100 times ||A|| / ||B|| = ", pencil.unscaled(pencil.ratio()),
         ". Pin a smaller one, or none");
  }
  return Pin{shift, pencil.unscaled(shift)};
}

// An eigenvalue within its error of an interval is inside. That error is not yet known, so there is a margin for it.
// A value that is wrong by more than the interval is wide says nothing about it.
void widen_interval(const Pencil& pencil, Wanted& wanted) {
  constexpr Real kMostSensitivity = 1e4;  // of an eigenvalue that the data determine, against the ratio of a row
  const Balance& balance = pencil.balance();
  const Real error = kMostSensitivity * pencil.noise.input_error;
  Real size = 0;
  for (Real end : {wanted.lower, wanted.upper})
    size = std::max(size, std::abs(end) < wanted.overflow ? std::abs(end) : 0);
  const Real width = std::min(wanted.upper - wanted.lower, std::max(size, balance.lowest()));
  const Real margin = std::max(width, error * std::max(size, balance.typical()));
  wanted.lower -= margin;
  wanted.upper += margin;
}

}  // namespace

Wanted in_scaled_units(const Pencil& pencil, const Settings& settings, Wanted wanted) {
  wanted.overflow = std::numeric_limits<Real>::max();
  for (Real* value : {&wanted.target, &wanted.lower, &wanted.upper, &wanted.overflow}) *value = pencil.scaled(*value);
  for (Real& seam : wanted.seams) seam = pencil.scaled(seam);
  if (!std::isfinite(wanted.target)) wanted.kind = Wanted::kAll;
  if (wanted.kind == Wanted::kInterval) widen_interval(pencil, wanted);
  wanted.values_only = wanted.values_only && settings.check_count != true && wanted.kind != Wanted::kInterval;
  wanted.pin = pin_of(pencil, settings);
  return wanted;
}

void to_users_units(const Pencil& pencil, const Noise& noise, const Wanted& wanted, Outcome& outcome) {
  Pairs& pairs = outcome.pairs;
  mark_undetermined(outcome, noise.input_error);
  pairs.keep(indices_where(length(pairs.values), [&](Index j) {
    const Real value = pairs.values[j];
    return wanted.is_finite(value) &&
           (wanted.kind != Wanted::kInterval || (wanted.lower <= value && value <= wanted.upper));
  }));
  pairs.values.insert(pairs.values.end(), outcome.unsampled.begin(), outcome.unsampled.end());
  pairs.errors.resize(pairs.values.size(), worst_of(pairs.errors));
  for (Real& value : pairs.values) value = pencil.unscaled(value);
  for (PairError& error : pairs.errors) error.value = pencil.unscaled(error.value);
  if (pencil.b.exponent() != 0) {
    scale_columns(pairs.vectors, Reals(pairs.vectors.cols(), std::ldexp(1.0, -pencil.b.exponent() / 2)));
  }
  Report& report = outcome.report;
  report.attempts = outcome.attempts;
  report.rank = outcome.rank;
  report.finite = outcome.finite;
  report.discarded = outcome.discarded;
  report.noise_level = outcome.noise_level;
  report.asymmetry_a = pencil.a.asymmetry();
  report.asymmetry_b = pencil.b.asymmetry();
  if (noise.rank_tolerance || report.input_error > kEpsilon)
    report.cut = length(pencil.b.rows_where(true)) - outcome.rank;
  report.scaled_shift = report.shift / pencil.ratio();
  for (Real* value : {&report.shift, &report.pole, &report.count.from, &report.count.to})
    *value = pencil.unscaled(*value);
  report.norm_a = std::ldexp(pencil.a.norm(), pencil.a.exponent());
  report.norm_b = std::ldexp(pencil.b.norm(), pencil.b.exponent());
}

}  // namespace densesi
