// An EPS keeps what depends on B alone, and notices any change of B.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

Real flops_of(Problem& problem, const std::string& options) {
  PetscLogDouble before = 0, after = 0;
  check(PetscGetFlops(&before));
  problem.solve(options);
  check(PetscGetFlops(&after));
  return reduced(PETSC_COMM_WORLD, MPI_SUM, after - before);
}

TEST(SameB, LaterSolvesDoLessWork) {
  constexpr Index kOrder = 60;
  Random random(1);
  for (const Real digits : {1, 9}) {
    Problem problem(TestPencil{random.indefinite(kOrder), random.with_spectrum(falling(kOrder, digits))});
    const std::string options = digits == 1 ? "-eps_all" : "-eps_all -eps_densesi_overlap_tol 1e-6";
    const Real first = flops_of(problem, options);
    problem.solve(options);
    EXPECT_LT(flops_of(problem, options), first - kOrder * kOrder * kOrder / 4.0);
  }
}

TEST(PropertySameB, EachSolveHasTheAnswerOfANewEps) {
  constexpr Index kOrder = 20;
  Random random(2);
  for (const std::string options : {"-eps_all", "-eps_all -eps_densesi_overlap_tol 1e-6"}) {
    for (const Real lightest : {0.5, 0.0, -0.5, 1e-9}) {
      Reals masses = falling(kOrder, 1);
      masses.back() = lightest;
      TestPencil pencil{Dense::identity(kOrder), random.with_spectrum(masses)};
      Problem problem(pencil);
      for (int round = 0; round < 6; ++round) {
        pencil.a = random.with_spectrum(falling(kOrder, 2));
        if (round == 4) pencil.b(kOrder - 1, kOrder - 1) += 1;
        problem.set_matrices(mat_of(pencil.a), mat_of(pencil.b));
        Problem fresh(pencil);
        expect_values(answer_to(problem, options).values, answer_to(fresh, options).values, 1e-13);
      }
    }
  }
}

}  // namespace
}  // namespace densesi::test
