#include "method/algorithm.hpp"

#include "base/failure.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/modes/deflation.hpp"
#include "method/modes/infinite.hpp"
#include "method/modes/low_modes.hpp"
#include "method/modes/modes.hpp"

namespace densesi {
namespace {

// Works in the units of the scaled pencil.
class Solver {
 public:
  Solver(const Pencil& pencil, const Settings& settings, const Wanted& wanted, FactorCache* cache)
      : pencil_(pencil), settings_(settings), wanted_(wanted), chooser_(pencil, wanted, cache), estimator_(pencil) {}

  // Tries other shifts while the errors are larger than a good shift leaves them.
  Outcome solve() {
    constexpr int kMostAttempts = 3;
    const bool automatic = settings_.refine && !settings_.pinned();
    if (automatic && pencil_.b.is_identity() && !chooser_.has_focus(pencil_.order)) return solve_standard();
    Outcome best = attempt();
    int attempts = 1;
    for (; automatic && attempts < kMostAttempts && !is_good(best); ++attempts) {
      Outcome other = attempt();
      if (worst_error(other) < worst_error(best)) best = std::move(other);
    }
    best.report.attempts = attempts;
    return best;
  }

  void measure(Outcome& outcome) const {
    outcome.errors = estimator_.sketch(outcome.pairs.vectors).errors(outcome.pairs.values);
  }

 private:
  // The paper's Algorithm 1.
  Outcome attempt() {
    MassFactor mass = factor_mass(pencil_, {settings_.rank_tolerance, settings_.refine});  // B = Cb Cb^H
    const Shift shift = choose_shift(mass);  // A - sigma B = Ca Da Ca^H, and the guard on eta ||X||
    const ShiftedFactor& factor = *shift.factor;
    Outcome outcome{{{}, pencil_.backend.matrix(pencil_.order, 0)}, {}, describe(mass, shift)};
    if (mass.rank() == 0) return outcome;

    Transformed problem = solve_for_x(shift, std::move(mass));  // Ca X = Cb
    const bool may_cancel = problem.may_cancel();
    Modes modes = settings_.refine ? refined_modes(std::move(problem), wanted_)  // X^H Da X = U Theta U^H, Z = X U
                                   : plain_modes(std::move(problem));
    Pairs& pairs = outcome.pairs;
    pairs.vectors = solve_for_v(factor, std::move(modes.z));                            // Ca^H V = Da Z
    for (Real theta : modes.theta) pairs.values.push_back(factor.shift() + 1 / theta);  // alpha / beta

    drop_infinite(factor, settings_.refine && may_cancel, pairs);
    outcome.report.finite = modes.skipped ? std::optional(length(pairs.values) + *modes.skipped) : std::nullopt;
    if (settings_.refine) refine_low_modes(pencil_, estimator_, factor.shift(), pairs);
    measure(outcome);
    return outcome;
  }

  Shift choose_shift(const MassFactor& mass) {
    if (settings_.refine && !settings_.pinned()) return chooser_.next(mass);
    const Real value =
        settings_.shift ? pencil_.scaled(*settings_.shift) : settings_.scaled_shift.value_or(-2) * pencil_.ratio();
    if (!(std::abs(value) < 1e100)) {
      fail(PETSC_ERR_ARG_OUTOFRANGE,
           "The shift is more than 1e100 times ||A|| / ||B|| = ", pencil_.unscaled(pencil_.ratio()),
           ". Pin a smaller one, or none");
    }
    Shift shift = chooser_.at(value, mass, kThorough);
    if (!(shift.growth <= settings_.growth_max)) {
      fail(PETSC_ERR_ARG_OUTOFRANGE, "The shift ", pencil_.unscaled(value), " is on or too near an eigenvalue (growth ",
           shift.growth, ", above the limit of ", settings_.growth_max,
           "). Move it, raise -eps_densesi_growth_max, or ",
           "let the solver choose: no pinned shift, and refinement on");
    }
    return shift;
  }

  Transformed solve_for_x(const Shift& shift, MassFactor mass) const {
    const StageScope stage(Stage::kSolveX);
    const bool trapezoid = mass.trapezoid && shift.factor->keeps_shape(mass.order);
    return {pencil_, shift, shift.factor->solve(std::move(mass.cb), mass.order, trapezoid), trapezoid};
  }

  static Matrix solve_for_v(const ShiftedFactor& factor, Matrix z) {
    const StageScope stage(Stage::kSolveV);
    factor.apply_signs(z);
    return factor.solve_adjoint(std::move(z));
  }

  void drop_infinite(const ShiftedFactor& factor, bool may_cancel, Pairs& pairs) const {
    const std::vector<bool> lost =
        may_cancel ? lost_in_rounding(pencil_, factor, pairs) : std::vector<bool>(pairs.values.size());
    pairs.keep(
        indices_where(length(lost), [&](Index j) { return std::abs(pairs.values[j]) < wanted_.overflow && !lost[j]; }));
  }

  // Without B, the eigendecomposition of A itself is backward stable. It loses digits as a shift of 2 ||A|| would.
  Outcome solve_standard() const {
    const Real like_shift = -2 * pencil_.ratio();
    const std::unique_ptr<Spectrum> spectrum =
        pencil_.backend.decompose_for(wanted_.share_of(pencil_.order), pencil_.a.copy());
    const Indices chosen = *choose(wanted_, spectrum->values(), like_shift);
    Outcome outcome{{pick(spectrum->values(), chosen), spectrum->vectors(chosen)}, {}, describe_pencil()};
    outcome.report.finite = length(*choose({Wanted::kAll, 0, 0, 0, 0, wanted_.overflow}, spectrum->values(), 0));
    refine_low_modes(pencil_, estimator_, like_shift, outcome.pairs);
    measure(outcome);
    return outcome;
  }

  Report describe_pencil() const {
    Report report;
    report.rank = pencil_.order;
    report.norm_a = std::ldexp(pencil_.a.norm(), pencil_.a.exponent());
    report.norm_b = std::ldexp(pencil_.b.norm(), pencil_.b.exponent());
    report.asymmetry_a = pencil_.a.asymmetry();
    report.asymmetry_b = pencil_.b.asymmetry();
    return report;
  }

  Report describe(const MassFactor& mass, const Shift& shift) const {
    Report report = describe_pencil();
    report.shift = pencil_.unscaled(shift.factor->shift());
    report.scaled_shift = shift.factor->shift() / pencil_.ratio();
    report.growth = shift.growth;
    report.rank = mass.rank();
    report.discarded = mass.discarded;
    report.finite = 0;
    report.common_null = common_null_dimension(pencil_, *shift.factor, mass);
    return report;
  }

  static Real worst_error(const Outcome& outcome) {
    return outcome.errors.empty() ? 0 : *std::max_element(outcome.errors.begin(), outcome.errors.end());
  }

  bool is_good(const Outcome& outcome) const {
    const Real rounding = std::max<Real>(256, pencil_.order) * kEpsilon / 2;
    return worst_error(outcome) <= rounding + outcome.report.input_error();
  }

  const Pencil& pencil_;
  const Settings& settings_;
  Wanted wanted_;
  ShiftChooser chooser_;
  ErrorEstimator estimator_;
};

Outcome solve_deflated(Pencil& pencil, const Settings& settings, Wanted wanted, const View& space) {
  const Deflation deflation(pencil, space);
  wanted.count += deflation.dimension();
  for (const Wanted::Kind kind : {wanted.kind, Wanted::kAll}) {
    wanted.kind = kind;
    Solver solver(pencil, settings, wanted, nullptr);
    Outcome outcome = solver.solve();
    if (!deflation.remove_from(outcome.pairs)) continue;
    solver.measure(outcome);
    return outcome;
  }
  fail(PETSC_ERR_ARG_WRONG, "The deflation space has a part that belongs to no finite eigenvalue. Deflate vectors ",
       "that satisfy the constraints of the problem");
}

}  // namespace

Outcome solve_pencil(Pencil& pencil, const Settings& settings, const Wanted& wanted, const View& space,
                     FactorCache* cache) {
  Wanted scaled = wanted;
  scaled.overflow = std::numeric_limits<Real>::max();
  for (Real* value : {&scaled.target, &scaled.lower, &scaled.upper, &scaled.overflow}) *value = pencil.scaled(*value);
  if (!std::isfinite(scaled.target)) scaled.kind = Wanted::kAll;
  Outcome outcome = space.cols() > 0 ? solve_deflated(pencil, settings, scaled, space)
                                     : Solver(pencil, settings, scaled, cache).solve();

  for (Real& value : outcome.pairs.values) value = pencil.unscaled(value);
  if (pencil.b.exponent() != 0) {
    scale_columns(outcome.pairs.vectors, Reals(outcome.pairs.values.size(), std::ldexp(1.0, -pencil.b.exponent() / 2)));
  }
  return outcome;
}

}  // namespace densesi
