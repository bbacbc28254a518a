// What programs and SLEPc's other classes expect of any EPS, before and after the solve.
#include <slepcsvd.h>

#include <cfenv>

#include "matrix/indices.hpp"
#include "slepc/versions.hpp"
#include "support/problem.hpp"
#include "support/stock.hpp"

namespace densesi::test {
namespace {

class HostProgram : public testing::Test {
 protected:
  void set_up(const std::string& options) {
    set_options(options);
    check(EPSSetFromOptions(problem_));
    check(EPSSetUp(problem_));
  }

  void expect_first(const std::string& options, const Indices& expected) {
    const Reals found = problem_.solve(options).values;
    ASSERT_GE(found.size(), expected.size());
    expect_values(first(length(expected), found), pick(pencil_.lowest, expected), 1e-8);
  }

  const TestPencil pencil_ = spring_chain(40);
  Problem problem_{pencil_, MATAIJ};
};

TEST_F(HostProgram, TheSVDFindsItsValues) {
  Dense m(12, 9);
  m.place(0, 0, Dense::diagonal({9, 8, 7, 6, 5, 4, 3, 2, 1}));
  const Owned<Mat> mat = mat_of(Random(2).unitary(12) * m);
  for (const char* type : {SVDCROSS, SVDCYCLIC}) {
    set_options(text("-svd_nsv 4 -svd_type ", type, " -svd_", type, "_eps_type densesi"));
    Owned<SVD> svd;
    check(SVDCreate(PETSC_COMM_WORLD, svd.receive()));
    check(SVDSetOperators(svd, mat, nullptr));
    check(SVDSetFromOptions(svd));
    check(SVDSolve(svd));
    Reals values(4);
    for (PetscInt i = 0; i < 4; ++i) check(SVDGetSingularTriplet(svd, i, &values[i], nullptr, nullptr));
    expect_values(values, {9, 8, 7, 6});
  }
}

TEST_F(HostProgram, TheCyclicSVDHasAsManyValuesAsItsShorterSide) {
  for (const Real least : {1, 0}) {
    Dense m(12, 5);
    m.place(0, 0, Dense::diagonal({5, 4, 3, 2, least}));
    m = Random(2).unitary(12) * m * Random(3).unitary(5);
    for (const Dense& shaped : {m, m.adjoint()}) {
      set_options("-svd_nsv 5 -svd_smallest -svd_type cyclic -svd_cyclic_eps_type densesi");
      Owned<SVD> svd;
      check(SVDCreate(PETSC_COMM_WORLD, svd.receive()));
      check(SVDSetOperators(svd, mat_of(shaped), nullptr));
      check(SVDSetFromOptions(svd));
      check(SVDSolve(svd));
      PetscInt count = 0;
      check(SVDGetConverged(svd, &count));
      Reals values(count);
      for (PetscInt i = 0; i < count; ++i) check(SVDGetSingularTriplet(svd, i, &values[i], nullptr, nullptr));
      expect_values(values, {least, 2, 3, 4, 5});
    }
  }
}

TEST_F(HostProgram, ADefaultWhichGivesWayToALaterTargetOrRegion) {
  expect_first("-eps_nev 2", {39, 38});
  check(STSetType(st_of(problem_), STSINVERT));
  check(EPSSetTarget(problem_, 1.01));
  expect_first("-eps_nev 1", {20});
  expect_values(problem_.solve("-eps_nev 1 -rg_interval_endpoints 0,0.02,0,0").values, first(2, pencil_.lowest));
}

TEST_F(HostProgram, AWhichThatWasChosenStaysThoughItWasTheDefault) {
  expect_first("-eps_nev 1", {39});
  expect_first("-eps_nev 1 -eps_largest_magnitude -st_type sinvert", {39});
}

TEST_F(HostProgram, TheErrorOfAProblemOfNoTypeDoesNotGrowAsBShrinks) {
  problem_.set_matrices(mat_of(pencil_.a), mat_of(1e-12 * pencil_.b));
  check(EPSSolve(problem_));
  Real error = 0;
  check(EPSComputeError(problem_, 0, EPS_ERROR_BACKWARD, &error));
  EXPECT_LE(error, 1e-14);
  problem_.set_matrices(mat_of(Dense::diagonal({1, 3})), {});  // the type that was lent would not suit this
  expect_values(problem_.solve("").values, {3});
}

TEST_F(HostProgram, WhatTheGettersReturnSuitsKrylovSchur) {
  for (const char* options : {"-eps_nev 3 -eps_ncv 2", "-eps_nev 5 -eps_mpd 4", "-eps_interval 0,0.05"}) {
    problem_.solve(options);
    PetscInt nev = 0, ncv = 0, mpd = 0, iterations = 0;
    check(EPSGetDimensions(problem_, &nev, &ncv, &mpd));
    check(EPSGetTolerances(problem_, nullptr, &iterations));
    const std::string handed =
        text("-eps_nev ", nev, " -eps_ncv ", ncv, " -eps_mpd ", mpd, " -eps_max_it ", iterations);
    SCOPED_TRACE(handed);
    const Result result = Problem(pencil_).solve(handed + " -eps_type krylovschur -st_type densesi -eps_gen_hermitian");
    EXPECT_GE(length(result.values), nev);
  }
}

TEST_F(HostProgram, TheNextSolverIsNotBoundByThisOnesDimensions) {
  problem_.solve("-eps_nev 1 -eps_target 0 -eps_gen_hermitian");
  expect_first("-eps_nev 17 -eps_type krylovschur -st_type densesi", range(17));
}

TEST_F(HostProgram, AProblemTypeIsKeptOnlyIfTheProgramSetIt) {
  for (const EPSProblemType chosen : {EPSProblemType{}, EPS_GHEP}) {
    Problem problem(pencil_);
    problem.solve("");
    Real error = 0;
    check(EPSComputeError(problem, 0, EPS_ERROR_RELATIVE, &error));
    if (chosen == EPS_GHEP)
      kLeftVectorsGoByType ? void(problem.solve("-eps_gen_hermitian")) : check(EPSSetProblemType(problem, chosen));
    check(EPSSetType(problem, EPSKRYLOVSCHUR));
    EPSProblemType type{};
    PetscBool hermitian = PETSC_FALSE;
    check(EPSGetProblemType(problem, &type));
    check(EPSIsHermitian(problem, &hermitian));
    EXPECT_EQ(type, chosen);
    EXPECT_EQ(hermitian != PETSC_FALSE, chosen == EPS_GHEP);
  }
}

TEST_F(HostProgram, ASolveLeavesAProblemOfNoTypeWithoutOneUnlessLeftVectorsNeedIt) {
  check(EPSSolve(problem_));
  EPSProblemType type{};
  check(EPSGetProblemType(problem_, &type));
  EXPECT_EQ(type, kLeftVectorsGoByType ? EPS_GHEP : EPSProblemType{});
}

TEST_F(HostProgram, ATargetOutranksTheShiftEvenIfItIsZeroAndComesLate) {
  set_up("-st_type sinvert -st_shift 1.01");
  check(EPSSetTarget(problem_, 0));
  expect_first("", {0});
}

TEST_F(HostProgram, AShiftThatComesLateCounts) {
  set_up("-st_type sinvert");
  check(STSetShift(st_of(problem_), 1.01));
  expect_first("", {20});
}

TEST_F(HostProgram, ADeflationSpacePassesBetweenSolversAfterSetUp) {
  Owned<Vec> lowest = vec_of(problem_.a(), Problem(pencil_).solve().vectors);
  const std::string options = stock_sinvert() + "-eps_gen_hermitian -eps_target 0 -eps_type ";
  for (const auto& [from, to] : {std::pair(EPSDENSESI, EPSKRYLOVSCHUR), std::pair(EPSKRYLOVSCHUR, EPSDENSESI)}) {
    check(EPSSetDeflationSpace(problem_, 1, lowest.receive()));
    set_up(options + from);
    expect_first(options + to, {1});
  }
}

TEST_F(HostProgram, TheInvariantSubspaceOfANonHermitianTypeIsOrthonormal) {
  set_up("-eps_gen_non_hermitian -eps_nev 3 -eps_smallest_real");
  TestPencil uneven = pencil_;
  uneven.b(11, 11) = 30;
  problem_.set_matrices(mat_of(uneven.a), mat_of(uneven.b));
  check(EPSSolve(problem_));
  Dense q(uneven.a.rows(), 3);
  const Owned<Vec> owners[] = {vec_of(problem_.a(), q), vec_of(problem_.a(), q), vec_of(problem_.a(), q)};
  Vec basis[] = {owners[0], owners[1], owners[2]};
  check(EPSGetInvariantSubspace(problem_, basis));
  for (Index j = 0; j < 3; ++j) q.place(0, j, dense_of(basis[j]));
  EXPECT_LE((q.adjoint() * q - Dense::identity(3)).largest(), 1e-14);
  const Result result = problem_.solve("");
  EXPECT_LE(worst(backward_errors(uneven, result)), 1e-14);
  EXPECT_LE((q * (q.adjoint() * result.vectors) - result.vectors).largest(), 1e-14);
}

TEST_F(HostProgram, BalancingAndAUsersStoppingTestAreIgnored) {
  const auto never = [](EPS, PetscInt, PetscInt, PetscInt, PetscInt, EPSConvergedReason*, void*) {
    return PetscErrorCode{};
  };
  check(EPSSetStoppingTestFunction(problem_, never, nullptr, nullptr));
  expect_first("-eps_balance twoside -eps_gen_non_hermitian -eps_nev 2", {39, 38});
  EPSBalance balance{};
  check(EPSGetBalance(problem_, &balance, nullptr, nullptr));
  EXPECT_EQ(balance, EPS_BALANCE_TWOSIDE);
}

// -eps_monitor prints the first pair that has not converged, and nothing if there is none.
TEST_F(HostProgram, TheStockMonitorHasAPairToPrint) {
  Reals printed;
  const auto monitor = [](EPS, PetscInt, PetscInt done, Scalar* values, Scalar*, Real*, PetscInt all, void* context) {
    if (done < all) static_cast<Reals*>(context)->push_back(std::real(values[done]));
    return PetscErrorCode{};
  };
  check(EPSMonitorSet(problem_, monitor, &printed, nullptr));
  problem_.solve("-eps_smallest_real -eps_nev 2");
  expect_values(printed, first(1, pencil_.lowest));
  EXPECT_THAT(problem_.view(), testing::HasSubstr("(mpd): 17"));
}

TEST_F(HostProgram, ASolveLeavesNoFloatingPointExceptionToTrap) {
  Problem standard(mat_of(pencil_.a), {});
  std::feclearexcept(FE_ALL_EXCEPT);
  check(EPSSolve(standard));
  EXPECT_EQ(std::fetestexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW), 0);
}

}  // namespace
}  // namespace densesi::test
