// The sign, or phase, of eigenvectors.
#include "program/support/models.hpp"
#include "support/answers.hpp"

namespace densesi::test {
namespace {

// The first of the entries whose moduli are within a fraction of the largest.
Scalar leading_entry(const Dense& vectors, Index j, Real tie) {
  const Real largest = vectors.columns({j}).largest();
  return vectors(
      indices_where(vectors.rows(), [&](Index i) { return std::abs(vectors(i, j)) >= (1 - tie) * largest; })[0], j);
}

void expect_leading_entries_positive(const Dense& vectors, Real tie) {
  ASSERT_GT(vectors.cols(), 0);
  for (Index j = 0; j < vectors.cols(); ++j) {
    const Scalar entry = leading_entry(vectors, j, tie);
    EXPECT_TRUE(std::real(entry) > 0 && std::imag(entry) == 0) << "vector " << j << " has " << entry;
  }
}

TEST(Phase, LargestEntryIsRealAndPositive) {
  for (unsigned seed = 1; seed <= 3; ++seed) {
    Random random(seed);
    const TestPencil pencil{random.indefinite(40), random.of_rank(25, 25).padded(40)};
    for (const std::string& backend : backend_options()) {
      Problem problem(pencil, MATAIJ);
      expect_leading_entries_positive(problem.solve(backend + "-eps_all").vectors, 0);
      const Owned<Vec> infinite = vec_of(problem.a(), pencil.a);
      check(EPSDenseSIGetInfiniteEigenvector(problem, seed, infinite));
      expect_leading_entries_positive(dense_of(Vec(infinite)), 0);
    }
  }
}

TEST(Phase, ModesOfABeamDependNeitherOnTheSelectionNorOnTheBackEnd) {
  const Model beam = cantilever(14);
  const TestPencil pencil{Dense(beam.stiffness), Dense(beam.mass)};
  const Dense all = Problem(pencil).solve().vectors.columns(range(6));
  for (const std::string& backend : backend_options()) {
    const Dense few = Problem(pencil, MATAIJ).solve(backend + "-eps_smallest_real -eps_nev 6").vectors;
    EXPECT_LT((few.columns(range(6)) - all).largest(), 1e-8 * all.largest());
  }
}

// Fourth differences on a strip that is hinged at both ends. Every second mode is antisymmetric, and the lowest have
// lost half of their digits.
TEST(Phase, FirstOfMirroredEntriesLeads) {
  const Dense second = Dense::tridiagonal(300, 2, -1);
  const TestPencil pencil{0.7 * second * second, Dense::tridiagonal(300, 4, 1)};
  Dense sines(300, 6);
  for (Index j = 0; j < 6; ++j) {
    for (Index i = 0; i < 300; ++i) sines(i, j) = std::sin(PETSC_PI * static_cast<Real>((i + 1) * (j + 1)) / 301);
  }
  for (const std::string& backend : backend_options()) {
    const Dense modes = Problem(pencil, MATAIJ).solve(backend + "-eps_smallest_real -eps_nev 6").vectors;
    for (Index j = 0; j < 6; ++j) EXPECT_GT(std::real(modes(0, j) * leading_entry(sines, j, 1e-12)), 0) << j;
  }
}

}  // namespace
}  // namespace densesi::test
