#include "method/reduce/deflation.hpp"

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/factor/subspace.hpp"
#include "method/measure/measure_again.hpp"

namespace densesi {
namespace {

// Leaves out what is dependent or has no mass. Returns the signs of v^H B v, which is +-1 for each column.
Reals b_orthonormalise(const Pencil& pencil, Matrix& basis) {
  for (Real size : squared_lengths(basis)) {
    if (!std::isfinite(size)) fail(fault::kNotFinite, "The deflation space holds NaN or Inf. Check its vectors");
  }
  // Each column is measured by the masses of its own unknowns, which no choice of units changes.
  Reals factors = weighted_squares(basis, pencil.b.diagonal()), forms = pencil.b.quadratic_forms(basis);
  for (Index j = 0; j < length(factors); ++j) {
    const Real size = std::max(factors[j], std::abs(forms[j]));
    factors[j] = size > 0 ? 1 / std::sqrt(size) : 0;
  }
  scale_columns(basis, factors);
  for (const Real noise : {pencil.noise.rounding(), kNearlyUnit}) {
    forms = diagonalise(pencil.backend, pencil.backend.product(Op::kAdjoint, basis, pencil.b.times(basis)), {basis});
    const Indices kept = sorted_by(indices_where(length(forms), [&](Index j) { return std::abs(forms[j]) > noise; }),
                                   [&](Index j) { return forms[j] < 0; });
    keep_columns(basis, kept);
    factors = forms = pick(forms, kept);
    for (Real& factor : factors) factor = 1 / std::sqrt(std::abs(factor));
    scale_columns(basis, factors);
  }
  for (Real& form : forms) form = std::copysign(1.0, form);
  return forms;
}

// x = x (I - 2 w w^H / w^H w)
void reflect(const Backend& backend, const View& x, const Scalars& w) {
  const Matrix normal = backend.matrix(length(w), 1);
  set_entries(normal, w);
  backend.multiply(-2 / squared(length_of(w)), Op::kPlain, backend.product(Op::kPlain, x, normal), Op::kAdjoint, normal,
                   1, x);
}

}  // namespace

// With J = C^H B C, H = C^H A C and R = B C J (H + diag H) / 2 - A C, adding R J (B C)^H and its adjoint to A makes
// each column of C an eigenvector. H is diagonal already where the signs in J agree.
Deflation::Deflation(const Pencil& outer, const View& space)
    : pencil_(outer.a, outer.b, outer.noise), backend_(outer.backend), basis_(copy_of(space)) {
  const Reals signs = b_orthonormalise(outer, basis_);
  const Index positives = std::count(signs.begin(), signs.end(), 1.0);
  const Matrix residuals = outer.a.times(basis_);
  for (const auto& [first, count] : {std::pair(Index{0}, positives), std::pair(positives, dimension() - positives)}) {
    const View c = basis_.columns(first, count), ac = residuals.columns(first, count);
    if (count > 0) diagonalise(backend_, backend_.product(Op::kAdjoint, c, ac), {c, ac});
  }
  images_ = outer.b.times(basis_);
  scale_columns(images_, signs);
  const Matrix h = backend_.product(Op::kAdjoint, basis_, residuals);
  for_entries(h, [](Scalar& entry, Index i, Index j) { entry *= i == j ? 1 : 0.5; });
  backend_.multiply(1, Op::kPlain, images_, Op::kPlain, h, -1, residuals);
  pencil_.a.update(residuals.shared(), images_.shared());
}

Wanted Deflation::ask(Wanted wanted) const {
  wanted.count += dimension();
  return wanted;
}

bool Deflation::lift(Outcome& outcome) const {
  Pairs& pairs = outcome.pairs;
  const Matrix overlaps = backend_.product(Op::kAdjoint, images_, pairs.vectors);
  const Reals found = squared_lengths(adjoint_of(overlaps));
  constexpr Real kNone = 1e-12,
                 kWhole = 0.999;  // of the squared B-norm of a basis vector, but for rounding in the pairs
  const bool complete = pairs.vectors.cols() == 0 || std::all_of(found.begin(), found.end(), [](Real share) {
                          return share < kNone || share > kWhole;
                        });
  if (!complete) return false;

  // A reflection gathers each basis vector in one column. It mixes only vectors of the same eigenvalue.
  std::vector<bool> deflated(pairs.values.size(), false);
  for (Index k = 0; k < dimension(); ++k) {
    if (found[k] < kNone) continue;
    Scalars w = entries_of(overlaps.row_range(k, 1));
    for (Index j = 0; j < length(w); ++j) w[j] = deflated[j] ? Scalar(0) : conjugate(w[j]);
    const Index pivot =
        std::max_element(w.begin(), w.end(), [](Scalar x, Scalar y) { return squared(x) < squared(y); }) - w.begin();
    w[pivot] *= 1 + length_of(w) / std::abs(w[pivot]);
    reflect(backend_, pairs.vectors, w);
    reflect(backend_, overlaps, w);
    deflated[pivot] = true;
  }
  backend_.multiply(-1, Op::kPlain, basis_, Op::kPlain, overlaps, 1, pairs.vectors);
  pairs.keep(indices_where(length(deflated), [&](Index j) { return !deflated[j]; }));
  measure_again(pencil_, true, outcome);
  return true;
}

}  // namespace densesi
