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

}  // namespace

// The null vectors u of the swapped B, whose eigenvalue is the pole. Noise d in u^H A u moves that by d / u^H B u, or
// splits a defective one by the root of d / ((B u)^H A^+ B u), in which the diagonal stands in for A.
struct NullModes {
  Matrix basis;
  Reals forms, split;  // by decreasing |u^H B u|
  Index doubtful = 0;  // so many of the last are split rather than moved

  NullModes(const Pencil& swapped, Matrix null) : basis(std::move(null)) {
    if (basis.empty()) return;
    forms = diagonalise(swapped.backend, swapped.backend.product(Op::kAdjoint, basis, swapped.a.times(basis)), {basis});
    const Reals noise = multiple_of(swapped.noise.level(), weighted_squares(basis, swapped.b.diagonal()));
    Reals inverses = swapped.b.diagonal();
    for (Real& entry : inverses) entry = entry > 0 ? 1 / entry : 0;
    split = weighted_squares(swapped.a.times(basis), inverses);
    for (Index j = 0; j < length(split); ++j) {
      split[j] = split[j] > 0 ? std::sqrt(noise[j] / split[j]) : 0;
      doubtful = split[j] > 0 && noise[j] >= split[j] * std::abs(forms[j]) ? doubtful + 1 : 0;
    }
  }
};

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
  const NullModes null(pencil_, std::move(outcome.massless));
  const auto nullity = [&] { return null_space_of_any_b(outer_).cols(); };
  const Index dropped =
      drop_infinite_values(pencil_, outcome, [&] { return nullity() + std::max<Index>(0, null.doubtful - cancelled); });
  // The second copy of a defective eigenvalue is a theta that has cancelled, or a mu that was dropped for having no
  // digit.
  const Index defective = report.defective =
      std::min(null.basis.cols(), std::clamp(null.doubtful, cancelled, cancelled + dropped));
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
  add_modes_at_pole(null, outcome, defective);
  outcome.massless = {};
  report.turn = Turn::kSwapped;
  outcome.pole = report.pole = pole_;
  outcome.finite = whole ? std::optional(length(pairs.values)) : std::nullopt;
  outcome.rank = whole ? *outcome.finite + defective : outer_.order - nullity();
  report.shift = pole_ + 1 / report.shift;
}

// The last few are defective, and have no v^H B v to be normalised by.
void Swap::add_modes_at_pole(const NullModes& modes, Outcome& outcome, Index defective) const {
  const View null = modes.basis;
  if (null.empty()) return;
  Pairs& pairs = outcome.pairs;
  Reals factors = modes.forms;
  const Reals lengths = squared_lengths(null);
  PairError exact;
  for (const PairError& error : pairs.errors) exact.excused = std::max(exact.excused, error.excused);
  exact.excused = std::max(exact.excused, outcome.discarded);
  for (Index j = 0; j < null.cols(); ++j) {
    const bool has_mass = j < null.cols() - defective && factors[j] != 0;
    pairs.values.push_back(pole_);
    pairs.signs.push_back(has_mass ? std::copysign(1.0, sign_ * factors[j]) : 0);
    pairs.errors.push_back(exact);
    if (!has_mass) pairs.errors.back().value = modes.split[j];
    factors[j] = 1 / std::sqrt(has_mass ? std::abs(factors[j]) : lengths[j]);
  }
  scale_columns(null, factors);
  pairs.vectors = side_by_side(pairs.vectors, null);
}

}  // namespace densesi
