#include "method/reduce/deflation.hpp"

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/reduce/restriction.hpp"
#include "method/reduce/shared_null.hpp"
#include "method/reduce/truncation.hpp"

namespace densesi {
namespace {

// Or the noise in a constraint would tie the other unknowns to a multiplier, or to a null vector.
void remove_what_is_cut(const Pencil& pencil, const View& normals) {
  const Backend& backend = pencil.backend;
  Reals kept(pencil.order, 1);
  for (const Indices& rows : {light_rows(pencil), pencil.b.rows_where(false)}) {
    for (Index i : rows) kept[i] = 0;
  }
  Matrix null = light_null_vectors(pencil);
  for (const View& columns : {normals, View(null)}) scale_rows(columns, kept);
  const Reals shares = diagonalise(backend, backend.gram(Op::kAdjoint, null), {null});
  keep_columns(null, indices_where(length(shares), [&](Index j) { return shares[j] > kRootEpsilon; }));
  if (null.empty()) return;
  orthonormalise(backend, {null});
  backend.multiply(-1, Op::kPlain, null, Op::kPlain, backend.product(Op::kAdjoint, null, normals), 1, normals);
}

}  // namespace

std::unique_ptr<Step> deflate(const Pencil& pencil, const View& space) {
  for (Real size : squared_lengths(space)) {
    if (!std::isfinite(size)) fail(fault::kNotFinite, "The deflation space holds NaN or Inf. Check its vectors");
  }
  if (space.empty()) return nullptr;

  // What is massless or dependent is judged against the masses of the unknowns, which no choice of units changes.
  const Balance& sizes = pencil.sizes();
  const Real rounding = pencil.noise.rounding();

  Matrix normals = pencil.b.times(space);
  if (pencil.noise.rank_tolerance) remove_what_is_cut(pencil, normals);
  const Matrix measured = copy_of(normals);
  scale_rows(measured, sizes.mass_units());
  Reals factors = squared_lengths(measured);
  const Reals moved = weighted_squares(space, sizes.masses());
  for (Index j = 0; j < length(moved); ++j)
    factors[j] = factors[j] > squared(rounding) * moved[j] ? 1 / std::sqrt(factors[j]) : 0;
  for (const View& columns : {View(normals), View(measured)}) scale_columns(columns, factors);
  const Reals squares = diagonalise(pencil.backend, pencil.backend.gram(Op::kAdjoint, measured), {normals});
  keep_columns(normals, indices_where(length(squares), [&](Index j) { return squares[j] > rounding; }));
  if (normals.empty()) return nullptr;

  const Reals units = sizes.units(sizes.typical());
  scale_rows(normals, units);
  orthonormalise(pencil.backend, {normals});
  return std::make_unique<Restriction>(pencil, complement_of(pencil.backend, normals), units,
                                       LeftOut{{}, 0, 0, true, normals.cols()});
}

}  // namespace densesi
