#include "method/reduce/projection.hpp"

#include "matrix/entrywise.hpp"
#include "method/factor/signs.hpp"
#include "method/pencil/classify.hpp"
#include "method/reduce/restriction.hpp"

namespace densesi {
namespace {

// Directions of a size at which |v^H A v| <= 1 is noise. Those with mass come first.
struct Suspects {
  Matrix basis;
  Index with_mass;
  Index positives;  // eigenvalues of B that are no noise
};

Suspects find_suspects(const Pencil& pencil, const Reals& units, Real level) {
  const Balance& sizes = pencil.sizes();
  const Indices touched = pencil.b.rows_where(true), massless = pencil.b.rows_where(false);
  const std::unique_ptr<Spectrum> spectrum = pencil.backend.decompose(pencil.b.in_units(units).copy(touched));
  const Real lowest = -std::max(level, printed_slack(pencil, pencil.b));
  const Indices small = indices_where(
      length(touched), [&](Index k) { return lowest <= spectrum->values()[k] && spectrum->values()[k] <= level; });
  const Reals forms = pick(spectrum->values(), small);
  Matrix alone = pencil.backend.matrix(pencil.order, length(massless));
  for_entries(alone, [&](Scalar& entry, Index i, Index j) { entry = i == massless[j] ? 1 : 0; });
  Matrix basis = side_by_side(spread_rows(spectrum->vectors(small), touched, pencil.order), alone);
  scale_rows(basis, units);

  const Reals moved = weighted_squares(basis, sizes.masses());
  Reals factors = weighted_squares(basis, sizes.weights(sizes.typical()));
  for (Index j = 0; j < length(factors); ++j) {
    const Real noise = noise_in_stiffness(pencil, {{0, factors[j]}, {j < length(small) ? forms[j] : 0, moved[j]}});
    factors[j] = 1 / std::sqrt(std::max(noise, pencil.noise.rounding() * factors[j]));
  }
  scale_columns(basis, factors);
  const Reals& all = spectrum->values();
  return {std::move(basis), length(small),
          std::count_if(all.begin(), all.end(), [&](Real value) { return value > level; })};
}

// A massless direction has a v^H A v. A multiplier has none, but ||A v|| is large, where a near copy has the root of
// the noise.
Matrix noise_among(const Pencil& pencil, const Suspects& suspects) {
  const Backend& backend = pencil.backend;
  const Reals units = pencil.sizes().units(pencil.sizes().typical());
  const std::unique_ptr<Spectrum> forms =
      backend.decompose(backend.product(Op::kAdjoint, suspects.basis, pencil.a.times(suspects.basis)));
  const Matrix soft =
      forms->vectors(indices_where(suspects.basis.cols(), [&](Index k) { return std::abs(forms->values()[k]) <= 1; }));
  Matrix directions = backend.product(Op::kPlain, suspects.basis, soft);
  const Matrix images = pencil.a.times(directions);
  scale_rows(images, units);
  Matrix excess = backend.gram(Op::kAdjoint, images);
  backend.add_gram(-std::max(1.0, pencil.a.in_units(units).norm()), Op::kAdjoint, soft.row_range(0, suspects.with_mass),
                   1, excess);
  const Reals excesses = diagonalise(backend, std::move(excess), {directions});
  keep_columns(directions, indices_where(length(excesses), [&](Index j) { return excesses[j] < -kRootEpsilon; }));
  return directions;
}

}  // namespace

Projection project_out_noise(const Pencil& pencil) {
  const Reals& masses = pencil.sizes().masses();
  const Indices touched = pencil.b.rows_where(true);
  const Real heaviest = *std::max_element(masses.begin(), masses.end());
  const Real level = pencil.noise.cut();
  Reals units(pencil.order, 1), floor(pencil.order), back(pencil.order, 1);
  for (Index i : touched) {
    const Real mass = pencil.noise.rank_tolerance || masses[i] == 0 ? heaviest : masses[i];
    back[i] = std::sqrt(mass);
    units[i] = 1 / back[i];
    floor[i] = level * mass;
  }
  if (heaviest == 0) return {};
  if (exceeds(pencil, pencil.b, floor, touched)) return {nullptr, true};
  const Suspects suspects = find_suspects(pencil, units, level);
  if (suspects.with_mass == 0) return {};
  Matrix noise = noise_among(pencil, suspects);
  if (noise.empty()) return {};

  // The massless unknowns stay out of the projection, so that their rows of B stay zero.
  scale_rows(noise, back);
  const Matrix normals = spread_rows(take_rows(noise, touched), touched, pencil.order);
  orthonormalise(pencil.backend, {normals});
  const bool complete = noise.cols() + suspects.positives == length(touched);
  return {std::make_unique<Restriction>(
              pencil, complement_of(pencil.backend, normals), units,
              LeftOut{std::move(noise), std::sqrt(noise_in_stiffness(pencil, {{0, 1}, {level, 1}})), true}),
          complete};
}

}  // namespace densesi
