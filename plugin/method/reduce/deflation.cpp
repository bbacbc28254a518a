#include "method/reduce/deflation.hpp"

#include "base/failure.hpp"
#include "matrix/entrywise.hpp"
#include "method/reduce/restriction.hpp"

namespace densesi {

std::unique_ptr<Step> deflate(const Pencil& pencil, const View& space) {
  for (Real size : squared_lengths(space)) {
    if (!std::isfinite(size)) fail(fault::kNotFinite, "The deflation space holds NaN or Inf. Check its vectors");
  }
  if (space.empty()) return nullptr;

  // What is massless or dependent is judged against the masses of the unknowns, which no choice of units changes.
  const Balance& sizes = pencil.sizes();
  const Real rounding = pencil.noise.rounding();
  Matrix normals = pencil.b.times(space);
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
