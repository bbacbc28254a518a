#include "method/transform/modes.hpp"

#include <utility>

#include "backend/trapezoid.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/pencil/pair_error.hpp"
#include "method/transform/levels.hpp"

namespace densesi {
namespace {

// The eigenvalues by decreasing magnitude, and the vectors of those at given places in that order.
class SortedSpectrum {
 public:
  SortedSpectrum(const Backend& backend, Matrix w, Real sign, Real share)
      : spectrum_(backend.decompose_for(share, std::move(w))),
        order_(by_decreasing_magnitude(spectrum_->values())),
        theta_(pick(spectrum_->values(), order_)) {
    for (Real& value : theta_) value *= sign;
  }

  const Reals& theta() const { return theta_; }
  Matrix vectors(const Indices& places) { return spectrum_->vectors(pick(order_, places)); }

 private:
  std::unique_ptr<Spectrum> spectrum_;
  Indices order_;
  Reals theta_;
};

// The eigenproblem of W or, for op = kPlain and a trapezoid, of X X^H.
SortedSpectrum decompose(Transformed& problem, Op op, const Wanted& wanted) {
  const ShiftedFactor& factor = *problem.shift.factor;
  const Real share = wanted.share_of(problem.x.cols());
  Matrix w;
  if (op == Op::kPlain && problem.x_again) {
    const StageScope stage(Stage::kFormW);
    trapezoid::replace_by_outer_product(problem.pencil.backend, problem.x);
    w = std::exchange(problem.x, {});
  } else {
    const StageScope stage(Stage::kFormW);
    w = problem.trapezoid   ? trapezoid::gram(problem.pencil.backend, op, problem.x)
        : problem.staircase ? factor.staircase_gram(problem.x)
                            : factor.signed_gram(problem.x);
  }
  // The columns of X U that are far from the shift may need all that are nearer.
  const bool near = op == Op::kPlain ||
                    (wanted.kind == Wanted::kNearest &&
                     std::abs(wanted.target - factor.shift()) < problem.pencil.ratio() / kNormMargin) ||
                    (wanted.kind == Wanted::kSmallest && factor.positives() == factor.order()) ||
                    (wanted.kind == Wanted::kLargest && factor.positives() == 0);
  return {problem.pencil.backend, std::move(w), problem.trapezoid && factor.positives() == 0 ? -1.0 : 1.0,
          near ? share : 1};
}

Matrix times_x(const Transformed& problem, Op op, const View& u) {
  const StageScope stage(Stage::kFormZ);
  const Backend& backend = problem.pencil.backend;
  if (problem.staircase && op == Op::kPlain) return problem.shift.factor->staircase_product(problem.x, u);
  return problem.trapezoid ? trapezoid::product(backend, op, problem.x, u) : backend.product(op, problem.x, u);
}

Reals eigenvalues_of(const Transformed& problem, const Reals& theta, Index count) {
  Reals values(count);
  for (Index i = 0; i < count; ++i) values[i] = problem.shift.factor->shift() + 1 / theta[i];
  return values;
}

// The places of the wanted eigenvalues, if they are sure to be among the first resolved ones.
std::optional<Indices> choose_among(const Transformed& problem, const Wanted& wanted, const Reals& theta,
                                    Index resolved) {
  const ShiftedFactor& factor = *problem.shift.factor;
  Unresolved unresolved;
  if (resolved < length(theta)) {
    if (resolved == 0) return std::nullopt;
    constexpr Real kDoubt = 1e-4;  // far more than the error of a theta against the last resolved one
    const Real distance = 1 / (std::abs(theta[resolved]) + kDoubt * std::abs(theta[resolved - 1]));
    if (factor.positives() > 0) unresolved.above = factor.shift() + distance;
    if (factor.positives() < factor.order()) unresolved.below = factor.shift() - distance;
  }
  return choose(wanted, eigenvalues_of(problem, theta, resolved), factor.shift(), unresolved);
}

// Divides each column by |theta|^power.
void normalise(Modes& modes, Real power) {
  Reals factors;
  for (Real theta : modes.theta) factors.push_back(theta == 0 ? 0 : std::pow(std::abs(theta), -power));
  scale_columns(modes.z, factors);
}

// If Da = +-I and X is square, the eigenvectors of X X^H are the columns of Z: orthogonal, at no cost for X U.
Modes modes_from_outer_product(Transformed problem, const Wanted& wanted) {
  SortedSpectrum spectrum = decompose(problem, Op::kPlain, wanted);
  const Index resolved = end_of_level(spectrum.theta(), 0, kWideLevel);
  Modes modes;
  if (auto chosen = choose_among(problem, wanted, spectrum.theta(), resolved)) {
    problem.x = {};
    const Reals values = eigenvalues_of(problem, spectrum.theta(), resolved);
    Reals unwanted = all_but(values, *chosen),
          unsampled = keep_sample(wanted, values, problem.shift.factor->shift(), *chosen);
    modes = {pick(spectrum.theta(), *chosen), spectrum.vectors(*chosen), resolved == length(spectrum.theta()),
             std::move(unwanted), std::move(unsampled)};
  } else {
    modes = {spectrum.theta(), spectrum.vectors(range(length(spectrum.theta())))};
    if (problem.x_again) problem.x = problem.x_again();
    const StageScope stage(Stage::kSeparate);
    Matrix images = times_x(problem, Op::kAdjoint, modes.z.columns(resolved, modes.z.cols() - resolved));
    resolve_small_end(problem.pencil.backend, std::move(images), modes);
  }
  normalise(modes, 0.5);
  return modes;
}

// Whether Z needs no more than orthogonal columns. The error that remains grows as growth^2.
bool is_benign(const Transformed& problem) {
  constexpr Real kBenignGrowth = 4;  // one digit
  return problem.shift.factor->is_definite() && problem.shift.growth <= kBenignGrowth;
}

Modes modes_from_inner_product(Transformed problem, Wanted wanted) {
  wanted.values_only = false;
  SortedSpectrum spectrum = decompose(problem, Op::kAdjoint, wanted);
  const Reals& theta = spectrum.theta();
  const bool may_cancel = problem.may_cancel();
  Real width = is_benign(problem) ? kWideLevel : kNarrowLevel;
  // A column loses the ratio of the largest theta to its own, but only against its distance from the shift.
  if (wanted.is_few_of(length(theta)) && wanted.count > 0 && problem.shift.factor->is_definite())
    width = std::clamp(std::sqrt(kNarrowLevel / std::abs(theta[0]) / problem.pencil.ratio()), kWideLevel, width);
  // Levels decides whether it is cancellation.
  const bool all_cancelled = may_cancel && std::abs(theta[0]) < kRootEpsilon * squared(problem.shift.x_norm);
  const Index resolved = all_cancelled ? 0 : end_of_level(theta, 0, width);
  const std::optional<Indices> chosen = choose_among(problem, wanted, theta, resolved);

  // A column below the top of its level needs all that come before it.
  const Index needed = !chosen ? length(theta) : chosen->empty() ? 0 : chosen->back() + 1;
  const bool good_as_they_come = chosen && needed <= end_of_level(theta, 0, kTopOfLevel);
  const Indices places = good_as_they_come ? *chosen : range(needed);
  Modes modes{pick(theta, places), times_x(problem, Op::kPlain, spectrum.vectors(places)),
              !chosen || resolved == length(theta)};
  if (chosen) modes.unwanted = all_but(eigenvalues_of(problem, theta, resolved), places);
  problem.x = {};

  const StageScope stage(Stage::kSeparate);
  Levels levels(problem.pencil, *problem.shift.factor, may_cancel && !chosen, width, modes);
  while (!good_as_they_come && levels.advance()) {
    if (const auto found = choose_among(problem, wanted, modes.theta, levels.resolved())) {
      modes = {pick(modes.theta, *found), take_columns(modes.z, *found), false,
               all_but(eigenvalues_of(problem, modes.theta, levels.resolved()), *found)};
      break;
    }
  }
  if (problem.shift.factor->is_definite()) {
    // As an eigenvalue of W, a small theta has the error of the largest; as a sum of squares, only its own.
    const Reals squares = squared_lengths(modes.z);
    for (Index j = 0; j < length(squares); ++j) {
      if (squares[j] < kTopOfLevel * std::abs(theta[0])) modes.theta[j] = std::copysign(squares[j], theta[0]);
    }
  }
  normalise(modes, 1);
  return modes;
}

// X X^H resolves theta only down to the square of the unit roundoff.
bool suits_outer_product(const Transformed& problem) {
  if (!problem.trapezoid || problem.x.cols() < problem.x.rows() || !is_benign(problem)) return false;
  constexpr Real kLeastDiagonal = 1e-11;  // of ||X||: five digits above where X X^H resolves nothing
  const Reals diagonal = real_diagonal_of(problem.x);
  return *std::min_element(diagonal.begin(), diagonal.end()) > kLeastDiagonal * problem.shift.x_norm;
}

}  // namespace

Modes plain_modes(Transformed problem) {
  SortedSpectrum spectrum = decompose(problem, Op::kAdjoint, {});
  Modes modes{spectrum.theta(), times_x(problem, Op::kPlain, spectrum.vectors(range(problem.x.cols())))};

  // A small theta has no correct digits here, so the B-norms ||Cb^H v|| = ||X^H Da z|| are measured.
  normalise(modes, 1);
  problem.shift.factor->apply_signs(modes.z);
  Reals factors = squared_lengths(times_x(problem, Op::kAdjoint, modes.z));
  problem.shift.factor->apply_signs(modes.z);
  for (Index j = 0; j < length(factors); ++j) {
    if (factors[j] == 0) modes.theta[j] = 0;
    factors[j] = factors[j] == 0 ? 0 : 1 / std::sqrt(factors[j]);
  }
  scale_columns(modes.z, factors);
  return modes;
}

Modes refined_modes(Transformed problem, const Wanted& wanted) {
  return suits_outer_product(problem) ? modes_from_outer_product(std::move(problem), wanted)
                                      : modes_from_inner_product(std::move(problem), wanted);
}

}  // namespace densesi
