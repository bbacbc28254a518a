#include "method/reduce/projection.hpp"

#include "matrix/entrywise.hpp"
#include "method/factor/shifted_factor.hpp"
#include "method/factor/signs.hpp"
#include "method/pencil/classify.hpp"

namespace densesi {
namespace {

Reals reciprocals(Reals sizes) {
  for (Real& size : sizes) size = 1 / size;
  return sizes;
}

// Directions of a size at which |v^H A v| <= 1 is noise. The squares of the roots add up to that, unknown by unknown.
struct Suspects {
  Matrix basis, roots;
  Index with_mass;
  Index positives;  // eigenvalues of B that are no noise
  Real level;       // of the cut
  bool has_mass;
  Noise::Samples samples;
};

Noise::Samples samples_among(const Pencil& pencil, const View& basis, const Reals& forms, Real shown, Real level) {
  const Balance& sizes = pencil.sizes();
  const Reals moved = weighted_squares(basis, sizes.masses()), stiffnesses = pencil.a.quadratic_forms(basis);
  const Reals uncancelled = weighted_squares(basis, sizes.weights(sizes.lowest()));
  Noise::Samples samples;
  for (Index j = 0; j < length(forms); ++j) {
    if (std::abs(forms[j]) <= shown * std::min(1.0, kErrorMargin * moved[j]) &&
        std::abs(stiffnesses[j]) <= noise_in_stiffness(pencil, level, {{0, uncancelled[j]}, {forms[j], moved[j]}}))
      samples.emplace_back(stiffnesses[j] / moved[j], forms[j] / moved[j]);
  }
  return samples;
}

// The basis is of eigenvectors of B with these forms, and then of massless unknowns. A combination that leaves a stiff
// unknown at rest has none of its noise. So the basis is first turned until neither the weights nor B couple its
// columns, and each is then sized by itself. Returns the roots.
Matrix size_by_noise(const Pencil& pencil, const View& basis, Reals forms, Real level, Real next) {
  const Balance& sizes = pencil.sizes();
  const auto roots_of = [](Reals squares) {
    for (Real& square : squares) square = std::sqrt(std::abs(square));
    return squares;
  };
  forms.resize(basis.cols(), 0);
  Matrix roots = copy_of(basis);
  scale_rows(roots, roots_of(sizes.weights(sizes.lowest())));
  const Matrix turn = pencil.backend.matrix(basis.cols(), basis.cols());
  for_entries(turn, [](Scalar& entry, Index i, Index j) { entry = i == j ? 1 : 0; });
  for (const View& columns : {View(basis), View(turn), View(roots)})
    scale_columns(columns, reciprocals(roots_of(squared_lengths(roots))));
  orthonormalise(pencil.backend, {roots, basis, turn});
  const Matrix shares = copy_of(turn);
  scale_rows(shares, roots_of(forms));
  diagonalise(pencil.backend, pencil.backend.gram(Op::kAdjoint, shares), {roots, basis, turn, shares});

  const Reals squares = squared_lengths(turn), masses = squared_lengths(shares),
              moved = weighted_squares(basis, sizes.masses());
  Reals noise(squares.size());
  for (Index j = 0; j < length(noise); ++j) {
    const Evidence unit{{0, 1 / squares[j]}, {masses[j] / squares[j], moved[j] / squares[j]}};
    noise[j] = std::max(noise_in_stiffness(pencil, level, unit, next) * squares[j], pencil.noise.rounding());
  }
  scale_columns(basis, reciprocals(roots_of(noise)));
  return roots;
}

Suspects find_suspects(const Pencil& pencil, const Reals& units, Real level, Index nullity) {
  const Indices touched = pencil.b.rows_where(true), massless = pencil.b.rows_where(false);
  const std::unique_ptr<Spectrum> spectrum = pencil.backend.decompose(pencil.b.in_units(units).copy(touched));
  const Reals& all = spectrum->values();
  Real shown = std::max(0.0, -*std::min_element(all.begin(), all.end()));
  // More comes from rows that are noise as a whole, and says nothing of the others.
  if (!pencil.noise.is_plausible(shown)) shown = 0;
  level = std::max(level, shown);
  // The rank of B drops what is within its own rounding, or a few times its negative part.
  const Real droppable = std::max(pencil.noise.rounding(), kErrorMargin * shown);
  const Indices ascending = sorted_by(range(length(all)), [&](Index k) { return all[k]; });
  for (Index k = 0; k < nullity && all[ascending[k]] <= droppable; ++k) level = std::max(level, all[ascending[k]]);
  const Indices small = indices_where(length(touched), [&](Index k) { return all[k] <= level; });
  const Reals forms = pick(all, small);
  Real next = kInfinity;
  if (small.size() < all.size()) next = all[ascending[small.size()]];
  Matrix alone = pencil.backend.matrix(pencil.order, length(massless));
  for_entries(alone, [&](Scalar& entry, Index i, Index j) { entry = i == massless[j] ? 1 : 0; });
  Matrix basis = side_by_side(spread_rows(spectrum->vectors(small), touched, pencil.order), alone);
  scale_rows(basis, units);

  Noise::Samples samples;
  if (shown > pencil.noise.level())
    samples = samples_among(pencil, basis.columns(0, length(small)), forms, shown, level);
  const Matrix roots = size_by_noise(pencil, basis, forms, level, next);
  return {std::move(basis),
          take_rows(roots, touched),
          length(small),
          length(touched) - length(small),
          level,
          !forms.empty() && is_mass(-shown, *std::max_element(forms.begin(), forms.end()), pencil.noise.rounding()),
          std::move(samples)};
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
  backend.add_gram(-std::max(1.0, pencil.a.in_units(units).norm()), Op::kAdjoint,
                   backend.product(Op::kPlain, suspects.roots, soft), 1, excess);
  const Reals excesses = diagonalise(backend, std::move(excess), {directions});
  keep_columns(directions, indices_where(length(excesses), [&](Index j) { return excesses[j] < -kRootEpsilon; }));
  return directions;
}

// What the balanced A may do to a direction that is noise at this level.
Real residual_at(const Pencil& pencil, Real level) {
  return std::sqrt(noise_in_stiffness(pencil, level, {{0, 1}, {level, 1}}));
}

// The basis is in these units. The massless unknowns stay out of the projection, so that their rows of B stay zero.
std::unique_ptr<Restriction> project_out(const Pencil& pencil, const Indices& touched, const Reals& units,
                                         LeftOut left_out) {
  const Matrix normals = spread_rows(take_rows(left_out.basis, touched), touched, pencil.order);
  orthonormalise(pencil.backend, {normals});

  return std::make_unique<Restriction>(pencil, complement_of(pencil.backend, normals), units, std::move(left_out));
}

}  // namespace

std::unique_ptr<Restriction> project_out_ghosts(const Pencil& pencil, const Pencil& outer, Matrix ghosts) {
  constexpr Real kDistinct = 1.0 / 16;  // a direction with a smaller share in the ghosts is that much sounder than they
  const Balance& sizes = pencil.sizes();
  const Reals forms = pencil.b.quadratic_forms(ghosts), moved = weighted_squares(ghosts, sizes.masses());
  Real level = kEpsilon;
  for (Index j = 0; j < length(forms); ++j) level = std::max(level, kNormMargin * std::abs(forms[j]) / moved[j]);

  // One direction of noise can spoil several pairs, whose span then holds sound directions too.
  const Reals units = sizes.units(sizes.typical());
  scale_rows(ghosts, reciprocals(units));
  Reals lengths = squared_lengths(ghosts);
  for (Real& size : lengths) size = std::sqrt(size);
  scale_columns(ghosts, reciprocals(lengths));
  const Reals shares = diagonalise(pencil.backend, pencil.backend.gram(Op::kAdjoint, ghosts), {ghosts});

  // A multiplier has no forms either, but a large A v.
  const Operand a = pencil.a.in_units(units);
  const Reals images = squared_lengths(a.times(ghosts));
  const Real most = squared(residual_at(pencil, level)) * std::max(1.0, a.norm());
  keep_columns(ghosts, indices_where(ghosts.cols(),
                                     [&](Index j) { return shares[j] > kDistinct && images[j] <= most * shares[j]; }));
  if (ghosts.empty()) return nullptr;
  return project_out(outer, pencil.b.rows_where(true), units, {std::move(ghosts), residual_at(pencil, level), level});
}

Projection project_out_noise(const Pencil& pencil, const Pencil& outer, std::optional<Index> nullity) {
  const bool declared = !nullity;
  const Reals& masses = pencil.sizes().masses();
  const Indices touched = pencil.b.rows_where(true);
  const Real heaviest = pencil.sizes().heaviest();
  const Real level = declared ? pencil.noise.cut() : kErrorMargin * kEpsilon;
  Reals units(pencil.order, 1), floor(pencil.order);
  for (Index i : touched) {
    const Real mass = (declared && pencil.noise.rank_tolerance) || masses[i] == 0 ? heaviest : masses[i];
    units[i] = 1 / std::sqrt(mass);
    floor[i] = level * mass;
  }
  if (heaviest == 0) return {};
  if (declared && exceeds(pencil, pencil.b, floor, touched)) return {nullptr, true};
  const Suspects suspects = find_suspects(pencil, units, level, nullity.value_or(0));
  if (suspects.with_mass == 0) return {};
  Matrix noise = noise_among(pencil, suspects);
  if (noise.empty()) return {};
  scale_rows(noise, reciprocals(units));
  const bool complete = noise.cols() + suspects.positives == length(touched);
  auto step = project_out(outer, touched, units,
                          {std::move(noise), residual_at(pencil, suspects.level), suspects.level, suspects.has_mass});
  Noise& left = step->pencil().noise;
  left.samples.insert(left.samples.end(), suspects.samples.begin(), suspects.samples.end());
  left.settled = left.settled || complete;
  return {std::move(step), complete};
}

// A direction that is noise in both makes A - sigma B nearly singular at any shift.
bool may_share_noise(const Pencil& pencil, Real level) {
  const Balance& sizes = pencil.sizes();
  const Pencil balanced = pencil.in_units(sizes.units(sizes.typical()));
  Matrix probe = pencil.backend.matrix(pencil.order, 1);
  set_random(probe, 5);
  probe = ShiftedFactor::any(balanced, -sizes.typical(), pencil.band_order()).inverse_times(std::move(probe));
  return !(squared_lengths(probe)[0] * std::max(level, pencil.noise.level()) < 1);
}

}  // namespace densesi
