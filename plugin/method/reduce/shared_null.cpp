#include "method/reduce/shared_null.hpp"

#include "matrix/entrywise.hpp"
#include "method/factor/signs.hpp"
#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

// On the complement of the normals. With none, as many unknowns as there are null vectors are held at zero.
std::unique_ptr<Restriction> leave_out(const Pencil& pencil, Matrix null, const Reals& units,
                                       const View& normals = {}) {
  if (null.empty()) return nullptr;
  Dependence subspace = complement_of(pencil.backend, normals.empty() ? View(null) : normals);
  if (normals.empty()) subspace.coefficients = {};
  // The row of an unknown that is left out gathers the residuals of all that its null vector moves.
  const Real residual = pencil.noise.level() * std::sqrt(static_cast<Real>(pencil.order));
  return std::make_unique<Restriction>(pencil, std::move(subspace), units, LeftOut{std::move(null), residual});
}

// A massless vector that is null only within the noise may be a soft motion, which a held unknown would support. So it
// follows the others as in static condensation, unless that would cost half of the digits that the noise leaves.
std::unique_ptr<Restriction> condense_or_hold(const Pencil& pencil, Matrix null, Reals units) {
  const Real level = pencil.noise.level();
  const Operand a = pencil.a.in_units(units);
  const Reals forms = diagonalise(pencil.backend, pencil.backend.product(Op::kAdjoint, null, a.times(null)), {null});
  const Matrix normals = a.times(null);
  const Reals squares = squared_lengths(normals);
  const auto follows = [&](Index j) {
    return std::abs(forms[j]) > std::max(pencil.noise.likely_rounding(), squares[j] / std::sqrt(level));
  };
  if (!pencil.noise.is_declared() || indices_where(length(forms), follows).empty())
    return leave_out(pencil, std::move(null), units);
  Reals weights(pencil.order, 1);  // so small on the masses that none of them becomes a dependent unknown
  for (Index i : pencil.b.rows_where(true)) units[i] *= weights[i] = std::sqrt(kEpsilon / std::sqrt(level));
  for_entry_pairs(normals, null, [&](Scalar& normal, Scalar entry, Index i, Index j) {
    normal = follows(j) ? normal / forms[j] * weights[i] : entry;
  });
  return leave_out(pencil, std::move(null), units, normals);
}

}  // namespace

// Two ties to unknowns that penalties hold look redundant in the units of the low modes, and two ties to masses from
// one massless unknown do in those of the high modes. What is null is so in both.
std::unique_ptr<Restriction> leave_out_idle_unknowns(const Pencil& pencil) {
  const Balance& sizes = pencil.sizes();
  const Indices massless = pencil.b.rows_where(false);
  if (exceeds(pencil, pencil.a, multiple_of(pencil.noise.level(), sizes.weights(sizes.typical())), massless))
    return nullptr;
  Matrix null;
  Reals units;
  for (const Real scale : {sizes.typical(), sizes.highest()}) {
    const Reals own = sizes.units(scale);
    Matrix found =
        null_vectors(pencil.backend, take_columns(pencil.a.in_units(own).copy(), massless), pencil.noise.level());
    if (found.empty()) return nullptr;
    if (!units.empty() && found.cols() >= null.cols()) break;
    null = spread_rows(found, massless, pencil.order);
    units = own;
  }
  return condense_or_hold(pencil, std::move(null), units);
}

std::unique_ptr<Restriction> leave_out_dependent_unknowns(const Pencil& pencil) {
  const Backend& backend = pencil.backend;
  const Balance& sizes = pencil.sizes();
  const Index n = pencil.order;
  const Real scale = sizes.typical();
  const Reals units = sizes.units(scale);
  const Pencil balanced = pencil.in_units(units);
  if (exceeds(pencil, Operand(backend, [&] { return balanced.shifted(-scale); }), Reals(n, pencil.noise.level()),
              range(n)))
    return nullptr;

  Matrix null;
  {
    const Matrix both = backend.matrix(2 * n, n);
    remap(both.comm(), both.row_range(0, n), balanced.a.copy());
    remap(both.comm(), both.row_range(n, n), balanced.b.copy());
    pencil.release();
    scale_columns(both.row_range(n, n), Reals(n, scale));
    null = null_vectors(backend, both, pencil.noise.level());
  }
  Reals roots(n);
  for (Index i = 0; i < n; ++i) roots[i] = std::sqrt(sizes.masses()[i]) * units[i];
  // In an indefinite B, an unknown may have couplings and no mass of its own. It is sized as A sizes it.
  for (Index i : pencil.b.rows_where(true)) roots[i] = roots[i] > 0 ? roots[i] : 1 / std::sqrt(scale);
  const Matrix moved = copy_of(null);
  scale_rows(moved, roots);
  diagonalise(backend, backend.gram(Op::kAdjoint, moved), {null, moved});
  const Reals forms = balanced.b.quadratic_forms(null), masses = squared_lengths(moved);
  keep_columns(null, indices_where(null.cols(), [&](Index j) {
                 return classify(pencil, {{}, {forms[j], masses[j]}, true}) == Nature::kSharedNull;
               }));
  // To leave an unknown out magnifies a residual beyond the rounding of the entries, and the complement does not. But
  // that would fill the rows of zeros in B.
  const Real rounding = pencil.noise.likely_rounding();
  const Reals squares = squared_lengths(balanced.a.times(null));
  const bool exact =
      std::all_of(squares.begin(), squares.end(), [&](Real square) { return square <= squared(rounding); });
  return leave_out(pencil, null.shared(), units, exact || !pencil.b.rows_where(false).empty() ? View() : null);
}

Matrix light_null_vectors(const Pencil& pencil) {
  const Backend& backend = pencil.backend;
  const Reals units = pencil.sizes().units(pencil.sizes().lowest());
  Matrix null = null_vectors(backend, pencil.a.in_units(units).copy(), pencil.noise.level());
  scale_rows(null, units);
  orthonormalise(backend, {null});
  diagonalise(backend, backend.gram(Op::kAdjoint, pencil.b.times(null)), {null});
  const Reals images = squared_lengths(pencil.b.times(null));
  const Real level = pencil.noise.rank_tolerance.value_or(0) * pencil.sizes().heaviest();
  keep_columns(null, indices_where(null.cols(), [&](Index j) { return images[j] <= squared(level); }));
  return null;
}

std::unique_ptr<Restriction> leave_out_light_null_vectors(const Pencil& pencil) {
  return leave_out(pencil, light_null_vectors(pencil), Reals(pencil.order, 1));
}

Matrix null_space_of_any_b(const Pencil& pencil) {
  const Reals units = pencil.sizes().mass_units();
  const Matrix b = pencil.b.in_units(units).copy();
  pencil.release();
  Matrix null = null_vectors(pencil.backend, b, pencil.noise.level());
  scale_rows(null, units);
  return null;
}

}  // namespace densesi
