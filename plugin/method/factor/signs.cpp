#include "method/factor/signs.hpp"

#include "matrix/entrywise.hpp"
#include "matrix/indices.hpp"
#include "method/factor/shifted_factor.hpp"
#include "method/pencil/pair_error.hpp"

namespace densesi {
namespace {

// The s that are still possible. Each vector x rules out those with x^H (A - s B) x <= 0.
struct Arc {
  Real low = -kInfinity, high = kInfinity;

  void cut(Real a, Real b) {
    if (b > 0) high = std::min(high, a / b);
    if (b < 0) low = std::max(low, a / b);
    if (b == 0 && a <= 0) high = -kInfinity;
  }

  // Eigenvalues far below |s| would lose digits, so it stays near the end that is nearer to zero.
  Real trial(Real lowest_scale) const {
    if (low < 0 && high > 0) return 0;
    const Real near = low >= 0 ? low : high;
    return near + (low >= 0 ? 1 : -1) * std::min((high - low) / 2, std::max(std::abs(near), lowest_scale));
  }
};

}  // namespace

bool exceeds(const Pencil& pencil, const Operand& m, const Reals& floor, const Indices& among) {
  if (!std::all_of(among.begin(), among.end(), [&](Index i) { return m.diagonal()[i] > floor[i]; })) return false;
  if (m.is_diagonal() || among.empty()) return true;
  const Indices places = inverse(pencil.band_order());
  const Indices order = sorted_by(among, [&](Index i) { return places[i]; });
  const Matrix lowered = m.copy(order);
  add_to_diagonal(lowered, pick(floor, order), -1);
  return pencil.backend.cholesky(lowered);
}

Real printed_slack(const Pencil& pencil, const Operand& m) {
  Reals units = m.diagonal();
  for (Real& unit : units) unit = unit > 0 ? 1 / std::sqrt(unit) : 0;
  return pencil.noise.printed_slack(m.in_units(units).norm());
}

bool is_semidefinite(const Pencil& pencil, const Operand& m, Real scale, Real slack) {
  Reals floor = pencil.sizes().weights(pencil.sizes().typical());
  const Real tolerance = pencil.noise.rank_tolerance.value_or(0) * pencil.sizes().heaviest();
  for (Index i = 0; i < pencil.order; ++i)
    floor[i] = -pencil.noise.level() * floor[i] / scale - slack * std::abs(m.diagonal()[i]) - tolerance;
  return exceeds(pencil, m, floor, m.rows_where(true));
}

std::optional<Real> definite_point(const Pencil& pencil, Real sign) {
  constexpr int kMostTrials = 64;        // each halves the arc at least, or doubles its distance from zero
  constexpr Index kMostDirections = 16;  // from one factorization, at O(n^2) each
  const Balance& sizes = pencil.sizes();
  const Pencil balanced = (sign > 0 ? pencil : pencil.negated()).in_units(sizes.units(sizes.typical()));
  const Index n = pencil.order;
  Arc arc;
  for (Index i = 0; i < n; ++i) arc.cut(balanced.a.diagonal()[i], balanced.b.diagonal()[i]);
  for (int trial = 0; trial < kMostTrials && arc.low < arc.high; ++trial) {
    const Real point = arc.trial(sizes.lowest());
    if (!(arc.low < point && point < arc.high)) break;
    const ShiftedFactor factor = ShiftedFactor::any(balanced, point, pencil.band_order());
    Indices wrong = indices_where(n, [&](Index k) { return k >= factor.positives(); });
    // Within rounding of an end of the arc, a pencil that is only semidefinite would pass.
    if (wrong.empty()) {
      Reals floor(n);
      for (Index i = 0; i < n; ++i)
        floor[i] = pencil.noise.likely_rounding() *
                   (std::abs(balanced.a.diagonal()[i]) + std::abs(point * balanced.b.diagonal()[i]));
      if (exceeds(pencil, Operand(pencil.backend, [&] { return balanced.shifted(point); }), floor, range(n)))
        return point;
      wrong = {by_decreasing_magnitude(factor.pivots()).back()};
    }
    const Index count = std::min(kMostDirections, length(wrong));
    Matrix x = pencil.backend.matrix(n, count);
    for_entries(x, [&](Scalar& entry, Index i, Index j) { entry = i == wrong[j * length(wrong) / count] ? 1 : 0; });
    x = factor.solve_adjoint(std::move(x));
    const Reals a = balanced.a.quadratic_forms(x), b = balanced.b.quadratic_forms(x);
    for (Index j = 0; j < count; ++j) arc.cut(std::min(a[j], point * b[j]), b[j]);
  }
  return std::nullopt;
}

}  // namespace densesi
