#include "method/factor/mass_factor.hpp"

#include "backend/trapezoid.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/factor/pivoted_cholesky.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {
namespace {

// Beyond it, light masses must come last to keep their digits.
constexpr Real kMostGrading = 1e3;

bool is_ungraded(const Reals& masses) {
  const auto [lightest, heaviest] = std::minmax_element(masses.begin(), masses.end());
  return !masses.empty() && *lightest * kMostGrading > *heaviest;
}

MassFactor factor_diagonal(const Pencil& pencil) {
  const Reals& masses = pencil.b.diagonal();
  const bool any_order = !pencil.noise.rank_tolerance && is_ungraded(masses);
  const Indices order =
      any_order ? pencil.band_order() : sorted_by(range(pencil.order), [&](Index i) { return -masses[i]; });
  Reals roots;
  for (Index i : order) {
    if (masses[i] > std::max(0.0, pencil.noise.rank_tolerance.value_or(0) * masses[order[0]]))
      roots.push_back(std::sqrt(masses[i]));
  }
  Matrix cb = pencil.backend.matrix(pencil.order, length(roots));
  for_entries(cb, [&](Scalar& entry, Index i, Index j) { entry = i == j ? roots[j] : 0; });
  MassFactor mass{std::move(cb), order};
  mass.any_order = mass.well_conditioned = any_order;
  return mass;
}

// Of B - Cb Cb^H.
Extremes left_out(const Pencil& pencil, const MassFactor& mass) {
  if (pencil.b.is_diagonal()) {
    const Reals& masses = pencil.b.diagonal();
    const Reals rest = pick(masses, {mass.order.begin() + mass.rank(), mass.order.end()});
    return {*std::min_element(rest.begin(), rest.end()), *std::max_element(rest.begin(), rest.end())};
  }
  return estimate_extremes(pencil.order, [&](const Scalars& x) {
    Scalars y = pencil.b.times(x);
    const Scalars kept = times_vector(Op::kPlain, mass.cb, times_vector(Op::kAdjoint, mass.cb, pick(x, mass.order)));
    for (Index k = 0; k < pencil.order; ++k) y[mass.order[k]] -= kept[k];
    return y;
  });
}

// Pivoting fits its own rows of B exactly, and heaps the error of all of B, magnified, on the others: as S in
// B - Cb Cb^H = E = diag(0, S). One Gauss-Newton step spreads it out again. With G = Cb (Cb^H Cb)^-1,
// it is Cb += E G - Cb G^H E G / 2.
void refit(const Pencil& pencil, MassFactor& mass) {
  const Backend& backend = pencil.backend;
  const Index rank = mass.rank(), rest = pencil.order - rank;
  const View bottom = mass.cb.row_range(rank, rest);
  const Matrix s = pencil.b.copy({mass.order.begin() + rank, mass.order.end()});
  backend.multiply(-1, Op::kPlain, bottom, Op::kAdjoint, bottom, 1, s);

  const Matrix g_adjoint = adjoint_of(bottom);  // of its last rows
  {
    const Matrix normal = backend.gram(Op::kAdjoint, mass.cb);
    if (!backend.cholesky(normal)) return;
    backend.solve(Op::kPlain, normal, g_adjoint);
    backend.solve(Op::kAdjoint, normal, g_adjoint);
  }
  const Matrix eg = backend.matrix(rest, rank);
  backend.multiply(1, Op::kPlain, s, Op::kAdjoint, g_adjoint, 0, eg);
  MassFactor fitted{mass.times(backend, backend.product(Op::kPlain, g_adjoint, eg, -0.5)), mass.order};
  backend.multiply(1, Op::kPlain, s, Op::kAdjoint, g_adjoint, 1, fitted.cb.row_range(rank, rest));
  add_multiple(fitted.cb, 1, mass.cb);
  fitted.trapezoid = false;
  fitted.discarded = left_out(pencil, fitted).norm() / pencil.b.norm();
  if (kNormMargin * fitted.discarded < mass.discarded) mass = std::move(fitted);
}

MassFactor factor_with_pivoting(const Pencil& pencil) {
  const Real heaviest = *std::max_element(pencil.b.diagonal().begin(), pencil.b.diagonal().end());
  PivotLevels levels{pencil.noise.rank_tolerance.value_or(0) * heaviest};
  if (pencil.noise.decides_rank())
    levels = {0, kNormMargin * pencil.noise.input_error * pencil.b.norm() / heaviest, pencil.noise.level()};
  auto [cb, order] =
      pivoted_cholesky(pencil.b.copy(), pencil.b.diagonal(), levels, std::min(pencil.order, pencil.noise.most_rank));
  return {std::move(cb), std::move(order)};
}

MassFactor reveal_rank(const Pencil& pencil, bool may_refit) {
  const Real norm = pencil.b.norm();
  MassFactor mass = pencil.b.is_diagonal() ? factor_diagonal(pencil) : factor_with_pivoting(pencil);
  mass.nearly_singular = mass.rank() == pencil.order && !pencil.b.is_diagonal() && pencil.noise.decides_rank();
  if (mass.rank() == pencil.order || norm == 0) return mass;

  const Extremes rest = left_out(pencil, mass);
  mass.discarded = rest.norm() / norm;
  if (may_refit && pencil.noise.decides_rank() && !pencil.b.is_diagonal() && mass.discarded > kRoundingOfFactor &&
      mass.rank() > 0)
    refit(pencil, mass);
  const Reals kept = squared_lengths(adjoint_of(mass.cb.row_range(mass.rank(), pencil.order - mass.rank())));
  mass.cuts_mass = is_mass(rest.lowest, rest.highest, pencil.b.is_diagonal() ? 0 : pencil.noise.rounding() * norm);
  mass.cuts = mass.discarded > kRoundingOfFactor;
  for (Index k = 0; k < length(kept); ++k) {
    const Real own = pencil.b.diagonal()[mass.order[mass.rank() + k]];
    mass.cuts = mass.cuts || std::abs(own - kept[k]) > pencil.noise.rounding() * std::abs(own);
  }
  return mass;
}

// In which noise is judged and pivots are chosen. They depend on neither the shift nor the units given; but a tolerance
// of the user's, and the paper's algorithm, speak of the pivots of B as it is given.
Reals rank_units(const Pencil& pencil) {
  const Balance& balance = pencil.balance();
  if (pencil.noise.swapped) return balance.units(balance.highest());
  return pencil.noise.decides_rank() ? balance.units(balance.typical()) : Reals();
}

MassFactor in_given_units(MassFactor mass, const Pencil& pencil) {
  Reals back = rank_units(pencil);
  for (Real& unit : back) unit = 1 / unit;
  mass.change_units(back);
  if (mass.discarded > 0 && !back.empty()) mass.discarded = left_out(pencil, mass).norm() / pencil.b.norm();
  return mass;
}

constexpr Index kProbes = 4;

// Of the first unknowns in this order, which are all that B touches.
std::optional<KeptMass::Factor> factor_or_recall(const Pencil& pencil, const Indices& order, Index rank) {
  KeptMass* const kept = pencil.b.kept();
  const auto fits = [&](const KeptMass::Factor& other) { return other.order == order; };
  if (const auto known = kept != nullptr ? kept->factor.find(fits) : nullptr)
    return {{order, copy_of(known->cb), known->trace}};
  const Matrix cb = pencil.b.copy(order);
  const View top = cb.block(0, 0, rank, rank);
  if (!pencil.backend.cholesky(top)) return std::nullopt;
  zero_above_diagonal(top);
  // Each squared length estimates the trace of the inverse, which bounds its norm.
  const Matrix probes = pencil.backend.matrix(rank, kProbes);
  const Reals masses = pick(pencil.b.diagonal(), order);
  for_entries(probes, [&](Scalar& entry, Index i, Index j) { entry = random_entry(2, i, j) * std::sqrt(masses[i]); });
  pencil.backend.solve(Op::kPlain, top, probes);
  const Reals traces = squared_lengths(probes);
  const Real trace = std::accumulate(traces.begin(), traces.end(), 0.0);
  if (kept != nullptr && pencil.noise.spares(trace)) kept->factor.keep({order, copy_of(cb.columns(0, rank)), trace});
  return {{order, cb.leading_columns(rank), trace}};
}

}  // namespace

// Plain Cholesky is faster than pivoting. The condition is that with a unit diagonal, and light masses come last.
std::optional<MassFactor> factor_if_definite(const Pencil& pencil) {
  constexpr Real kMostTracePerRow = 1e3;  // the trace of an inverse grows with the order even if its norm does not
  const StageScope stage(Stage::kFactorB);
  const Reals& diagonal = pencil.b.diagonal();
  const Indices touched = pencil.b.rows_where(true);
  const Index n = pencil.order, rank = length(touched);
  if (pencil.noise.rank_tolerance ||
      !std::all_of(touched.begin(), touched.end(), [&](Index i) { return diagonal[i] > 0; }))
    return {};
  const Pencil balanced = pencil.in_units(rank_units(pencil));
  if (pencil.b.is_diagonal()) return in_given_units(factor_diagonal(balanced), pencil);
  if (!pencil.noise.heeded || !pencil.b_may_be_definite) return std::nullopt;
  pencil.b_may_be_definite = false;
  const bool any_order = is_ungraded(balanced.b.diagonal());
  const Indices order = any_order ? pencil.band_order() : by_decreasing_magnitude(balanced.b.diagonal());
  std::optional<KeptMass::Factor> factor = factor_or_recall(pencil, order, rank);
  if (!factor || !pencil.noise.spares(factor->trace)) return std::nullopt;
  pencil.b_may_be_definite = true;
  MassFactor mass{std::move(factor->cb), order};
  mass.any_order = any_order;
  mass.well_conditioned = any_order && factor->trace < kMostTracePerRow * kProbes * static_cast<Real>(n);
  return mass;
}

Matrix MassFactor::times(const Backend& backend, const View& x) const {
  return trapezoid ? trapezoid::product(backend, Op::kPlain, cb, x) : backend.product(Op::kPlain, cb, x);
}

void MassFactor::change_units(const Reals& units) {
  if (!units.empty()) scale_rows(cb, pick(units, order));
}

void factor_in_order(const Pencil& pencil, const Indices& order, MassFactor& mass) {
  const StageScope stage(Stage::kFactorB);
  Matrix cb = pencil.b.copy(order);
  if (!pencil.backend.cholesky(cb)) return;
  zero_above_diagonal(cb);
  mass.cb = std::move(cb);
  mass.order = order;
}

MassFactor factor_mass(const Pencil& pencil, bool may_refit) {
  const StageScope stage(Stage::kFactorB);
  if (auto mass = factor_if_definite(pencil)) return std::move(*mass);
  Pencil balanced = pencil.in_units(rank_units(pencil));
  balanced.noise = pencil.noise.of_mass();
  return in_given_units(reveal_rank(balanced, may_refit), pencil);
}

// With Cb = [L1; L2], it is spanned by [-L1^-H L2^H; I], which pivoting keeps well conditioned.
Matrix null_space_of_b(const Pencil& pencil) {
  MassFactor mass = factor_mass(pencil, false);
  const Reals units = rank_units(pencil);
  const Index rank = mass.rank(), nullity = pencil.order - rank;
  Matrix basis = pencil.backend.matrix(pencil.order, nullity);
  if (nullity == 0) return basis;
  mass.change_units(units);
  const View top = basis.row_range(0, rank);
  remap(basis.comm(), top, adjoint_of(mass.cb.row_range(rank, nullity)));
  for_entries(basis,
              [&](Scalar& entry, Index i, Index j) { entry = i < rank ? -entry : Scalar(i == rank + j ? 1 : 0); });
  pencil.backend.solve(Op::kAdjoint, mass.cb.row_range(0, rank), top);
  keep_rows(basis, inverse(mass.order));
  if (!units.empty()) scale_rows(basis, units);
  return basis;
}

}  // namespace densesi
