#include "method/transform/shift_choice.hpp"

#include <array>
#include <utility>

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {
namespace {

// Scaled shifts of moderate size, away from 1 and from the round numbers that model problems have as eigenvalues. The
// first is for a semidefinite A. The errors of an indefinite factorization are large already, and a small shift adds
// least.
constexpr std::array<Real, 10> kTrialShifts{2, 0.73, -0.83, 2.3, -4.1, 5.7, -2.93, 3.37, -1.61, 1.53};

// Errors grow with the scaled shift. Up to here they stay below those of an indefinite factorization.
constexpr Real kFarthestShift = 24;

// Under a nearly singular B some eigenvalues have only a digit or two, and the shift must not cost another.
constexpr Real kFarthestShiftForFewDigits = 4;

// If only one end of the spectrum is wanted, its eigenvalues are far out too, and lose by their ratio to the shift
// alone.
constexpr Real kFarthestShiftForAnEnd = 1000;

// Its square, by which errors grow, costs less than two digits.
constexpr Real kSmallGrowth = 8;

bool looks_semidefinite(const Operand& a, Real side) {
  constexpr Real kNoise = 1e-6;  // as of printed digits; a wrong guess costs one factorization
  return side * (side < 0 ? a.extremes().lowest : a.extremes().highest) <= kNoise * a.norm();
}

// The shift goes below the spectrum, unless A has hardly any positive part.
Real emptier_side(const Operand& a) {
  constexpr Real kHardlyAny = 1e-3;
  return a.extremes().highest < kHardlyAny * -a.extremes().lowest ? 1 : -1;
}

}  // namespace

Real growth_in(const Pencil& pencil, const Shift& shift) {
  const Real sigma = shift.factor->shift();
  const auto shifted = [&](const Scalars& x) {
    Scalars y = pencil.a.times(x);
    add_multiple(y, -sigma, pencil.b.times(x));
    return y;
  };
  Real norm = sigma == 0 ? pencil.a.norm() : estimate_extremes(pencil.order, shifted).norm();
  // Where A - sigma B cancels to half the digits its norm says nothing; its rounding errors are those of A.
  if (!(norm > kRootEpsilon * pencil.a.norm())) norm = pencil.ratio() * pencil.b.norm();
  return shift.x_norm == 0 ? 0 : std::sqrt(norm / pencil.b.norm()) * shift.x_norm;
}

ShiftChooser::ShiftChooser(const Pencil& pencil, const Wanted& wanted)
    : pencil_(pencil), wanted_(wanted), side_(emptier_side(pencil.a)) {}

Shift ShiftChooser::judge(std::shared_ptr<const ShiftedFactor> factor, const MassFactor& mass, Effort effort) const {
  if (mass.rank() == 0) return {std::move(factor)};
  const StageScope stage(Stage::kGrowth);
  const auto gram_of_x = [&](const Scalars& u) {
    Matrix x = pencil_.backend.matrix(pencil_.order, 1);
    set_entries(x, times_vector(Op::kPlain, mass.cb, u));
    const Scalars v = entries_of(factor->solve_adjoint(factor->solve(std::move(x), mass.order)));
    return times_vector(Op::kAdjoint, mass.cb, pick(v, mass.order));
  };
  Shift shift{factor, std::sqrt(estimate_extremes(mass.rank(), gram_of_x, effort).norm())};
  shift.growth = growth_in(pencil_, shift);
  return shift;
}

Shift ShiftChooser::at(Real shift, const MassFactor& mass, Effort effort) const {
  return judge(std::make_shared<const ShiftedFactor>(ShiftedFactor::any(pencil_, shift, mass.order)), mass, effort);
}

Shift ShiftChooser::next(const MassFactor& mass) {
  if (!std::exchange(tried_focus_, true)) {
    if (auto shift = near_focus(mass)) return *shift;
  }
  return for_whole_spectrum(mass);
}

std::optional<Real> ShiftChooser::focus(Index rank) const {
  const bool few = wanted_.is_few_of(rank);
  const bool nonnegative = side_ < 0 && looks_semidefinite(pencil_.a, side_);
  constexpr Real kLowEnd = 1e-4;     // of ||A|| / ||B||: a moderate shift would cost an interval below it four digits
  constexpr Real kBeyondAll = 1e15;  // A would be lost in A - sigma B
  const Real small = kLowEnd * pencil_.ratio();
  if (wanted_.kind == Wanted::kNearest && few && std::abs(wanted_.target) < kBeyondAll * pencil_.ratio())
    return wanted_.target;
  if (wanted_.kind == Wanted::kSmallest && few && nonnegative) return 0;
  if (wanted_.kind == Wanted::kInterval && std::abs(wanted_.upper) < small && (nonnegative || wanted_.lower > -small)) {
    return std::clamp(0.0, wanted_.lower, wanted_.upper);
  }
  return std::nullopt;
}

std::optional<Shift> ShiftChooser::near_focus(const MassFactor& mass) const {
  const std::optional<Real> point = focus(mass.rank());
  if (!point) return std::nullopt;
  constexpr Index kGuessForAnInterval = 16;  // enough to step past the rigid modes of a body or two
  Shift shift =
      step_aside(at(*point, mass), mass, wanted_.kind == Wanted::kInterval ? kGuessForAnInterval : wanted_.count);
  if (wanted_.kind == Wanted::kSmallest && !shift.factor->is_definite()) return std::nullopt;
  return shift;
}

// The reciprocal of the sum of the thetas from the count-th on is a distance within the wanted range.
Shift ShiftChooser::step_aside(Shift shift, const MassFactor& mass, Index count) const {
  constexpr int kMostMoves = 3;       // rounding hides the true gaps from the first
  constexpr Real kWidestSpread = 30;  // of the wanted thetas, by which the smallest loses accuracy
  constexpr Index kSpareEigenvalues = 2;
  const Index k = std::min(count + kSpareEigenvalues, mass.rank());
  const auto thetas_beside_outlier = [&] {
    const StageScope stage(Stage::kGrowth);
    const Matrix random = pencil_.backend.matrix(mass.rank(), k + ShiftedFactor::kSpareProbes);
    set_random(random, 3);
    return shift.factor->thetas_beside_outlier(mass.times(pencil_.backend, random), mass.order, kWidestSpread);
  };
  for (int move = 0; move < kMostMoves && shift.growth > kWidestSpread; ++move) {
    const std::optional<Real> rest = thetas_beside_outlier();
    if (!rest) break;
    const Real from = shift.factor->shift();
    const Real step = std::min(std::sqrt(static_cast<Real>(k)) / *rest, std::abs(from) + pencil_.ratio());
    shift = {};
    shift = at(from - step, mass);
  }
  return shift;
}

// The spectrum reaches at least so far. For a singular B nothing is known.
const Extremes& ShiftChooser::reach_of_spectrum(const MassFactor& mass) const {
  if (reach_) return *reach_;
  if (mass.rank() < pencil_.order) return reach_.emplace();
  const StageScope stage(Stage::kGrowth);
  const Matrix x = pencil_.backend.matrix(pencil_.order, 1);
  const auto solve = [&](Op op, const Scalars& entries) {
    set_entries(x, entries);
    pencil_.backend.solve(op, mass.cb, x);
    return entries_of(x);
  };
  const Extremes reach = estimate_extremes(
      pencil_.order,
      [&](const Scalars& u) {
        return solve(Op::kPlain, pick(pencil_.a.times(pick(solve(Op::kAdjoint, u), inverse(mass.order))), mass.order));
      },
      kRough);
  constexpr Real kResolved = 1e-3 / kEpsilon;  // beyond it, the rounding of one end hides the other
  return reach_.emplace(reach.norm() < kResolved * pencil_.ratio() ? reach : Extremes{});
}

// Its errors grow with the largest eigenvalue, as those of a finite shift do with the shift; and those of an indefinite
// factorization grow with the order.
bool ShiftChooser::suits_infinite_shift(const MassFactor& mass) const {
  if (!mass.well_conditioned || has_focus(mass.rank()) || looks_semidefinite(pencil_.a, side_)) return false;
  constexpr Real kShiftPerRow = 0.5;  // that costs as much as an indefinite factorization does
  const Real farthest = std::max(kFarthestShift, kShiftPerRow * static_cast<Real>(pencil_.order));
  const Real reach = reach_of_spectrum(mass).norm();
  return reach > 0 && reach <= farthest * pencil_.ratio();
}

// A shift beyond one end of the spectrum makes the matrix definite, which is both cheaper and more accurate.
std::optional<Shift> ShiftChooser::beyond_spectrum(const MassFactor& mass) const {
  const Extremes reach = reach_of_spectrum(mass);
  const Real end_side = wanted_.side_of_end(mass.rank()), first_side = end_side != 0 ? end_side : side_;
  constexpr Real kMargin = 1.5, kLeastGap = 0.5;  // between the end and the shift: a growth of about 2
  for (Real side : {first_side, -first_side}) {
    const Real seen = side * (side < 0 ? reach.lowest : reach.highest) / pencil_.ratio();
    const bool follows_end = side == end_side && kNormMargin * seen <= kFarthestShiftForAnEnd;
    const Real farthest = std::max(mass.nearly_singular ? kFarthestShiftForFewDigits : kFarthestShift,
                                   follows_end ? kNormMargin * seen : 0);
    if (seen > farthest) continue;
    const Real far = side * farthest * pencil_.ratio();
    std::optional<ShiftedFactor> factor = ShiftedFactor::definite(pencil_, far, mass.order);
    if (!factor) continue;
    Shift shift = judge(std::make_shared<const ShiftedFactor>(std::move(*factor)), mass, kFair);
    factor.reset();
    // The nearest eigenvalue is 1 / ||X||^2 away. Come closer to it, or back off.
    const Real end = farthest - 1 / (squared(shift.x_norm) * pencil_.ratio());
    const Real better = std::max(kTrialShifts[0], kMargin * end + kLeastGap);
    if (kMargin * better < farthest || shift.growth > kSmallGrowth) {
      shift = {};
      shift = at(side * better * pencil_.ratio(), mass);
    }
    if (shift.growth <= kSmallGrowth) return shift;
  }
  return std::nullopt;
}

Shift ShiftChooser::next_trial(const MassFactor& mass) {
  return at(side_ * kTrialShifts[trial_++ % kTrialShifts.size()] * pencil_.ratio(), mass);
}

Shift ShiftChooser::for_whole_spectrum(const MassFactor& mass) {
  constexpr int kMostTrials = 4;  // each costs a factorization, a tenth of the solve
  std::optional<Shift> best;
  if (trial_ == 0 && (mass.rank() == 0 || looks_semidefinite(pencil_.a, side_))) {
    best = next_trial(mass);
    if (best->growth <= kSmallGrowth) return *best;
  }
  trial_ = std::max<Index>(trial_, 1);
  if (!std::exchange(tried_beyond_, true)) {
    if (auto shift = beyond_spectrum(mass)) return *shift;
  }
  // Inside a dense spectrum no shift has a growth much below the square root of the rank.
  const Real good_enough = std::max(kSmallGrowth, kNormMargin * std::sqrt(static_cast<Real>(mass.rank())));
  for (int trial = best ? 1 : 0; trial < kMostTrials && !(best && best->growth <= good_enough); ++trial) {
    Shift shift = next_trial(mass);
    if (!best || shift.growth < best->growth) best = std::move(shift);
  }
  return *best;
}

}  // namespace densesi
