#include "support/pencils.hpp"

#include "matrix/indices.hpp"
#include "program/support/models.hpp"

namespace densesi::test {
namespace {

const Real kPi = std::acos(-1.0);

// Both matrices have random eigenvectors, and spectra that fall by so many digits.
Generator conditioned(Real digits_of_a, Real digits_of_b, int sign) {
  return [=](Random& random, Index n) {
    const Reals values = falling(n, digits_of_a);
    return TestPencil{(sign < 0 ? -1 : 1) * random.with_spectrum(sign == 0 ? random.with_signs(values) : values),
                      random.with_spectrum(falling(n, digits_of_b)),
                      digits_of_b <= 12 ? std::optional(n) : std::nullopt};
  };
}

Dense stiffness(Random& random, Index n, bool definite) {
  return definite ? random.with_spectrum(falling(n, 3.5)) : random.indefinite(n);
}

Generator graded_masses(bool definite) {
  return [=](Random& random, Index n) {
    const Dense units = Dense::diagonal(pick(falling(n, 9), random.permutation(n)));
    return TestPencil{stiffness(random, n, definite), congruence(units, random.with_spectrum(falling(n, 1.5))), n};
  };
}

Generator low_rank(bool definite, Real share, Real scale = 1) {
  return [=](Random& random, Index n) {
    const Index rank = std::max<Index>(1, static_cast<Index>(share * n));
    return TestPencil{scale * stiffness(random, n, definite), 1 / scale * random.of_rank(n, rank), rank};
  };
}

TestPencil lumped_cantilever(Random& /*random*/, Index n) {
  const Model model = cantilever(n / 2);
  return {Dense(model.stiffness), Dense(model.mass), n / 2};
}

// Bending energy as the sum of squared second differences: two rigid modes, and a mass on every third node.
TestPencil free_strip(Random& /*random*/, Index n) {
  Dense curvature(n, n - 2);
  for (Index j = 0; j < n - 2; ++j) curvature.place(j, j, Dense::of_rows({{1}, {-2}, {1}}));
  Reals masses(n, 0);
  for (Index i = 0; i < n; i += 3) masses[i] = 0.25;
  return {3e9 * congruence(curvature, Dense::identity(n - 2)), Dense::diagonal(masses), (n + 2) / 3};
}

// Linear elements on a rod whose ends are held by rows of the identity, or by very stiff springs.
Generator held_rod(bool by_penalty) {
  return [=](Random& /*random*/, Index n) {
    const Index free = n - 2;
    TestPencil pencil{Dense::identity(n), Dense(n, n), free};
    if (by_penalty) {
      pencil = {7e10 * Dense::tridiagonal(n, 2, -1), 2e-3 * Dense::tridiagonal(n, 4, 1), n};
      pencil.a(0, 0) = pencil.a(n - 1, n - 1) = 1e30;
    }
    pencil.a.place(1, 1, 7e10 * Dense::tridiagonal(free, 2, -1));
    pencil.b.place(1, 1, 2e-3 * Dense::tridiagonal(free, 4, 1));
    for (Index k = 1; k <= 4; ++k) {
      const Real angle = kPi * k / (free + 1);
      pencil.lowest.push_back(7e13 * std::pow(std::sin(angle / 2), 2) / (2 + std::cos(angle)));
    }
    return pencil;
  };
}

TestPencil multipliers(Random& random, Index n) {
  const Index constraints = n / 5, free = n - constraints;
  const Dense rows = random.gaussian(constraints, free);
  Dense a = random.with_spectrum(falling(free, 3)).padded(n);
  a.place(free, 0, rows);
  a.place(0, free, rows.adjoint());
  return {a, random.with_spectrum(falling(free, 2)).padded(n), free - constraints};
}

TestPencil unused_unknowns(Random& random, Index n) {
  const Index used = 2 * n / 3;
  const Indices mixed = random.permutation(n);
  const auto make = [&] { return random.with_spectrum(falling(used, 2.5)).padded(n).part(mixed, mixed); };
  return {make(), make(), used};
}

TestPencil dependent_basis(Random& random, Index n) {
  const Index rank = 2 * n / 3;
  Reals energies(rank);
  for (Index i = 0; i < rank; ++i) energies[i] = -13.6 + 40.0 * i / rank;
  const Dense basis = random.gaussian(n, rank);
  return {congruence(basis, Dense::diagonal(energies)), congruence(basis, Dense::identity(rank)), rank, energies};
}

// The harmonic oscillator in Gaussians whose centres lie so close that the overlap matrix is singular to rounding.
TestPencil crowded_gaussians(Random& /*random*/, Index n) {
  const Index count = std::min<Index>(n, 50);
  TestPencil pencil{Dense(count, count), Dense(count, count)};
  for (Index k = 0; k < count * count; ++k) {
    const Index i = k % count, j = k / count;
    const Real x = 0.3 * (i - count / 2.0), y = 0.3 * (j - count / 2.0);
    pencil.b(i, j) = std::exp(-(x - y) * (x - y) / 4);
    pencil.a(i, j) = pencil.b(i, j) * (1 + x * y) / 2.0;
  }
  return pencil;
}

TestPencil printed_mass(Random& random, Index n) {
  Dense b = random.of_rank(n, n / 2);
  auto* numbers = reinterpret_cast<Real*>(b.block().data);
  std::transform(numbers, numbers + n * n * (kComplex ? 2 : 1), numbers, [](Real x) { return static_cast<float>(x); });
  return {stiffness(random, n, true), b, std::nullopt, {}, 1e-6};
}

TestPencil proportional(Random& random, Index n) {
  const Dense b = random.with_spectrum(falling(n, 2));
  return {-2 * b, b, n, Reals(n, -2)};
}

}  // namespace

const std::map<std::string, Generator>& pencil_kinds() {
  static const std::map<std::string, Generator> kinds{
      {"Benign", conditioned(1, 1, 0)},
      {"IllConditionedMass", conditioned(2, 12, 1)},
      {"MassSingularToRounding", conditioned(9, 18, 1)},
      {"IllConditionedMassIndefinite", conditioned(1, 12, 0)},
      {"BothIllConditionedIndefinite", conditioned(9, 12, 0)},
      {"Negative", conditioned(5, 12, -1)},
      {"GradedMass", graded_masses(true)},
      {"GradedMassIndefinite", graded_masses(false)},
      {"LowRank", low_rank(true, 0.55)},
      {"LowRankIndefinite", low_rank(false, 0.55)},
      {"RankOne", low_rank(false, 0)},
      {"FarApartScales", low_rank(false, 0.55, 1e90)},
      {"LumpedCantilever", lumped_cantilever},
      {"FreeStrip", free_strip},
      {"IdentityRows", held_rod(false)},
      {"PenaltySprings", held_rod(true)},
      {"Multipliers", multipliers},
      {"UnusedUnknowns", unused_unknowns},
      {"DependentBasis", dependent_basis},
      {"CrowdedGaussians", crowded_gaussians},
      {"PrintedMass", printed_mass},
      {"Proportional", proportional},
  };
  return kinds;
}

TestPencil make_pencil(const std::string& kind, Index order, unsigned seed) {
  Random random(seed);
  return pencil_kinds().at(kind)(random, order);
}

const std::map<std::string, TestPencil>& tiny_pencils() {
  const auto m = Dense::of_rows;
  const auto d = Dense::diagonal;
  const Dense springs = m({{3, -1}, {-1, 2}}), units = d({1e9, 1, 1e-7}), centring = m({{1, 0}, {-1, 1}, {0, -1}});
  const Real root = std::sqrt(2.0);
  static const std::map<std::string, TestPencil> pencils{
      {"OrderZero", {Dense(), Dense(), 0}},
      {"OrderOne", {m({{-10}}), m({{4}}), 1, {-2.5}}},
      {"ZeroA", {Dense(2, 2), springs, 2, {0, 0}}},
      {"ZeroAWithSingularB", {Dense(2, 2), d({0, 5}), 1, {0}}},
      {"ZeroB", {springs, Dense(2, 2), 0}},
      {"BothZero", {Dense(2, 2), Dense(2, 2), 0}},
      {"MasslessNode", {springs, d({2, 0}), 1, {1.25}}},
      {"MassNegativeByRounding", {springs, d({2, -3e-17}), 1, {1.25}}},
      {"LightMass", {springs, d({2, 1e-18}), 2, {1.25, 2e18}}},
      {"EigenvalueOverflows", {1e3 * springs, d({2, 3e-308}), 1, {1250}}},
      {"TinyEntriesOfBoth", {m({{2, 0, 1e-4}, {0, 5, 1}, {1e-4, 1, 1e-17}}), d({1e-17, 1e-15, 1}), 3}},
      {"MixedUnits",
       {congruence(units, Dense::tridiagonal(3, 2, -1)),
        congruence(units, Dense::tridiagonal(3, 4, 1)),
        3,
        {(2 - root) / (4 + root), 0.5, (2 + root) / (4 - root)}}},
      {"CentredData", {congruence(centring, d({1, 6})), congruence(centring, d({4, 2})), 2, {0.25, 3}}},
      {"OneMultiplier", {m({{1, 0, 1}, {0, 5, -1}, {1, -1, 0}}), d({1, 2, 0}), 1, {2}}},
      {"DoubleEigenvalue", {m({{2, -1, -1}, {-1, 2, -1}, {-1, -1, 2}}), d({1, 1, 1}), 3, {0, 3, 3}}},
      {"DefectiveInfinity", {m({{0, 1}, {1, 0}}), d({1, 0}), 0}},
      {"HiddenDefectiveInfinity", {m({{3, 1}, {1, -1}}), m({{1, 1}, {1, 1}}), 0}},
  };
  return pencils;
}

TestPencil spring_chain(Index masses) {
  const Index n = 2 * masses + 1;
  TestPencil pencil{Dense::tridiagonal(n, 2, -1), Dense(n, n), masses};
  for (Index k = 1; k <= masses; ++k) {
    pencil.b(2 * k - 1, 2 * k - 1) = 1;
    pencil.lowest.push_back(2 * std::pow(std::sin(kPi * k / (2 * masses + 2)), 2));
  }
  return pencil;
}

}  // namespace densesi::test
