#include "method/transform/algorithm.hpp"

#include <utility>

#include "base/failure.hpp"
#include "base/stage.hpp"
#include "base/stock.hpp"
#include "matrix/entrywise.hpp"
#include "method/transform/far_modes.hpp"

namespace densesi {

void refuse_pin(const Pin& pin, Real growth, Real limit) {
  fail(fault::kOutOfRange, "The shift ", pin.as_given, " is on or too near an eigenvalue (growth ", growth,
       ", above the limit of ", limit,
       "). Move it, raise -eps_densesi_growth_max, or let the solver choose: ", "no pinned shift, and refinement on");
}

Algorithm::Algorithm(const ErrorEstimator& estimator, std::optional<MassFactor>& mass, const Settings& settings,
                     Reals units, const Wanted& wanted)
    : estimator_(estimator),
      mass_(mass),
      settings_(settings),
      units_(std::move(units)),
      pencil_(estimator.pencil().in_units(units_)),
      wanted_(wanted),
      chooser_(pencil_, wanted) {}

// The paper's Algorithm 1.
Outcome Algorithm::attempt(const std::optional<Pin>& pin) {
  const bool refine = settings_.refine;
  const bool is_free = attempts_++ == 0 && !pin && refine;
  if (is_free && pencil_.b.is_identity() && (wanted_.pole || !chooser_.has_focus(pencil_.order)))
    return solve_at_infinity({});

  MassFactor mass = take_mass();  // B = Cb Cb^H
  if (is_free && (wanted_.pole || chooser_.suits_infinite_shift(mass))) return solve_at_infinity(std::move(mass));
  const Shift shift = pin ? chooser_.at(pin->shift, mass, kThorough) : chooser_.next(mass);  // A - sigma B = Ca Da Ca^H
  const ShiftedFactor& factor = *shift.factor;
  growth_ = shift.growth;
  Outcome outcome = guard_growth(mass, shift, pin);  // eta ||X||
  if (mass.rank() == 0) return outcome;

  const bool narrow_spectrum = mass.well_conditioned;
  Transformed problem = solve_for_x(shift, std::move(mass));  // Ca X = Cb
  pencil_.release();
  outcome.may_cancel = problem.may_cancel();
  if (narrow_spectrum) problem.x_again = [&] { return solve_for_x(shift, take_mass()).x; };
  Modes modes = refine ? refined_modes(std::move(problem), wanted_)  // X^H Da X = U Theta U^H, Z = X U
                       : plain_modes(std::move(problem));
  outcome.unsampled = std::move(modes.unsampled);
  Pairs& pairs = outcome.pairs;
  {
    const StageScope stage(Stage::kSolveV);
    factor.apply_signs(modes.z);
    pairs.vectors = factor.solve_adjoint(std::move(modes.z));  // Ca^H V = Da Z
  }
  for (Real theta : modes.theta) pairs.values.push_back(factor.shift() + 1 / theta);  // alpha / beta

  pairs.keep(indices_where(length(pairs.values), [&](Index j) { return wanted_.is_finite(pairs.values[j]); }));
  outcome.unwanted = std::move(modes.unwanted);
  outcome.finite = length(pairs.values) + length(outcome.unsampled) + wanted_.count_finite(outcome.unwanted);
  if (!modes.complete) outcome.finite.reset();
  if (!units_.empty()) scale_rows(pairs.vectors, units_);
  if (refine) {
    refine_far_modes(estimator_, factor.shift(), pairs);
  } else {
    pairs.errors = estimator_.measure(pairs.values, pairs.vectors);
  }
  return outcome;
}

// As the shift grows, the transformation becomes Cb^-1 A Cb^-H; without B, that is A itself. It loses digits as a shift
// of twice its norm would.
Outcome Algorithm::solve_at_infinity(std::optional<MassFactor> mass) const {
  const Backend& backend = pencil_.backend;
  std::unique_ptr<Spectrum> spectrum;
  {
    Matrix c;
    {
      const StageScope stage(Stage::kFormW);
      c = pencil_.a.copy(mass ? mass->order : range(pencil_.order));
      pencil_.release();
      if (mass) backend.reduce_by(mass->cb, c);
    }
    spectrum = backend.decompose_for(wanted_.share_of(pencil_.order), std::move(c));
  }
  const Reals& values = spectrum->values();
  const Real like_shift = kPapersShift * std::abs(values[by_decreasing_magnitude(values).front()]);
  Indices chosen = *choose(wanted_, values, like_shift);
  Reals unwanted = all_but(values, chosen), unsampled = keep_sample(wanted_, values, like_shift, chosen);
  Outcome outcome{{pick(values, chosen), spectrum->vectors(chosen)}, std::move(unsampled), std::move(unwanted)};
  Pairs& pairs = outcome.pairs;
  if (mass) {
    const StageScope stage(Stage::kSolveV);
    backend.solve(Op::kAdjoint, mass->cb, pairs.vectors);
    const Indices places = inverse(mass->order);
    mass.reset();
    keep_rows(pairs.vectors, places);
    if (!units_.empty()) scale_rows(pairs.vectors, units_);
  }
  outcome.rank = pencil_.order;
  outcome.finite = wanted_.count_finite(values);
  refine_far_modes(estimator_, like_shift, pairs);
  return outcome;
}

MassFactor Algorithm::take_mass() const {
  MassFactor mass = mass_ ? *std::exchange(mass_, std::nullopt) : factor_mass(estimator_.pencil());
  mass.change_units(units_);
  return mass;
}

Transformed Algorithm::solve_for_x(const Shift& shift, MassFactor mass) const {
  const ShiftedFactor& factor = *shift.factor;
  if (mass.any_order && mass.order != factor.pivot_order()) factor_in_order(pencil_, factor.pivot_order(), mass);
  const StageScope stage(Stage::kSolveX);
  const bool aligned = mass.trapezoid && mass.order == factor.pivot_order();
  return {pencil_, shift, factor.solve(std::move(mass.cb), mass.order, aligned), aligned && !factor.has_blocks(),
          aligned && factor.has_blocks() && !is_stock("staircase")};
}

// Returns an outcome with no pairs yet.
Outcome Algorithm::guard_growth(const MassFactor& mass, const Shift& shift, const std::optional<Pin>& pin) const {
  const Real growth = pin && !units_.empty() ? growth_in(estimator_.pencil(), shift) : shift.growth;
  // Refinement mends much growth, so with the default limit it is the pairs that are judged.
  const Real limit = settings_.growth_max.value_or(kDefaultGrowthMax);
  const bool guarded = settings_.growth_max || !settings_.refine || !std::isfinite(growth);
  if (pin && guarded && !(growth <= limit)) refuse_pin(*pin, growth, limit);
  Outcome outcome{{{}, pencil_.backend.matrix(pencil_.order, 0)}, {}, {}, mass.rank(), 0};
  outcome.discarded = mass.discarded;
  outcome.report.shift = shift.factor->shift();
  outcome.report.growth = growth;
  return outcome;
}

}  // namespace densesi
