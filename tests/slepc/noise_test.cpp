// Noisy data keep their eigenvalues: what is noise in both matrices is projected out, and nothing else.
#include "support/answers.hpp"

namespace densesi::test {
namespace {

using testing::ElementsAre;

// Normalised functions: a well-conditioned set, and copies that differ from some of them by a part outside their span.
TestPencil noisy_basis(Random& random, Index span, Index copies, Real noise) {
  const Index n = span + copies;
  Dense functions(n, n);
  functions.place(0, 0, random.with_spectrum(falling(span, 0.3)));
  for (Index k = 0; k < copies; ++k) {
    functions.place(span + k, 0, functions.part({random.integer(0, span - 1)}, range(span)));
    functions(span + k, span + k) = std::sqrt(noise) * random.uniform(0, 0.5);
  }
  Reals factors = functions.adjoint().column_lengths(), energies(n);
  for (Real& factor : factors) factor = 1 / factor;
  for (Real& energy : energies) energy = random.uniform(-2, 1);
  functions = Dense::diagonal(factors) * functions;
  return {congruence(functions, random.with_spectrum(energies)) + noise / 2 * random.indefinite(n),
          congruence(functions, Dense::identity(n)) + noise / 2 * random.indefinite(n)};
}

TEST(PropertyNoise, ANearlyDependentBasisGivesWhatCanonicalOrthogonalisationDoes) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const Index span = random.integer(4, 14), copies = random.integer(1, 4);
    const Real noise = std::pow(10, -3 - static_cast<Real>(seed % 10)), cut = 10 * noise;
    const TestPencil pencil = noisy_basis(random, span, copies, noise);
    const Reals expected = canonical_eigenvalues(pencil, cut);
    ASSERT_EQ(length(expected), span);
    for (const std::string& backend : backend_options()) {
      for (const bool by_error : {true, false}) {
        const std::string option = by_error ? text("input_error ", noise) : text("rank_tol ", cut);
        SCOPED_TRACE(text(seed, " ", backend, option));
        Problem problem(by_error && seed >= 10 ? in_other_units(random, pencil) : pencil, MATAIJ);
        const Answer answer = answer_to(problem, text(backend, "-eps_all -eps_densesi_", option));
        EXPECT_THAT(counts_and_rank(problem), ElementsAre(span, 0, copies, span));
        EXPECT_THAT(answer.values, testing::Pointwise(testing::DoubleNear(by_error ? noise : 1e-12), expected));
      }
    }
  }
}

TEST(Noise, TwoFunctionsThatAgreeToSixDigitsHaveOneEigenvalue) {
  const TestPencil pencil{Dense::of_rows({{1, 1.000001}, {1.000001, 1.000002}}),
                          Dense::of_rows({{1, 1}, {1, 1 + 1e-10}})};
  expect_values(Problem(pencil).solve("-eps_all -eps_densesi_input_error 1e-6").values, {1.000001});
}

// In a basis that mixes all unknowns, beside a near copy.
TEST(Noise, AMasslessUnknownAndAMultiplierAreCondensedAndNotCut) {
  const Dense a = Dense::of_rows({{2, 0, 1, 0.1}, {0, 4, 1, 0}, {1, 1, 0, 0}, {0.1, 0, 0, 0.01}});
  const Dense b = Dense::diagonal({1, 1, 0, 0});
  Random random(2);
  for (const bool mixed : {false, true}) {
    Dense basis(5, 4);
    basis.place(0, 0, mixed ? random.unitary(4) : Dense::identity(4));
    basis.place(4, 0, basis.part({0}, range(4)));
    TestPencil pencil{congruence(basis, a), congruence(basis, b)};
    pencil.a(4, 4) *= 1 + 1e-9;
    for (const char* option : {"input_error 1e-8", "rank_tol 1e-7"}) {
      Problem problem(pencil);
      expect_values(problem.solve(text("-eps_all -eps_densesi_", option)).values, {2.5}, 1e-6);
      EXPECT_THAT(counts_and_rank(problem), ElementsAre(1, 3, 1, 2));
    }
  }
}

TEST(Noise, ARankToleranceCondensesALightMassAndCutsARowThatIsSmallInBoth) {
  const auto solve = [](Real stiffness, Real coupling, Real heavy) {
    const TestPencil pencil{Dense::of_rows({{2, coupling}, {coupling, stiffness}}), Dense::diagonal({heavy, 1e-9})};
    return Problem(pencil).solve("-eps_all -eps_densesi_rank_tol 1e-6").values;
  };
  expect_values(solve(1, 1, 1), {1}, 1e-5);
  expect_values(solve(1e-8, 1e-4, 1), {2});
  expect_values(solve(1e-6, 1e-3, 1e3), {1e-3}, 1e-5);
}

TEST(Noise, RedundantConstraintsInSinglePrecisionStayRedundant) {
  Dense a = Dense::diagonal({2, 4, 0, 0});
  a(0, 2) = a(2, 0) = a(1, 2) = a(2, 1) = a(0, 3) = a(3, 0) = 1;
  a(1, 3) = a(3, 1) = 1 + 1e-7;
  Problem problem(TestPencil{a, Dense::diagonal({1, 1, 0, 0})});
  expect_values(problem.solve("-eps_all -eps_densesi_input_error 1e-7").values, {3}, 1e-6);
  EXPECT_THAT(counts_and_rank(problem), ElementsAre(1, 2, 1, 2));
}

TEST(Noise, TheUserIsToldOfAnOptionThatCutsMostOfB) {
  const auto warning_of = [](const Reals& masses) {
    Problem problem(TestPencil{Dense::identity(3), Dense::diagonal(masses)});
    testing::internal::CaptureStderr();
    problem.solve("-eps_all -eps_densesi_rank_tol 0.1");
    return testing::internal::GetCapturedStderr();
  };
  EXPECT_EQ(warning_of({1, 1, 0.01}), "");
  EXPECT_THAT(warning_of({1, 0.01, 0.01}),
              testing::HasSubstr(rank_of(PETSC_COMM_WORLD) == 0 ? "rank_tol = 0.1 cuts most of B" : ""));
}

TEST(Noise, ARefusalNamesAnInputErrorThatLiftsIt) {
  Random random(4);
  const TestPencil pencil = noisy_basis(random, 8, 6, 3e-4);
  Problem problem(pencil);
  const std::string refusal = failure_of([&] { problem.solve(); });
  const std::size_t start = refusal.find("-eps_densesi_input_error");
  ASSERT_NE(start, std::string::npos) << refusal;
  const Result result = problem.solve("-eps_all " + refusal.substr(start, refusal.find(". If not") - start));
  EXPECT_THAT(result.values, testing::Pointwise(testing::DoubleNear(1e-3), canonical_eigenvalues(pencil, 1e-2)));
}

// Hydrogen in even-tempered Gaussians, whose overlap falls smoothly through any threshold.
TEST(PropertyNoise, AThresholdOnASmoothlyFallingOverlapIsCanonicalOrthogonalisation) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Index n = random.integer(20, 36);
    const Real step = random.uniform(1.2, 1.5), cut = std::pow(10, -random.uniform(5, 9));
    TestPencil pencil{Dense(n, n), Dense(n, n)};
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < n; ++j) {
        const Real x = 0.02 * std::pow(step, i), y = 0.02 * std::pow(step, j);
        pencil.b(i, j) = std::pow(2 * std::sqrt(x * y) / (x + y), 1.5);
        pencil.a(i, j) = pencil.b(i, j) * (3 * (x * y) / (x + y) - 2 * std::sqrt((x + y) / std::acos(-1.0)));
      }
    }
    const Reals expected = canonical_eigenvalues(pencil, cut);
    const auto digits = std::setprecision(17);
    for (const std::string& option :
         {text("rank_tol ", digits, cut), text("input_error ", digits, cut / 2 / std::sqrt(n))}) {
      SCOPED_TRACE(text(seed, " ", option));
      expect_values(Problem(pencil).solve("-eps_all -eps_densesi_" + option).values, expected, 1e-5);
    }
  }
}

}  // namespace
}  // namespace densesi::test
