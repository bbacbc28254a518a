#include "api/shifted_inverse.hpp"

#include "base/collective.hpp"
#include "base/failure.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/factor/subspace.hpp"
#include "method/reduce/regular_unknowns.hpp"

namespace densesi {
namespace {

// In powers of two, which change no digit of an entry. With no scale they are those of the softest mass.
Reals balanced_units(const Balance& balance, std::optional<Real> scale) {
  Reals units = balance.units(scale.value_or(balance.lowest()));
  for (Real& unit : units) unit = std::ldexp(1.0, std::ilogb(unit));
  return units;
}

// No masses tell how the unknowns of one matrix are to share their couplings. To go by the diagonal is the same in any
// units, but one tiny entry there shrinks all true pivots; then equal shares leave more of the diagonal.
Reals units_of_one_matrix(const Operand& m) {
  const Index n = length(m.diagonal());
  const auto weight_of_diagonal = [&](const Reals& units) {
    Real sum = 0;
    for (Index i = 0; i < n; ++i) sum += std::log(std::max(std::abs(m.diagonal()[i]) * units[i] * units[i], kEpsilon));
    return sum;
  };
  const auto with_masses = [&](Real mass) {
    return balanced_units(Balance(m.diagonal(), Reals(n, mass), [&](const Reach& weights) { return m.reach(weights); }),
                          0);
  };
  const Reals by_diagonal = with_masses(0), in_equal_shares = with_masses(1);
  return weight_of_diagonal(by_diagonal) >= weight_of_diagonal(in_equal_shares) ? by_diagonal : in_equal_shares;
}

// Solves x + perturbation(x) = residual by generalized conjugate residuals. It takes a step for each large eigenvalue
// of the perturbation, where plain refinement would diverge.
Scalars solve_perturbed(Scalars residual, const std::function<Scalars(const Scalars&)>& perturbation) {
  constexpr Index kMostSteps = 300;  // a few do, unless the asymmetry outweighs as many eigenvalues
  Scalars x(residual.size(), 0);
  std::vector<Scalars> directions, images;
  while (length_of(residual) > kEpsilon * length_of(x)) {
    Scalars direction = residual, image = perturbation(residual);
    add_multiple(image, 1, direction);
    for (Index k = 0; k < length(images); ++k) {
      const Scalar overlap = inner_product(images[k], image);
      add_multiple(image, -overlap, images[k]);
      add_multiple(direction, -overlap, directions[k]);
    }
    const Real size = length_of(image);
    if (length(images) == kMostSteps || !(size > 0)) {
      fail(fault::kNoConvergence, "The asymmetry of the matrix outweighs too many of its eigenvalues: ", length(images),
           " steps did not correct a solve for it. Declare the problem Hermitian, ask for Cholesky, ",
           "or choose another solver type");
    }
    for (Index i = 0; i < length(x); ++i) image[i] /= size, direction[i] /= size;
    const Scalar step = inner_product(image, residual);
    add_multiple(x, step, direction);
    add_multiple(residual, -step, image);
    directions.push_back(std::move(direction));
    images.push_back(std::move(image));
  }
  return x;
}

// How far to move the shift, if an eigenvalue lies far nearer to it than the gaps in the spectrum are wide.
std::optional<Real> way_off_eigenvalue(const Pencil& pencil, const ShiftedFactor& factor) {
  constexpr Real kSmallPivot = 1e-7;      // without one, the matrix is far from singular and nothing need be probed
  constexpr Real kWidestSpread = 1e5;     // of the thetas; a Krylov method loses this factor in accuracy
  constexpr Real kShareOfGap = 1e-3;      // inside that spread, yet the same eigenvalues stay the nearest
  constexpr Index kSpareEigenvalues = 8;  // beyond those that the small pivots may stand for
  const Reals& pivots = factor.pivots();
  const Index small = std::count_if(pivots.begin(), pivots.end(), [](Real pivot) { return pivot < kSmallPivot; });
  if (small == 0) return std::nullopt;

  const StageScope stage(Stage::kGrowth);
  const Index k = std::min(small + kSpareEigenvalues, pencil.order);
  // Scaled so, B R stands in for Cb R.
  Reals weights = column_maxima(pencil.b.copy(), Reals(pencil.order, 1));
  for (Real& weight : weights) weight = weight > 0 ? 1 / std::sqrt(weight) : 0;
  const Matrix random = pencil.backend.matrix(pencil.order, k + ShiftedFactor::kSpareProbes);
  set_random(random, 3);
  scale_rows(random, weights);
  const auto rest = factor.thetas_beside_outlier(pencil.b.times(random), range(pencil.order), kWidestSpread);
  if (!rest) return std::nullopt;
  return kShareOfGap * std::min(1 / *rest, std::abs(factor.shift()) + pencil.ratio());
}

// It lies where A - sigma B is nearest to singular.
Matrix response_to_noise(const Pencil& pencil, const ShiftedFactor& factor) {
  Matrix probe = pencil.backend.matrix(pencil.order, 1);
  set_random(probe, 5);
  return factor.inverse_times(std::move(probe));
}

// For the end of an interval, where a step that passed an eigenvalue would lose it. So inertia confirms the step.
WayOff safe_way_off(const Pencil& pencil, const ShiftedFactor& factor, Real step) {
  constexpr Real kWorthwhile = 100;  // a step must gain two digits
  const Real shift = factor.shift();
  Matrix x = response_to_noise(pencil, factor);
  for (int pass = 0; pass < 2; ++pass) {
    scale_columns(x, {1 / std::sqrt(squared_lengths(x)[0])});
    x = factor.inverse_times(pencil.b.times(x));
  }
  const Real mass = pencil.b.quadratic_forms(x)[0], distance = pencil.a.quadratic_forms(x)[0] / mass - shift;
  const Real error = pencil.noise.likely_rounding() * squared_lengths(x)[0] / std::abs(mass);
  const Real sign = std::abs(distance) <= error ? 0 : std::copysign(1, -distance);
  const auto negatives = [&](Real offset) {
    return ShiftedFactor::any(pencil, shift + offset, range(pencil.order)).negatives();
  };
  const auto passes_none = [&](Real side) {
    return negatives(side * step) == (sign == 0 ? negatives(side * kErrorMargin * error) : factor.negatives());
  };
  while (step > kWorthwhile * std::max(std::abs(distance), error)) {
    if (sign == 0 ? passes_none(1) && passes_none(-1) : passes_none(sign)) return {step, sign};
    step /= kWorthwhile;
  }
  return sign == 0 ? WayOff{kErrorMargin * error, 0} : WayOff{};
}

// A direction that is noise in both matrices makes A - sigma B nearly singular, and unlike a mode it has next to no
// mass. On an eigenvalue the mode would hide it.
bool may_be_singular(const Pencil& pencil, const Reals& units, const ShiftedFactor& factor) {
  const Real level = pencil.noise.level();
  const Matrix x = response_to_noise(pencil, factor);
  const Real square = squared_lengths(x)[0];
  if (square * level < 1) return false;
  if (!(square * squared(level) < 1)) return true;
  const Balance& balance = pencil.balance();
  scale_rows(x, units);
  return std::abs(pencil.b.quadratic_forms(x)[0]) * balance.typical() <=
         std::sqrt(level) * weighted_squares(x, balance.weights(balance.typical()))[0];
}

}  // namespace

ShiftedInverse::ShiftedInverse(std::shared_ptr<const Team> team, const DenseProblem& problem, Real shift,
                               OnEigenvalue policy, Asymmetry asymmetry, const std::optional<Indices>& unknowns)
    : team_(std::move(team)) {
  team_->run([&] {
    const Pencil given(team_->backend(), problem);
    const Real place = given.scaled(shift);
    if (!(std::abs(place) <= kLargestScale)) {
      fail(fault::kOutOfRange, "The shift ", shift, " is out of range. Choose one near the wanted eigenvalues");
    }
    scales_ = balanced_units(given.balance(), place != 0 ? std::optional(std::abs(place)) : std::nullopt);
    const Pencil pencil = given.in_units(scales_);
    unknowns_ = unknowns.value_or(range(given.order));
    factor_near(pencil, place, policy);
    if (!unknowns && may_be_singular(given, scales_, *factor_)) {
      if (Indices regular = regular_unknowns(given); !regular.empty() && length(regular) < given.order) {
        unknowns_ = std::move(regular);
        factor_near(pencil, place, policy);
      }
    }
    facts_.shift = factor_->shift() == place ? shift : given.unscaled(factor_->shift());
    facts_.way_off.step = given.unscaled(facts_.way_off.step);
    adopt(pencil, problem, asymmetry);
  });
  broadcast(team_->comm(), facts_);
  broadcast(team_->comm(), unknowns_);
}

void ShiftedInverse::factor_near(const Pencil& pencil, Real shift, OnEigenvalue policy) {
  constexpr int kMostMoves = 3;  // rounding hides the true gaps from the first
  factor_.reset();
  const Pencil part(pencil.a.part(unknowns_), pencil.b.part(unknowns_), pencil.noise);
  for (int moves = 0; true; ++moves) {
    factor_ = ShiftedFactor::any(part, shift, range(part.order));
    const auto step =
        policy != OnEigenvalue::kStay && moves < kMostMoves ? way_off_eigenvalue(part, *factor_) : std::nullopt;
    facts_.way_off = step && policy == OnEigenvalue::kTell ? safe_way_off(part, *factor_, *step) : WayOff{};
    if (!step || policy == OnEigenvalue::kTell) return;
    factor_.reset();
    shift -= *step;
  }
}

ShiftedInverse::ShiftedInverse(std::shared_ptr<const Team> team, Matrix matrix, Asymmetry asymmetry)
    : team_(std::move(team)) {
  team_->run([&] {
    const DenseProblem problem{std::move(matrix)};
    const Operand m(
        team_->backend(), [&] { return problem.a.shared(); }, "The matrix to factor");
    const Pencil given(m, Operand(team_->backend(), problem.a.rows()), {});
    scales_ = units_of_one_matrix(given.a);
    const Pencil pencil = given.in_units(scales_);
    unknowns_ = range(pencil.order);
    factor_ = ShiftedFactor::any(pencil, 0, unknowns_);
    adopt(pencil, problem, asymmetry);
  });
  broadcast(team_->comm(), facts_);
}

void ShiftedInverse::adopt(const Pencil& pencil, const DenseProblem& problem, Asymmetry asymmetry) {
  facts_.pencil_scale = std::ldexp(1.0, -pencil.a.exponent());
  facts_.hermitian = pencil.a.is_hermitian() && pencil.b.is_hermitian();
  Inertia& inertia = facts_.inertia;
  for (Index k = 0; k < factor_->order(); ++k) {
    ++(factor_->pivots()[k] <= kEpsilon ? inertia.zero
       : k < factor_->positives()       ? inertia.positive
                                        : inertia.negative);
  }
  if (facts_.hermitian || asymmetry == Asymmetry::kAveraged) return;
  Matrix skew = team_->backend().matrix(pencil.order, pencil.order);
  set_zero(skew);
  const auto add = [&](const View& m, Real factor) {
    const Matrix twice = adjoint_of(m);
    for_entry_pairs(twice, m, [](Scalar& image, Scalar entry, Index, Index) { image = entry - image; });
    for_entry_pairs(skew, twice, [&](Scalar& sum, Scalar entry, Index i, Index j) {
      sum += entry * facts_.pencil_scale * (factor / 2) * scales_[i] * scales_[j];
    });
  };
  add(problem.a, 1);
  if (problem.b) add(*problem.b, -facts_.shift);
  const Reals maxima = column_maxima(skew, Reals(pencil.order, 1));
  if (!(*std::max_element(maxima.begin(), maxima.end()) > pencil.noise.rounding())) return;
  keep_rows(skew, unknowns_);
  keep_columns(skew, unknowns_);
  skew_ = std::move(skew);
}

// (H + K) x = b is x + H^-1 K x = H^-1 b, in which nothing cancels.
void ShiftedInverse::correct_for_skew_part(const View& column, Op op) const {
  Scalars start = entries_of(column);
  Real largest = 0;
  for (Scalar entry : start) largest = std::max(largest, magnitude(entry));
  if (!std::isnormal(largest)) return;
  for (Scalar& entry : start) entry /= largest;  // so that no square leaves the range
  set_entries(column, solve_perturbed(std::move(start), [&](const Scalars& x) {
                Matrix image = team_->backend().matrix(column.rows(), 1);
                set_entries(image, times_vector(op, *skew_, x));
                return entries_of(factor_->inverse_times(std::move(image)));
              }));
  scale_columns(column, {largest});
}

void ShiftedInverse::solve(const View& right_sides, const View& solutions, Op op) const {
  Matrix x = team_->receive(right_sides);
  team_->run([&] {
    scale_rows(x, scales_);
    scale_columns(x, Reals(x.cols(), facts_.pencil_scale));
    const bool is_part = unknowns_.size() < scales_.size();
    x = factor_->inverse_times(is_part ? take_rows(x, unknowns_) : std::move(x));
    for (Index j = 0; skew_ && j < x.cols(); ++j) correct_for_skew_part(x.columns(j, 1), op);
    if (is_part) x = spread_rows(x, unknowns_, length(scales_));
    scale_rows(x, scales_);
  });
  remap(team_->comm(), solutions, x);
}

}  // namespace densesi
