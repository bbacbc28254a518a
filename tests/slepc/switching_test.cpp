// densesi beside SLEPc's Krylov solvers: as EPS type, as ST type, and as a factorization.
#include "matrix/indices.hpp"
#include "support/problem.hpp"
#include "support/stock.hpp"

namespace densesi::test {
namespace {

int stock_factorizations() { return count_of("MatLUFactorNum") + count_of("MatCholFctrNum"); }

const char* const kLowest = " -eps_gen_hermitian -eps_target 0 -eps_nev 4 -eps_tol 1e-12 ";
const char* const kOurFactor = " -st_type sinvert -st_pc_type cholesky -st_pc_factor_mat_solver_type densesi ";

class Switching : public testing::Test {
 protected:
  void expect_lowest(const std::string& options) {
    SCOPED_TRACE(options);
    const Result result = problem_.solve(kLowest + options);
    ASSERT_GE(result.values.size(), 4U);
    expect_values(first(4, result.values), first(4, pencil_.lowest));
    EXPECT_LE(worst(backward_errors(pencil_, result)), 1e-9);
  }

  // A unitary change of basis makes the chain dense and, in a complex build, truly Hermitian.
  void use_dense_mats() {
    const Dense q = Random(8).unitary(pencil_.a.rows());
    pencil_.a = congruence(q, pencil_.a);
    pencil_.b = congruence(q, pencil_.b);
    problem_.set_matrices(mat_of(pencil_.a), mat_of(pencil_.b));
  }

  TestPencil pencil_ = spring_chain(40);
  Problem problem_{pencil_, MATAIJ};
};

TEST_F(Switching, SinvertOptionsLeftInPlaceFactorNothing) {
  const int stock = stock_factorizations(), own = count_of("DenseSIFactorA");
  expect_lowest("-st_type sinvert -st_pc_type cholesky -st_pc_factor_mat_solver_type mumps");
  EXPECT_EQ(stock_factorizations(), stock);
  EXPECT_GT(count_of("DenseSIFactorA"), own);
}

TEST_F(Switching, KrylovSchurThenDensesiThenKrylovSchurAreAllRight) {
  const int before = stock_factorizations();
  expect_lowest(stock_sinvert() + "-eps_type krylovschur");
  EXPECT_EQ(stock_factorizations(), before + 1);
  expect_lowest(stock_sinvert() + "-eps_type densesi");
  EXPECT_EQ(stock_factorizations(), before + 1);
  expect_lowest(stock_sinvert() + "-eps_type krylovschur");
}

TEST_F(Switching, KrylovSchurAfterDensesiFactorsForItself) {
  expect_lowest(stock_sinvert() + "-eps_type densesi");
  const int before = stock_factorizations();
  expect_lowest(stock_sinvert() + "-eps_type krylovschur");
  EXPECT_EQ(stock_factorizations(), before + 1);
}

TEST_F(Switching, InPlaceMatrixModeLeavesAUntouched) {
  expect_lowest("-st_type sinvert -st_shift -0.5 -st_matmode inplace");
  EXPECT_EQ(dense_of(problem_.a()).entries(), pencil_.a.entries());
}

TEST_F(Switching, EveryStockTransformationIsTolerated) {
  expect_lowest("-st_type cayley -st_cayley_antishift 1");
  expect_lowest("-st_type shift");
  expect_lowest("-st_type precond");
}

TEST_F(Switching, KrylovSolversRunOnDenseMatsWithTheST) {
  use_dense_mats();
  expect_lowest("-st_type densesi -eps_type krylovschur");
  expect_lowest("-st_type densesi -eps_type lanczos -eps_lanczos_reorthog full");
}

TEST_F(Switching, TheSTFollowsNewMatricesAndTargets) {
  expect_lowest("-st_type densesi -eps_type krylovschur");
  use_dense_mats();
  expect_lowest("");
  expect_values(first(1, problem_.solve("-eps_target 1.01 -eps_nev 1").values), {pencil_.lowest[20]});
}

TEST_F(Switching, TheSTMovesAShiftThatIsAnEigenvalue) {
  const TestPencil free = make_pencil("FreeStrip", 61);
  const Reals all = Problem(free).solve().values;
  const Result result = Problem(free).solve(text(kLowest, "-st_type densesi -eps_type krylovschur"));
  // A Krylov method may find one copy of the double zero or both.
  const Indices flexible =
      indices_where(length(result.values), [&](Index i) { return result.values[i] > 1e-8 * all[2]; });
  ASSERT_GE(flexible.size(), 2U);
  expect_values(first(2, pick(result.values, flexible)), pick(all, {2, 3}), 1e-8);
}

TEST_F(Switching, TheSTMovesAShiftThatIsSetOnAnEigenvalueLater) {
  expect_lowest("-st_type densesi -eps_type krylovschur");
  check(STSetShift(st_of(problem_), pencil_.lowest[0]));
  expect_lowest("");
  EXPECT_THAT(problem_.view(), testing::HasSubstr("the shift is an eigenvalue"));
  Scalar moved = 0;  // ARPACK returns the pairs nearest to it, whatever the target
  check(STGetShift(st_of(problem_), &moved));
  EXPECT_LE(std::abs(moved - pencil_.lowest[0]), 0.05 * (pencil_.lowest[1] - pencil_.lowest[0]));
}

TEST_F(Switching, TheSTTakesAnyMatsAndOutranksOptionsLeftInPlace) {
  for (MatType type : {MATSHELL, MATSBAIJ, MATDENSE}) {
    problem_.set_matrices(mat_of(pencil_.a, type), mat_of(pencil_.b, MATAIJ));
    expect_lowest("-eps_type krylovschur -st_type densesi -st_pc_type lu -st_matmode inplace -st_shift -0.01");
  }
}

TEST_F(Switching, TheSTGivesWayToPlainSinvert) {
  expect_lowest("-st_type densesi -eps_type krylovschur");
  const int own = count_of("DenseSIFactorA");
  expect_lowest(stock_sinvert());
  EXPECT_EQ(count_of("DenseSIFactorA"), own);
}

TEST_F(Switching, TheSTFindsAnEndOfTheSpectrum) {
  const std::string krylov = "-eps_gen_hermitian -eps_type krylovschur -st_type densesi -eps_nev 2 -eps_tol 1e-12 ";
  const Reals& all = pencil_.lowest;
  expect_values(first(2, problem_.solve(krylov + "-st_shift -0.1 -eps_smallest_real").values), first(2, all));
  expect_values(first(2, problem_.solve("-eps_smallest_magnitude").values), first(2, all));  // on the same factors
  expect_values(first(2, problem_.solve("-st_shift 2.1 -eps_largest_real").values), pick(all, {39, 38}));
  STType type = nullptr;
  check(STGetType(st_of(problem_), &type));
  EXPECT_STREQ(type, STSINVERT);
  EXPECT_ERROR(problem_.solve(stock_sinvert() + "-eps_smallest_real"), "requires a target");
}

TEST_F(Switching, TheSTFollowsAMatThatChangesUnannounced) {
  Owned<ST> st;
  Mat matrices[] = {problem_.a(), problem_.b()};
  check(STCreate(PETSC_COMM_WORLD, st.receive()));
  check(STSetType(st, STDENSESI));
  check(STSetMatrices(st, 2, matrices));
  check(STSetShift(st, 0.5));
  const Dense x = Random(1).gaussian(81, 1);
  const Owned<Vec> y = vec_of(problem_.a(), x);
  for (const Real scale : {1, 2}) {
    check(MatScale(problem_.a(), scale));
    check(STApply(st, vec_of(problem_.a(), x), y));
    EXPECT_LE(((scale * pencil_.a - 0.5 * pencil_.b) * dense_of(y) - pencil_.b * x).largest(), 1e-11);
  }
}

TEST_F(Switching, TheSTSolvesTheHermitianPartOfAProblemThatIsDeclaredHermitian) {
  const Dense noise = Random(2).gaussian(81, 81);
  problem_.set_matrices(mat_of(pencil_.a + 1e-6 * (noise - noise.adjoint())), mat_of(pencil_.b));
  problem_.solve("-eps_gen_non_hermitian -eps_target 0 -eps_type krylovschur -st_type densesi");
  DS ds = nullptr;
  check(EPSGetDS(problem_, &ds));
  check(DSReset(ds));  // or Krylov-Schur of SLEPc 3.18 crashes on the arrays of its last problem type
  expect_values(first(4, problem_.solve(kLowest).values), first(4, pencil_.lowest), 1e-11);
}

TEST_F(Switching, TheSTTakesNoNoticeOfAPreconditionerMatrix) {
  const Owned<Mat> rough = mat_of(pencil_.a + 0.01 * pencil_.b, MATAIJ);
  check(STSetPreconditionerMat(st_of(problem_), rough));
  expect_lowest("-eps_type krylovschur -st_type densesi -st_ksp_type gmres");
  check(MatShift(rough, 0.01));
  expect_lowest("");
}

TEST_F(Switching, AnSTThatWasSetInCodeOutlastsTheOptionsAndKeepsItsFactors) {
  check(STSetType(st_of(problem_), STDENSESI));
  const int before = count_of("DenseSIFactorA");
  for (int round = 0; round < 2; ++round) expect_lowest("-eps_type krylovschur -st_pc_factor_mat_solver_type petsc");
  EXPECT_EQ(count_of("DenseSIFactorA"), before + 1);
}

TEST_F(Switching, TheSTWorksInTheProgramsOwnKSPAndLeavesItAsItWas) {
  KSP ksp = nullptr;
  PC pc = nullptr;
  check(STGetKSP(st_of(problem_), &ksp));
  check(KSPGetPC(ksp, &pc));
  check(KSPSetType(ksp, KSPBCGS));
  check(PCSetType(pc, PCJACOBI));
  problem_.solve("-eps_gen_hermitian -eps_target 1.01 -eps_type krylovschur -st_type densesi");
  Mat factor = nullptr;
  PetscInt below = 0;
  check(PCFactorGetMatrix(pc, &factor));
  check(MatGetInertia(factor, &below, nullptr, nullptr));
  EXPECT_EQ(below, 20);
  check(STSetType(st_of(problem_), STSHIFT));
  EXPECT_TRUE(has_type(ksp, KSPBCGS) && has_type(pc, PCJACOBI));
}

TEST_F(Switching, TheKSPOfTheSTStillSolvesAfterTheOptionsAreReadAgain) {
  problem_.solve("-eps_gen_hermitian -eps_target 1.01 -eps_type krylovschur -st_type densesi");
  set_options("");
  check(EPSSetFromOptions(problem_));
  KSP ksp = nullptr;
  check(STGetKSP(st_of(problem_), &ksp));
  const Dense shifted = dense_of(problem_.a()) - 1.01 * dense_of(problem_.b());
  const Owned<Vec> right = vec_of(problem_.a(), shifted), solution = vec_of(problem_.a(), shifted);
  check(KSPSolve(ksp, right, solution));
  EXPECT_LE((dense_of(solution) - Dense::identity(shifted.rows()).columns({0})).largest(), 1e-10);
}

TEST_F(Switching, TheSTFormsNoSumOfDenseMats) {
  use_dense_mats();
  expect_lowest("-eps_type krylovschur -st_type densesi -st_shift -0.01");
  KSP ksp = nullptr;
  Mat sum = nullptr;
  check(STGetKSP(st_of(problem_), &ksp));
  check(KSPGetOperators(ksp, &sum, nullptr));
  EXPECT_TRUE(has_type(sum, MATSHELL));
}

TEST_F(Switching, RayleighQuotientIterationKeepsItsShifts) {
  const char* options = "-eps_gen_hermitian -eps_type power -eps_power_shift_type rayleigh -st_type densesi";
  const Result result = problem_.solve(text(options, " -eps_target 0.002 -eps_tol 1e-12"));
  ASSERT_GE(result.values.size(), 1U);
  EXPECT_LE(worst(backward_errors(pencil_, result)), 1e-10);
}

TEST_F(Switching, TheSTTakesAnIndefiniteBAndAShiftOnItsEigenvalue) {
  const Dense q = Random(3).unitary(30);
  Reals stiffnesses(30), masses(30);
  for (Index i = 0; i < 30; ++i) stiffnesses[i] = i, masses[i] = i % 2 == 0 ? 1 : -1;
  problem_.set_matrices(mat_of(congruence(q, Dense::diagonal(stiffnesses))),
                        mat_of(congruence(q, Dense::diagonal(masses))));
  const Reals found = problem_.solve("-eps_type krylovschur -st_type densesi -eps_nev 4 -eps_tol 1e-12").values;
  expect_values(first(4, found), {0, -1, 2, -3});
}

// Constraints, rigid modes and a penalty, each with its unknowns scaled over 24 decades.
TEST_F(Switching, TheSTIsRightInAnyUnits) {
  TestPencil tied{pencil_.a.padded(84), pencil_.b.padded(84)}, pinned = pencil_;
  for (Index k = 81; k < 84; ++k) {
    const Index node = 20 * (k - 80);
    tied.a(k, node) = tied.a(node, k) = 1;
    tied.a(k, node + 1) = tied.a(node + 1, k) = -1;
  }
  TestPencil free = pencil_;
  free.a(0, 0) = free.a(80, 80) = free.a(0, 0) / 2.0;
  pinned.a(80, 80) = 1e30;
  TestPencil cut = pencil_;
  cut.a(80, 79) = cut.a(79, 80) = 0;
  Random random(7);
  for (const auto& [given, plain] : {std::pair(&tied, &tied), std::pair(&free, &free), std::pair(&pinned, &cut)}) {
    Reals expected = first(4, Problem(*plain).solve().values), units(given->a.rows());
    if (given == &free) expected[0] = 0;
    for (int trial = 0; trial < 2; ++trial) {
      for (Real& unit : units) unit = std::pow(10, random.uniform(-12, 12));
      const Dense d = Dense::diagonal(units);
      Problem problem(TestPencil{congruence(d, given->a), congruence(d, given->b)});
      const Reals found = problem.solve(text(kLowest, "-st_type densesi -eps_type krylovschur")).values;
      ASSERT_GE(found.size(), 4U);
      expect_values(first(4, found), expected);
    }
  }
}

// A complex build damps the first mass.
TEST_F(Switching, ADeclaredAsymmetryIsSolvedOrRefusedEvenBesideAPenalty) {
  const std::string options = "-eps_gen_non_hermitian -eps_target 0 -eps_nev 2 -eps_tol 1e-11 ";
  if constexpr (kComplex) pencil_.a(1, 1) += from_parts(0, 1e-6);
  if constexpr (!kComplex) pencil_.a(1, 2) += 1e-6;
  EXPECT_ERROR(Problem(pencil_).solve(options), "A is not (symmetric|Hermitian) .by .* above the tolerance of 1e-11");
  EXPECT_EQ(Problem(pencil_).solve(options + "-eps_tol 1e-5").values.size(), 2U);

  pencil_.a(80, 80) = 1e30;
  const std::string krylov = options + "-eps_type krylovschur -st_type ";
  Problem iterated(pencil_);
  iterated.solve(krylov + "densesi");
  const Dense x = Random(1).gaussian(81, 1);
  const Owned<Vec> y = vec_of(iterated.a(), x);
  check(STApply(st_of(iterated), vec_of(iterated.a(), x), y));
  EXPECT_LE((pencil_.a * dense_of(y) - pencil_.b * x).largest(), 1e-12 * dense_of(y).largest());
  if (ranks() > 1) return;  // where LU is offered only if PETSc has another
  Problem stock(pencil_);
  stock.solve(krylov + "sinvert -st_pc_type lu -st_pc_factor_mat_solver_type densesi");
  check(STApply(st_of(stock), vec_of(stock.a(), x), y));
  EXPECT_LE((pencil_.a * dense_of(y) - pencil_.b * x).largest(), 1e-12 * dense_of(y).largest());
}

TEST_F(Switching, StockSinvertRunsOnOurFactorization) {
  problem_.set_matrices(mat_of(pencil_.a, MATBAIJ), mat_of(pencil_.b, MATBAIJ));
  expect_lowest(text(kOurFactor, "-eps_type krylovschur"));
  use_dense_mats();
  expect_lowest(text(kOurFactor, "-eps_type krylovschur"));
}

TEST_F(Switching, SlicingADenseMatFindsWhatTheDirectMethodFinds) {
  use_dense_mats();
  const std::string interval = text(kOurFactor, "-eps_gen_hermitian -eps_interval 0.1,1.3");
  const Reals direct = Problem(pencil_).solve(interval).values;
  EXPECT_EQ(direct.size(), 19U);
  expect_values(problem_.solve(interval + " -eps_type krylovschur").values, direct, 1e-8);
}

Owned<Mat> factor_of(Mat mat) {
  Owned<Mat> factor;
  MatFactorInfo info;
  check(MatFactorInfoInitialize(&info));
  check(MatGetFactor(mat, MATSOLVERDENSESI, MAT_FACTOR_CHOLESKY, factor.receive()));
  check(MatCholeskyFactorSymbolic(factor, mat, nullptr, &info));
  check(MatCholeskyFactorNumeric(factor, mat, &info));
  return factor;
}

std::vector<PetscInt> inertia_of(Mat factor) {
  std::vector<PetscInt> counts(3);
  check(MatGetInertia(factor, counts.data(), &counts[1], &counts[2]));
  return counts;
}

TEST(Factorization, SolvesAndGivesTheInertia) {
  Random random(4);
  const Dense m = 1e7 * random.with_spectrum({-3, -2, -1, 1, 2, 3, 4, 5}), x = random.gaussian(8, 3);
  const Owned<Mat> mat = mat_of(m), factor = factor_of(mat);
  EXPECT_THAT(inertia_of(factor), testing::ElementsAre(3, 0, 5));
  const Owned<Vec> solution = vec_of(mat, x, 1);
  check(MatSolve(factor, vec_of(mat, m * x), solution));
  EXPECT_LE((dense_of(solution) - x.columns({0})).largest(), 1e-13);

  const Owned<Vec> image = vec_of(mat, x);
  check(MatMultTranspose(mat, vec_of(mat, x, 2), image));
  check(MatSolveTranspose(factor, image, solution));
  EXPECT_LE((dense_of(solution) - x.columns({2})).largest(), 1e-13);

  const Owned<Mat> inverse = mat_of(m);
  check(MatMatSolve(factor, mat_of(Dense::identity(8)), inverse));
  EXPECT_LE((m * dense_of(inverse) - Dense::identity(8)).largest(), 1e-13);
}

// The asymmetry outweighs the smallest eigenvalues, so that plain refinement would diverge.
TEST(Factorization, AsLUSolvesTheMatrixAsItWasGiven) {
  Random random(4);
  const Dense m = random.with_spectrum({-3, -1, 1e-9, 2e-9, -1e-8, 2, 3, 4}) + 1e-7 * random.gaussian(8, 8);
  const Dense b = random.gaussian(8, 1);
  const Owned<Mat> mat = mat_of(m, MATAIJ);
  PetscBool offered = PETSC_FALSE;
  check(MatGetFactorAvailable(mat, MATSOLVERDENSESI, MAT_FACTOR_LU, &offered));
  if (!offered) GTEST_SKIP() << "LU is offered only where PETSc has another";
  Owned<Mat> factor;
  MatFactorInfo info;
  check(MatFactorInfoInitialize(&info));
  check(MatGetFactor(mat, MATSOLVERDENSESI, MAT_FACTOR_LU, factor.receive()));
  check(MatLUFactorSymbolic(factor, mat, nullptr, nullptr, &info));
  check(MatLUFactorNumeric(factor, mat, &info));
  check(MatScale(mat, 2));
  const Owned<Vec> x = vec_of(mat, b);
  check(MatSolve(factor, vec_of(mat, b), x));
  EXPECT_LE((m * dense_of(x) - b).largest(), 1e-12 * dense_of(x).largest());
  check(MatSolveTranspose(factor, vec_of(mat, b), x));
  const Owned<Vec> image = vec_of(mat, b);
  check(MatMultTranspose(mat_of(m), x, image));
  EXPECT_LE((dense_of(image) - b).largest(), 1e-12 * dense_of(x).largest());
}

TEST(Factorization, ReportsASingularMatrix) {
  const Owned<Mat> factor = factor_of(mat_of(Dense::of_rows({{1, 1, 0}, {1, 1, 0}, {0, 0, -2}})));
  MatFactorError error = MAT_FACTOR_NOERROR;
  check(MatFactorGetError(factor, &error));
  EXPECT_EQ(error, MAT_FACTOR_NUMERIC_ZEROPIVOT);
  EXPECT_THAT(inertia_of(factor), testing::ElementsAre(1, 1, 1));
}

// Spectrum slicing replaces a shift of zero by 5e-308.
TEST(Factorization, IsNotMisledByOneTinyDiagonalEntry) {
  Dense m = Random(4).with_spectrum({-3, -2, -1, 1, 2, 3, 4, 5});
  m(2, 2) = 5e-308;
  const Reals spectrum = eigenvalues_of(m);
  const PetscInt negative = std::count_if(spectrum.begin(), spectrum.end(), [](Real value) { return value < 0; });
  EXPECT_THAT(inertia_of(factor_of(mat_of(m))), testing::ElementsAre(negative, 0, 8 - negative));
}

TEST(Factorization, IsNobodysDefault) {
  for (MatType type : {MATDENSE, MATAIJ}) {
    for (MatFactorType kind : {MAT_FACTOR_CHOLESKY, MAT_FACTOR_LU}) {
      Owned<Mat> factor;
      const Owned<Mat> mat = mat_of(Dense::identity(6), type);
      const std::string error = failure_of([&] { check(MatGetFactor(mat, nullptr, kind, factor.receive())); });
      MatSolverType solver = "";
      if (error.empty()) check(MatFactorGetSolverType(factor, &solver));
      EXPECT_STRNE(solver, MATSOLVERDENSESI);
      EXPECT_TRUE(error.empty() || ranks() > 1) << error;
    }
  }
}

}  // namespace
}  // namespace densesi::test
