// Each refusal names its cause on every rank, and leaves the EPS usable.
#include <sys/resource.h>

#include <fstream>

#include "matrix/indices.hpp"
#include "support/problem.hpp"

namespace densesi::test {
namespace {

class BadInput : public testing::Test {
 protected:
  void expect_refused(const Dense& a, const Dense& b, const std::string& pattern) {
    for (MatType type : {MATDENSE, MATAIJ}) {
      problem_.set_matrices(mat_of(a, type), mat_of(b, type));
      EXPECT_ERROR(problem_.solve(), pattern);
      if (std::isfinite((a + b).largest())) {
        EXPECT_EQ(dense_of(problem_.a()).entries(), a.entries());
        EXPECT_EQ(dense_of(problem_.b()).entries(), b.entries());
      }
    }
    expect_usable();
  }

  void expect_usable(const std::string& options = "") {
    problem_.set_matrices(mat_of(good_.a), mat_of(good_.b));
    expect_solved(good_, problem_.solve("-eps_all " + options));
  }

  static Dense with_entry(Dense m, Index i, Index j, Scalar value) {
    m(i, j) = value;
    return m;
  }

  const TestPencil good_ = spring_chain(15);
  Problem problem_{good_};
};

TEST_F(BadInput, NaNAndInfAreLocated) {
  expect_refused(with_entry(good_.a, 29, 3, std::nan("")), good_.b, "A is not finite .NaN in row 29, column 3");
  expect_refused(good_.a, with_entry(good_.b, 30, 30, kInfinity), "B is not finite .Inf in row 30, column 30");
}

TEST_F(BadInput, TwoIndefiniteMatricesAreRefusedWhateverTheirDiagonals) {
  const char* message = "Neither A nor B is semidefinite.*-eps_gen_non_hermitian";
  const Dense a = Dense::tridiagonal(31, 1, -1), step = Dense::tridiagonal(31, 0, 1);
  expect_refused(a, with_entry(good_.b, 30, 30, -1), message);
  expect_refused(a, 2 * Dense::identity(31) - step * step, message);
  expect_refused(a, 3 * Dense::identity(31) - step * step, message);
}

TEST_F(BadInput, AsymmetryIsLocated) {
  expect_refused(with_entry(good_.a, 28, 2, 0.5), good_.b, "A is not (symmetric|Hermitian) .entry .28, 2.");
  if constexpr (kComplex) expect_refused(with_entry(good_.a, 4, 4, std::sqrt(Scalar(-1))), good_.b, "not Hermitian");
}

TEST_F(BadInput, OneTriangleGetsAHintEvenBesideAStiffSpring) {
  Dense upper = with_entry(good_.a, 0, 0, 1e20);
  for (Index i = 1; i < upper.rows(); ++i) upper(i, i - 1) = 0;
  expect_refused(upper, good_.b, "Only its upper triangle is filled");
}

TEST_F(BadInput, AsymmetryOfPrintedDigitsIsAveragedOut) {
  const Dense a = with_entry(with_entry(good_.a, 5, 6, -1 + 2e-7), 6, 5, -1 - 2e-7);
  problem_.set_matrices(mat_of(a), mat_of(good_.b));
  expect_solved(good_, problem_.solve());
  EXPECT_THAT(problem_.view(), testing::HasSubstr("asymmetry of A was averaged out"));
}

TEST_F(BadInput, APinnedShiftOnOrNearAnEigenvalueGivesTheGrowth) {
  EXPECT_ERROR(Problem(good_).solve("-eps_densesi_shift 1 -eps_densesi_refine 0"),
               "too near an eigenvalue .growth .* above the limit of 500");
  EXPECT_ERROR(problem_.solve("-eps_densesi_shift 1.0000001 -eps_densesi_growth_max 500"), "too near an eigenvalue");
  check(EPSDenseSIUnpinShift(problem_));
  expect_usable();
}

TEST_F(BadInput, SenselessOptionValuesAreNamed) {
  EXPECT_ERROR(problem_.solve("-eps_densesi_growth_max 0"), "growth_max must be positive");
  EXPECT_ERROR(problem_.solve("-eps_densesi_rank_tol 1.5"), "rank_tol must be at least 0 and below 1");
  EXPECT_ERROR(problem_.solve("-eps_densesi_shift"), "-eps_densesi_shift has no value");
  EXPECT_ERROR(problem_.solve("-eps_densesi_backend abacus"), "abacus");
  EXPECT_ERROR(problem_.solve("-eps_densesi_shift 1 -eps_densesi_scaled_shift 2"), "Keep one");
  EXPECT_ERROR(check(EPSDenseSISetShift(problem_, std::nan(""))), "must be finite");
  EXPECT_ERROR(problem_.solve("-st_type densesi -st_densesi_backend mumps"), "no mumps back end");
  expect_usable();
}

TEST_F(BadInput, UnsupportedFeaturesAreRefusedByName) {
  EXPECT_ERROR(Problem(good_).solve("-eps_two_sided"), "does not support the two-sided");
  EXPECT_ERROR(Problem(good_).solve("-st_type shell"), "does not support a shell ST without a back-transformation");
  EXPECT_ERROR(problem_.solve("-eps_largest_imaginary"), "does not support sorting by imaginary part");
  expect_usable();
}

#if !defined(PETSC_USE_DEBUG)  // whose getters refuse an EPS that is not solved
TEST_F(BadInput, AProgramThatIgnoresTheErrorFindsNoOldPairs) {
  problem_.solve();
  EXPECT_ERROR(problem_.solve("-eps_largest_imaginary"), "does not support");
  PetscInt converged = -1;
  EPSConvergedReason reason{};
  check(EPSGetConverged(problem_, &converged));
  check(EPSGetConvergedReason(problem_, &reason));
  EXPECT_EQ(converged, 0);
  EXPECT_EQ(reason, EPS_DIVERGED_BREAKDOWN);
}
#endif

TEST_F(BadInput, GettersNeedAResultAndAnIndexInRange) {
  EXPECT_ERROR(check(EPSDenseSIGetGrowth(problem_, nullptr)), "Call EPSSolve");
  problem_.solve();
  EXPECT_ERROR(check(EPSDenseSIGetAlphaBeta(problem_, 31, nullptr, nullptr)), "index 31 is out of range");
  EXPECT_ERROR(check(EPSDenseSIGetInfiniteEigenvector(problem_, -1, nullptr)), "index -1 is out of range");
  check(EPSSetType(problem_, EPSPOWER));
  EXPECT_ERROR(check(EPSDenseSIGetGrowth(problem_, nullptr)), "not of type densesi");
}

Owned<Mat> identity_of_order(PetscInt n) {
  Owned<Mat> mat;
  check(MatCreateConstantDiagonal(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, 1, mat.receive()));
  return mat;
}

TEST_F(BadInput, AProblemBeyondAnyMemoryIsRefusedWithItsBytes) {
  problem_.set_matrices(identity_of_order(2000000), identity_of_order(2000000));
  EXPECT_ERROR(problem_.solve(), "order 2000000 needs [0-9]{14,15} bytes");
  expect_usable();
}

TEST_F(BadInput, ALimitOnTheAddressSpaceIsRespected) {
  problem_.set_matrices(identity_of_order(9000), identity_of_order(9000));
  rlim_t pages = 0;
  if (!(std::ifstream("/proc/self/statm") >> pages)) GTEST_SKIP() << "no /proc";
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &before), 0);
  const rlimit tight{pages * sysconf(_SC_PAGESIZE) + 500000000, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &tight), 0);
  EXPECT_ERROR(problem_.solve(), "order 9000 needs [0-9]+ bytes .* and [0-9]{9} are available");
  ASSERT_EQ(setrlimit(RLIMIT_AS, &before), 0);
  expect_usable();
}

}  // namespace
}  // namespace densesi::test
