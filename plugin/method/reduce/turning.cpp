#include "method/reduce/turning.hpp"

#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/pencil/classify.hpp"
#include "method/reduce/shared_null.hpp"

namespace densesi {
namespace {

Pencil swapped(const Pencil& outer, Real pole, Real sign) {
  Pencil pencil(outer.b, pole == 0 ? outer.a : outer.shifted_operand(pole), outer.noise);
  pencil.noise.swapped = true;
  return sign > 0 ? pencil : pencil.negated();
}

// For null vectors u of the swapped B. Noise d in u^H A u moves the eigenvalue by d / u^H B u, or splits a defective
// one by the root of d / ((B u)^H A^+ B u), in which the diagonal stands in for A.
struct Sensitivity {
  Reals noise, split;

  Sensitivity(const Pencil& swapped, const View& null) : noise(weighted_squares(null, swapped.b.diagonal())) {
    Reals inverses = swapped.b.diagonal();
    for (Real& entry : inverses) entry = entry > 0 ? 1 / entry : 0;
    split = weighted_squares(swapped.a.times(null), inverses);
    for (Index j = 0; j < length(split); ++j) {
      noise[j] *= swapped.noise.level();
      split[j] = split[j] > 0 ? std::sqrt(noise[j] / split[j]) : 0;
    }
  }
};

}  // namespace

void Negation::lift(Outcome& outcome) const {
  outcome.report.turn = Turn::kNegated;
  outcome.pairs.signs.assign(outcome.pairs.values.size(), -1);
}

Swap::Swap(const Pencil& outer, Real pole, Real sign)
    : outer_(outer), pole_(pole), sign_(sign), pencil_(swapped(outer, pole, sign)) {}

Wanted Swap::ask(Wanted wanted) const {
  // The ends of the spectrum lie among the mu that may be zero.
  const bool bounded = (wanted.kind == Wanted::kNearest && wanted.is_few_of(pencil_.order)) ||
                       (wanted.kind == Wanted::kInterval && std::max(-wanted.lower, wanted.upper) < kLargestScale);
  Wanted asked;
  if (bounded && !wanted.pin) {
    asked = {wanted.kind, wanted.count, wanted.target, wanted.lower, wanted.upper};
    asked.pole = pole_;
  }
  asked.massless = true;
  // A shift on the pole is infinite for mu, and leaves the choice open.
  if (wanted.pin && std::abs(wanted.pin->shift - pole_) * kLargestScale > 1)
    asked.pin = {1 / (wanted.pin->shift - pole_), wanted.pin->as_given};
  return asked;
}

void Swap::lift(Outcome& outcome) const {
  Pairs& pairs = outcome.pairs;
  Report& report = outcome.report;
  const bool whole = outcome.is_whole();
  const Index cancelled = pencil_.order - outcome.massless.cols() - length(pairs.values);
  const auto nullity = [&] { return null_space_of_any_b(outer_).cols(); };
  drop_infinite_values(pencil_, outcome, nullity);
  Reals factors;
  for (Index j = 0; j < length(pairs.values); ++j) {
    const Real mu = pairs.values[j];
    pairs.values[j] = pole_ + 1 / mu;
    pairs.errors[j].value = pairs.errors[j].value / mu / mu;
    pairs.signs.push_back(std::copysign(1.0, sign_ * mu));
    factors.push_back(1 / std::sqrt(std::abs(mu)));
  }
  scale_columns(pairs.vectors, factors);
  for (Real& value : outcome.unwanted) value = pole_ + 1 / value;
  const Index defective = report.defective = outcome.massless.empty() ? 0 : add_modes_at_pole(outcome, cancelled);
  outcome.massless = {};
  report.turn = Turn::kSwapped;
  outcome.pole = report.pole = pole_;
  outcome.finite = whole ? std::optional(length(pairs.values)) : std::nullopt;
  outcome.rank = whole ? *outcome.finite + defective : outer_.order - nullity();
  report.shift = pole_ + 1 / report.shift;
}

// The null vectors of A - pole B have lambda = pole. Those on which v^H B v vanishes are defective: the second copy of
// each is a theta that has cancelled, or a mu that was dropped for having no digit. Returns their number.
Index Swap::add_modes_at_pole(Outcome& outcome, Index cancelled) const {
  const Backend& backend = pencil_.backend;
  Pairs& pairs = outcome.pairs;
  const View null = outcome.massless;
  Reals factors = diagonalise(backend, backend.product(Op::kAdjoint, null, pencil_.a.times(null)), {null});
  const Reals lengths = squared_lengths(null);
  const Sensitivity sensitivity(pencil_, null);
  const Index dropped = pencil_.order - null.cols() - length(pairs.values);
  Index defective = std::min(cancelled, null.cols());
  for (; defective < std::min(dropped, null.cols()); ++defective) {
    const Index j = null.cols() - 1 - defective;
    if (sensitivity.split[j] == 0 || sensitivity.noise[j] < sensitivity.split[j] * std::abs(factors[j])) break;
  }
  PairError exact;
  for (const PairError& error : pairs.errors) exact.excused = std::max(exact.excused, error.excused);
  exact.excused = std::max(exact.excused, outcome.discarded);
  for (Index j = 0; j < null.cols(); ++j) {
    const bool has_mass = j < null.cols() - defective && factors[j] != 0;
    pairs.values.push_back(pole_);
    pairs.signs.push_back(has_mass ? std::copysign(1.0, sign_ * factors[j]) : 0);
    pairs.errors.push_back(exact);
    if (!has_mass) pairs.errors.back().value = sensitivity.split[j];
    factors[j] = 1 / std::sqrt(has_mass ? std::abs(factors[j]) : lengths[j]);
  }
  scale_columns(null, factors);
  pairs.vectors = side_by_side(pairs.vectors, null);
  return defective;
}

}  // namespace densesi
