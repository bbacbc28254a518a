// Mats of every type and distribution.
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

TEST(MatrixTypes, EveryTypeGivesTheSameAnswerAndStaysUntouched) {
  const TestPencil pencil = make_pencil("Multipliers", 45);
  std::vector<MatType> types{MATDENSE, MATAIJ, MATBAIJ, MATSBAIJ, MATSHELL};
#if defined(PETSC_HAVE_SCALAPACK)
  types.push_back(MATSCALAPACK);
#endif
  for (MatType type : types) {
    SCOPED_TRACE(type);
    Problem problem(pencil, type);
    const Dense before = dense_of(problem.a());
    expect_solved(pencil, problem.solve());
    EXPECT_EQ(dense_of(problem.a()).entries(), before.entries());
    Real error = 1;  // SLEPc refuses this if the state of a matrix has changed
    check(EPSComputeError(problem, 0, EPS_ERROR_ABSOLUTE, &error));
    EXPECT_LT(error, 1e-12);
  }
}

// On several ranks it reports an empty range of rows.
TEST(MatrixTypes, AConvertedSellMatIsRead) {
  const TestPencil pencil = spring_chain(10);
  expect_solved(pencil, Problem(mat_of(pencil.a, MATAIJ), mat_of(pencil.b, MATSELL)).solve());
}

TEST(MatrixTypes, OneMatMayBeBothAAndB) {
  const Owned<Mat> mat = mat_of(Dense::tridiagonal(9, 2, -1));
  expect_values(Problem(Owned<Mat>(Mat(mat)), Owned<Mat>(Mat(mat))).solve().values, Reals(9, 1));
}

TEST(MatrixTypes, EveryTypeOfBasisIsFilled) {
  const TestPencil pencil = spring_chain(10);
  for (const char* type : {BVVECS, BVCONTIGUOUS, BVSVEC, BVMAT}) {
    expect_solved(pencil, Problem(pencil).solve(text("-eps_all -bv_type ", type)));
  }
}

TEST(MatrixTypes, RanksMayOwnNoRows) {
  const TestPencil pencil = make_pencil("LowRankIndefinite", 40);
  const PetscInt rows = rank_of(PETSC_COMM_WORLD) == ranks() - 1 ? 40 : 0;
  const auto make = [&](const Dense& m) { return make_sparse_mat(PETSC_COMM_WORLD, m.nonzeros(), rows); };
  expect_solved(pencil, Problem(make(pencil.a), make(pencil.b)).solve());
  expect_solved(pencil, Problem(convert(make(pencil.a), MATDENSE), convert(make(pencil.b), MATDENSE)).solve());
}

TEST(MatrixTypes, SubCommunicatorsSolveDifferentProblems) {
  const int colour = rank_of(PETSC_COMM_WORLD) % 2;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(PETSC_COMM_WORLD, colour, 0, &half);
  const TestPencil pencil = make_pencil(colour == 0 ? "Multipliers" : "LowRank", 40 + colour);
  expect_solved(pencil, Problem(pencil, MATDENSE, half).solve());
  MPI_Comm_free(&half);
}

#if !defined(DENSESI_HAVE_SCALAPACK)
TEST(MatrixTypes, AMissingScalapackIsNamed) {
  EXPECT_ERROR(Problem(spring_chain(4)).solve("-eps_densesi_backend scalapack"), "built without ScaLAPACK");
}
#endif

}  // namespace
}  // namespace densesi::test
