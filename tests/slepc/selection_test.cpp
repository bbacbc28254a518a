// Which pairs are returned.
#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

// Its eigenvalues are -4.5, -3.25, -2, ..., 19.25, beside ten infinite ones.
class Selection : public testing::Test {
 protected:
  static TestPencil ladder() {
    Random random(3);
    Reals stiffnesses(30, 1), masses(30, 0);
    for (Index i = 0; i < 20; ++i) stiffnesses[i] = -4.5 + 1.25 * i, masses[i] = 1;
    const Dense basis = random.unitary(30) * Dense::diagonal(falling(30, 0.5)) * random.unitary(30);
    return {congruence(basis, Dense::diagonal(stiffnesses)), congruence(basis, Dense::diagonal(masses)), 20,
            first(20, stiffnesses)};
  }

  void expect_found(const std::string& options, const Reals& expected) {
    SCOPED_TRACE(options);
    const Result result = problem_.solve(options);
    expect_values(result.values, expected);
    expect_stable(pencil_, result);
  }

  void deflate(const Dense& vectors) {
    std::vector<Owned<Vec>> owners;
    std::vector<Vec> space;
    for (Index j = 0; j < vectors.cols(); ++j) space.push_back(owners.emplace_back(vec_of(problem_.a(), vectors, j)));
    check(EPSSetDeflationSpace(problem_, length(space), space.data()));
  }

  const TestPencil pencil_ = ladder();
  Problem problem_{pencil_};
};

TEST_F(Selection, DefaultIsOnePairOfLargestMagnitude) { expect_found("", {19.25}); }

TEST_F(Selection, EveryRealCriterionWorksOnOneObject) {
  expect_found("-eps_nev 2 -eps_largest_magnitude", {19.25, 18});
  expect_found("-eps_nev 3 -eps_smallest_magnitude", {0.5, -0.75, 1.75});
  expect_found("-eps_nev 2 -eps_largest_real", {19.25, 18});
  expect_found("-eps_nev 2 -eps_smallest_real", {-4.5, -3.25});
  expect_found("-eps_nev 3 -eps_target 4", {4.25, 3, 5.5});
  expect_found("-eps_nev 2 -eps_target -100 -eps_target_real", {-4.5, -3.25});
}

TEST_F(Selection, TheShiftOfSinvertSaysWhatIsWanted) {
  expect_found("-st_type sinvert -st_shift 4 -eps_nev 2", {4.25, 3});
}

TEST_F(Selection, AskingForTooManyGivesEveryFinitePair) {
  expect_found("-eps_nev 25 -eps_smallest_real", pencil_.lowest);
  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(problem_, &reason));
  EXPECT_EQ(reason, EPS_CONVERGED_TOL);
}

TEST_F(Selection, AnIntervalGivesItsCountAsNev) {
  expect_found("-eps_interval -1,3.5", {-0.75, 0.5, 1.75, 3});
  PetscInt nev = 0;
  check(EPSGetDimensions(problem_, &nev, nullptr, nullptr));
  EXPECT_EQ(nev, 4);
}

TEST_F(Selection, AnIntervalMayBeOpenOrEmpty) {
  expect_found("-eps_interval -inf,-2.5", {-4.5, -3.25});
  expect_found("-eps_interval 17,inf", {18, 19.25});
  expect_found("-eps_interval 0.6,0.7", {});
}

#if SLEPC_VERSION_GE(3, 23, 0)
TEST_F(Selection, AThresholdActsAsAnInterval) {
  check(EPSSetProblemType(problem_, EPS_GHEP));  // SLEPc asks for it with the smallest or largest real part
  expect_found("-eps_smallest_real -eps_threshold_absolute -1", {-4.5, -3.25, -2});
  expect_found("-eps_largest_real -eps_threshold_absolute 17", {19.25, 18});
  expect_found("-eps_smallest_magnitude -eps_threshold_absolute 1.8", {0.5, -0.75, 1.75});
  expect_found("-eps_largest_magnitude -eps_threshold_relative 0.85", {19.25, 18, 16.75});
  expect_found("-eps_target 0 -eps_threshold_relative 2", {0.5, -0.75});
  expect_found("-eps_target 0 -eps_threshold_absolute 0.1", {});
  expect_found("-eps_largest_real -eps_threshold_absolute 0 -eps_nev 2", {19.25, 18});
}
#endif

TEST_F(Selection, ARegionAloneGivesAllThatIsInIt) {
  expect_found("-rg_type ellipse -rg_ellipse_center 4 -rg_ellipse_radius 2", {3, 4.25, 5.5});
}

TEST_F(Selection, ARegionFiltersACriterion) {
  expect_found("-rg_type interval -rg_interval_endpoints 0,6,-1,1 -eps_largest_real -eps_nev 2", {5.5, 4.25});
}

TEST_F(Selection, AUsersComparisonDecides) {
  const auto far_from_ten = [](Scalar x, Scalar, Scalar y, Scalar, PetscInt* order, void*) {
    *order = std::abs(x - 10.0) > std::abs(y - 10.0) ? -1 : 1;
    return PetscErrorCode{};
  };
  check(EPSSetEigenvalueComparison(problem_, far_from_ten, nullptr));
  expect_found("-eps_nev 2", {-4.5, -3.25});
}

TEST_F(Selection, ArbitrarySelectionSeesTheVectors) {
  const Owned<Vec> probe = vec_of(problem_.a(), pencil_.b * Problem(pencil_).solve().vectors, 6);
  const auto overlap = [](Scalar, Scalar, Vec x, Vec, Scalar* real, Scalar* imaginary, void* context) {
    *imaginary = 0;
    return VecDot(x, static_cast<Vec>(context), real);
  };
  check(EPSSetArbitrarySelection(problem_, overlap, Vec(probe)));
  expect_found("-eps_largest_magnitude", {3});
}

TEST_F(Selection, DeflatedEigenvectorsAreLeftOutOfOneSolve) {
  deflate(Problem(pencil_).solve().vectors.columns({0, 2}) * Dense::of_rows({{1, 2, 3}, {1, -1, 0}}));
  expect_found("-eps_smallest_real -eps_nev 2", {-3.25, -0.75});
  expect_found("-eps_smallest_real -eps_nev 2", {-4.5, -3.25});
}

TEST_F(Selection, DeflatingAnotherVectorRestrictsTheProblem) {
  const Dense mixture = Problem(pencil_).solve().vectors.columns({0, 1}) * Dense::of_rows({{1}, {1}});
  deflate(mixture);
  const Result result = problem_.solve("-eps_smallest_real -eps_nev 2");
  expect_values(result.values, {-3.875, -2});
  EXPECT_LE((mixture.adjoint() * pencil_.b * result.vectors).largest(), 1e-13);
}

TEST_F(Selection, DeflatingPartOfAnEigenspaceLeavesTheRest) {
  const TestPencil& ring = tiny_pencils().at("DoubleEigenvalue");
  problem_.set_matrices(mat_of(ring.a), mat_of(ring.b));
  deflate(Dense::of_rows({{1}, {2}, {-3}}));
  const Result result = problem_.solve();
  expect_values(result.values, {0, 3});
  expect_stable(ring, result);
  EXPECT_LE((Dense::of_rows({{1, 2, -3}}) * result.vectors).largest(), 1e-14);
}

TEST_F(Selection, MonitorsSeeTrueEigenvalues) {
  Reals seen;
  const auto monitor = [](EPS, PetscInt, PetscInt converged, Scalar* values, Scalar*, Real*, PetscInt, void* context) {
    for (PetscInt i = 0; i < converged; ++i) static_cast<Reals*>(context)->push_back(std::real(values[i]));
    return PetscErrorCode{};
  };
  check(EPSMonitorSet(problem_, monitor, &seen, nullptr));
  problem_.solve("-st_type sinvert -eps_target 4 -eps_nev 2");
  expect_values(seen, {4.25, 3});
}

TEST_F(Selection, APairThatFailsTheUsersTestIsNotConverged) {
  const auto only_positive = [](EPS, Scalar value, Scalar, Real, Real* error, void*) {
    *error = std::real(value) > 0 ? 0 : 1;
    return PetscErrorCode{};
  };
  check(EPSSetConvergenceTestFunction(problem_, only_positive, nullptr, nullptr));
  expect_found("-eps_smallest_magnitude -eps_nev 3", {0.5, 1.75});
  EPSConvergedReason reason{};
  check(EPSGetConvergedReason(problem_, &reason));
  EXPECT_LT(reason, 0);
}

TEST_F(Selection, OptionsTakeThePrefix) {
  check(EPSSetOptionsPrefix(problem_, "modal_"));
  expect_found("-eps_nev 9 -modal_eps_nev 2 -eps_densesi_shift 1 -modal_eps_densesi_shift 30", {19.25, 18});
  Real shift = 0;
  check(EPSDenseSIGetShiftUsed(problem_, &shift, nullptr));
  EXPECT_EQ(shift, 30);
}

TEST_F(Selection, NewMatricesOfAnySizeAreSolvedAnew) {
  problem_.solve();
  for (Index masses : {5, 40, 40, 2}) {
    const TestPencil chain = spring_chain(masses);
    problem_.set_matrices(mat_of(chain.a), mat_of(chain.b));
    expect_solved(chain, problem_.solve());
  }
  check(MatScale(problem_.a(), 2));
  check(EPSSetOperators(problem_, problem_.a(), problem_.b()));
  expect_values(problem_.solve().values, {1, 3});
}

TEST(LowestOfAGradedPencil, IsSoughtAtItsOwnScaleIfItIsNegative) {
  const TestPencil pencil{Dense::of_rows({{-1, 3e-3}, {3e-3, -1e-5}}), Dense::of_rows({{0.9, 0.2}, {0.2, 0.6}})};
  Problem problem(pencil);
  EXPECT_LT(worst(backward_errors(pencil, problem.solve("-eps_smallest_real -eps_nev 1"))), 1e-15);
}

}  // namespace
}  // namespace densesi::test
