#include "method/modes/infinite.hpp"

#include "base/stage.hpp"
#include "matrix/entrywise.hpp"
#include "method/modes/levels.hpp"

namespace densesi {
namespace {

// With Cb = [L1; L2], the columns of [-L1^-H L2^H; I]. Pivoting keeps them well conditioned.
Matrix null_space_of_b(const Pencil& pencil, const MassFactor& mass) {
  const Backend& backend = pencil.backend;
  const Index rank = mass.rank(), nullity = pencil.order - rank;
  Matrix basis = backend.matrix(pencil.order, nullity);
  const View top = basis.row_range(0, rank);
  remap(basis.comm(), top, adjoint_of(mass.cb.row_range(rank, nullity)));
  for_entries(basis,
              [&](Scalar& entry, Index i, Index j) { entry = i < rank ? -entry : Scalar(i == rank + j ? 1 : 0); });
  backend.solve(Op::kAdjoint, mass.cb.row_range(0, rank), top);
  keep_rows(basis, inverse(mass.order));
  for (int pass = 0; pass < 2; ++pass) {
    Reals factors = diagonalise(backend, backend.gram(Op::kAdjoint, basis), {basis});
    for (Real& factor : factors) factor = 1 / std::sqrt(factor);
    scale_columns(basis, factors);
  }
  return basis;
}

}  // namespace

Index common_null_dimension(const Pencil& pencil, const ShiftedFactor& factor, const MassFactor& mass) {
  const Indices small = indices_where(pencil.order, [&](Index k) { return factor.pivots()[k] < 1e-8; });
  if (small.empty() || mass.rank() == pencil.order) return 0;
  const StageScope stage(Stage::kGrowth);
  Matrix units = pencil.backend.matrix(pencil.order, length(small));
  for_entries(units, [&](Scalar& entry, Index i, Index j) { entry = i == small[j] ? 1 : 0; });
  const Matrix y = factor.solve_adjoint(std::move(units));  // y^H (A - sigma B) y = +-1
  const Reals sensitivities = factor.sensitivities(y), lengths = squared_lengths(y);
  const Reals masses = pencil.b.quadratic_forms(y);
  const Real no_mass = std::max(pencil.rounding(), mass.discarded) * pencil.b.norm();
  const Indices null = indices_where(length(small), [&](Index j) {
    return pencil.rounding() * sensitivities[j] >= 1 && masses[j] <= no_mass * lengths[j];
  });
  return std::min(length(null), pencil.order - mass.rank());
}

std::vector<bool> lost_in_rounding(const Pencil& pencil, const ShiftedFactor& factor, const Pairs& pairs) {
  const Real huge = 1e6 * (pencil.ratio() + std::abs(factor.shift()));
  const Indices suspects =
      indices_where(length(pairs.values), [&](Index j) { return std::abs(pairs.values[j]) > huge; });
  const Reals sensitivities = factor.sensitivities(take_columns(pairs.vectors, suspects));
  std::vector<bool> lost(pairs.values.size(), false);
  for (Index j = 0; j < length(suspects); ++j) {
    // lambda - sigma = v^H (A - sigma B) v, and theta changes in the same proportion as it does.
    lost[suspects[j]] = std::abs(pairs.values[suspects[j]]) <= 8 * kEpsilon * sensitivities[j];
  }
  return lost;
}

Matrix infinite_eigenvectors(const Pencil& pencil, const MassFactor& mass, Index common_null) {
  const Backend& backend = pencil.backend;
  Matrix basis = null_space_of_b(pencil, mass);
  if (common_null > 0) {
    diagonalise(backend, backend.gram(Op::kAdjoint, pencil.a.times(basis)), {basis});
    basis = basis.leading_columns(basis.cols() - common_null);
  }
  diagonalise(backend, backend.product(Op::kAdjoint, basis, pencil.a.times(basis)), {basis});
  return basis;
}

}  // namespace densesi
