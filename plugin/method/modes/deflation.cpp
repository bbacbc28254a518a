#include "method/modes/deflation.hpp"

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/modes/levels.hpp"

namespace densesi {
namespace {

// Leaves out what is dependent or has no mass.
Matrix b_orthonormal_basis(const Pencil& pencil, const View& space) {
  Matrix basis = copy_of(space);
  Reals factors = squared_lengths(basis);
  for (Real& factor : factors) {
    if (!std::isfinite(factor)) fail(PETSC_ERR_FP, "The deflation space holds NaN or Inf. Check its vectors");
    factor = factor > 0 ? 1 / std::sqrt(factor) : 0;
  }
  scale_columns(basis, factors);
  for (int pass = 0; pass < 2; ++pass) {
    factors = diagonalise(pencil.backend, pencil.backend.product(Op::kAdjoint, basis, pencil.b.times(basis)), {basis});
    const Real noise = pass == 0 ? pencil.rounding() * pencil.b.norm() : 0.5;
    const Indices kept = indices_where(length(factors), [&](Index j) { return factors[j] > noise; });
    keep_columns(basis, kept);
    factors = pick(factors, kept);
    for (Real& factor : factors) factor = 1 / std::sqrt(factor);
    scale_columns(basis, factors);
  }
  return basis;
}

// x = x (I - 2 w w^H / w^H w)
void reflect(const Backend& backend, const View& x, const Scalars& w) {
  const Matrix normal = backend.matrix(length(w), 1);
  set_entries(normal, w);
  backend.multiply(-2 / squared(length_of(w)), Op::kPlain, backend.product(Op::kPlain, x, normal), Op::kAdjoint, normal,
                   1, x);
}

}  // namespace

Deflation::Deflation(Pencil& pencil, const View& space)
    : backend_(pencil.backend), basis_(b_orthonormal_basis(pencil, space)) {
  const Matrix residuals = pencil.a.times(basis_);
  const Reals values = diagonalise(backend_, backend_.product(Op::kAdjoint, basis_, residuals), {basis_, residuals});
  images_ = pencil.b.times(basis_);
  for_entry_pairs(residuals, images_, [&](Scalar& av, Scalar bv, Index, Index j) { av = values[j] * bv - av; });
  pencil.a.update(residuals, images_);
}

bool Deflation::remove_from(Pairs& pairs) const {
  const Matrix overlaps = backend_.product(Op::kAdjoint, images_, pairs.vectors);
  const Reals found = squared_lengths(adjoint_of(overlaps));
  const bool complete = pairs.vectors.cols() == 0 || std::all_of(found.begin(), found.end(), [](Real share) {
                          return share < 1e-12 || share > 0.999;
                        });
  if (!complete) return false;

  // A reflection gathers each basis vector in one column. It mixes only vectors of the same eigenvalue.
  std::vector<bool> deflated(pairs.values.size(), false);
  for (Index k = 0; k < dimension(); ++k) {
    if (found[k] < 0.5) continue;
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
  return true;
}

}  // namespace densesi
