// -eps_densesi_compare: the same request by other solvers, in a program that knows nothing of it.
#include <fstream>

#include "slepc/peers/table.hpp"
#include "support/answers.hpp"
#include "support/scratch_folder.hpp"

namespace densesi::test {
namespace {

Agreement agreement_of(const Reals& reference, const Reals& peer, Real target) {
  return match({reference, {}, Reals(reference.size(), 1e-14), {}}, {peer, {}, {}, {}}, target, 1e-8);
}

TEST(Matching, CountsMissedCopiesAndSpuriousValuesApartFromTheDifference) {
  const Agreement copies = agreement_of({1, 1, 1, 2}, {1 + 1e-9, 2, 3, 4}, 0);
  EXPECT_EQ(copies.missed, 2);
  EXPECT_EQ(copies.spurious, 0);
  EXPECT_NEAR(copies.difference.value_or(0), 1e-9, 1e-12);
  const Agreement ghost = agreement_of({1, 3, 5, 7}, {-6.5, 1, 3, 5.001}, 0);
  EXPECT_EQ(ghost.missed, 1);
  EXPECT_EQ(ghost.spurious, 1);
  EXPECT_NEAR(ghost.difference.value_or(0), 2e-4, 1e-9);
}

TEST(Matching, ATieAtTheEdgeIsNoDisagreement) {
  EXPECT_EQ(agreement_of({19, 20, 21}, {20, 21, 22}, 20.5).missed, 0);
  EXPECT_EQ(agreement_of({19, 20, 21}, {20, 21, 22}, 20.5).spurious, 0);
  EXPECT_EQ(agreement_of({19, 20, 21}, {20, 21, 22}, 20.4).missed, 1);
}

// Dense, and in a complex build truly Hermitian.
TestPencil ladder(Index n) {
  Reals values(n);
  std::iota(values.begin(), values.end(), 1.0);
  const Dense basis = Random(3).with_spectrum(multiple_of(0.01, values)) + Dense::identity(n);
  return {congruence(basis, Dense::diagonal(values)), congruence(basis, Dense::identity(n)), n, values};
}

Comparison comparison_of(Problem& problem, const std::string& options) {
  problem.solve(options);
  Route direct{EPSDENSESI, "", 0, measure({Owned<Mat>(problem.a()), Owned<Mat>(problem.b())}, problem)};
  const Indices indices = range(length(direct.pairs.values));
  return compare(problem, direct, indices, krylov_request_of(problem, direct.pairs.increasing().values));
}

std::string table_text(const Comparison& comparison) {
  std::string all;
  for (const std::string& line : table_of(comparison)) all += line + "\n";
  return all;
}

TEST(Comparing, ThePeersObeyTheProgramsKrylovOptions) {
  for (const std::string method : {"krylovschur", "lanczos"}) {
    Problem problem(ladder(60));
    const Comparison comparison = comparison_of(problem,
                                                "-eps_target 10.2 -st_shift 10.3 -eps_nev 3 -eps_ncv 21 -eps_mpd 20 "
                                                "-eps_tol 1e-11 -st_pc_type lu -eps_densesi_compare_type " +
                                                    method);
    SCOPED_TRACE(table_text(comparison));
    EXPECT_FALSE(comparison.request.is_from_answer);
    for (const Route& route : comparison.routes) {
      EXPECT_TRUE(route.is_sound()) << route.name;
      expect_values(route.pairs.increasing().values, {9, 10, 11});
      EXPECT_LE(route.orthogonality, 1e-8);
      if (!route.iterates) continue;
      EXPECT_THAT(route.name, testing::StartsWith(method == "lanczos" ? "Lanczos" : "Krylov-Schur"));
      EXPECT_EQ(route.shift, 10.3);
      EXPECT_EQ(route.ncv, 21);
      EXPECT_EQ(route.mpd, 20);
      EXPECT_GE(route.solves, 20);
      EXPECT_THAT(route.linear_solver, testing::ContainsRegex("lu|redundant|densesi"));
    }
  }
}

TEST(Comparing, ThePeersAnswerEveryKindOfRequest) {
  for (const char* request : {"-eps_smallest_real -eps_nev 4", "-eps_largest_magnitude -eps_nev 2",
                              "-eps_interval 3.5,8.5", "-rg_type interval -rg_interval_endpoints 3.5,8.5,-1,1"}) {
    Problem problem(ladder(50));
    const Comparison comparison = comparison_of(problem, request);
    SCOPED_TRACE(table_text(comparison));
    EXPECT_THAT(table_text(comparison), testing::HasSubstr("densesi's own answer"));
    for (const Route& route : comparison.routes) {
      EXPECT_TRUE(route.is_sound()) << route.name;
      expect_values(route.pairs.increasing().values, comparison.routes[0].pairs.increasing().values);
    }
  }
}

TEST(Comparing, TheOptionLeavesTheAnswerAloneAndAddsRowsForEachSolve) {
  const ScratchFolder folder;
  const std::string path = folder / "peers.csv";
  const TestPencil pencil = ladder(40);
  const std::string request = "-eps_target 0 -eps_nev 3 ";
  const Result alone = Problem(pencil).solve(request);
  for (int solve = 0; solve < 2; ++solve) {
    Problem problem(pencil);
    const Result compared = problem.solve(text(request, "-eps_densesi_compare_csv ", path));
    EXPECT_EQ(compared.values, alone.values);
    EXPECT_EQ((compared.vectors - alone.vectors).largest(), 0);
    EXPECT_EQ((dense_of(problem.a()) - pencil.a).largest(), 0);
  }
  EXPECT_ERROR(Problem(pencil).solve("-eps_densesi_compare_csv " + path + "/none"), "cannot write the comparison");
  if (rank_of(PETSC_COMM_WORLD) != 0) return;
  std::ifstream file(path);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  ASSERT_FALSE(lines.empty());
  EXPECT_THAT(
      lines[0],
      testing::StartsWith("solver,nev,shift,pairs,missed,spurious,seconds,solves,tolerance,backward_error,difference"));
  EXPECT_THAT(lines, testing::Contains(testing::StartsWith("\"Krylov-Schur, densesi ST\",3,0,3,0,0,")).Times(2));
}

TEST(Comparing, TheFunctionNeedsAResultAndPrintsToItsViewer) {
  Problem problem(ladder(40));
  EXPECT_ERROR(check(EPSDenseSICompare(problem, nullptr)), "no result yet");
  problem.solve("-eps_target 0 -eps_nev 2");
  testing::internal::CaptureStdout();
  check(EPSDenseSICompare(problem, nullptr));
  EXPECT_THAT(testing::internal::GetCapturedStdout(),
              testing::ContainsRegex(rank_of(PETSC_COMM_WORLD) == 0 ? "densesi ST +2 +0 +0 " : "^$"));
}

TEST(Comparing, AnOptionPrintsTheValueErrors) {
  Problem problem(TestPencil{Dense::diagonal({2, 6}), Dense::diagonal({1, 2})});
  testing::internal::CaptureStdout();
  problem.solve("-eps_all -eps_densesi_value_errors");
  EXPECT_THAT(testing::internal::GetCapturedStdout(),
              testing::ContainsRegex(
                  rank_of(PETSC_COMM_WORLD) == 0 ? "1 +(3.0000000|2.9999999)[0-9]*e.00 +[0-9.]+e-1[45] " : "^$"));
}

}  // namespace
}  // namespace densesi::test
