#include "method/factors/mass_factor.hpp"

#include "backend/trapezoid.hpp"
#include "base/failure.hpp"
#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "matrix/remap.hpp"
#include "method/factors/pivoted_cholesky.hpp"

namespace densesi {
namespace {

MassFactor factor_diagonal(const Pencil& pencil, const RankRule& rule) {
  const Reals& masses = pencil.b.diagonal();
  const Indices order = sorted_by(range(pencil.order), [&](Index i) { return -masses[i]; });
  Reals roots;
  for (Index i : order) {
    if (masses[i] > std::max(0.0, rule.tolerance.value_or(0) * masses[order[0]])) roots.push_back(std::sqrt(masses[i]));
  }
  Matrix cb = pencil.backend.matrix(pencil.order, length(roots));
  for_entries(cb, [&](Scalar& entry, Index i, Index j) { entry = i == j ? roots[j] : 0; });
  return {std::move(cb), order};
}

// A well-conditioned B has no rank to reveal, and plain Cholesky is faster.
std::optional<MassFactor> factor_if_well_conditioned(const Pencil& pencil) {
  constexpr Real kMostCondition = 1e6;
  constexpr Index kProbes = 4;
  const Reals& diagonal = pencil.b.diagonal();
  if (*std::min_element(diagonal.begin(), diagonal.end()) * 1e3 <= pencil.b.norm()) return std::nullopt;
  Matrix cb = pencil.b.copy();
  if (!pencil.backend.cholesky(cb)) return std::nullopt;
  // Each squared length estimates the trace of B^-1, which bounds its norm.
  const Matrix probes = pencil.backend.matrix(pencil.order, kProbes);
  set_random(probes, 2);
  pencil.backend.solve(Op::kPlain, cb, probes);
  for (Real trace : squared_lengths(probes)) {
    if (!(trace * pencil.b.norm() < kMostCondition + 1e3 * pencil.order)) return std::nullopt;
  }
  zero_above_diagonal(cb);
  return MassFactor{std::move(cb), range(pencil.order)};
}

// Pivoting looks at diagonals only, and would give [0 1; 1 0] the rank 0. So what it left out is measured.
Extremes left_out(const Pencil& pencil, const MassFactor& mass) {
  if (pencil.b.is_diagonal()) {
    const Reals& masses = pencil.b.diagonal();
    return {masses[mass.order.back()], masses[mass.order[mass.rank()]]};
  }
  return estimate_extremes(pencil.order, [&](const Scalars& x) {
    Scalars y = pencil.b.times(x);
    const Scalars kept = times_vector(Op::kPlain, mass.cb, times_vector(Op::kAdjoint, mass.cb, pick(x, mass.order)));
    for (Index k = 0; k < pencil.order; ++k) y[mass.order[k]] -= kept[k];
    return y;
  });
}

// Elimination magnifies the input's error, so a negative remainder need not mean that B is as indefinite.
bool is_nearly_semidefinite(const Pencil& pencil, const Extremes& rest) {
  const Real allowance = 1e-5 * pencil.b.norm();
  if (-rest.lowest <= allowance) return true;
  if (-rest.lowest > 100 * allowance) return false;
  const Matrix raised = pencil.b.copy();
  Operand(pencil.backend, pencil.order).add_to(raised, allowance);
  return pencil.backend.cholesky(raised);
}

// Pivoting fits its own rows of B exactly, and heaps the error of all of B, magnified, on the others: as S in
// B - Cb Cb^H = E = diag(0, S). One Gauss-Newton step spreads it out again. With G = Cb (Cb^H Cb)^-1,
// it is Cb += E G - Cb G^H E G / 2.
void refit(const Pencil& pencil, MassFactor& mass) {
  const Backend& backend = pencil.backend;
  const Index rank = mass.rank(), rest = pencil.order - rank;
  const View bottom = mass.cb.row_range(rank, rest);
  const Matrix s = take_principal(pencil.b.copy(), {mass.order.begin() + rank, mass.order.end()});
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
  MassFactor fitted{trapezoid::product(backend, Op::kPlain, mass.cb, backend.product(Op::kPlain, g_adjoint, eg, -0.5)),
                    mass.order};
  backend.multiply(1, Op::kPlain, s, Op::kAdjoint, g_adjoint, 1, fitted.cb.row_range(rank, rest));
  for_entry_pairs(fitted.cb, mass.cb, [](Scalar& step, Scalar start, Index, Index) { step += start; });
  fitted.trapezoid = false;
  fitted.discarded = left_out(pencil, fitted).norm() / pencil.b.norm();
  if (fitted.discarded < mass.discarded / 2) mass = std::move(fitted);
}

}  // namespace

MassFactor factor_mass(const Pencil& pencil, const RankRule& rule) {
  const StageScope stage(Stage::kFactorB);
  const bool automatic = !pencil.b.is_diagonal() && rule.drop_noise && !rule.tolerance;
  if (automatic) {
    if (auto mass = factor_if_well_conditioned(pencil)) return std::move(*mass);
  }
  MassFactor mass = pencil.b.is_diagonal() ? factor_diagonal(pencil, rule) : factor_with_pivoting(pencil, rule);
  if (mass.rank() == pencil.order || pencil.b.norm() == 0) return mass;

  const Extremes rest = left_out(pencil, mass);
  mass.discarded = rest.norm() / pencil.b.norm();
  if (!is_nearly_semidefinite(pencil, rest)) {
    fail(PETSC_ERR_ARG_WRONG, "B is not positive semidefinite (an eigenvalue of ",
         std::ldexp(rest.lowest, pencil.b.exponent()), ", or ", rest.lowest / pencil.b.norm(),
         " times its norm, remains after ", mass.rank(),
         " pivots). If A is definite, as in buckling, solve (B, A) and invert the eigenvalues");
  }
  if (automatic && rule.refit && mass.discarded > 32 * kEpsilon && mass.rank() > 0) refit(pencil, mass);
  return mass;
}

}  // namespace densesi
